"""What invoices charged, by bill date. Void invoices are left out."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Literal

from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine
from billing.reports.tables import Column, Scope, Table, money, number
from tariffs.terms import Jurisdiction

Grouping = Literal["carrier", "element", "jurisdiction"]

_HEADINGS = {
    "carrier": ("Carrier", "ACNA"),
    "element": ("Kind", "Element", "Unit"),
    "jurisdiction": ("Jurisdiction",),
}


def revenue(scope: Scope, *, by: Sequence[Grouping]) -> Table:
    """A quantity is given only by element: several elements charge the same minute."""
    lines = InvoiceLine.objects.filter(
        account__in=scope.accounts(), invoice__voided_on=None, invoice__bill_date__range=scope.days
    ).exclude(kind=LineKind.TAX)
    fields = ("kind", "element", "unit", "jurisdiction", "quantity", "amount")
    rows = lines.order_by().values_list("account_id", *fields)
    carriers = {each.pk: (each.carrier.name, each.carrier.acna) for each in scope.accounts()}
    kinds, jurisdictions = dict(LineKind.choices), dict(Jurisdiction.choices())
    quantities: dict[tuple[str, ...], Decimal] = defaultdict(Decimal)
    amounts: dict[tuple[str, ...], Decimal] = defaultdict(Decimal)
    # Added here because a quantity is stored as text, to keep it exact.
    for account_id, kind, element, unit, jurisdiction, quantity, amount in rows.iterator():
        names = {
            "carrier": carriers[account_id],
            "element": (str(kinds[kind]), element, unit),
            "jurisdiction": (jurisdictions.get(jurisdiction, "None"),),
        }
        key = tuple(name for grouping in by for name in names[grouping])
        quantities[key] += quantity
        amounts[key] += amount

    columns = [Column(heading) for grouping in by for heading in _HEADINGS[grouping]]
    if "element" not in by:
        return Table([*columns, money("Revenue")], [(*k, amounts[k]) for k in sorted(amounts)])
    return Table(
        [*columns, number("Quantity", adds_up=False), money("Revenue")],
        [(*key, quantities[key], amounts[key]) for key in sorted(amounts)],
    )
