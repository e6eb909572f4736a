from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from tariffs.interest import total
from tariffs.money import ZERO


@dataclass(frozen=True, kw_only=True)
class Round:
    """One spell under review: the first, or an in-depth review of what was denied."""

    opened_on: date
    closed_on: date | None = None
    credited: Decimal = ZERO

    def is_open_on(self, day: date) -> bool:
        return self.opened_on <= day < (self.closed_on or date.max)


@dataclass(frozen=True, kw_only=True)
class Claim:
    bill_date: date
    amount: Decimal
    withheld: Decimal
    rounds: tuple[Round, ...]

    @property
    def is_closed(self) -> bool:
        return all(round_.closed_on for round_ in self.rounds)

    def credited_by(self, day: date) -> Decimal:
        return total(r.credited for r in self.rounds if r.closed_on and r.closed_on <= day)

    def open_on(self, day: date) -> Decimal:
        """The amount in dispute at the end of a day."""
        if any(round_.is_open_on(day) for round_ in self.rounds):
            return self.amount - self.credited_by(day)
        return ZERO

    def withheld_on(self, day: date) -> Decimal:
        """What the carrier is not expected to pay: open and withheld, or already upheld."""
        credited = self.credited_by(day)
        return max(self.withheld, credited) if self.open_on(day) else credited
