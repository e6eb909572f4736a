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
    dollar_days = interest.total(each.principal * each.days for each in accruals)
    exact = sum((Fraction(each.principal) * each.growth for each in accruals), Fraction())
    return InvoiceLine(
        kind=kind,
        period_start=min(each.period.start for each in accruals),
        period_end=max(each.period.end for each in accruals),
        quantity=dollar_days,
        unit="dollar-day",
        rate=sign * as_decimal(exact / Fraction(dollar_days)),
        amount=sign * amount + 0,  # Adding zero turns -0.00 into 0.00.
        citation=citation,
        arithmetic=f"{' + '.join(map(_in_words, accruals))} = {dollars(sign * amount)}",
    )


def _in_words(each: Accrual) -> str:
    spared = f", apart from {each.days_spared} under review" if each.days_spared else ""
    formula = f" [{each.formula}]" if each.formula else ""
    return (
        f"{dollars(each.principal)} × {as_percent(each.growth)}{formula} for the {each.days} "
        f"day{'s' * (each.days != 1)} from {each.period.start} to {each.period.end}{spared}"
    )
