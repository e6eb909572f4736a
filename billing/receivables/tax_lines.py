"""Taxes and surcharges. A charge takes those of the bill that it was first due on."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db.models import Exists, OuterRef, Q, Sum

from billing.accounts.models import Account
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import MEANINGS, TAX_KINDS, LineKind
from billing.invoices.models import InvoiceLine
from billing.receivables.models import Tax, TaxExemption
from billing.receivables.terms import terms_on
from tariffs.interest import total
from tariffs.money import ZERO, dollars, plain, to_cents
from tariffs.receivables.corrections import BillTax

TAX_SUBJECT = "taxes"
# By jurisdiction and kind of charge. The blank kind is all of them together.
Bases = dict[tuple[str, str], Decimal]
# A line's `applies_to`, `taxed_on`, invoice date, kind, jurisdiction, whether it is for usage, and
# amount.
TaxedAmount = tuple[date, date, date, str, str, bool, Decimal]
_USAGE = "usage/"


class AccountTaxes:
    """The taxes that may fall on one account, and its exemptions from them."""

    def __init__(self, account: Account) -> None:
        listed = Tax.only_accounts.through.objects.filter(tax=OuterRef("pk"))
        taxes = Tax.objects.filter(
            ~Exists(listed) | Exists(listed.filter(account=account)), issuer=account.issuer_id
        )
        self.all = list(taxes)
        self.exemptions = list(account.tax_exemptions.select_related("tax")) if self.all else []

    def on(self, day: date) -> list[Tax]:
        exemptions = [exemption for exemption in self.exemptions if _holds(exemption, day)]
        started = [tax for tax in self.all if tax.starts_on <= day]
        return [
            tax
            for tax in started
            if _holds(tax, day)
            and not any(later.ends(tax) for later in started)
            and not any(_covers(each, tax, day) for each in exemptions)
        ]


def taxed_amounts(draft: Draft, *, since: date) -> list[TaxedAmount]:
    billed = draft.account.lines.filter(
        Q(applies_to__gte=since) | Q(taxed_on__gte=since),
        taxed_on__isnull=False,
        invoice__voided_on=None,
    )
    fields = ("applies_to", "taxed_on", "invoice__bill_date", "kind", "jurisdiction", "is_usage")
    billed = billed.annotate(is_usage=Q(subject__startswith=_USAGE))
    drafted = [
        taxed_amount(ln, ln.applies_to, ln.taxed_on, draft.bill_date, ln.amount)
        for ln in draft.lines
        if ln.taxed_on
    ]
    return [*billed.order_by().values_list(*fields).annotate(Sum("amount")), *drafted]


def taxed_amount(
    line: InvoiceLine, applies_to: date, taxed_on: date, invoiced_on: date, amount: Decimal
) -> TaxedAmount:
    is_usage = line.subject.startswith(_USAGE)
    return applies_to, taxed_on, invoiced_on, line.kind, line.jurisdiction, is_usage, amount


def tax_bases(amounts: Iterable[TaxedAmount]) -> dict[date, dict[date, Bases]]:
    """The corrected charges, by the bill that carries their tax and then by their taxes' date."""
    # Each amount counts among all the invoice's charges, and again among its usage or facilities.
    groups: dict[tuple[date, date, date, str], Bases] = defaultdict(lambda: defaultdict(Decimal))
    barred: dict[tuple[date, date, date, str], Decimal] = defaultdict(Decimal)
    for applies_to, taxed_on, invoiced_on, kind, jurisdiction, is_usage, amount in amounts:
        for group in ("", "usage" if is_usage else "facilities"):
            # The first release taxed a reduction with the invoice that showed it.
            key = max(applies_to, taxed_on), taxed_on, invoiced_on, group
            if kind == LineKind.ADJUSTMENT:
                barred[key] += amount
            else:
                groups[key][jurisdiction, group and MEANINGS[kind].taxed_as] += amount
    bases: dict[date, dict[date, Bases]] = defaultdict(dict)
    for key in sorted({*groups, *barred}):
        own, whole = groups[key], total(groups[key].values())
        of_bill = bases[key[0]].setdefault(key[1], defaultdict(Decimal))
        # What is too old to bill comes off the lines beside it, in proportion.
        rest = barred[key]
        for charges, amount in own.items():
            share = to_cents(barred[key] * amount / whole) if whole else ZERO
            of_bill[charges] += amount + share
            rest -= share
        of_bill["", "recurring" if key[3] == "facilities" else key[3]] += rest
    return bases


def base_of(tax: Tax, bases: Bases) -> Decimal:
    kinds = tax.kinds.split() or [""]
    return total(
        amount
        for (jurisdiction, kind), amount in bases.items()
        if kind in kinds and tax.jurisdiction in ("", jurisdiction)
    )


def tax_key(bill_date: date, taxed_on: date, tax: Tax) -> str:
    """The bill that carries the tax comes first, so that keys sort by it."""
    return f"{bill_date}/{tax.pk}" + ("" if taxed_on == bill_date else f"/{taxed_on}")


def taxed_on_of(key: str) -> date:
    bill_date, _, *taxed_on = key.split("/")
    return date.fromisoformat(taxed_on[0] if taxed_on else bill_date)


def tax_charge(key: str) -> str:
    """A bill's taxes are one charge, so that a tax which replaces another is netted with it."""
    return f"{TAX_SUBJECT}/{key.partition('/')[0]}"


def tax_line(draft: Draft, tax: Tax, on_bill: BillTax, base: Decimal) -> InvoiceLine:
    tariff, terms = terms_on(draft, on_bill.taxed_on)
    sources = [tax.authority]
    if rule := terms.taxes:
        own_cite = rule.gross_receipts_cite if tax.is_gross_receipts else None
        sources.append(tariff.citation(own_cite or rule.cite))
    amount, whole = on_bill.on(base), on_bill.base_before + base
    kinds = " and ".join(TAX_KINDS[kind] for kind in tax.kinds.split())
    charges = " ".join(filter(None, (tax.get_jurisdiction_display(), kinds, "charges")))
    arithmetic = f"{dollars(whole)} of {charges} × {plain(tax.percent)}%"
    if on_bill.base_before:
        before = to_cents(on_bill.base_before * tax.percent / 100)
        arithmetic += f", less {dollars(before)} on earlier invoices"
    return InvoiceLine(
        kind=LineKind.TAX,
        subject=TAX_SUBJECT,
        key=on_bill.key,
        description=f"{tax.name}, on the bill of {on_bill.taxed_on}",
        quantity=base,
        unit="dollar",
        rate=tax.percent / 100,
        amount=amount,
        citation="; ".join(filter(None, sources)),
        arithmetic=f"{arithmetic} = {dollars(amount)}",
    )


def _holds(dated: Tax | TaxExemption, day: date) -> bool:
    return dated.starts_on <= day <= (dated.ends_on or date.max)


def _covers(exemption: TaxExemption, tax: Tax, day: date) -> bool:
    if day <= (exemption.one_tax_through or date.min):
        return exemption.tax_id == tax.pk
    own = exemption.tax
    return own.issuer_id == tax.issuer_id and own.name.casefold() == tax.name.casefold()
