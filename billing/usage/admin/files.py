from datetime import date, timedelta
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import Max
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import URLPattern, path, reverse
from django.utils import timezone

from billing.common.admin import ReadOnlyAdmin, admin_step
from billing.common.background import enqueue
from billing.files.store import download
from billing.tables.writing import csv_response
from billing.usage import importing, suspense, withdrawing
from billing.usage.admin.forms import NoteForm, ReadingForm, UploadForm
from billing.usage.control_report import OUTCOMES, month_report
from billing.usage.gaps import silent_days
from billing.usage.misreading import confirm_reading
from billing.usage.models import SuspenseGroup, UsageFile
from billing.usage.tasks import import_received_file
from tariffs.errors import Refusal
from tariffs.periods import Period

State = UsageFile.State
Values = dict[str, Any]
_COUNTS = ("read", *OUTCOMES)
_MOST_DAYS_CHECKED = 62


class MonthForm(forms.Form):
    month = forms.DateField(
        input_formats=["%Y-%m"], widget=forms.DateInput({"type": "month"}, format="%Y-%m")
    )

    def clean_month(self) -> date:
        month: date = self.cleaned_data["month"]
        if not 1900 < month.year < 2200:
            raise forms.ValidationError("Choose a month in which there were calls.")
        return month


@admin.register(UsageFile)
class UsageFileAdmin(ReadOnlyAdmin[UsageFile]):
    change_form_template = "admin/usage/file.html"
    change_list_template = "admin/usage/files.html"
    list_display = ("name", "received_at", "state", "first_day", "last_day", *_COUNTS, "warning")
    list_filter = ("state", "profile")
    search_fields = ("name", "=sha256")
    fields = ("name",)

    def warning(self, file: UsageFile) -> str:
        return "May be misread" if file.warnings and not file.confirmed_by else ""

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.control_report)
        return [path("control/", view, name="usage_usagefile_control"), *super().get_urls()]

    def render_change_form(
        self, request: HttpRequest, context: Values, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        file: UsageFile = context["original"]
        context |= {"title": "Control report", "groups": file.suspense.all()}
        if file.state == State.IMPORTED:
            context |= file.batches.aggregate(moved_at=Max("withdrawn_at"))
        if file.state == State.IMPORTED and file.first_day and file.last_day:
            end = file.last_day + timedelta(days=1)
            days = Period(max(file.first_day, end - timedelta(days=_MOST_DAYS_CHECKED)), end)
            context.update(days=days, silent_days=silent_days(days))
        return super().render_change_form(request, context, *args, **kwargs)

    def control_report(self, request: HttpRequest) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        today = timezone.localdate()
        form = MonthForm(request.GET if "month" in request.GET else None)
        newest = UsageFile.objects.aggregate(day=Max("last_day"))["day"] or today
        day = form.cleaned_data["month"] if form.is_valid() else min(newest, today)
        form.initial["month"] = day
        report = month_report(day, today=today)
        if "csv" in request.GET:
            rows = [[file.name, *(counts[c] for c in _COUNTS)] for file, counts in report.files]
            return csv_response(f"control-{day:%Y-%m}.csv", ("file", *_COUNTS), rows)
        context: Values = {
            "title": f"Control report for {day:%B %Y}",
            "opts": self.opts,
            "form": form,
        }
        context |= {**self.admin_site.each_context(request), "report": report}
        return render(request, "admin/usage/month.html", context)

    @admin_step("Upload a call file", form=UploadForm, on_list=True, permission="add")
    def upload(self, request: HttpRequest, _: None, values: Values) -> HttpResponseBase:
        file = importing.receive_file(
            values["file"],
            name=values["file"].name,
            received_from=str(request.user),
            profile=values["profile"],
            date_order=values["date_order"],
        )
        enqueue(import_received_file, file.pk)
        return redirect(reverse("admin:usage_usagefile_change", args=[file.pk]))

    @admin_step(
        "Download the original",
        permission="view",
        when=lambda file: file.original_id,
        about="The file holds the calls of every carrier, and is confidential.",
    )
    def original(self, request: HttpRequest, file: UsageFile, _: Values) -> HttpResponseBase:
        if file.original is None:
            raise Refusal("The original is no longer kept.")
        return download(file.original)

    @admin_step("Try again", form=ReadingForm, when=lambda file: file.state == State.REFUSED)
    def try_again(self, request: HttpRequest, file: UsageFile, values: Values) -> str:
        importing.wait_again(file, **values)
        enqueue(import_received_file, file.pk)
        return "The file is being read again."

    @admin_step(
        "Confirm the reading",
        when=lambda file: file.state == State.IMPORTED and file.warnings and not file.confirmed_by,
        about="Do this if the calls really are as the warnings describe. The file then stops "
        "flagging drafts, and later files are compared with it.",
    )
    def confirm_reading(self, request: HttpRequest, file: UsageFile, _: Values) -> str:
        confirm_reading(file, by=str(request.user))
        return "The file counts as read correctly."

    @admin_step(
        "Write off its suspense",
        form=NoteForm,
        when=lambda file: file.state == State.IMPORTED and file.suspended,
        about="None of the file's suspended records will be billed.",
    )
    def write_off(self, request: HttpRequest, file: UsageFile, values: Values) -> str:
        groups = list(file.suspense.filter(state=SuspenseGroup.State.OPEN))
        return (
            f"Records written off: {suspense.write_off(groups, by=str(request.user), **values):,}."
        )

    @admin_step(
        "Withdraw",
        form=NoteForm,
        when=lambda file: file.state != State.WITHDRAWN and not file.repeat_of_id,
        about="Its calls stop counting. Any that were billed are credited on the next invoice.",
    )
    def withdraw(self, request: HttpRequest, file: UsageFile, values: Values) -> str:
        reinstated = withdrawing.withdraw(file, by=str(request.user), **values)
        also = f" Calls that other files also hold, and that still count: {reinstated:,}."
        return f"The file is withdrawn.{also if reinstated else ''}"
