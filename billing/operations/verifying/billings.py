"""Reads an account's lines as billings. A correction is only a difference, so none stands alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from billing.accounts.models import Account
from billing.invoices.models import InvoiceLine
from tariffs.interest import total
from tariffs.money import CENT, dollars, to_cents

# A line keeps its quantity to six places.
_QUANTITY_STEP = Decimal("0.000001")


@dataclass(frozen=True)
class Billing:
    """The lines of one invoice that have one subject and key, and those of earlier invoices."""

    account: Account
    lines: Sequence[InvoiceLine]
    earlier: Sequence[InvoiceLine]

    def __str__(self) -> str:
        return f"{self.line.invoice}, line {self.line.position} ({self.line.description})"

    @property
    def line(self) -> InvoiceLine:
        """The others are parts that were split from it, and have the same inputs."""
        return self.lines[0]

    @property
    def billed_before(self) -> Decimal:
        return total(line.amount for line in self.earlier)

    @property
    def billed(self) -> Decimal:
        """On this invoice and those before it."""
        return self.billed_before + total(line.amount for line in self.lines)

    @property
    def quantity(self) -> Decimal:
        return total(line.quantity for line in (*self.earlier, *self.lines))

    def unless_worth(self, worth: Decimal) -> Iterator[str]:
        if worth != self.billed:
            yield f"it works out at {dollars(worth)}, but {dollars(self.billed)} was billed"

    def unless_priced_at(self, price: Decimal, *, slack: Decimal = Decimal(0)) -> Iterator[str]:
        """Allows for the places that its quantities lost when they were stored, and for `slack`."""
        exact = self.quantity * price
        rounded = [line for line in (*self.earlier, *self.lines) if line.quantity % 1]
        slack += abs(price) * _QUANTITY_STEP * len(rounded)
        if abs(exact - self.billed) > CENT / 2 + slack:
            yield from self.unless_worth(to_cents(exact))


def billings_of(account: Account) -> Iterator[Billing]:
    lines = account.lines.filter(invoice__voided_on=None).select_related("invoice")
    lines = lines.defer("citation", "invoice__letterhead")
    in_order = lines.order_by("subject", "key", "invoice__bill_date", "position").iterator()
    for _, alike in groupby(in_order, lambda line: (line.subject, line.key)):
        earlier: list[InvoiceLine] = []
        for _, on_invoice in groupby(alike, lambda line: line.invoice_id):
            own = list(on_invoice)
            yield Billing(account, own, earlier)
            earlier = [*earlier, *own]
