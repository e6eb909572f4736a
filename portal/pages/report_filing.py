"""Filing a report: the percents, by form or spreadsheet; then a preview, attested and submitted.

Nothing is saved between the steps. The preview page carries the answers, signed, with a token that
makes a second click on its button file nothing more.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any
from urllib.parse import urlencode
from uuid import UUID, uuid4

from django import forms
from django.contrib import messages
from django.core import signing
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.urls import path
from django.utils.formats import date_format
from django.views.decorators.http import require_POST, require_safe
from pydantic import TypeAdapter

from billing.accounts.models import Account
from billing.common.changes import state_change
from billing.common.forms import refusals_shown_on
from billing.factors.answers import Answer
from billing.factors.filing import submit_reports
from billing.factors.forms import AttestationForm, PercentField, ReportForm
from billing.factors.models import JurisdictionReport
from billing.factors.preview import Preview, preview_reports
from billing.factors.questions import Question
from billing.factors.receipts import ATTESTATION
from billing.factors.reporting_status import Standing, standings
from billing.factors.spreadsheet import read_answers, template_response
from portal.access.models import Role
from portal.access.roles import carrier_roles, require_role
from tariffs.errors import Refusal
from tariffs.terms import FactorName

Channel = JurisdictionReport.Channel


@dataclass(frozen=True)
class Submission:
    answers: dict[str, list[Answer]]
    channel: Channel
    # Where the answers can be changed.
    back: str
    token: UUID


_SUBMISSION = TypeAdapter(Submission)


class SubmitForm(AttestationForm):
    submission = forms.CharField(widget=forms.HiddenInput)


class SpreadsheetForm(forms.Form):
    file = forms.FileField(label="Filled-in spreadsheet")


class PastBillForm(forms.Form):
    bill_date = forms.TypedChoiceField(label="Bill", coerce=date.fromisoformat)
    percent = PercentField(
        label=FactorName.CCL_TOLL_FREE.label,
        help_text="The percent of that bill's 700, toll-free and 900 minutes that ended in a "
        "switched access service which pays common line charges.",
    )

    def __init__(self, *args: Any, account: Account, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        days = account.cycles.reverse().values_list("bill_date", flat=True)
        bills: Any = self.fields["bill_date"]
        bills.choices = [(day.isoformat(), date_format(day)) for day in days]


def new_report(request: HttpRequest, ban: str) -> HttpResponse:
    standing = _standing_to_report(request, ban)
    form = ReportForm(request.POST or None, standing=standing, initial=request.GET.dict())
    if form.is_valid():
        with refusals_shown_on(form):
            return _preview_form(request, form, standing, form.answers())
    return render(request, "portal/reports/new.html", {"standing": standing, "form": form})


def past_bill_report(request: HttpRequest, ban: str) -> HttpResponse:
    standing = _standing_to_report(request, ban)
    if standing.rule.common_line_credit is None:
        messages.info(request, f"The tariff of {standing.account} has no common line credit.")
        return redirect("reports")
    form = PastBillForm(request.POST or None, account=standing.account, initial=request.GET.dict())
    if form.is_valid():
        percent, bill_date = form.cleaned_data["percent"], form.cleaned_data["bill_date"]
        answer = Answer(Question(name=FactorName.CCL_TOLL_FREE), percent, bill_date)
        with refusals_shown_on(form):
            return _preview_form(request, form, standing, [answer])
    return render(request, "portal/reports/past_bill.html", {"standing": standing, "form": form})


@require_safe
def spreadsheet_template(request: HttpRequest) -> HttpResponse:
    return template_response(_reportable(request))


def spreadsheet_report(request: HttpRequest) -> HttpResponse:
    found = _reportable(request)
    form = SpreadsheetForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        upload = form.cleaned_data["file"]
        with refusals_shown_on(form):
            answers = read_answers(upload, name=upload.name, standings=found)
            return _preview(request, answers, Channel.SPREADSHEET, back=request.path)
    return render(request, "portal/reports/spreadsheet.html", {"form": form})


@require_POST
def submit(request: HttpRequest) -> HttpResponse:
    own = Account.objects.filter(carrier__in=_reporting_carriers(request))
    try:
        signed = signing.loads(request.POST.get("submission", ""), salt=__name__)
    except signing.BadSignature:
        raise BadRequest("This is not a report that was previewed here.") from None
    submission = _SUBMISSION.validate_python(signed)
    accounts = own.select_related("issuer").in_bulk(submission.answers, field_name="ban")
    if len(accounts) < len(submission.answers):
        raise Http404
    answers = {accounts[ban]: given for ban, given in submission.answers.items()}
    form = SubmitForm(request.POST)
    if form.is_valid():
        with refusals_shown_on(form):
            # A second click files nothing more.
            is_repeat = JurisdictionReport.objects.filter(token=submission.token).exists()
            reports = submit_reports(
                answers,
                attested_name=form.cleaned_data["attested_name"],
                attested_title=form.cleaned_data["attested_title"],
                submitted_by_id=request.user.pk,
                channel=submission.channel,
                token=submission.token,
            )
            for report in [] if is_repeat else reports:
                state_change(request, f"{report} is on file.", report)
            verb = pluralize(reports, " is,s are")
            messages.success(request, f"Your report{verb} on file.")
            return redirect(reports[0] if len(reports) == 1 else "reports-filed")
    try:
        previews = preview_reports(answers)
    except Refusal:
        # Something has changed since the preview, and the form says what.
        previews = []
    return _preview_page(request, form, previews, submission)


def _reporting_carriers(request: HttpRequest) -> list[int]:
    carriers = [id_ for id_, role in carrier_roles(request).items() if role.includes(Role.BILLING)]
    if not carriers:
        raise PermissionDenied("This needs the billing role.")
    return carriers


def _reportable(request: HttpRequest) -> list[Standing]:
    return standings(Account.objects.filter(carrier__in=_reporting_carriers(request)))


def _standing_to_report(request: HttpRequest, ban: str) -> Standing:
    account = get_object_or_404(Account, ban=ban)
    require_role(request, account.carrier_id, Role.BILLING)
    return standings([account])[0]


def _preview_form(
    request: HttpRequest, form: forms.Form, standing: Standing, answers: list[Answer]
) -> HttpResponse:
    typed = urlencode({name: form.data.get(name, "") for name in form.changed_data})
    back = f"{request.path}?{typed}"
    return _preview(request, {standing.account: answers}, Channel.PORTAL, back=back)


def _preview(
    request: HttpRequest, answers: Mapping[Account, Sequence[Answer]], channel: Channel, back: str
) -> HttpResponse:
    by_ban = {account.ban: list(given) for account, given in answers.items()}
    submission = Submission(by_ban, channel, back, uuid4())
    plain = _SUBMISSION.dump_python(submission, mode="json", exclude_defaults=True)
    form = SubmitForm(initial={"submission": signing.dumps(plain, salt=__name__, compress=True)})
    return _preview_page(request, form, preview_reports(answers), submission)


def _preview_page(
    request: HttpRequest, form: SubmitForm, previews: list[Preview], submission: Submission
) -> HttpResponse:
    context = {
        "form": form,
        "previews": previews,
        "back": submission.back,
        "attestation": ATTESTATION,
    }
    return render(request, "portal/reports/preview.html", context)


urlpatterns = [
    path("reports/accounts/<slug:ban>/new/", new_report, name="report-new"),
    path("reports/accounts/<slug:ban>/past-bill/", past_bill_report, name="report-past-bill"),
    path("reports/spreadsheet/", spreadsheet_report, name="report-spreadsheet"),
    path("reports/spreadsheet/template.csv", spreadsheet_template, name="report-template"),
    path("reports/submit/", submit, name="report-submit"),
]
