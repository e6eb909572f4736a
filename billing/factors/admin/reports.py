from collections import Counter
from datetime import date
from typing import Any
from urllib.parse import urlencode
from uuid import uuid4

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path, reverse
from django.utils import timezone
from django.utils.html import format_html

from billing.accounts.forms import AccountField
from billing.common.admin import ReadOnlyAdmin, ReadOnlyInline, admin_step
from billing.common.changes import state_change, state_no_change
from billing.common.forms import DayField, posted
from billing.factors.answers import Answer, check_not_future
from billing.factors.comparison import PERIODS_COMPARED, compare_with_call_detail
from billing.factors.filing import submit_report
from billing.factors.forms import AttestationForm, ReportForm
from billing.factors.models import Factor, JurisdictionReport
from billing.factors.receipts import receipt_response, scan_response
from billing.factors.reporting_status import Standing, standing_of
from billing.factors.who_reported import roll_call
from billing.files.store import store_attachment
from tariffs.calendar import add_months, quarter_start


class WhoseReportForm(forms.Form):
    account = AccountField()
    received_on = DayField(help_text="The day that it arrived, which decides its first bill.")


class PaperReportForm(ReportForm, AttestationForm):
    account = forms.CharField(disabled=True)
    received_on = DayField(disabled=True)
    scan = forms.FileField(required=False, help_text="The carrier can download it too.")
    token = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)

    def __init__(self, *args: Any, standing: Standing) -> None:
        # Nothing is prefilled, so that only what the paper says goes on file.
        chosen = {"account": standing.account.ban, "received_on": standing.today}
        super().__init__(*args, standing=standing, prefill=False, initial=chosen)
        self.standing = standing
        if standing.rule.common_line_credit:
            self.fields["for_bill"] = DayField(
                required=False,
                label="For the past bill of",
                help_text="Only for a common line share that came after the bill.",
            )
        self.order_fields([*chosen, *(question.key for question in self.questions)])

    def clean(self) -> None:
        super().clean()
        if not self.errors:
            day = self.cleaned_data.get("for_bill")
            self.cleaned_data["account"] = self.standing.account
            self.cleaned_data["answers"] = [
                Answer(question, percent, day) for question, percent in self.percents().items()
            ]


class QuarterForm(forms.Form):
    quarter = forms.DateField()

    def chosen(self) -> date:
        known = self.is_valid() and 1900 < self.cleaned_data["quarter"].year < 3000
        return quarter_start(self.cleaned_data["quarter"] if known else timezone.localdate())


class FactorInline(ReadOnlyInline[Factor, JurisdictionReport]):
    model = Factor
    fields = readonly_fields = ("name", "percent", "scope", "first_bill_on", "applies_through")
    ordering = ("id",)


@admin.register(JurisdictionReport)
class JurisdictionReportAdmin(ReadOnlyAdmin[JurisdictionReport]):
    list_display = ("account", "received_on", "timing", "channel", "attested_name")
    list_filter = ("late", "channel", "account__issuer")
    search_fields = ("account__ban", "account__carrier__name", "attested_name")
    date_hierarchy = "received_on"
    exclude = ("token", "scan", "receipt", "late")
    readonly_fields = ("timing", "documents")
    inlines = (FactorInline,)
    change_list_template = "admin/factors/report_list.html"
    view_on_site = False

    @admin.display(ordering="late")
    def timing(self, report: JurisdictionReport) -> str:
        return "Late" if report.late else "On time"

    def documents(self, report: JurisdictionReport) -> str:
        links = '<a href="{}">Receipt</a>' + (' · <a href="{}">Scan</a>' if report.scan_id else "")
        route = "admin:factors_jurisdictionreport_document"
        return format_html(
            links, *(reverse(route, args=[report.pk, kind]) for kind in ("receipt", "scan"))
        )

    def step_form(
        self, name: str, request: HttpRequest, record: JurisdictionReport | None
    ) -> forms.BaseForm:
        """A paper report takes two pages, since the account and day decide what is asked."""
        whose = WhoseReportForm(request.GET)
        if not whose.is_valid():
            return WhoseReportForm(request.POST or None, initial=request.GET.dict())
        standing = standing_of(whose.cleaned_data["account"], on=whose.cleaned_data["received_on"])
        return PaperReportForm(*posted(request), standing=standing)

    @admin_step("Enter a paper report", form=WhoseReportForm, on_list=True, permission="add")
    def enter_paper(
        self, request: HttpRequest, _: None, values: dict[str, Any]
    ) -> str | HttpResponse:
        if "answers" not in values:
            check_not_future(values["account"], values["received_on"], "received_on")
            state_no_change(request)
            return redirect(f"{request.path}?{urlencode(values)}")
        report = submit_report(
            values["account"],
            answers=values["answers"],
            received_on=values["received_on"],
            attested_name=values["attested_name"],
            attested_title=values["attested_title"],
            submitted_by_id=request.user.pk,
            channel=JurisdictionReport.Channel.PAPER,
            token=values["token"],
            scan=store_attachment(values["scan"], field="scan") if values["scan"] else None,
        )
        state_change(request, f"{report} is on file.", report)
        return f"{report} is on file{', marked late' if report.late else ''}."

    def get_urls(self) -> list[URLPattern]:
        own = [
            path(route, self.admin_site.admin_view(view), name=f"factors_jurisdictionreport_{name}")
            for route, view, name in (
                ("status/", self.status, "status"),
                ("comparison/", self.comparison, "comparison"),
                ("<int:pk>/document/<slug:kind>/", self.document, "document"),
            )
        ]
        return own + super().get_urls()

    def status(self, request: HttpRequest) -> HttpResponse:
        self._require_view(request)
        quarter = QuarterForm(request.GET).chosen()
        rows = roll_call(quarter)
        context = {
            "title": "Who has reported",
            "rows": rows,
            "counts": Counter(row.piu.status.label for row in rows).most_common(),
            "quarter": quarter,
            "earlier": add_months(quarter, -3),
            "later": add_months(quarter, 3),
        }
        return self._page(request, "admin/factors/status.html", context)

    def comparison(self, request: HttpRequest) -> HttpResponse:
        self._require_view(request)
        context = {
            "title": "PIUs against call detail",
            "rows": compare_with_call_detail(on=timezone.localdate()),
            "periods": PERIODS_COMPARED,
        }
        return self._page(request, "admin/factors/comparison.html", context)

    def document(self, request: HttpRequest, pk: int, kind: str) -> HttpResponseBase:
        self._require_view(request)
        report = get_object_or_404(JurisdictionReport, pk=pk)
        return scan_response(report) if kind == "scan" else receipt_response(report)

    def _require_view(self, request: HttpRequest) -> None:
        if not self.has_view_permission(request):
            raise PermissionDenied

    def _page(self, request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponse:
        site = self.admin_site.each_context(request)
        return render(request, template, {**site, "opts": self.opts, **context})
