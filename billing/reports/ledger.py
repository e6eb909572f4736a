"""What the ledger holds: aged balances, and its books for a general ledger kept elsewhere."""

from collections import defaultdict
from decimal import Decimal

from django.db.models import QuerySet, Sum

from billing.common.gl_accounts import Book
from billing.ledger.models import LedgerEntry
from billing.receivables.aging import AGE_LABELS, aged_balances
from billing.reports.tables import Column, Scope, Table, money
from tariffs.money import ZERO


def aging(scope: Scope) -> Table:
    rows = [
        (
            *(aged.account.carrier.name, aged.account.ban),
            *(*aged.by_age, aged.disputed, ZERO - aged.credit, aged.balance),
        )
        for aged in aged_balances(scope.accounts(), on=scope.last_day)
    ]
    amounts = map(money, (*AGE_LABELS, "Disputed", "Credit", "Balance"))
    return Table([Column("Carrier"), Column("BAN"), *amounts], rows)


def trial_balance(scope: Scope) -> Table:
    """Debit balances are positive, so each column of balances adds up to zero."""
    debits_before, credits_before = _sums(_entries(scope).filter(posted_on__lt=scope.first_day))
    debits, credits = _sums(_entries(scope).filter(posted_on__range=scope.days))
    rows = []
    for book in Book:
        opening = debits_before[book] - credits_before[book]
        closing = opening + debits[book] - credits[book]
        rows.append((book.label, opening, debits[book], credits[book], closing))
    return Table([Column("Book"), *map(money, ("Opening", "Debits", "Credits", "Closing"))], rows)


def journal(scope: Scope) -> Table:
    """Two rows for each entry, as accounting packages import them."""
    entries = _entries(scope).filter(posted_on__range=scope.days)
    accounts = scope.accounts().in_bulk()
    rows: list[tuple[object, ...]] = []
    for entry in entries.iterator():
        account = accounts[entry.account_id]
        entered_on = entry.entered_at.astimezone(account.issuer.zone).date()
        about = (entry.pk, entry.posted_on, entered_on, account.issuer.code, account.ban)
        rows.append((*about, Book(entry.debit).label, entry.amount, None, entry.memo))
        rows.append((*about, Book(entry.credit).label, None, entry.amount, entry.memo))
    headings = ("Entry", "Date", "Entered", "Issuer", "BAN", "Book")
    return Table([*map(Column, headings), money("Debit"), money("Credit"), Column("Memo")], rows)


def _entries(scope: Scope) -> QuerySet[LedgerEntry]:
    return LedgerEntry.objects.filter(account__in=scope.accounts())


def _sums(entries: QuerySet[LedgerEntry]) -> list[dict[str, Decimal]]:
    """Debits by book, and credits."""
    return [
        defaultdict(lambda: ZERO, entries.order_by().values_list(side).annotate(Sum("amount")))
        for side in ("debit", "credit")
    ]
