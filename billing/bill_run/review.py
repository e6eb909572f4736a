"""An account has at most one open draft: that of its oldest bill date not yet dealt with."""

import json
from dataclasses import asdict
from datetime import date
from hashlib import sha256
from typing import Any

from django.db import transaction
from django.utils import timezone

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.bill_run.drafting import draft_bill
from billing.bill_run.flags import flags_of
from billing.bill_run.issuing import close_cycle
from billing.bill_run.models import DraftBill, open_drafts
from billing.common.tenancy import carrier_scope
from billing.invoices.drafts import Draft
from billing.invoices.minute_sums import MINUTE_SUM, minute_sum
from billing.invoices.models import BillCycle, InvoiceLine
from billing.invoices.schedule import next_period
from tariffs.errors import Refusal


@transaction.atomic
def advance_account(account_id: int, *, today: date) -> bool:
    """Drafts the next bill if it is due, and closes it if it needs no review. True if it did."""
    account = lock_account(account_id)
    kept = open_drafts().filter(account=account).first()
    if next_period(account).end > today or (kept and kept.held_because):
        return False
    kept, draft = _work_out(account, kept)
    # Or a closed account would ask for review every month, for ever.
    over = draft.outcome == BillCycle.Outcome.NOTHING and not account.is_open_on(draft.period.start)
    if kept.is_clean and (over or account.issuer.issues_clean_drafts):
        _close(kept, draft, today=today, by_id=None)
        if over:
            kept.delete()
        return True
    return False


@transaction.atomic
def redraft(kept: DraftBill) -> DraftBill:
    return _work_out(*_lock(kept))[0]


@transaction.atomic
def approve(kept: DraftBill, *, seen: str, today: date, by_id: int | None) -> BillCycle | None:
    """`seen` is the digest of the draft that was reviewed.

    None where the bill has changed since: nothing is issued, and the new draft is kept instead.
    """
    kept, draft = _work_out(*_lock(kept))
    if draft.bill_date > today:
        raise Refusal(f"This bill is not due until {draft.bill_date}.")
    return _close(kept, draft, today=today, by_id=by_id) if kept.digest == seen else None


@transaction.atomic
def approve_if_clean(draft_id: int, *, by_id: int | None) -> None:
    """For approving many at once: one that has since been held, issued or flagged is left."""
    if found := open_drafts().filter(pk=draft_id).first():
        account = lock_account(found.account_id)
        if kept := open_drafts().filter(pk=draft_id, held_because="").first():
            kept, draft = _work_out(account, kept)
            if kept.is_clean and draft.bill_date <= (today := account.issuer.today()):
                _close(kept, draft, today=today, by_id=by_id)


@transaction.atomic
def hold(kept: DraftBill, *, reason: str) -> None:
    """Until it is approved or released, nothing issues this bill or the account's later ones."""
    if not reason.strip():
        raise Refusal("Say why the bill is held.", "reason")
    open_drafts().filter(pk=_lock(kept)[1].pk).update(held_because=reason.strip())


@transaction.atomic
def release(kept: DraftBill) -> None:
    open_drafts().filter(pk=_lock(kept)[1].pk).update(held_because="")


def hold_next_bill(account: Account, *, reason: str) -> DraftBill:
    """The caller holds the account's lock. It takes the place of any open draft."""
    open_drafts().filter(account=account).delete()
    return _work_out(account, DraftBill(account=account, held_because=reason))[0]


def _lock(kept: DraftBill) -> tuple[Account, DraftBill]:
    account = lock_account(kept.account_id)
    still_open = open_drafts().filter(pk=kept.pk).first()
    if still_open is None:
        raise Refusal("This bill has been dealt with already.")
    return account, still_open


def _work_out(account: Account, kept: DraftBill | None) -> tuple[DraftBill, Draft]:
    # Narrowed to the one carrier, so that no other's rows can reach the bill even by mistake.
    with carrier_scope([account.carrier_id]):
        draft = draft_bill(account, next_period(account))
    flags = [asdict(flag) for flag in flags_of(draft)]
    shown = {
        "period_start": draft.period.start,
        "bill_date": draft.bill_date,
        "outcome": draft.outcome,
        "balance_forward": draft.balance_forward,
        "current_charges": draft.current_charges,
        "lines": [_line(line) for line in draft.lines],
        "minutes": list(map(MINUTE_SUM.dump, filter(None, map(minute_sum, draft.usage_ratings)))),
        "minutes_version": MINUTE_SUM.version,
        "flags": json.loads(json.dumps(flags, default=str)),
    }
    kept = kept or DraftBill(account=account)
    for name, value in shown.items():
        setattr(kept, name, value)
    kept.digest = sha256(json.dumps(shown, default=str).encode()).hexdigest()
    kept.is_clean, kept.drafted_at = not flags, timezone.now()
    kept.save()
    return kept, draft


def _line(line: InvoiceLine) -> dict[str, Any]:
    return {
        "kind": str(line.kind),
        "end_office": line.end_office,
        "description": line.description,
        "jurisdiction": str(line.jurisdiction),
        "arithmetic": line.arithmetic,
        "amount": str(line.amount),
        "citation": line.citation,
        **{key: line.working.get(key) for key in ("condition", "floor") if key in line.working},
    }


def _close(kept: DraftBill, draft: Draft, *, today: date, by_id: int | None) -> BillCycle:
    with carrier_scope([draft.account.carrier_id]):
        cycle = close_cycle(draft, mailed_on=today)
    kept.cycle, kept.approved_by_id, kept.held_because = cycle, by_id, ""
    kept.save()
    return cycle
