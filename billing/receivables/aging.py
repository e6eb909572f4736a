from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from billing.accounts.models import Account
from billing.receivables.balances import Standing, standings
from tariffs.interest import total
from tariffs.money import ZERO

# Ages are days past the due date.
AGE_LABELS = ("Not yet due", "1 to 30 days", "31 to 60 days", "61 to 90 days", "Over 90 days")
_OLDEST_IN_EACH = (0, 30, 60, 90)


@dataclass(frozen=True, kw_only=True)
class AgedBalance:
    """The ages, plus what is disputed, less the credit, make the ledger's balance."""

    account: Account
    # Undisputed, one for each of `AGE_LABELS`.
    by_age: list[Decimal]
    disputed: Decimal
    credit: Decimal

    @property
    def balance(self) -> Decimal:
        return total(self.by_age) + self.disputed - self.credit


def aged(owed: Standing) -> AgedBalance:
    by_age = [ZERO] * len(AGE_LABELS)
    for item in owed.open_items:
        by_age[bisect_left(_OLDEST_IN_EACH, item.days_past_due)] += item.payable
    # An amount that waits for its credit never falls due.
    by_age[0] += owed.awaiting_credit
    return AgedBalance(
        account=owed.account, by_age=by_age, disputed=owed.disputed, credit=owed.credit
    )


def aged_balances(accounts: Iterable[Account], *, on: date) -> list[AgedBalance]:
    """Of the accounts that owe something or are in credit, as the books stood that day."""
    owing = standings(accounts, on=on, as_posted=True)
    return [aged(owed) for owed in owing if owed.open_items or owed.credit]
