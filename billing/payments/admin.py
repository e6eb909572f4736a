from typing import Any, TypeVar

from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone
from django.utils.html import format_html_join

from billing.common.admin import admin_step
from billing.ledger.admin_parts import (
    BooksAdmin,
    ReversalForm,
    UploadForm,
    columns_of,
    load_upload,
)
from billing.payments import forms as entry
from billing.payments.adjusting import adjust
from billing.payments.deposits import (
    has_earned_return,
    is_held,
    release_deposit,
    take_advance,
    take_deposit,
)
from billing.payments.estimating import estimate_lost_calls
from billing.payments.models import Adjustment, Deposit, Payment, Refund
from billing.payments.receiving import record_remittance, return_payment
from billing.payments.refunding import refund, refunds_due
from billing.payments.reversing import Record, reverse_mistake
from billing.payments.setup_files import PAYMENTS, load_payment
from billing.payments.statements import applications_of
from tariffs.errors import Refusal
from tariffs.interest import total
from tariffs.money import dollars

_R = TypeVar("_R", bound=Record)


def _stands(record: Record) -> bool:
    return record.reversed_on is None


class ReversibleAdmin(BooksAdmin[_R]):
    @admin_step(
        "Reverse a mistake",
        form=ReversalForm,
        when=_stands,
        about="The record stays, and a mirror entry cancels it. Then enter it again correctly.",
    )
    def reverse(self, request: HttpRequest, record: _R, values: dict[str, Any]) -> str:
        reverse_mistake(record, **values)
        return "It is reversed."


@admin.register(Payment)
class PaymentAdmin(ReversibleAdmin[Payment]):
    list_display = ("reference", "account", "received_on", "amount", "bill_date", "state")
    search_fields = (*BooksAdmin.search_fields, "reference")
    date_hierarchy = "received_on"
    readonly_fields = ("state", "applied_to")
    fields = (
        *("account", "reference", "received_on", "amount", "bill_date", "applied_to", "state"),
        *("reversed_on", "reversal_reason", "is_advance", "entered_by", "entered_at"),
    )

    def applied_to(self, payment: Payment) -> str:
        parts = applications_of(payment)
        rows = [(dollars(part.amount), f"to the bill of {part.bill_date}") for part in parts]
        if _stands(payment) and (rest := payment.amount - total(part.amount for part in parts)):
            rows.append((dollars(rest), "held as credit, or refunded"))
        return format_html_join("", "<div>{} {}</div>", rows) or "-"

    @admin_step("Record a payment", form=entry.PaymentForm, on_list=True, permission="add")
    def record(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        _parts, is_new = record_remittance(**values, by_id=request.user.pk)
        if not is_new:
            raise Refusal("This payment is already on file.", "reference")
        return f"{dollars(values['amount'])} is posted to account {values['account']}."

    @admin_step(
        "Upload payments",
        form=UploadForm,
        on_list=True,
        permission="add",
        about=f"{columns_of(PAYMENTS)} A payment that is already on file counts once.",
    )
    def upload(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        return load_upload(request, values, PAYMENTS, load_payment)

    @admin_step("Take an advance payment", form=entry.AdvanceForm, on_list=True, permission="add")
    def advance(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        return f"{take_advance(**values, by_id=request.user.pk)} is posted."

    @admin_step(
        "Mark returned",
        form=entry.ReturnForm,
        when=_stands,
        about="Every part of this check on the account is taken back, and the carrier is told.",
    )
    def mark_returned(self, request: HttpRequest, payment: Payment, values: dict[str, Any]) -> str:
        fee = return_payment(payment, **values, by_id=request.user.pk)
        charged = f" {dollars(fee.amount)} will be on the next bill." if fee else ""
        return f"The payment is taken back.{charged}"


@admin.register(Refund)
class RefundAdmin(ReversibleAdmin[Refund]):
    list_display = ("reference", "account", "paid_on", "amount", "reversed_on")
    lists = (("due", "Refunds due"),)

    def due(self, request: HttpRequest) -> dict[str, Any]:
        return {"rows": refunds_due(on=timezone.localdate())}

    @admin_step("Record a refund", form=entry.RefundForm, on_list=True, permission="add")
    def record(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        return f"{refund(**values, by_id=request.user.pk)} is posted."


@admin.register(Adjustment)
class AdjustmentAdmin(ReversibleAdmin[Adjustment]):
    list_display = ("reason", "account", "made_on", "amount", "entered_by", "reversed_on")
    list_select_related = ("account", "entered_by")

    @admin_step("Make an adjustment", form=entry.AdjustmentForm, on_list=True, permission="add")
    def make(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        made = adjust(**values, by_id=request.user.pk)
        return f"{dollars(made.amount)} is posted, and will be on the next bill."

    @admin_step(
        "Estimate lost calls",
        form=entry.EstimateForm,
        on_list=True,
        permission="add",
        about="Each day is charged as the end office's average day on the last bill before it.",
    )
    def estimate(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        made = estimate_lost_calls(**values, by_id=request.user.pk)
        return f"{dollars(made[0].amount * len(made))} is posted, and will be on the next bill."


@admin.register(Deposit)
class DepositAdmin(BooksAdmin[Deposit]):
    list_display = ("reference", "account", "received_on", "amount", "release", "released_on")
    readonly_fields = ("status",)

    def status(self, deposit: Deposit) -> str:
        if not is_held(deposit):
            return deposit.get_release_display() or "Applied to the final bill"
        if has_earned_return(deposit, on=deposit.account.issuer.today()):
            return "Held. The carrier has paid on time for long enough to have it back."
        return "Held"

    @admin_step("Take a deposit", form=entry.DepositForm, on_list=True, permission="add")
    def take(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        return f"{take_deposit(**values, by_id=request.user.pk)} is posted."

    @admin_step("Release the deposit", form=entry.ReleaseForm, when=is_held)
    def end(self, request: HttpRequest, deposit: Deposit, values: dict[str, Any]) -> str:
        release_deposit(deposit, **values)
        return "The deposit is released. Any interest will be on the next bill."
