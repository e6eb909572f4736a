"""Works out each account's whole history again from its circuits, tariffs, taxes and ledger.

Every invoice brings all earlier charges up to their worth, so drafting the last one a second time
must find nothing to add. That holds only until its inputs change. The checkpoint that it kept shows
whether they have, and the account then waits for its next invoice.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from django.db.models import Q

from billing.accounts.models import Account
from billing.bill_run.checkpoints import start_from_checkpoint
from billing.bill_run.drafting import blank_draft
from billing.bill_run.interest_lines import add_deposits, add_late_charges_and_interest
from billing.disputes.models import DisputeEvent
from billing.facilities.charges import add_facilities
from billing.invoices.drafts import ChargeSource, Draft
from billing.invoices.models import Checkpoint
from billing.receivables.unbilled import add_unbilled
from tariffs.money import dollars


def redrafting_faults() -> Iterator[str]:
    for draft, sources in _last_drafts():
        for source in sources:
            yield from _differences(draft, source)


def accounts_not_billed_again() -> list[Account]:
    """Those that the check passes over, in whole or in part, until their next invoice."""
    return [
        draft.account
        for draft, sources in _last_drafts()
        if add_late_charges_and_interest not in sources
    ]


def _last_drafts() -> Iterator[tuple[Draft, list[ChargeSource]]]:
    for account in Account.objects.select_related("issuer"):
        if cycle := account.cycles.last():
            draft = blank_draft(account, cycle.period)
            kept = account.checkpoints.filter(cycle=cycle).first()
            yield draft, _unchanged_sources(draft, kept) if kept else []


def _unchanged_sources(draft: Draft, kept: Checkpoint) -> list[ChargeSource]:
    start_from_checkpoint(draft)
    if not draft.checkpoint or draft.checkpoint.settings_digest != kept.settings_digest:
        return []
    if _money_has_changed(draft.account, kept):
        return [add_facilities]
    return [add_facilities, add_unbilled, _add_held_deposits, add_late_charges_and_interest]


def _money_has_changed(account: Account, kept: Checkpoint) -> bool:
    """A payment that came after the bill date changes nothing that the invoice counted."""
    reaches_back = Q(value_on__lte=kept.cycle.bill_date) | Q(reverses__isnull=False)
    entries = account.ledger_entries.filter(reaches_back, pk__gt=kept.last_entry_id)
    events = DisputeEvent.objects.filter(
        dispute__account=account, pk__gt=kept.last_dispute_event_id
    )
    return entries.exclude(invoice__cycle=kept.cycle).exists() or events.exists()


def _add_held_deposits(draft: Draft) -> None:
    """A release can be back-dated, and does not say whether it came before the invoice."""
    add_deposits(draft)
    released = {each.ledger_key for each in draft.account.deposits.exclude(released_on=None)}
    draft.lines = [line for line in draft.lines if line.key not in released]


def _differences(blank: Draft, add_charges: ChargeSource) -> Iterator[str]:
    draft = replace(
        blank, lines=[], unpriced=[], checkpoint=None, priced_from=date.min, owing_from=date.min
    )
    add_charges(draft)
    for line in draft.lines:
        days = f" from {line.period_start}" if line.period_start else ""
        yield (
            f"Account {draft.account}, {line.description}{days}: by {draft.bill_date}, "
            f"{dollars(abs(line.amount))} too {'little' if line.amount > 0 else 'much'} was billed."
        )
