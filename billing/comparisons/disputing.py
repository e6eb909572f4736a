"""Turns a comparison into a dispute, with its findings as the evidence."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.comparisons.models import Comparison
from billing.disputes.filing import file_dispute
from billing.disputes.limits import room_to_claim
from billing.disputes.models import Dispute
from billing.invoices.line_kinds import LineKind
from tariffs.errors import Refusal
from tariffs.money import ZERO, dollars


def amount_to_claim(comparison: Comparison) -> Decimal:
    """The estimate, as far as the bill is not already claimed or credited."""
    room = room_to_claim(comparison.account, comparison.invoice.bill_date)
    return max(ZERO, min(comparison.estimate, room))


@transaction.atomic
def dispute_from(
    comparison: Comparison,
    *,
    claim: str,
    contact: str,
    received_on: date,
    amount: Decimal | None = None,
    withheld: Decimal | None = None,
    note: str = "",
    by_id: int | None = None,
) -> Dispute:
    lock_account(comparison.account_id)
    comparison.refresh_from_db()
    if comparison.dispute:
        raise Refusal(f"This comparison is already disputed, as claim {comparison.dispute.claim}.")
    if comparison.evidence is None:
        raise Refusal("Only a finished comparison can be disputed.")
    if amount is None and not (amount := amount_to_claim(comparison)):
        raise Refusal("This comparison leaves nothing to claim.", "amount")
    invoice = comparison.invoice
    offices = [o["end_office"] for o in comparison.offices if o["only_ours"] or o["differing"]]
    lines = invoice.lines.filter(kind=LineKind.USAGE, end_office__in=offices)
    comparison.dispute = file_dispute(
        invoice,
        claim=claim,
        amount=amount,
        withheld=withheld,
        reason=f"{note.strip()}\n\n{_findings(comparison)}".strip(),
        items=f"Usage at {', '.join(offices) or 'every end office'}"[:500],
        element=", ".join(sorted(set(lines.values_list("element", flat=True))))[:500],
        contact=contact,
        attachments=[comparison.evidence],
        received_on=received_on,
        by_id=by_id,
    )
    comparison.save()
    return comparison.dispute


def _findings(comparison: Comparison) -> str:
    """In the carrier's voice, since it is the carrier's claim."""
    c = comparison
    lines = [
        f"We compared our records ({c.file_name}) with the calls billed for {c.first_day} to "
        f"{c.last_day}.",
        f"Allowed: {c.start_tolerance} s in start, and {c.length_tolerance} s in length.",
        f"Matched: {c.matched:,}.",
        f"Billed, and not in our records: {c.only_ours:,}, worth {dollars(c.only_ours_amount)}.",
        f"Differing: {c.differing:,}, worth {dollars(c.differing_amount)}.",
        f"In our records, and not billed: {c.only_theirs:,}.",
        *(f"Caution shown with the result: {caution}" for caution in c.cautions),
        "The attached file lists each call that did not match.",
    ]
    return "\n".join(lines)
