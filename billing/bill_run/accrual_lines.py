"""Writes a late charge or interest as an invoice line."""

from collections.abc import Sequence
from fractions import Fraction

from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine
from tariffs import interest
from tariffs.interest import as_decimal, as_percent
from tariffs.money import dollars
from tariffs.receivables import accrual
from tariffs.receivables.accrual import Accrual


def accrual_line(accruals: Sequence[Accrual], kind: LineKind, citation: str) -> InvoiceLine:
    """Its quantity is dollar-days, and its rate the average for a day."""
    sign = -1 if kind == LineKind.INTEREST else 1
    amount = accrual.accrued(accruals)
    dollar_days = interest.total(each.principal * each.period.days for each in accruals)
    exact = sum((Fraction(each.principal) * each.growth for each in accruals), Fraction())
    parts = [
        f"{dollars(each.principal)} × {as_percent(each.growth)} for the {each.period.days} "
        f"day{'s' * (each.period.days != 1)} from {each.period.start} to {each.period.end}"
        for each in accruals
    ]
    return InvoiceLine(
        kind=kind,
        period_start=min(each.period.start for each in accruals),
        period_end=max(each.period.end for each in accruals),
        quantity=dollar_days,
        unit="dollar-day",
        rate=sign * as_decimal(exact / Fraction(dollar_days)),
        amount=sign * amount + 0,  # Adding zero turns -0.00 into 0.00.
        citation=citation,
        arithmetic=f"{' + '.join(parts)} = {dollars(sign * amount)}",
    )
