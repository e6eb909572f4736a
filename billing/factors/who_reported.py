"""Who has reported in a quarter, and who has not."""

from dataclasses import dataclass
from datetime import date

from billing.accounts.models import Account
from billing.factors.quarterly_reports import Duty, DutyStatus
from billing.factors.reporting_status import standings

_WORST_FIRST = (DutyStatus.MISSED, DutyStatus.DUE, DutyStatus.LATE, DutyStatus.REPORTED)


@dataclass(frozen=True)
class RollCall:
    account: Account
    piu: Duty
    pvu: Duty | None


def roll_call(quarter: date) -> list[RollCall]:
    """Each account that owes a report in the quarter. Those that missed it come first."""
    rows = []
    for standing in standings(Account.objects.select_related("carrier", "issuer")):
        if duties := standing.duties_in(quarter):
            piu, *others = duties
            rows.append(RollCall(standing.account, piu, others[0] if others else None))
    return sorted(rows, key=lambda row: (_WORST_FIRST.index(row.piu.status), row.account.ban))
