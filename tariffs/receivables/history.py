"""An account's bills and money, read in two ways: as corrected, and as it all happened."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Literal, Self

from tariffs.calendar import DAY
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

    def bringing_forward(self, balance: Decimal, *, to: date) -> Self:
        """The balance stands for the bills before a date that `settled_part` gave."""
        if balance < 0:
            return replace(
                self, credits=[Credit(day=to, amount=-balance, source=-1), *self.credits]
            )
        older = Bill(bill_date=to - DAY, due_on=date.min, late_from=date.max, charges=balance)
        credits = [
            replace(credit, bill_date=older.bill_date) if (credit.bill_date or to) < to else credit
            for credit in self.credits
        ]
        return replace(self, bills=[older, *self.bills], credits=credits)

    def settled_part(self, *, through: date) -> tuple[date, date]:
        """The latest date before which the bills can be one balance, and when those were paid."""
        bills = self.as_corrected(through=through)[0]
        for first in (through, *(bill.bill_date for bill in reversed(bills))):
            older = [bill for bill in bills if bill.bill_date < first]
            paid_by = max((c.day for bill in older for c in bill.applied), default=date.min)
            due_next = min(through, *(b.due_on for b in bills[len(older) :]), date.max)
            in_order = paid_by < first or all(bill.due_on <= due_next for bill in older)
            if older and in_order and self._is_at_rest(older, first):
                return first, max(first, paid_by)
        return date.min, date.min

    def _is_at_rest(self, bills: list[Bill], day: date) -> bool:
        rounds = (round_ for bill in bills for claim in bill.claims for round_ in claim.rounds)
        return not (
            any(bill.unpaid for bill in bills)
            or any((round_.closed_on or date.max) >= day for round_ in rounds)
            or any(each.bill_date < day <= each.day for each in self.reductions)
            or any(c.day >= day and (c.for_claim or c.for_late_charges) for c in self.credits)
        )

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
