"""An account's bills and money, read in two ways: as corrected, and as it all happened."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Literal, Self

from tariffs.interest import total
from tariffs.money import ZERO
from tariffs.receivables.allocation import Bill, Credit, allocate

Part = Literal["charges", "taxes", "late_charges"]
_PARTS: tuple[Part, ...] = ("charges", "taxes", "late_charges")


@dataclass(frozen=True, kw_only=True)
class Reduction:
    """An amount that a later invoice takes off a bill. A negative one cancels part of another."""

    bill_date: date
    # The date of that later invoice.
    day: date
    amount: Decimal
    part: Part = "charges"
    for_claim: bool = False


@dataclass(frozen=True, kw_only=True)
class History:
    """The bills are as they were issued, oldest first, with nothing applied to them."""

    bills: list[Bill]
    credits: list[Credit]
    refunds: list[tuple[date, Decimal]]
    reductions: list[Reduction] = field(default_factory=list)

    def with_reductions(self, more: Iterable[Reduction]) -> Self:
        return replace(self, reductions=[*self.reductions, *more])

    def as_corrected(self, *, through: date) -> tuple[list[Bill], Decimal]:
        """The bills, had each been right the first time, and the credit that is left over."""
        bills = {bill.bill_date: replace(bill, applied=[]) for bill in self.bills}
        by_bill = defaultdict(list)
        for reduction in self.reductions:
            by_bill[reduction.bill_date].append(reduction)
        credits, refunds = list(self.credits), list(self.refunds)
        for bill_date, own in by_bill.items():
            bill, day = bills.get(bill_date), max(each.day for each in own)
            beyond = _reduce(bill, own) if bill else total(each.amount for each in own)
            if beyond > 0:
                credits.append(Credit(day=day, amount=beyond))
            elif beyond:
                refunds.append((day, -beyond))
        left_over = allocate(list(bills.values()), credits, refunds, through=through)
        return list(bills.values()), left_over

    def as_it_happened(self, *, through: date) -> list[Bill]:
        """Each reduction counts from its own invoice, which shows what had been paid by then."""
        amounts: dict[tuple[date, date], Decimal] = defaultdict(Decimal)
        for reduction in self.reductions:
            amounts[reduction.bill_date, reduction.day] += reduction.amount
        credited = [
            Credit(day=day, amount=amount, bill_date=bill_date, for_claim=True)
            for (bill_date, day), amount in amounts.items()
            if amount > 0
        ]
        bills = [replace(bill, applied=[]) for bill in self.bills]
        allocate(bills, [*self.credits, *credited], self.refunds, through=through)
        return bills


def _reduce(bill: Bill, reductions: list[Reduction]) -> Decimal:
    """Returns the part of the reductions that is more than the bill."""
    before, beyond = bill.billed, ZERO
    for part in _PARTS:
        taken = total(each.amount for each in reductions if each.part == part)
        setattr(bill, part, getattr(bill, part) - taken)
        beyond += max(ZERO, -getattr(bill, part))
    # What one part cannot take comes off the others.
    for part in _PARTS:
        amount = max(ZERO, getattr(bill, part))
        setattr(bill, part, max(ZERO, amount - beyond))
        beyond = max(ZERO, beyond - amount)
    bill.reduced = before - bill.billed
    bill.reduced_for_claims = total(each.amount for each in reductions if each.for_claim)
    return beyond
