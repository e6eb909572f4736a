"""Writes to the ledger and adds it up. Whoever posts holds the account's lock."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q, QuerySet, Sum

from billing.accounts.models import Account
from billing.common.gl_accounts import Book, EntryKind
from billing.ledger.models import LedgerEntry
from tariffs.money import ZERO


def post(
    account: Account,
    *,
    key: str,
    kind: EntryKind,
    on: date,
    debit: Book,
    credit: Book,
    amount: Decimal,
    memo: str,
    value_on: date | None = None,
    **details: Any,
) -> None:
    """A negative amount goes the other way, and zero needs no entry."""
    if amount < 0:
        debit, credit = credit, debit
    if amount:
        LedgerEntry.objects.create(
            account=account,
            key=key,
            kind=kind,
            posted_on=on,
            value_on=value_on or on,
            debit=debit,
            credit=credit,
            amount=abs(amount),
            memo=memo[:300],
            **details,
        )


def reverse(entries: QuerySet[LedgerEntry], *, on: date, memo: str, as_if_never: bool) -> None:
    """With `as_if_never`, a bill that is dated before `on` and drafted after it sees neither."""
    for entry in entries.filter(reverses=None, reversal=None).select_related("account"):
        post(
            entry.account,
            key=f"reversal/{entry.pk}",
            kind=EntryKind(entry.kind),
            on=max(on, entry.posted_on),
            value_on=entry.value_on if as_if_never else max(on, entry.value_on),
            debit=Book(entry.credit),
            credit=Book(entry.debit),
            amount=entry.amount,
            memo=memo,
            citation=entry.citation,
            invoice_id=entry.invoice_id,
            bill_date=entry.bill_date,
            reaches_back=entry.reaches_back,
            reverses=entry,
        )


def touching(book: Book) -> Q:
    return Q(debit=book) | Q(credit=book)


def without_reversed(entries: Iterable[LedgerEntry]) -> list[LedgerEntry]:
    """Leaves out each entry whose reversal is among them, and that reversal."""
    by_id = {entry.pk: entry for entry in entries}
    pairs = [(e.pk, e.reverses_id) for e in by_id.values() if e.reverses_id in by_id]
    cancelled = {id_ for pair in pairs for id_ in pair}
    return [entry for entry in by_id.values() if entry.pk not in cancelled]


def net(entries: QuerySet[LedgerEntry], book: Book) -> Decimal:
    """Debits less credits."""
    sums = entries.aggregate(
        debits=Sum("amount", filter=Q(debit=book)), credits=Sum("amount", filter=Q(credit=book))
    )
    return Decimal((sums["debits"] or ZERO) - (sums["credits"] or ZERO))


def balance(account: Account, *, on: date, book: Book = Book.RECEIVABLE) -> Decimal:
    """At the end of a day."""
    return net(account.ledger_entries.filter(value_on__lte=on), book)


def last_entry_id(account: Account) -> int:
    return account.ledger_entries.order_by("pk").values_list("pk", flat=True).last() or 0
