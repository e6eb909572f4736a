"""Claims that came on paper or from an earlier system. A later load may add the decision."""

from typing import Any

from billing.accounts.lookups import find_account, lock_account
from billing.accounts.models import Account
from billing.common.setup_files import SetupFile
from billing.common.validation import Change, add_or_update
from billing.disputes.decisions import check_decision, decide
from billing.disputes.filing import check_claim, enter_claim
from billing.disputes.models import Dispute, DisputeEvent, EarlyClaim
from billing.disputes.terms import dispute_terms
from billing.ledger.limits import check_bill_date, is_billed
from billing.tables import cells
from billing.tables.layouts import Layout, Row
from tariffs.errors import Refusal

_CLAIM = ("bill_date", "claim", "amount", "reason", "received_on")
_NO_REASON = "Decided outside the portal."

DISPUTES = Layout(
    required={
        "ban": find_account,
        "bill_date": cells.day,
        "claim": cells.text,
        "amount": cells.money,
        "received_on": cells.day,
        "reason": cells.text,
    },
    optional={
        "withheld": cells.money,
        "accept_late": cells.yes_no,
        "decided_on": cells.day,
        "credited": cells.money,
        "decision": cells.text,
        "separate_matter": cells.yes_no,
    },
    key=("claim", "ban"),
)


def load_dispute(row: Row, by_id: int | None = None) -> Change:
    account = lock_account(row["ban"].pk)
    if (row.get("decided_on") is None) != (row.get("credited") is None):
        blank = "credited" if row.get("decided_on") else "decided_on"
        raise Refusal("a decision needs both decided_on and credited; 0 denies the claim", blank)
    claim = row.given(*_CLAIM, "withheld")
    claim |= {name: bool(row.get(name)) for name in ("accept_late", "separate_matter")}
    dispute = account.disputes.filter(claim__iexact=row["claim"]).first()
    early = account.early_claims.filter(claim__iexact=row["claim"]).first()
    if dispute:
        _check_same(row, early if early and early.dispute_id else dispute)
        return _load_decision(row, dispute, early, by_id)
    if early and early.problem and _differs(row, early) is None:
        return Change.UNCHANGED
    if not is_billed(account, row["bill_date"]):
        return _load_early(row, account, claim)
    _load_decision(row, enter_claim(account, **claim, by_id=by_id), None, by_id)
    if early:
        early.delete()
    return Change.ADDED


def _differs(row: Row, on_file: Dispute | EarlyClaim) -> str | None:
    compared = ("bill_date", "amount", "received_on")
    return next((name for name in compared if row[name] != getattr(on_file, name)), None)


def _check_same(row: Row, on_file: Dispute | EarlyClaim) -> None:
    if name := _differs(row, on_file):
        raise Refusal(f"claim {row['claim']} is on file with {getattr(on_file, name)}", name)


def _load_decision(
    row: Row, dispute: Dispute, early: EarlyClaim | None, by_id: int | None
) -> Change:
    day, credited = row.get("decided_on"), row.get("credited")
    if row.get("separate_matter") and not dispute.separate_matter and not dispute.is_open:
        raise Refusal(f"{dispute} is decided, and was not a separate matter", "separate_matter")
    if day is None or credited is None:
        if row.get("separate_matter") and not dispute.separate_matter:
            dispute.separate_matter = True
            dispute.save(update_fields=["separate_matter"])
            return Change.UPDATED
        return Change.UNCHANGED
    decisions = dispute.events.filter(kind=DisputeEvent.Kind.DECIDED)
    as_loaded_early = early and (early.decided_on, early.credited) == (day, credited)
    if as_loaded_early or decisions.filter(day=day, credited=credited).exists():
        return Change.UNCHANGED
    reason = row.get("decision") or _NO_REASON
    try:
        decide(
            dispute,
            credited=credited,
            reason=reason,
            decided_on=day,
            separate_matter=bool(row.get("separate_matter")),
            by_id=by_id,
        )
    except Refusal as refusal:
        raise Refusal(str(refusal), refusal.field or "decided_on") from None
    return Change.UPDATED


def _load_early(row: Row, account: Account, claim: dict[str, Any]) -> Change:
    held = account.early_claims.filter(claim__iexact=row["claim"]).first()
    if held:
        claim["claim"] = held.claim
    if not held or held.bill_date != row["bill_date"]:
        check_bill_date(account, row["bill_date"])
    trial = Dispute(account=account, **row.given(*_CLAIM, "withheld"))
    check_claim(trial, dispute_terms(account, trial.bill_date), accept_late=claim["accept_late"])
    if row.get("decided_on"):
        check_decision(trial, credited=row["credited"], decided_on=row["decided_on"])
        claim |= row.given("decided_on", "credited")
        claim["decision"] = row.get("decision") or _NO_REASON
    return add_or_update(EarlyClaim, {"account": account, "claim": claim.pop("claim")}, claim)


SETUP_FILES = (SetupFile(name="disputes", layout=DISPUTES, apply=load_dispute),)
