"""What a carrier owes over all its accounts, and when."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from billing.accounts.models import Account
from billing.receivables.balances import OpenItem, standings_today
from tariffs.interest import total


@dataclass(frozen=True, kw_only=True)
class Owed:
    # Soonest due first.
    items: list[tuple[Account, OpenItem]]
    past_due: Decimal
    disputed: Decimal
    # One account's credit does not pay another's bill, so it is not taken off.
    credit: Decimal

    @property
    def to_pay(self) -> Decimal:
        return total(item.payable for _, item in self.items)

    @property
    def next_due_on(self) -> date | None:
        coming = (item for _, item in self.items if item.payable and not item.days_past_due)
        return min((item.due_on for item in coming), default=None)

    @property
    def next_due(self) -> Decimal:
        day = self.next_due_on
        return total(item.payable for _, item in self.items if item.due_on == day)


def owed_by(accounts: Collection[Account]) -> Owed:
    found = standings_today(accounts)
    items = [(standing.account, item) for standing in found for item in standing.open_items]
    return Owed(
        items=sorted(items, key=lambda pair: pair[1].due_on),
        past_due=total(standing.past_due for standing in found),
        disputed=total(standing.disputed for standing in found),
        credit=total(standing.credit for standing in found),
    )
