"""Posts an invoice: one entry for each kind of line, so that each book gets its share."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.db.models import Max

from billing.common.gl_accounts import Book, EntryKind
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import Invoice, InvoiceLine
from billing.ledger.posting import post

# The subjects of lines that move an amount which is already in the books.
UNBILLED_SUBJECT = "unbilled"
DEPOSIT_SUBJECT = "deposits"

_BY_SUBJECT = {
    UNBILLED_SUBJECT: (EntryKind.ADJUSTMENT, Book.UNBILLED),
    DEPOSIT_SUBJECT: (EntryKind.DEPOSIT, Book.DEPOSITS),
}


def post_invoice(invoice: Invoice, lines: Sequence[InvoiceLine]) -> None:
    sums: dict[tuple[EntryKind, Book, str], Decimal] = defaultdict(Decimal)
    for line in lines:
        kind, book = line.meaning.entry_kind, line.meaning.gl_account
        if line.kind == LineKind.ADJUSTMENT:
            kind, book = _BY_SUBJECT.get(line.subject, (kind, book))
        sums[kind, book, line.working.get("credits_bill", "")] += line.amount
    # A reissue enters the books when the invoice that it replaces left them.
    same_date = invoice.account.invoices.filter(bill_date=invoice.bill_date)
    voided_on = same_date.aggregate(last=Max("voided_on"))["last"] or invoice.bill_date
    for (kind, book, credited), amount in sums.items():
        named = date.fromisoformat(credited) if credited else None
        post(
            invoice.account,
            key=f"invoice/{invoice.pk}/{kind}/{credited}",
            kind=kind,
            on=max(invoice.bill_date, voided_on),
            value_on=invoice.bill_date,
            debit=Book.RECEIVABLE,
            credit=book,
            amount=amount,
            memo=f"Invoice {invoice}: {kind.label.lower()}",
            invoice=invoice,
            bill_date=invoice.bill_date if amount > 0 else named,
            due_on=invoice.due_date if amount > 0 else None,
        )
