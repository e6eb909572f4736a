"""What an invoice, its lines and its usage ratings keep as JSON. Decimals and dates are text."""

from pydantic import ConfigDict, with_config
from typing_extensions import TypedDict

from billing.common.stored_shapes import StoredShape
from tariffs.rating.inputs import PeriodUsage

_NO_OTHER_KEYS = ConfigDict(extra="forbid")


@with_config(_NO_OTHER_KEYS)
class FactorWorking(TypedDict):
    percent: str
    source: str
    explanation: str
    factor_ids: list[int]


@with_config(_NO_OTHER_KEYS)
class Working(TypedDict, total=False):
    """The calculation of a line, an unpriced item or a pool. Each has the keys of its own kind."""

    # A pool of calls, and each usage line or unpriced item of it.
    pool: str
    route_id: int
    end_office: str
    trunk_group: str
    cic: str
    routing: str
    far_office: str
    route_miles: int | None
    billing_percent: str
    direction: str
    service: str
    basis: str
    voip_flag: bool | None
    first_day: str
    last_day: str
    calls: int
    seconds: str
    minutes: int
    piu: FactorWorking
    pvu: FactorWorking | None
    # How the floor on unidentified calls applied, where it did. The PIU is then the pool's own.
    floor: str

    # A pool, as its rating keeps it: its minutes by fate, and the citations of the free ones.
    fates: dict[str, str]
    free_under: list[str]

    # A usage line. A facility's has the first of these too.
    jurisdiction_percent: str
    miles: int | None
    terminations: int
    route_share_percent: str
    common_line_share: FactorWorking | None
    notes: list[str]
    # The conditions that chose the rate, where it has any.
    condition: str
    # Under a floor: the jurisdiction's minutes or calls, which the percent gives only roughly.
    share: str

    # A monthly or one-time charge, or an outage credit.
    key: str
    circuit: str

    # A correction.
    worth_now: str
    billed_before: str
    barred: str

    # A credit that names an invoice, by its bill date.
    credits_bill: str

    # A charge that an audit adds.
    audit_id: int


@with_config(_NO_OTHER_KEYS)
class Letterhead(TypedDict):
    """Names, addresses and tariffs as they stood at issue."""

    issuer: str
    logo_file_id: int | None
    ocn: str
    remit_to: str
    email: str
    phone: str
    carrier: str
    acna: str
    ban: str
    address: str
    tariff: str
    filed_by: str
    interstate_tariff: str
    terms_citation: str
    rounding: str
    final: bool
    replaces: str


WORKING = StoredShape("calculation", Working)
LETTERHEAD = StoredShape("letterhead", Letterhead)
RATING_INPUTS = StoredShape("usage rating", PeriodUsage)


def volume_of(pool: Working, unit: str) -> int:
    return pool["minutes"] if unit == "minute" else pool["calls"]
