"""Where each account stands with its jurisdiction factors, and the reports on file."""

from dataclasses import dataclass

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.views.decorators.http import require_safe

from billing.accounts.models import Account
from billing.factors.due import due_under
from billing.factors.history import Changes, factor_changes, superseded_by
from billing.factors.models import JurisdictionReport
from billing.factors.receipts import receipt_response, report_facts, scan_response
from billing.factors.reporting_status import Standing, standings
from portal.access.activity import subject_or_404
from portal.access.models import Role
from portal.access.roles import has_role
from portal.pages import audits, report_filing
from portal.pages.charts import Chart, as_percent, line_chart
from portal.pages.paging import page_of

ACCOUNTS_A_PAGE = 10
MOST_LINES_CHARTED = 6


@dataclass(frozen=True)
class AccountSection:
    standing: Standing
    chart: Chart
    may_report: bool


@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    accounts = Account.objects.select_related("carrier", "issuer")
    found = {standing.account: standing for standing in standings(accounts)}
    page = page_of(request, accounts, size=ACCOUNTS_A_PAGE)
    shown = [found[account] for account in page]
    changes = factor_changes(shown)
    reportable = {
        account for account in found if has_role(request, account.carrier_id, Role.BILLING)
    }
    context = {
        "due": due_under(list(found.values())),
        "page": page,
        "reportable": reportable,
        "sections": [
            AccountSection(s, _chart(s, changes[s.account.pk]), s.account in reportable)
            for s in shown
        ],
    }
    return render(request, "portal/reports/overview.html", context)


def _chart(standing: Standing, changes: Changes) -> Chart:
    series = {q.label: points for q, points in list(changes.items())[:MOST_LINES_CHARTED]}
    title = "History, by bill date"
    if len(series) < len(changes):
        title += f" (the first {len(series)} of {len(changes)} factors)"
    return line_chart(title, series, show=as_percent, steps_until=standing.next_bill_on)


@require_safe
def account_factors(request: HttpRequest, ban: str) -> HttpResponse:
    account = get_object_or_404(Account, ban=ban)
    page = page_of(request, account.factors.select_related("end_office"))
    return render(request, "portal/reports/factors.html", {"account": account, "page": page})


@require_safe
def report_list(request: HttpRequest) -> HttpResponse:
    page = page_of(request, JurisdictionReport.objects.select_related("account"))
    return render(request, "portal/reports/list.html", {"page": page})


@require_safe
def report_detail(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(JurisdictionReport, pk=pk)
    context = {**report_facts(report), "superseded_by": superseded_by(report)}
    return render(request, "portal/reports/detail.html", context)


@require_safe
def report_receipt(request: HttpRequest, pk: int) -> FileResponse:
    return receipt_response(subject_or_404(request, JurisdictionReport, pk=pk))


@require_safe
def report_scan(request: HttpRequest, pk: int) -> FileResponse:
    return scan_response(subject_or_404(request, JurisdictionReport, pk=pk))


urlpatterns = [
    path("reports/", overview, name="reports"),
    path("reports/filed/", report_list, name="reports-filed"),
    path("reports/filed/<int:pk>/", report_detail, name="report"),
    path("reports/filed/<int:pk>/receipt.pdf", report_receipt, name="report-receipt"),
    path("reports/filed/<int:pk>/scan/", report_scan, name="report-scan"),
    path("reports/accounts/<slug:ban>/", account_factors, name="account-factors"),
    *report_filing.urlpatterns,
    *audits.urlpatterns,
]
