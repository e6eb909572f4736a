"""The tariffs and contract rates that an account is under on a day, for its carrier to read."""

from dataclasses import dataclass
from datetime import date

from billing.accounts.models import Account
from billing.accounts.plans import tariff_plan
from tariffs.rating.inputs import ContractRate, Coverage
from tariffs.sheets import Sheet, tariff_sheet
from tariffs.terms import TariffKind


@dataclass(frozen=True, kw_only=True)
class AccountSheets:
    day: date
    intrastate: Sheet | None
    interstate: Sheet | None
    # Each with its citation.
    contracts: dict[ContractRate, str]
    coverages: tuple[Coverage, ...]
    terms_from: TariffKind = TariffKind.INTRASTATE


def account_sheets(account: Account, *, on: date | None) -> AccountSheets:
    """With no day, as of today or else of the account's last day."""
    day = on or min(account.issuer.today(), account.closed_on or date.max)
    plan = tariff_plan(account)
    coverage = plan.on(day)
    return AccountSheets(
        day=day,
        intrastate=tariff_sheet(coverage.tariff, day) if coverage.tariff else None,
        interstate=tariff_sheet(coverage.interstate, day) if coverage.interstate else None,
        contracts=coverage.contracts_on(day),
        coverages=plan.coverages,
        terms_from=coverage.terms_from,
    )
