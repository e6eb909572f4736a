"""Why a bill's current charges differ from the bill before. The reasons add up to the cent."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from billing.explanations.variance import BilledUsage, Cause, usage_effects
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import Invoice, InvoiceLine
from tariffs.money import ZERO, dollars, to_cents


@dataclass(frozen=True)
class Reason:
    what: str
    amount: Decimal


@dataclass(frozen=True)
class CauseTotal:
    cause: Cause
    # Largest first.
    reasons: list[Reason]

    @property
    def amount(self) -> Decimal:
        return sum((reason.amount for reason in self.reasons), ZERO)


@dataclass(frozen=True)
class BillChange:
    previous: Invoice
    invoice: Invoice
    causes: list[CauseTotal]

    @property
    def amount(self) -> Decimal:
        return Decimal(self.invoice.current_charges - self.previous.current_charges)


def explain_change(invoice: Invoice) -> BillChange | None:
    """None for an account's first bill."""
    earlier = Invoice.objects.filter(account_id=invoice.account_id, bill_date__lt=invoice.bill_date)
    previous = earlier.filter(voided_on=None).first()
    if previous is None:
        return None
    old, new = list(previous.lines.all()), list(invoice.lines.all())
    exact: dict[tuple[Cause, str], Fraction] = defaultdict(Fraction)
    for effect in usage_effects(_billed_usage(previous, old), _billed_usage(invoice, new)):
        exact[effect.cause, effect.what] += effect.amount
    amounts = {key: to_cents(Decimal(a.numerator) / a.denominator) for key, a in exact.items()}
    explained = sum(amounts.values(), ZERO)
    for kind in LineKind:
        was, now = _total(old, kind), _total(new, kind)
        if kind is LineKind.USAGE:
            amounts[Cause.OTHER, "Rounding each line to the cent"] = now - was - explained
        else:
            amounts[Cause.OTHER, f"{kind.label}: {dollars(was)} to {dollars(now)}"] = now - was
    largest_first = sorted(amounts.items(), key=lambda item: (-abs(item[1]), item[0]))
    causes = [
        CauseTotal(cause, [Reason(what, a) for (of, what), a in largest_first if a and of is cause])
        for cause in Cause
    ]
    return BillChange(previous, invoice, causes)


def _total(lines: list[InvoiceLine], kind: LineKind) -> Decimal:
    return sum((line.amount for line in lines if line.kind == kind), ZERO)


def _billed_usage(invoice: Invoice, lines: list[InvoiceLine]) -> BilledUsage:
    """The bill's own period, and any that were held for it. Corrections are another matter."""
    usage = [line for line in lines if line.kind == LineKind.USAGE]
    starts = {line.period_start for line in usage if line.period_start} | {invoice.period_start}
    ratings = invoice.usage_ratings.defer("inputs", "tariffs", "batch_ids")
    first_rated = [rating for rating in ratings if any(day in rating.period for day in starts)]
    return BilledUsage([pool for rating in first_rated for pool in rating.pools], usage)
