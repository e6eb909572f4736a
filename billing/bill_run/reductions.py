"""Prices a reduction on the day that staff make it, so that it stops being past due at once.

Whatever the route, the amount is read from a draft of the account's next bill.
"""

from collections import defaultdict
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from threading import local
from typing import Any

from django.db import transaction
from django.db.models import Exists, Model, OuterRef, Q
from django.db.models.signals import post_delete, post_save

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.bill_run.drafting import draft_bill
from billing.bill_run.price_settings import PRICE_SETTINGS
from billing.common.background import background_task, enqueue
from billing.common.gl_accounts import Book
from billing.common.tenancy import all_carriers
from billing.facilities.models import Disconnection, OneTimeCharge
from billing.factors.models import Factor
from billing.invoices.line_kinds import Change
from billing.invoices.models import Invoice
from billing.invoices.schedule import next_period
from billing.ledger.models import LedgerEntry
from billing.receivables.models import PendingReduction
from billing.receivables.pending import noted_reductions, reductions_wanted
from billing.usage.models import DailyUsage, UsageFile
from billing.usage.withdrawing import file_withdrawn
from tariffs.models import TariffVersion
from tariffs.money import ZERO

_ACCOUNTS_OF: dict[type[Model], Callable[[Any], Q]] = {
    **{model: setting.accounts for model, setting in PRICE_SETTINGS.items()},
    OneTimeCharge: lambda charge: Q(pk=charge.account_id),
    Disconnection: lambda leaving: Q(circuits__services=leaving.service_id),
    LedgerEntry: lambda entry: Q(pk=entry.account_id),
}


class _Changed(local):
    """The accounts that this thread's transaction has touched, so that each is priced once."""

    def __init__(self) -> None:
        self.account_ids: set[int] = set()


_changed = _Changed()


@transaction.atomic
def note_reductions(account_id: int, *, on: date) -> None:
    account = lock_account(account_id)
    draft = draft_bill(account, next_period(account))
    amounts: dict[date, Decimal] = defaultdict(Decimal)
    for line in draft.lines:
        if line.applies_to < draft.bill_date and line.change != Change.CREDIT:
            amounts[line.applies_to] -= line.amount
    noted = {day: amount for (_, day), amount in noted_reductions([account_id], on=on).items()}
    PendingReduction.objects.bulk_create(
        PendingReduction(
            account=account,
            bill_date=bill_date,
            amount=amounts[bill_date],
            noted_on=on,
            next_bill_date=draft.bill_date,
        )
        for bill_date in sorted({*amounts, *noted})
        if amounts[bill_date] != noted.get(bill_date, ZERO)
    )


@background_task(name="billing.bill_run.reductions.price_reductions", queue="rating")
def price_reductions(account_id: int) -> None:
    if account := Account.objects.filter(pk=account_id).first():
        note_reductions(account_id, on=account.issuer.today())


def watch_for_reductions() -> None:
    for model in _ACCOUNTS_OF:
        post_save.connect(_on_change, sender=model)
        if not hasattr(model, "append_only_except"):
            post_delete.connect(_on_change, sender=model)
    file_withdrawn.connect(_on_withdrawal)
    reductions_wanted.connect(_on_request)


def _on_change(sender: type[Model], instance: Model, *, raw: bool = False, **_: Any) -> None:
    if not raw and _may_reduce(instance):
        with all_carriers():
            _price_later(_ACCOUNTS_OF[sender](instance))


def _may_reduce(row: Model) -> bool:
    if isinstance(row, LedgerEntry):
        is_credit = row.reaches_back and not row.invoice_id
        return is_credit or bool(row.reverses_id and Book.CASH not in (row.debit, row.credit))
    if isinstance(row, TariffVersion):
        return not row.shipped  # An upgrade publishes those, before the books can be read.
    return not (isinstance(row, Factor) and row.source == "report" and row.applies_from is None)


def _on_withdrawal(usage_file: UsageFile, **_: Any) -> None:
    with all_carriers():
        totals = DailyUsage.objects.filter(batch__usage_file=usage_file)
        _price_later(Q(pk__in=totals.values("account")))


def _on_request(account: Account, on: date, **_: Any) -> None:
    note_reductions(account.pk, on=on)


def _price_later(accounts: Q) -> None:
    billed = Exists(Invoice.objects.filter(account=OuterRef("pk")))
    if account_ids := set(Account.objects.filter(accounts, billed).values_list("pk", flat=True)):
        _changed.account_ids |= account_ids
        transaction.on_commit(_queue_pricing)


def _queue_pricing() -> None:
    while _changed.account_ids:
        enqueue(price_reductions, _changed.account_ids.pop())
