"""What invoices charged. As in the ledger, a void takes its invoice back on the day of the void."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Literal

from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine
from billing.ledger.invoices import DEPOSIT_SUBJECT
from billing.ledger.past_days import invoices_entered, invoices_voided
from billing.payments.deposits import DEPOSIT_INTEREST_SUBJECT
from billing.reports.tables import Column, Scope, Table, money, number
from tariffs.terms import Jurisdiction

Grouping = Literal["carrier", "element", "jurisdiction"]

# A deposit is the carrier's own money, and its interest is a cost of holding it.
_OF_DEPOSITS = (DEPOSIT_SUBJECT, DEPOSIT_INTEREST_SUBJECT)
_HEADINGS = {
    "carrier": ("Carrier", "ACNA"),
    "element": ("Kind", "Element", "Unit"),
    "jurisdiction": ("Jurisdiction",),
}


def revenue(scope: Scope, *, by: Sequence[Grouping]) -> Table:
    """A quantity is given only by element: several elements charge the same minute."""
    carriers = {each.pk: (each.carrier.name, each.carrier.acna) for each in scope.accounts()}
    kinds, jurisdictions = dict(LineKind.choices), dict(Jurisdiction.choices())
    quantities: dict[tuple[str, ...], Decimal] = defaultdict(Decimal)
    amounts: dict[tuple[str, ...], Decimal] = defaultdict(Decimal)
    # Added here because a quantity is stored as text, to keep it exact.
    for account_id, kind, element, unit, jurisdiction, quantity, amount in _lines(scope):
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


def _lines(scope: Scope) -> Iterator[tuple[int, str, str, str, str, Decimal, Decimal]]:
    """An invoice that is both issued and voided within the days is left out."""
    entered = invoices_entered(scope.accounts(), days=scope.days).values("pk")
    voided = invoices_voided(scope.accounts(), days=scope.days).values("pk")
    lines = InvoiceLine.objects.exclude(kind=LineKind.TAX).exclude(subject__in=_OF_DEPOSITS)
    fields = ("account_id", "kind", "element", "unit", "jurisdiction", "quantity", "amount")
    for sign, counted, left_out in ((1, entered, voided), (-1, voided, entered)):
        rows = lines.filter(invoice__in=counted).exclude(invoice__in=left_out).order_by()
        for row in rows.values_list(*fields).iterator():
            yield (*row[:5], sign * row[5], sign * row[6])
