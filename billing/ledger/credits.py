"""Credits that name a bill: approved disputes and manual credits."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from billing.accounts.models import Account
from billing.common.gl_accounts import Book, EntryKind
from billing.invoices.models import InvoiceLine
from billing.ledger.models import LedgerEntry
from billing.ledger.posting import post
from tariffs.receivables.corrections import BillCredit


def post_credit(
    account: Account,
    *,
    key: str,
    kind: EntryKind,
    on: date,
    amount: Decimal,
    memo: str,
    bill_date: date,
    lines: Collection[InvoiceLine] = (),
    separate_matter: bool = False,
    citation: str = "",
) -> None:
    """The credit waits for the next invoice, which weighs it against the bill's corrections."""
    post(
        account,
        key=key,
        kind=kind,
        on=on,
        debit=Book.ALLOWANCES,
        credit=Book.UNBILLED,
        amount=amount,
        memo=memo,
        citation=citation,
        bill_date=bill_date,
        reaches_back=True,
        separate_matter=separate_matter,
    )
    if amount and lines:
        account.ledger_entries.get(key=key).credited_lines.set(lines)


def credit_entries() -> QuerySet[LedgerEntry]:
    """Those that have been reversed are among them."""
    return LedgerEntry.objects.filter(
        debit=Book.ALLOWANCES, credit=Book.UNBILLED, bill_date__isnull=False, reverses=None
    )


def credits_given(
    account: Account, *, first: date, last: date, known_on: date = date.max
) -> dict[date, list[BillCredit]]:
    """The credits that stand on the bills of those dates, by bill date."""
    entries = credit_entries().filter(
        account=account, bill_date__range=(first, last), value_on__lte=known_on, reversal=None
    )
    credits = defaultdict(list)
    for entry in entries.prefetch_related("credited_lines"):
        assert entry.bill_date
        credits[entry.bill_date].append(
            BillCredit(
                amount=entry.amount,
                line_ids=frozenset(line.pk for line in entry.credited_lines.all()),
                separate_matter=entry.separate_matter,
                is_plain_sum=not entry.reaches_back,
                for_claim=entry.kind == EntryKind.DISPUTE_CREDIT,
            )
        )
    return credits
