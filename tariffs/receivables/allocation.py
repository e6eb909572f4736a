"""Applies payments and credits to bills: to the bill named, or else to the one due first."""

from bisect import insort
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from tariffs.interest import total
from tariffs.money import ZERO
from tariffs.receivables.claims import Claim


@dataclass(frozen=True, kw_only=True)
class Credit:
    """A payment, a credit on a bill, or a part of either."""

    day: date
    amount: Decimal
    bill_date: date | None = None
    for_claim: bool = False
    # Late charges that a later bill took back.
    for_late_charges: bool = False
    source: int = 0


@dataclass(kw_only=True)
class Bill:
    """One bill's own charges, without the balance that it brought forward."""

    bill_date: date
    due_on: date
    # Later than the due date where an earlier system charged for the days before.
    late_from: date
    charges: Decimal = ZERO
    taxes: Decimal = ZERO
    late_charges: Decimal = ZERO
    # What later invoices took off the three amounts above, and the disputes' part of it.
    reduced: Decimal = ZERO
    reduced_for_claims: Decimal = ZERO
    claims: list[Claim] = field(default_factory=list)
    applied: list[Credit] = field(default_factory=list)

    @property
    def billed(self) -> Decimal:
        return self.charges + self.taxes + self.late_charges

    @property
    def paid(self) -> Decimal:
        return total(credit.amount for credit in self.applied)

    @property
    def unpaid(self) -> Decimal:
        return self.billed - self.paid

    @property
    def late_charges_taken_back(self) -> Decimal:
        return total(credit.amount for credit in self.applied if credit.for_late_charges)

    def claim_credits_by(self, day: date) -> Decimal:
        applied = total(c.amount for c in self.applied if c.for_claim and c.day <= day)
        return self.reduced_for_claims + applied

    def disputed_on(self, day: date) -> Decimal:
        """The unpaid part that is in open dispute."""
        return min(self.unpaid, total(claim.open_on(day) for claim in self.claims))

    def withheld_on(self, day: date) -> Decimal:
        withheld = total(claim.withheld_on(day) for claim in self.claims)
        # What was withheld for a dispute that has since closed may be what a correction took off.
        closed = total(claim.withheld_on(day) for claim in self.claims if claim.is_closed)
        # One dispute's credit frees nothing that is withheld for another.
        approved = total(
            min(claim.withheld_on(day), claim.credited_by(date.max)) for claim in self.claims
        )
        taken_off = max(min(approved, self.claim_credits_by(day)), min(closed, self.reduced))
        return min(self.unpaid, max(ZERO, withheld - taken_off))


def allocate(
    bills: Sequence[Bill],
    credits: Iterable[Credit],
    refunds: Iterable[tuple[date, Decimal]],
    *,
    through: date,
) -> Decimal:
    """Fills in each bill's `applied`, and returns the credit that is left over."""
    by_date = {bill.bill_date: bill for bill in bills}
    arriving: dict[date, list[Credit]] = defaultdict(list)
    for credit in sorted(credits, key=lambda c: (not c.for_claim, not c.for_late_charges, c.day)):
        # Money that names a bill still to come waits for it.
        arriving[max(credit.day, credit.bill_date or credit.day)].append(credit)
    refunded: dict[date, Decimal] = defaultdict(Decimal)
    for day, amount in refunds:
        refunded[day] += amount

    free: deque[Credit] = deque()
    unpaid: list[Bill] = []
    uncovered_refunds = ZERO
    for day in sorted(day for day in {*by_date, *arriving, *refunded} if day <= through):
        if day in by_date:
            insort(unpaid, by_date[day], key=lambda bill: bill.due_on)
        for credit in arriving.pop(day, ()):
            named = deque([credit])
            if credit.bill_date and (bill := by_date.get(credit.bill_date)):
                bill.applied += _take(named, bill.unpaid, day)
            if credit.for_late_charges:
                _cancel_late_charges(unpaid, named, day)
            free += (replace(rest, for_claim=False, for_late_charges=False) for rest in named)
        uncovered_refunds += refunded.get(day, ZERO)
        uncovered_refunds -= total(part.amount for part in _take(free, uncovered_refunds, day))
        if free:
            _pay_in_order(unpaid, free, day)
            unpaid = [bill for bill in unpaid if bill.unpaid]
    waiting = (credit for later in arriving.values() for credit in later)
    return total(credit.amount for credit in (*free, *waiting)) - uncovered_refunds


def _cancel_late_charges(bills: list[Bill], credit: deque[Credit], day: date) -> None:
    # As a payment, it would shrink the oldest bill and with it that bill's later late charges.
    for bill in bills:
        standing = bill.late_charges - bill.late_charges_taken_back
        bill.applied += _take(credit, min(standing, bill.unpaid), day)


def _pay_in_order(bills: list[Bill], free: deque[Credit], day: date) -> None:
    # Withheld amounts come last, or next month's payment would pay them and leave its bill late.
    for bill in bills:
        if free:
            bill.applied += _take(free, bill.unpaid - bill.withheld_on(day), day)
    for bill in bills:
        if free:
            bill.applied += _take(free, bill.unpaid, day)


def _take(credits: deque[Credit], wanted: Decimal, day: date) -> list[Credit]:
    taken = []
    while credits and wanted > 0:
        credit = credits.popleft()
        if credit.amount > wanted:
            credits.appendleft(replace(credit, amount=credit.amount - wanted))
        taken.append(replace(credit, day=day, amount=min(credit.amount, wanted)))
        wanted -= credit.amount
    return taken
