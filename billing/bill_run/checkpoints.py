"""Lets a bill skip the account's settled history, so that its cost does not grow with the years.

Each bill keeps a checkpoint. The next one starts from it only if it can see that nothing behind it
has changed. In any doubt it works everything out again, which gives the same lines more slowly.
"""

import hashlib
from collections.abc import Callable, Iterator
from datetime import date, datetime
from typing import Any

from django.db.models import Exists, Max, Min, Model, OuterRef, Q, QuerySet

from billing.accounts.models import Account, ClosedDay, Issuer, Office
from billing.accounts.plans import rating_routes
from billing.common.gl_accounts import EntryKind
from billing.common.migration_state import known_migrations
from billing.disputes.models import DisputeEvent
from billing.facilities.models import (
    CircuitService,
    Disconnection,
    OneTimeCharge,
    Outage,
    PrimeRate,
)
from billing.factors.models import Audit, Factor
from billing.invoices.drafts import Draft
from billing.invoices.models import BillCycle, Checkpoint
from billing.invoices.stored_ratings import FINGERPRINT_VERSION
from billing.ledger.posting import last_entry_id
from billing.receivables.models import InterestRate, Tax, TaxExemption
from billing.usage.models import CallBatch, CallPart

# Besides the plan and the routes: the rows that price an account, and the first day that each can.
WATCHED: dict[type[Model], tuple[Callable[[Account], Q], str]] = {
    Account: (lambda account: Q(pk=account.pk), ""),
    Issuer: (lambda account: Q(pk=account.issuer_id), ""),
    Office: (lambda account: _offices_of(account), ""),
    Audit: (lambda account: Q(account=account), ""),
    CircuitService: (lambda account: Q(circuit__account=account), "started_on"),
    Disconnection: (lambda account: Q(service__circuit__account=account), "last_day"),
    Outage: (lambda account: Q(circuit__account=account), "reported_at"),
    OneTimeCharge: (lambda account: Q(account=account), "charged_on"),
    PrimeRate: (lambda account: Q(), "starts_on"),
    ClosedDay: (lambda account: Q(issuer=account.issuer_id), ""),
    InterestRate: (lambda account: Q(issuer=account.issuer_id), "starts_on"),
    Tax: (lambda account: Q(issuer=account.issuer_id), "starts_on"),
    Tax.only_accounts.through: (lambda account: Q(tax__issuer=account.issuer_id), ""),
    TaxExemption: (lambda account: Q(account=account), "starts_on"),
}


def start_from_checkpoint(draft: Draft) -> None:
    """Call it before any charge is worked out, so that a change made meanwhile is seen later."""
    account, settings = draft.account, _Settings(draft)
    last_factor_id = max((factor.id for factor in draft.factors_on_file), default=0)
    draft.checkpoint = Checkpoint(
        account=account,
        settings_digest=settings.digest(draft.bill_date, last_factor_id),
        last_batch_id=_last_id(CallBatch.objects.all()),
        last_entry_id=last_entry_id(account),
        last_dispute_event_id=_last_id(DisputeEvent.objects.filter(dispute__account=account)),
        owing_from=date.min,
        paid_by=date.min,
    )
    standing = account.checkpoints.filter(
        cycle__voided_on=None, cycle__bill_date__lt=draft.bill_date
    )
    last = standing.select_related("cycle").last()
    if last is None:
        return
    if last.settings_digest == settings.digest(last.cycle.bill_date, last.cycle.last_factor_id):
        draft.priced_from = _priced_from(draft, last)
        if not _money_has_changed(account, last):
            draft.owing_from = last.owing_from


def keep_checkpoint(draft: Draft, cycle: BillCycle) -> None:
    """A held bill leaves its work to the next, as does one with unpriced items still to show."""
    is_done = cycle.outcome == BillCycle.Outcome.ISSUED or (
        cycle.outcome == BillCycle.Outcome.NOTHING and not draft.unpriced
    )
    if draft.checkpoint and is_done:
        draft.checkpoint.cycle = cycle
        draft.checkpoint.save()


