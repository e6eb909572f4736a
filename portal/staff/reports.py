from collections.abc import Iterable
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.core.validators import MaxValueValidator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from billing.accounts.models import Issuer
from billing.common.forms import DateInput
from billing.reports.catalog import REPORTS, Report
from billing.reports.tables import Scope, Table
from billing.tables.writing import csv_response

# Reports that have a page among their own records: title, route and permission.
_ELSEWHERE = (
    ("Past-due accounts", "collections_cutoffnotice_past_due", "collections.view_cutoffnotice"),
    ("Usage control", "usage_usagefile_control", "usage.view_usagefile"),
    ("Who has reported", "factors_jurisdictionreport_status", "factors.view_jurisdictionreport"),
)
_ROWS_A_PAGE = 200
_NOT_A_SLIP = [MaxValueValidator(date(2999, 12, 31), "Check the year.")]


class ScopeForm(forms.Form):
    first_day = forms.DateField(label="From", widget=DateInput)
    last_day = forms.DateField(label="Through", widget=DateInput, validators=_NOT_A_SLIP)
    issuer = forms.ModelChoiceField(Issuer.objects.all(), required=False, empty_label="All")

    def __init__(self, request: HttpRequest, report: Report) -> None:
        today = timezone.localdate()
        super().__init__(
            {"first_day": today.replace(day=1), "last_day": today} | request.GET.dict()
        )
        if report.as_of:
            del self.fields["first_day"]
            self.fields["last_day"].label = "As of"
        if not report.by_issuer:
            del self.fields["issuer"]

    def clean(self) -> dict[str, Any]:
        values = {"first_day": date.min} | self.cleaned_data
        if values.get("last_day", date.max) < values["first_day"]:
            raise forms.ValidationError({"last_day": "This is before the first day."})
        return values


def report_links(request: HttpRequest) -> dict[str, str]:
    """By title, those that the person may open."""
    reports = [
        *((r.title, reverse("admin:report", args=[n]), r.permission) for n, r in REPORTS.items()),
        *((title, reverse(f"admin:{route}"), needs) for title, route, needs in _ELSEWHERE),
    ]
    return {title: url for title, url, needs in reports if request.user.has_perm(needs)}


def report(request: HttpRequest, name: str) -> HttpResponse:
    if name not in REPORTS:
        raise Http404
    chosen = REPORTS[name]
    if not request.user.has_perm(chosen.permission):
        raise PermissionDenied
    form = ScopeForm(request, chosen)
    context = admin.site.each_context(request) | {
        "title": chosen.title,
        "report": chosen,
        "form": form,
    }
    if form.is_valid():
        scope = Scope(**form.cleaned_data)
        table = chosen.build(scope)
        if "download" in request.GET:
            header = [column.label for column in table.columns]
            return csv_response(f"{name}-{scope.last_day}.csv", header, table.rows)
        page = Paginator(table.rows, _ROWS_A_PAGE).get_page(request.GET.get("page"))
        context |= {
            "columns": table.columns,
            "page": page,
            "rows": [_cells(table, row) for row in page],
            "totals": _cells(table, table.totals) if any(c.adds_up for c in table.columns) else [],
        }
    return render(request, "admin/report.html", context)


def _cells(table: Table, row: Iterable[object]) -> list[tuple[str, object]]:
    return [(column.kind, value) for column, value in zip(table.columns, row, strict=True)]
