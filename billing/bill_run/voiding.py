"""Voids an invoice by a credit note, and puts its bill date back before staff."""

from datetime import date

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.bill_run.models import DraftBill
from billing.bill_run.review import hold_next_bill
from billing.disputes.limits import room_to_claim
from billing.disputes.models import OPEN_STATES
from billing.invoices.models import BillCycle, CreditNote, Invoice
from billing.ledger.limits import check_reason
from billing.notices.outbox import notify
from billing.payments.adjusting import adjust
from billing.payments.models import Adjustment
from billing.payments.reversing import reverse_mistake
from billing.receivables.voiding import reverse_invoice
from tariffs.errors import Refusal


@transaction.atomic
def void_invoice(invoice: Invoice, *, reason: str, today: date, by_id: int | None) -> DraftBill:
    """The replacement, on hold so that nothing issues it before the fault is put right."""
    account = lock_account(invoice.account_id)
    invoice = account.invoices.get(pk=invoice.pk)
    if not (reason := reason.strip()):
        raise Refusal("Say why the invoice is void. The carrier is told.", "reason")
    if bar := bar_to_voiding(invoice):
        raise Refusal(bar)
    Invoice.objects.filter(pk=invoice.pk).update(voided_on=today)
    BillCycle.objects.filter(pk=invoice.cycle_id).update(voided_on=today)
    invoice.voided_on = today
    note = CreditNote.objects.create(
        account=account,
        invoice=invoice,
        number=f"{invoice.number}-CR",
        issued_on=today,
        amount=invoice.current_charges,
        reason=reason,
        issued_by_id=by_id,
    )
    reverse_invoice(invoice, on=today, memo=f"Credit note {note}")
    for credit in account.adjustments.filter(bill_date=invoice.bill_date, reversed_on=None):
        reverse_mistake(credit, on=today, reason=f"Invoice {invoice} was voided in full")
    notify(
        account,
        kind="invoice_voided",
        key=invoice.number,
        context={"invoice": invoice, "note": note},
        to_billing_contact=True,
    )
    return hold_next_bill(account, reason=f"Replaces {invoice}, which is void: {reason}")


def bar_to_voiding(invoice: Invoice) -> str:
    """Why the invoice cannot be voided, and what to do instead. Blank if it can."""
    if invoice.voided_on:
        return f"{invoice} is void already."
    if later := invoice.account.cycles.filter(bill_date__gt=invoice.bill_date).last():
        return (
            f"The bill of {later.bill_date} rests on this one. Put the fault right, and the next "
            "invoice will correct this one, with its tax and late charges. If none of it is owed, "
            "choose Credit in full. To replace it, void the later invoices first, newest first."
        )
    return ""


@transaction.atomic
def credit_in_full(invoice: Invoice, *, reason: str, today: date, by_id: int | None) -> Adjustment:
    """Has the effect of a void with no replacement, on an invoice that later ones rest on."""
    account = lock_account(invoice.account_id)
    if account.invoices.get(pk=invoice.pk).voided_on:
        raise Refusal(f"{invoice} is void already.")
    check_reason(reason)
    if dispute := invoice.disputes.filter(state__in=OPEN_STATES).first():
        raise Refusal(f"Decide {dispute} first.")
    if not (left := room_to_claim(account, invoice.bill_date)):
        raise Refusal(f"Nothing is left of {invoice} to credit.")
    return adjust(
        account,
        made_on=today,
        amount=left,
        is_credit=True,
        reason=f"Invoice {invoice} credited in full: {reason}"[:200],
        bill_date=invoice.bill_date,
        # It is all that corrections have left, so it must not take their place.
        separate_matter=True,
        by_id=by_id,
    )