class _Settings:
    """All that prices an account apart from its calls, read once."""

    def __init__(self, draft: Draft) -> None:
        self._draft, account = draft, draft.account
        withdrawn = CallBatch.objects.filter(
            Exists(account.daily_usage.filter(batch=OuterRef("pk"))), withdrawn_at__isnull=False
        )
        self._undated = [
            # A new release may price the past differently.
            (FINGERPRINT_VERSION, len(known_migrations())),
            draft.plan_references,
            rating_routes(account),
            list(withdrawn.order_by("pk").values_list("pk", flat=True)),
        ]
        self._rows = {
            model: list(model._base_manager.filter(rows_of(account)).order_by("pk").values())
            for model, (rows_of, _) in WATCHED.items()
        }
        self._factors = list(Factor.objects.filter(account=account).order_by("pk").values())

    def digest(self, bill_date: date, last_factor_id: int) -> str:
        """Of the settings that can change the bills up to that date, as they are known now."""
        parts = [*self._undated, *self._dated(bill_date), *self._timed(bill_date, last_factor_id)]
        return hashlib.sha256(repr(parts).encode()).hexdigest()

    def _dated(self, bill_date: date) -> Iterator[object]:
        for model, (_, field) in WATCHED.items():
            yield [row for row in self._rows[model] if _day(row.get(field)) <= bill_date]

    def _timed(self, bill_date: date, last_factor_id: int) -> Iterator[object]:
        """Factors and audits, which can come to count as the days pass."""
        known_on = self._draft.bill_date
        for row in self._factors:
            if row["source"] != "report" or row["applies_from"]:
                yield row, row["received_on"] <= known_on
            elif row["id"] <= last_factor_id:
                yield row
        if any((row["closed_on"] or date.max) >= bill_date for row in self._rows[Audit]):
            yield known_on


def _priced_from(draft: Draft, last: Checkpoint) -> date:
    """The last bill's own period is looked at again, and so is any that has new calls."""
    first = last.cycle.period_start
    parts = CallPart.objects.filter(batch__gt=last.last_batch_id)
    if (day := parts.aggregate(day=Min("day"))["day"]) and day < first:
        late = draft.account.daily_usage.filter(
            batch__gt=last.last_batch_id, day__range=(day, first)
        )
        first = late.aggregate(day=Min("day"))["day"] or first
    starts = (cycle.period_start for cycle in draft.earlier_cycles if cycle.period_start <= first)
    return max(starts, default=date.min)


def _money_has_changed(account: Account, last: Checkpoint) -> bool:
    """Whether anything that the last bill did not count reaches the bills that it found paid."""
    bill_date = last.cycle.bill_date
    entries = account.ledger_entries.filter(
        Q(pk__gt=last.last_entry_id) | Q(value_on__gt=bill_date),
        Q(reverses__isnull=False)
        | Q(value_on__lt=last.paid_by)
        | Q(bill_date__lt=last.owing_from) & ~Q(kind=EntryKind.PAYMENT),
    )
    events = DisputeEvent.objects.filter(
        Q(pk__gt=last.last_dispute_event_id) | Q(day__gt=bill_date),
        dispute__account=account,
        dispute__bill_date__lt=last.owing_from,
    )
    return entries.exists() or events.exists()


def _offices_of(account: Account) -> Q:
    services = CircuitService.objects.filter(circuit__account=account)
    return (
        Q(pk__in=services.values("end_office"))
        | Q(pk__in=services.values("far_office"))
        | Q(pk__in=account.one_time_charges.values("end_office"))
    )


def _last_id(rows: QuerySet[Any]) -> int:
    return int(rows.aggregate(last=Max("pk"))["last"] or 0)


def _day(value: date | None) -> date:
    return value.date() if isinstance(value, datetime) else value or date.min
