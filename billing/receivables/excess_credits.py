"""The lines that cancel the part of a bill's credits which reaches the carrier another way."""

from datetime import date
from decimal import Decimal

from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine
from billing.ledger.invoices import OFFSET_SUBJECT
from billing.receivables.terms import terms_on
from tariffs.money import dollars
from tariffs.receivables.corrections import Settlement


def tax_offset_key(bill_date: date) -> str:
    return f"{bill_date}/tax"


def offset_lines(
    draft: Draft, bill_date: date, credited: Decimal, settled: Settlement
) -> list[InvoiceLine]:
    """What they come to in all, and not the difference from what was billed."""
    tariff, terms = terms_on(draft, bill_date)
    parts = (
        (
            f"{bill_date}",
            settled.replaced,
            f"Credit on the bill of {bill_date} that its correction replaces",
            "that does not go beyond the bill's corrections",
        ),
        (
            tax_offset_key(bill_date),
            settled.tax_included,
            f"Tax included in the credit on the bill of {bill_date}",
            "that is returned as tax",
        ),
    )
    return [
        InvoiceLine(
            kind=LineKind.ADJUSTMENT,
            subject=OFFSET_SUBJECT,
            key=key,
            description=description,
            quantity=amount,
            unit="dollar",
            rate=Decimal(1),
            amount=amount,
            citation=tariff.citation(terms.dispute_terms.cite),
            arithmetic=f"The part of the {dollars(credited)} credited {why} = {dollars(amount)}",
        )
        for key, amount, description, why in parts
        if amount
    ]
