"""The staff queue, and each step that staff take on a claim."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import Case, QuerySet, When
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path
from django.utils import timezone

from billing.common.admin import admin_step
from billing.common.forms import DayField, FilesField
from billing.disputes import decisions, thread
from billing.disputes.filing import enter_claim
from billing.disputes.models import OPEN_STATES, Attachment, Dispute, EarlyClaim
from billing.disputes.next_steps import moves_for
from billing.disputes.queues import waiting_on_staff
from billing.disputes.setup_files import DISPUTES, load_dispute
from billing.files.store import download
from billing.ledger.admin_parts import (
    AccountForm,
    AmountField,
    BooksAdmin,
    SeparateMatterField,
    UploadForm,
    columns_of,
    load_upload,
)
from billing.receivables.balances import standing
from tariffs.errors import Refusal
from tariffs.money import dollars

_SENT = "The carrier is sent these words."


class ClaimForm(AccountForm):
    bill_date = DayField()
    claim = forms.CharField(label="Their claim number", max_length=60)
    amount = AmountField()
    withheld = AmountField(required=False, help_text="Leave it blank if the claim does not say.")
    received_on = DayField()
    reason = forms.CharField(widget=forms.Textarea)
    attachments = FilesField(required=False, help_text=thread.ATTACHMENT_LIMITS)
    accept_late = forms.BooleanField(label="Accept it even if late", required=False)


class TextForm(forms.Form):
    text = forms.CharField(label="Message", widget=forms.Textarea, help_text=_SENT)


class NoteForm(forms.Form):
    text = forms.CharField(label="Message", widget=forms.Textarea, help_text=_SENT, required=False)


class MessageForm(NoteForm):
    attachments = FilesField(required=False, help_text=thread.ATTACHMENT_LIMITS)


class DecisionForm(forms.Form):
    credited = AmountField(label="Amount to credit")
    reason = forms.CharField(label="Reasons", widget=forms.Textarea, help_text=_SENT)
    decided_on = DayField()
    separate_matter = SeparateMatterField()
    attachments = FilesField(required=False, help_text=thread.ATTACHMENT_LIMITS)


class WaitingFilter(admin.SimpleListFilter):
    title, parameter_name = "who is to act", "waiting"

    def lookups(self, request: HttpRequest, model_admin: object) -> list[tuple[str, str]]:
        return [("staff", "Waiting on us"), ("open", "All open claims")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Dispute]) -> QuerySet[Dispute]:
        if self.value() == "staff":
            return queryset.filter(pk__in=waiting_on_staff())
        return queryset.filter(state__in=OPEN_STATES) if self.value() else queryset


def _is_open(dispute: Dispute) -> bool:
    return dispute.is_open


def _by_staff(request: HttpRequest, dispute: Dispute) -> dict[str, Any]:
    return {"on": dispute.account.issuer.today(), "by_id": request.user.pk}


@admin.register(Dispute)
class DisputeAdmin(BooksAdmin[Dispute]):
    list_display = ("reference", "age", "amount", "state", "account", "claim", "bill_date")
    list_filter = (WaitingFilter, "state", "account__issuer")
    search_fields = (*BooksAdmin.search_fields, "claim", "invoice__number")
    # Open claims first, the oldest at the top, and of one day the largest.
    ordering = (
        Case(When(state__in=OPEN_STATES, then=0), default=1).asc(),
        "received_on",
        "-amount",
    )
    change_form_template = "admin/money/dispute.html"

    @admin.display(ordering="-received_on", description="Days open")
    def age(self, dispute: Dispute) -> int:
        return ((dispute.closed_on or timezone.localdate()) - dispute.received_on).days

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Dispute], search_term: str
    ) -> tuple[QuerySet[Dispute], bool]:
        found, repeats = super().get_search_results(request, queryset, search_term)
        number = search_term.strip().upper().removeprefix("D-")
        return found | queryset.filter(pk=number) if number.isdecimal() else found, repeats

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        dispute = context["original"]
        bills = standing(dispute.account, on=dispute.account.issuer.today()).bills
        context["bill"] = next((b for b in bills if b.bill_date == dispute.bill_date), None)
        context["events"] = thread.thread_of(dispute)
        return super().render_change_form(request, context, *args, **kwargs)

    def step_form(self, name: str, request: HttpRequest, record: Dispute | None) -> forms.BaseForm:
        form = super().step_form(name, request, record)
        if record and name == "decide":
            whole = dollars(record.uncredited)
            form.fields["credited"].help_text = f"0 denies the claim, and {whole} upholds it."
        return form

    @admin_step("Enter a claim", form=ClaimForm, on_list=True, permission="add")
    def enter(self, request: HttpRequest, _: None, values: dict[str, Any]) -> HttpResponse:
        dispute = enter_claim(**values, by_id=request.user.pk)
        self.message_user(request, f"The claim is filed as {dispute.reference}.")
        return redirect("admin:disputes_dispute_change", dispute.pk)

    @admin_step(
        "Upload claims", form=UploadForm, on_list=True, permission="add", about=columns_of(DISPUTES)
    )
    def upload(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        return load_upload(request, values, DISPUTES, load_dispute)

    @admin_step(
        "Decide",
        form=DecisionForm,
        when=_is_open,
        about="The next bill shows the credit, and any interest or late charge.",
    )
    def decide(self, request: HttpRequest, dispute: Dispute, values: dict[str, Any]) -> str:
        decisions.decide(dispute, **values, by_id=request.user.pk)
        return f"{dispute.get_state_display()}, with {dollars(values['credited'])} credited."

    @admin_step("Ask for more", form=TextForm, when=_is_open)
    def ask_for_more(self, request: HttpRequest, dispute: Dispute, values: dict[str, Any]) -> str:
        thread.request_more(dispute, **values, **_by_staff(request, dispute))
        return "The request is being sent."

    @admin_step("Send a message", form=MessageForm)
    def write(self, request: HttpRequest, dispute: Dispute, values: dict[str, Any]) -> str:
        thread.add_message(dispute, **values, **_by_staff(request, dispute), from_staff=True)
        return "The message is being sent."

    @admin_step("Record a withdrawal", form=NoteForm, when=_is_open)
    def withdraw(self, request: HttpRequest, dispute: Dispute, values: dict[str, Any]) -> str:
        decisions.withdraw(dispute, **values, **_by_staff(request, dispute), from_staff=True)
        return "The claim is withdrawn."

    @admin_step(
        "Open an in-depth review",
        form=MessageForm,
        when=lambda dispute: moves_for(dispute, from_staff=True).review,
        about="For a request that came on paper, or after the last day.",
    )
    def review(self, request: HttpRequest, dispute: Dispute, values: dict[str, Any]) -> str:
        decisions.ask_for_review(dispute, **values, **_by_staff(request, dispute), from_staff=True)
        return f"{dollars(dispute.uncredited)} is in dispute again."

    @admin_step(
        "Record acceptance",
        when=decisions.can_accept,
        about="The carrier has accepted the credit. Under some tariffs that settles the bill.",
    )
    def accept(self, request: HttpRequest, dispute: Dispute, _: dict[str, Any]) -> str:
        decisions.accept_credit(dispute, **_by_staff(request, dispute), from_staff=True)
        return "The acceptance is on record."

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.attachment)
        return [path("files/<int:pk>/", view, name="disputes_dispute_file"), *super().get_urls()]

    def attachment(self, request: HttpRequest, pk: int) -> FileResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        return download(get_object_or_404(Attachment, pk=pk).file)


@admin.register(EarlyClaim)
class EarlyClaimAdmin(BooksAdmin[EarlyClaim]):
    list_display = ("claim", "account", "bill_date", "amount", "dispute", "problem")
    list_filter = (("dispute", admin.EmptyFieldListFilter),)
    list_select_related = ("account", "dispute")

    @admin_step("Discard", when=lambda early: early.dispute_id is None)
    def discard(self, request: HttpRequest, early: EarlyClaim, _: dict[str, Any]) -> HttpResponse:
        if not EarlyClaim.objects.filter(pk=early.pk, dispute=None).delete()[0]:
            raise Refusal("This is already filed as a dispute.")
        return redirect("admin:disputes_earlyclaim_changelist")
