"""How a dispute ends, and how the carrier has it looked at again."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from billing.common.gl_accounts import EntryKind
from billing.disputes.filing import settlement
from billing.disputes.limits import check_lines, check_room, uncredited
from billing.disputes.models import OPEN_STATES, Dispute, State
from billing.disputes.terms import BillTerms, dispute_terms
from billing.disputes.thread import (
    Evidence,
    Kind,
    add_event,
    check_length,
    lock_dispute,
    lock_open_dispute,
    tell_carrier,
)
from billing.invoices.models import Invoice
from billing.ledger.credits import post_credit
from billing.ledger.limits import check_amount, check_day, check_reason
from billing.ledger.posting import reverse
from tariffs.errors import Refusal
from tariffs.money import dollars


@transaction.atomic
def decide(
    dispute: Dispute,
    *,
    credited: Decimal,
    reason: str,
    decided_on: date,
    separate_matter: bool = False,
    attachments: Evidence = (),
    by_id: int | None = None,
) -> None:
    """`credited` is what this decision adds: nothing denies what is open, and all upholds it.

    The credit is posted now. The next bill shows it, with any interest or late charge. Unless it
    is for a separate matter, it takes the place of any correction of the same charges.
    """
    lock_open_dispute(dispute)
    check_decision(dispute, credited=credited, decided_on=decided_on)
    check_reason(reason)
    check_length(reason, "reason")
    if credited > (left := uncredited(dispute.account, dispute.bill_date)):
        raise Refusal(f"Only {dollars(left)} of this bill is not already credited.", "credited")
    dispute.credited += credited
    dispute.separate_matter |= separate_matter
    in_part = State.PARTLY_UPHELD if dispute.credited else State.DENIED
    _close(dispute, in_part if dispute.uncredited else State.UPHELD, decided_on)
    event = add_event(
        dispute,
        Kind.DECIDED,
        decided_on,
        reason,
        from_staff=True,
        by_id=by_id,
        credited=credited,
        files=attachments,
    )
    terms = dispute_terms(dispute.account, dispute.bill_date)
    post_credit(
        dispute.account,
        key=event.ledger_key,
        kind=EntryKind.DISPUTE_CREDIT,
        on=decided_on,
        amount=credited,
        memo=f"Credit for {dispute} on the bill of {dispute.bill_date}",
        citation=terms.citation,
        bill_date=dispute.bill_date,
        lines=list(dispute.lines.all()),
        separate_matter=dispute.separate_matter,
    )
    tell_carrier(
        event, "dispute_decided", may_ask_review=not bar_to_review(dispute, terms, event.day)
    )


def check_decision(dispute: Dispute, *, credited: Decimal, decided_on: date) -> None:
    check_amount(credited, "credited", zero_allowed=True)
    if credited > dispute.uncredited:
        raise Refusal(f"Only {dollars(dispute.uncredited)} is in dispute.", "credited")
    check_day(dispute.account, decided_on, "decided_on")
    if decided_on < _opened_on(dispute):
        raise Refusal(f"The claim was not open until {_opened_on(dispute)}.", "decided_on")


@transaction.atomic
def withdraw(
    dispute: Dispute,
    *,
    on: date,
    text: str = "",
    from_staff: bool = False,
    by_id: int | None = None,
) -> None:
    """What was withheld is then treated as denied."""
    lock_open_dispute(dispute)
    on = _close(dispute, State.WITHDRAWN, on)
    event = add_event(dispute, Kind.WITHDRAWN, on, text, from_staff=from_staff, by_id=by_id)
    tell_carrier(event, "dispute_message")


def bar_to_review(dispute: Dispute, terms: BillTerms, on: date, *, from_staff: bool = False) -> str:
    """Says why a review cannot be opened, or nothing. The last day does not bind staff."""
    if dispute.state not in (State.DENIED, State.PARTLY_UPHELD):
        return "Only a claim that was denied, in whole or in part, can be reviewed."
    if dispute.review_asked_on:
        return "This claim has had its in-depth review."
    if dispute.accepted_on:
        return "The credit on this claim was accepted."
    if settled := settlement(dispute.account, dispute.bill_date, terms):
        return settled
    if terms.rules.review_by_last_day and on > dispute.last_day and not from_staff:
        return f"The last day to ask for a review was {dispute.last_day} ({terms.citation})."
    return ""


@transaction.atomic
def ask_for_review(
    dispute: Dispute,
    *,
    text: str,
    on: date,
    attachments: Evidence = (),
    from_staff: bool = False,
    by_id: int | None = None,
) -> None:
    """Puts what was denied back in dispute. Staff may do so after the last day."""
    lock_dispute(dispute)
    account, terms = dispute.account, dispute_terms(dispute.account, dispute.bill_date)
    if bar := bar_to_review(dispute, terms, on, from_staff=from_staff):
        raise Refusal(bar)
    check_reason(text, "text")
    check_room(account, dispute.bill_date, dispute.uncredited)
    if lines := list(dispute.lines.all()):
        check_lines(account, lines, dispute.uncredited)
    on = max(on, dispute.closed_on or on)
    dispute.state, dispute.review_asked_on, dispute.closed_on = State.IN_REVIEW, on, None
    dispute.save()
    event = add_event(
        dispute, Kind.REVIEW, on, text, from_staff=from_staff, by_id=by_id, files=attachments
    )
    tell_carrier(event, "dispute_message")


def can_accept(dispute: Dispute) -> bool:
    return dispute.state in (State.UPHELD, State.PARTLY_UPHELD) and not dispute.accepted_on


@transaction.atomic
def accept_credit(
    dispute: Dispute, *, on: date, from_staff: bool = False, by_id: int | None = None
) -> None:
    """Where the tariff says so, this settles every claim on the bill."""
    lock_dispute(dispute)
    if not can_accept(dispute):
        raise Refusal("This claim has no credit waiting to be accepted.")
    dispute.accepted_on = on
    dispute.save()
    add_event(dispute, Kind.ACCEPTED, on, from_staff=from_staff, by_id=by_id)
    terms = dispute_terms(dispute.account, dispute.bill_date)
    if terms.rules.accepted_credit_settles_period:
        text = f"Settled by the credit accepted on {dispute} ({terms.citation})."
        others = dispute.account.disputes.filter(bill_date=dispute.bill_date, state__in=OPEN_STATES)
        for other in others:
            _end(other, State.SETTLED, on, text)


def close_for_void(invoice: Invoice, *, on: date) -> None:
    for dispute in invoice.disputes.exclude(state=State.VOIDED):
        credits = invoice.account.ledger_entries.filter(key__startswith=dispute.ledger_key)
        memo = f"Credit for {dispute} taken back: invoice {invoice} was voided in full"
        reverse(credits, on=on, memo=memo, as_if_never=True)
        text = f"Invoice {invoice} was voided in full. A reissue can be disputed afresh."
        if dispute.credited:
            text += f" The void replaces the credit of {dollars(dispute.credited)}."
        _end(dispute, State.VOIDED, on, text)


def _end(dispute: Dispute, state: State, on: date, text: str) -> None:
    event = add_event(dispute, Kind.CLOSED, _close(dispute, state, on), text, from_staff=True)
    tell_carrier(event, "dispute_message")


def _close(dispute: Dispute, state: State, on: date) -> date:
    dispute.state = state
    dispute.closed_on = closed_on = max(on, _opened_on(dispute))
    dispute.save()
    return closed_on


def _opened_on(dispute: Dispute) -> date:
    return dispute.review_asked_on or dispute.received_on
