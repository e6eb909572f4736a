"""Reductions that staff have made and that no invoice shows yet. They are never past due."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal

from django.db.models import Exists, OuterRef, QuerySet
from django.dispatch import Signal

from billing.accounts.models import Account
from billing.invoices.models import Invoice
from billing.ledger.credits import credit_entries
from billing.ledger.invoices import UNBILLED_SUBJECT
from billing.receivables.models import PendingReduction
from tariffs.receivables.history import Reduction

# Only the bill run can price a correction, so it answers this.
reductions_wanted = Signal()


def refresh_reductions(account: Account, *, on: date) -> None:
    """Call it before acting on what is past due, in case a change has not been priced yet."""
    reductions_wanted.send(Account, account=account, on=on)


def noted_reductions(
    account_ids: Collection[int], *, on: date, as_of: date = date.max
) -> dict[tuple[int, date], Decimal]:
    """By account and bill date."""
    shown = _invoices(on, as_of).filter(
        account=OuterRef("account"), bill_date__gte=OuterRef("next_bill_date")
    )
    rows = PendingReduction.objects.filter(
        ~Exists(shown), account__in=account_ids, noted_on__lte=on
    )
    latest = rows.values_list("account", "bill_date", "amount")
    return {(account_id, bill_date): amount for account_id, bill_date, amount in latest}


def pending_reductions(
    account_ids: Collection[int], *, on: date, as_of: date = date.max
) -> dict[int, list[Reduction]]:
    """By account. A void or reversal counts if it was made by `as_of`."""
    shown = _invoices(on, as_of).filter(
        lines__account=OuterRef("account"),
        lines__subject=UNBILLED_SUBJECT,
        lines__key=OuterRef("key"),
    )
    credits = credit_entries().filter(~Exists(shown), account__in=account_ids, value_on__lte=on)
    sums = defaultdict(Decimal, noted_reductions(account_ids, on=on, as_of=as_of))
    for entry in credits.exclude(reversal__posted_on__lte=as_of):
        assert entry.bill_date
        sums[entry.account_id, entry.bill_date] += entry.amount
    pending = defaultdict(list)
    for (account_id, bill_date), amount in sums.items():
        if amount > 0:
            pending[account_id].append(Reduction(bill_date=bill_date, day=on, amount=amount))
    return pending


def _invoices(on: date, as_of: date) -> QuerySet[Invoice]:
    return Invoice.objects.filter(bill_date__lte=on).exclude(voided_on__lte=as_of)
