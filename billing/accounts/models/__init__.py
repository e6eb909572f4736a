from billing.accounts.models.companies import (
    FEDERAL_THRESHOLDS,
    ClosedDay,
    Issuer,
    validate_time_zone,
)
from billing.accounts.models.customers import (
    Account,
    BillDayNotice,
    Carrier,
    ContractRate,
    TariffMove,
)
from billing.accounts.models.network import Office, Route, ZoneChange

__all__ = [
    "FEDERAL_THRESHOLDS",
    "Account",
    "BillDayNotice",
    "Carrier",
    "ClosedDay",
    "ContractRate",
    "Issuer",
    "Office",
    "Route",
    "TariffMove",
    "ZoneChange",
    "validate_time_zone",
]
