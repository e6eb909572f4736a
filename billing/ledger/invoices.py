"""Posts an invoice: one entry for each kind of line, and each bill that it reduces."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.db.models import Max

from billing.common.gl_accounts import Book, EntryKind
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import Invoice, InvoiceLine
from billing.ledger.models import LedgerEntry

# The subjects of lines that move an amount which is already in the books.
UNBILLED_SUBJECT = "unbilled"
DEPOSIT_SUBJECT = "deposits"
# The lines that cancel the part of a credit which is given another way.
OFFSET_SUBJECT = "excess-credits"

_BY_SUBJECT = {
    OFFSET_SUBJECT: (EntryKind.CHARGES, Book.ALLOWANCES),
    UNBILLED_SUBJECT: (EntryKind.ADJUSTMENT, Book.UNBILLED),
    DEPOSIT_SUBJECT: (EntryKind.DEPOSIT, Book.DEPOSITS),
}


def post_invoice(invoice: Invoice, lines: Sequence[InvoiceLine]) -> None:
    # A reissue enters the books when the invoice that it replaces left them.
    same_date = invoice.account.invoices.filter(bill_date=invoice.bill_date)
    voided_on = same_date.aggregate(last=Max("voided_on"))["last"] or invoice.bill_date
    for entry in entries_of(invoice, lines):
        entry.account, entry.posted_on = invoice.account, max(invoice.bill_date, voided_on)
        entry.save()


def entries_of(
    invoice: Invoice, lines: Sequence[InvoiceLine], *, netting: bool = True
) -> list[LedgerEntry]:
    """Unsaved. Without `netting`, the first release's reductions reach back as today's do."""
    sums: dict[tuple[EntryKind, Book, date, bool], Decimal] = defaultdict(Decimal)
    for line in lines:
        reaches_back = line.applies_to < invoice.bill_date and not (netting and line.is_netted)
        sums[(*posting_of(line), line.applies_to, reaches_back)] += line.amount
    return [
        LedgerEntry(
            key=f"invoice/{invoice.pk}/{kind}/{number}",
            kind=kind,
            value_on=invoice.bill_date,
            debit=Book.RECEIVABLE if amount > 0 else book,
            credit=book if amount > 0 else Book.RECEIVABLE,
            amount=abs(amount),
            memo=f"Invoice {invoice}: {kind.label.lower()}"
            + ("" if is_own else f", for the invoice of {bill_date}"),
            invoice=invoice,
            # A negative offset cancels part of a line beside it, so it pays no older bill.
            bill_date=None if is_own and amount < 0 and book != Book.ALLOWANCES else bill_date,
            due_on=invoice.due_date if is_own and amount > 0 else None,
            reaches_back=reaches_back,
        )
        for number, ((kind, book, bill_date, reaches_back), amount) in enumerate(sums.items())
        for is_own in [bill_date == invoice.bill_date]
        if amount
    ]


def posting_of(line: InvoiceLine) -> tuple[EntryKind, Book]:
    usual = line.meaning.entry_kind, line.meaning.gl_account
    return _BY_SUBJECT.get(line.subject, usual) if line.kind == LineKind.ADJUSTMENT else usual
