"""Claims that are loaded with an account's history, before the bills that they dispute."""

from decimal import Decimal

from django.db import transaction

from billing.disputes.decisions import decide
from billing.disputes.filing import enter_claim
from billing.disputes.limits import room_to_claim
from billing.disputes.models import Dispute, EarlyClaim
from billing.invoices.models import Invoice
from tariffs.errors import Refusal
from tariffs.money import ZERO, dollars


def file_early_claims(invoice: Invoice) -> None:
    """A claim that does not fit is cut down or left, with the cause. It never stops the bill."""
    account = invoice.account
    for early in account.early_claims.filter(bill_date=invoice.bill_date, dispute=None):
        room = room_to_claim(account, invoice.bill_date)
        early.problem = ""
        if early.amount > room:
            early.problem = (
                f"{dollars(early.amount)} was claimed, and only {dollars(room)} of the bill "
                "was not already claimed or credited."
            )
        if room:
            try:
                early.dispute = _file(early, min(early.amount, room))
            except Refusal as refusal:
                early.problem = str(refusal)
        early.save()


@transaction.atomic
def _file(early: EarlyClaim, amount: Decimal) -> Dispute:
    dispute = enter_claim(
        early.account,
        bill_date=early.bill_date,
        claim=early.claim,
        amount=amount,
        withheld=None if early.withheld is None else min(early.withheld, amount),
        reason=early.reason,
        received_on=early.received_on,
        accept_late=early.accept_late,
        note=early.problem,
        separate_matter=early.separate_matter,
    )
    if early.decided_on:
        credited = min(early.credited or ZERO, amount)
        decide(dispute, credited=credited, reason=early.decision, decided_on=early.decided_on)
    return dispute
