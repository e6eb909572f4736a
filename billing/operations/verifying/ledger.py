"""Proves the ledger against the records that it was posted from."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from billing.accounts.models import Account
from billing.common.gl_accounts import Book, EntryKind
from billing.ledger.models import LedgerEntry
from billing.receivables.balances import standing
from tariffs.interest import total
from tariffs.money import dollars


def ledger_faults() -> list[str]:
    """One sentence for each fault. On a live install, call it in a database snapshot."""
    faults = []
    for account in Account.objects.all():
        entries = list(account.ledger_entries.all())
        found = [*_reversal_faults(entries), *_sum_faults(account, entries)]
        faults += [f"Account {account}: {fault}" for fault in found]
    return faults


def _reversal_faults(entries: list[LedgerEntry]) -> Iterator[str]:
    mirrors = {entry.pk: (entry.credit, entry.debit, entry.amount) for entry in entries}
    for e in entries:
        if e.reverses_id and mirrors.get(e.reverses_id) != (e.debit, e.credit, e.amount):
            yield f"entry {e.pk} does not mirror entry {e.reverses_id}, which it reverses."


def _sum_faults(account: Account, entries: list[LedgerEntry]) -> Iterator[str]:
    sums = [*_invoice_sums(account, entries), *_record_sums(account, entries)]
    for name, recorded, posted in sums:
        if recorded != posted:
            yield f"{name}: {dollars(recorded)} on record, and {dollars(posted)} in the ledger."


def _invoice_sums(
    account: Account, entries: list[LedgerEntry]
) -> Iterator[tuple[str, Decimal, Decimal]]:
    posted: dict[int | None, Decimal] = defaultdict(Decimal)
    for entry in entries:
        posted[entry.invoice_id] += entry.change_to(Book.RECEIVABLE)
    for invoice in account.invoices.all():
        stands = Decimal(0) if invoice.voided_on else invoice.current_charges
        yield f"the charges of invoice {invoice}", stands, posted[invoice.pk]
        before = total(
            entry.change_to(Book.RECEIVABLE)
            for entry in entries
            if entry.pk <= invoice.last_entry_id and entry.value_on <= invoice.bill_date
        )
        yield f"the balance forward of invoice {invoice}", invoice.balance_forward, before


def _record_sums(
    account: Account, entries: list[LedgerEntry]
) -> Iterator[tuple[str, Decimal, Decimal]]:
    def posted(book: Book, kind: EntryKind | None = None) -> Decimal:
        return total(entry.change_to(book) for entry in entries if kind in (None, entry.kind))

    adjusted = total(posted(book, EntryKind.ADJUSTMENT) for book in (Book.ALLOWANCES, Book.REVENUE))
    for name, rows, in_ledger in (
        ("payments", account.payments, posted(Book.CASH, EntryKind.PAYMENT)),
        ("refunds", account.refunds, -posted(Book.CASH, EntryKind.REFUND)),
        ("opening balances", account.opening_balances, -posted(Book.OPENING)),
        ("adjustments", account.adjustments, -adjusted - posted(Book.FEES)),
    ):
        yield name, total(row.amount for row in rows.filter(reversed_on=None)), in_ledger
    kept = account.deposits.exclude(release__in=("refunded", "mistake"))
    yield "deposits", total(d.amount for d in kept), posted(Book.CASH, EntryKind.DEPOSIT)
    credited = total(d.credited for d in account.disputes.filter(invoice__voided_on=None))
    yield "dispute credits", credited, posted(Book.ALLOWANCES, EntryKind.DISPUTE_CREDIT)
    owed = standing(account, on=date.max)
    yield "unpaid bills less credit", owed.balance, posted(Book.RECEIVABLE)
