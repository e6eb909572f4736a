"""Keeps the credits on a bill within its charges, when a correction follows a credit."""

from datetime import date
from decimal import Decimal

from billing.disputes.limits import corrected_charges, credits_by_bill
from billing.invoices.differences import bill_difference
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine
from billing.receivables.terms import terms_on
from tariffs.money import dollars

_SUBJECT = "excess-credits"


def take_back_excess_credits(draft: Draft) -> None:
    lines = []
    for bill_date, credited in credits_by_bill(draft.account, on=draft.bill_date).items():
        charges = corrected_charges(draft.account, bill_date, draft.lines)
        if credited > charges:
            lines.append(_line(draft, bill_date, credited, charges))
    draft.lines += bill_difference(draft.account, [_SUBJECT], lines)


def _line(draft: Draft, bill_date: date, credited: Decimal, charges: Decimal) -> InvoiceLine:
    tariff, terms = terms_on(draft, bill_date)
    excess = credited - charges
    return InvoiceLine(
        kind=LineKind.ADJUSTMENT,
        subject=_SUBJECT,
        key=str(bill_date),
        description=f"Credit on the bill of {bill_date} that its correction replaces",
        quantity=excess,
        unit="dollar",
        rate=Decimal(1),
        amount=excess,
        citation=tariff.citation(terms.dispute_terms.cite),
        arithmetic=f"{dollars(credited)} credited, less {dollars(charges)} of charges as corrected "
        f"= {dollars(excess)}",
    )
