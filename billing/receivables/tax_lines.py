"""Taxes and surcharges, each on a line of its own. A back-dated one corrects earlier bills."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db.models import Exists, OuterRef, Sum

from billing.invoices.differences import bill_difference
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import TAXED_KINDS, LineKind
from billing.invoices.models import InvoiceLine
from billing.receivables.models import Tax, TaxExemption
from billing.receivables.terms import terms_on
from tariffs.interest import total
from tariffs.money import dollars, plain, to_cents

_SUBJECT = "taxes"


def add_taxes(draft: Draft) -> None:
    listed = Tax.only_accounts.through.objects.filter(tax=OuterRef("pk"))
    taxes = Tax.objects.filter(
        ~Exists(listed) | Exists(listed.filter(account=draft.account)),
        issuer=draft.account.issuer_id,
    )
    lines = _lines(draft, taxes) if taxes else []
    draft.lines += bill_difference(draft.account, [_SUBJECT], lines)


def _lines(draft: Draft, taxes: Iterable[Tax]) -> list[InvoiceLine]:
    exemptions = list(draft.account.tax_exemptions.all())
    lines = []
    for bill_date, charges in sorted(_taxed_charges(draft).items()):
        exempt = {exemption.tax_id for exemption in exemptions if _holds(exemption, bill_date)}
        for tax in taxes:
            if _holds(tax, bill_date) and tax.pk not in exempt:
                base = charges[tax.jurisdiction] if tax.jurisdiction else total(charges.values())
                lines.append(_line(draft, tax, bill_date, base))
    return lines


def _holds(dated: Tax | TaxExemption, day: date) -> bool:
    return dated.starts_on <= day <= (dated.ends_on or date.max)


def _taxed_charges(draft: Draft) -> dict[date, dict[str, Decimal]]:
    """By bill date and jurisdiction."""
    charges: dict[date, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    billed = draft.account.lines.filter(kind__in=TAXED_KINDS, invoice__voided_on=None).order_by()
    sums = billed.values_list("invoice__bill_date", "jurisdiction").annotate(sum=Sum("amount"))
    for bill_date, jurisdiction, amount in sums:
        charges[bill_date][jurisdiction] += amount
    for line in draft.lines:
        if line.kind in TAXED_KINDS:
            charges[draft.bill_date][line.jurisdiction] += line.amount
    return charges


def _line(draft: Draft, tax: Tax, bill_date: date, base: Decimal) -> InvoiceLine:
    tariff, terms = terms_on(draft, bill_date)
    sources = [tax.authority]
    if rule := terms.taxes:
        own_cite = rule.gross_receipts_cite if tax.is_gross_receipts else None
        sources.append(tariff.citation(own_cite or rule.cite))
    amount = to_cents(base * tax.percent / 100)
    charges = f"{tax.get_jurisdiction_display()} charges".strip()
    return InvoiceLine(
        kind=LineKind.TAX,
        subject=_SUBJECT,
        key=f"{bill_date}/{tax.pk}",
        description=f"{tax.name}, on the bill of {bill_date}",
        quantity=base,
        unit="dollar",
        rate=tax.percent / 100,
        amount=amount,
        citation="; ".join(filter(None, sources)),
        arithmetic=f"{dollars(base)} of {charges} × {plain(tax.percent)}% = {dollars(amount)}",
    )
