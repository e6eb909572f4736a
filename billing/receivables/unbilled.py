"""Dispute credits, adjustments and fees: in the books already, and waiting for a bill."""

from datetime import date
from decimal import Decimal

from billing.accounts.models import Account
from billing.common.gl_accounts import Book, EntryKind
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine
from billing.invoices.shapes import Working
from billing.ledger.invoices import UNBILLED_SUBJECT
from billing.ledger.models import LedgerEntry
from billing.ledger.past_days import invoices_standing
from billing.ledger.posting import touching, without_reversed
from tariffs.money import dollars


def awaiting_bill(account: Account, *, on: date) -> list[LedgerEntry]:
    billed = account.lines.filter(subject=UNBILLED_SUBJECT, invoice__voided_on=None)
    posted = account.ledger_entries.filter(touching(Book.UNBILLED), invoice=None, value_on__lte=on)
    return without_reversed(posted.exclude(key__in=billed.values("key")))


def awaiting_bill_as_posted(account: Account, *, on: date) -> list[LedgerEntry]:
    """What was waiting at the end of a day, whatever has been billed or reversed since."""
    standing = invoices_standing([account], on=on)
    billed = account.lines.filter(subject=UNBILLED_SUBJECT, invoice__in=standing)
    posted = account.ledger_entries.filter(touching(Book.UNBILLED), invoice=None, posted_on__lte=on)
    return without_reversed(posted.exclude(key__in=billed.values("key")))


def add_unbilled(draft: Draft) -> None:
    draft.lines += map(_line, awaiting_bill(draft.account, on=draft.bill_date))


def _line(entry: LedgerEntry) -> InvoiceLine:
    amount = entry.change_to(Book.UNBILLED)
    for_claim = entry.kind == EntryKind.DISPUTE_CREDIT
    names_a_bill = entry.bill_date and amount < 0
    return InvoiceLine(
        kind=LineKind.DISPUTE_CREDIT if for_claim else LineKind.ADJUSTMENT,
        subject=UNBILLED_SUBJECT,
        key=entry.key,
        description=entry.memo,
        quantity=Decimal(1),
        rate=amount,
        amount=amount,
        citation=entry.citation,
        arithmetic=f"Posted on {entry.posted_on}: {dollars(amount)}",
        working=Working(credits_bill=str(entry.bill_date)) if names_a_bill else Working(),
    )
