from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path, reverse
from django.utils.formats import date_format
from django.utils.html import format_html, format_html_join

from billing.accounts.forms import AccountField
from billing.common.admin import ReadOnlyAdmin, ReadOnlyInline, admin_step
from billing.common.changes import state_change
from billing.common.forms import DayField, FilesField, posted
from billing.factors.audit_findings import close_audit, examined, find_records_inadequate
from billing.factors.audits import add_records, audit_charges, next_steps, request_audit
from billing.factors.forms import PercentsForm
from billing.factors.models import Audit, AuditFile, Factor
from billing.files.store import download
from tariffs.money import dollars
from tariffs.schema.reporting import FactorKind

_SENT = "The carrier is sent these words."


class RequestForm(forms.Form):
    account = AccountField()
    kind = forms.TypedChoiceField(label="Factors", choices=FactorKind.choices(), coerce=FactorKind)
    requested_on = DayField()
    covers_from = DayField(
        label="Given since", required=False, help_text="Blank examines only the latest report."
    )
    request = forms.CharField(label="Records wanted", widget=forms.Textarea, help_text=_SENT)


class RecordsForm(forms.Form):
    uploads = FilesField(label="Files")
    received_on = DayField()
    note = forms.CharField(max_length=300, required=False)


class InadequateForm(forms.Form):
    on = DayField(label="Found on")
    findings = forms.CharField(widget=forms.Textarea, help_text=_SENT)


class ResultForm(PercentsForm):
    outcome = forms.TypedChoiceField(choices=Audit.Outcome.choices, coerce=Audit.Outcome)
    on = DayField(label="Closed on")
    findings = forms.CharField(widget=forms.Textarea, help_text=_SENT)
    cost = forms.DecimalField(
        label="Auditor's bill",
        required=False,
        max_digits=11,
        decimal_places=2,
        help_text="It is passed on to the carrier only where the tariff says so.",
    )
    uploads = FilesField(label="Files", required=False, help_text="The auditor's report and bill.")

    def __init__(self, *args: Any, audit: Audit) -> None:
        super().__init__(*args)
        given = examined(audit, on=audit.account.issuer.today())
        self.ask(given, {})
        for question, percent in given.items():
            said = "none" if percent is None else f"{percent}%"
            self.fields[question.key].help_text = f"The carrier gave {said}. Blank keeps it."
        self.order_fields(["outcome", "on", *(question.key for question in given)])

    def clean(self) -> None:
        if not self.errors:
            self.cleaned_data["percents"] = self.percents()


class OpenFilter(admin.SimpleListFilter):
    title = parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: object) -> list[tuple[str, str]]:
        return [("open", "Open"), ("closed", "Closed")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Audit]) -> QuerySet[Audit]:
        return (
            queryset.filter(closed_on__isnull=self.value() == "open") if self.value() else queryset
        )


class FileInline(ReadOnlyInline[AuditFile, Audit]):
    model = AuditFile
    fields = readonly_fields = ("link", "from_carrier", "received_on", "note")

    @admin.display(description="File")
    def link(self, row: AuditFile) -> str:
        href = reverse("admin:factors_audit_file", args=[row.pk])
        return format_html('<a href="{}">{}</a>', href, row.file.name)


class ResultInline(ReadOnlyInline[Factor, Audit]):
    model = Factor
    fields = readonly_fields = ("name", "scope", "percent", "received_on", "applies_from")
    verbose_name_plural = "factors that it set"


def _is_open(audit: Audit) -> bool:
    return audit.closed_on is None


@admin.register(Audit)
class AuditAdmin(ReadOnlyAdmin[Audit]):
    list_display = ("account", "kind", "requested_on", "records_due_on", "status")
    list_filter = (OpenFilter, "kind", "outcome")
    search_fields = ("account__ban", "account__carrier__name")
    readonly_fields = ("status", "next_steps", "charges")
    inlines = (FileInline, ResultInline)
    view_on_site = False

    def next_steps(self, audit: Audit) -> str:
        steps = ((step, date_format(day)) for day, step in next_steps(audit))
        return format_html_join("", "<div>{}, by {}</div>", steps) or "-"

    def charges(self, audit: Audit) -> str:
        lines = ((c.invoice, c.description, dollars(c.amount)) for c in audit_charges(audit))
        return format_html_join("", "<div>{}: {}, {}</div>", lines) or "-"

    def step_form(self, name: str, request: HttpRequest, record: Audit | None) -> forms.BaseForm:
        if record and name == "close":
            return ResultForm(*posted(request), audit=record)
        form = super().step_form(name, request, record)
        if "account" in form.fields:
            form.fields["account"].initial = request.GET.get("account")
        return form

    @admin_step("Request records", form=RequestForm, on_list=True, permission="add")
    def request_records(
        self, request: HttpRequest, _: None, values: dict[str, Any]
    ) -> HttpResponse:
        audit = request_audit(**values)
        state_change(request, f"Records are requested for the {audit}.", audit)
        self.message_user(request, f"The carrier has until {audit.records_due_on} to send records.")
        return redirect("admin:factors_audit_change", audit.pk)

    @admin_step("Add the carrier's records", form=RecordsForm, when=_is_open)
    def enter_records(self, request: HttpRequest, audit: Audit, values: dict[str, Any]) -> str:
        add_records(
            audit,
            uploads=values["uploads"],
            received_on=values["received_on"],
            uploaded_by_id=request.user.pk,
            note=values["note"],
        )
        return "The records are on file."

    @admin_step(
        "Find the records inadequate",
        form=InadequateForm,
        when=lambda audit: _is_open(audit) and audit.inadequate_on is None,
        about="The tariff says what becomes of the factor. The audit stays open.",
    )
    def find_inadequate(self, request: HttpRequest, audit: Audit, values: dict[str, Any]) -> str:
        find_records_inadequate(audit, **values)
        return "The finding is on file, and the carrier is being told."

    @admin_step("Close the audit", form=ResultForm, when=_is_open)
    def close(self, request: HttpRequest, audit: Audit, values: dict[str, Any]) -> str:
        close_audit(
            audit,
            outcome=values["outcome"],
            on=values["on"],
            findings=values["findings"],
            percents=values["percents"],
            cost=values["cost"],
            uploads=values["uploads"],
            closed_by_id=request.user.pk,
        )
        return "The audit is closed, and the carrier is being sent its result."

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.download_file)
        return [path("files/<int:pk>/", view, name="factors_audit_file"), *super().get_urls()]

    def download_file(self, request: HttpRequest, pk: int) -> FileResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        return download(get_object_or_404(AuditFile, pk=pk).file)
