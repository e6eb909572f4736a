from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from billing.accounts.models import Account
from billing.collections.disconnection_notices import running_notice, still_past_due
from billing.collections.plans import running_plan, shortfall
from billing.common.forms import DateInput, refusals_shown_on
from billing.payments.statements import Statement, statement, statement_csv
from billing.receivables.balances import standing, standings_today
from portal.access.activity import subject_or_404


class PeriodForm(forms.Form):
    first_day = forms.DateField(label="From", required=False, widget=DateInput)
    last_day = forms.DateField(label="Through", required=False, widget=DateInput)


@require_safe
def statement_list(request: HttpRequest) -> HttpResponse:
    accounts = list(Account.objects.select_related("carrier", "issuer"))
    if len(accounts) == 1:
        return redirect("statement", accounts[0].ban)
    return render(request, "portal/statements/list.html", {"owing": standings_today(accounts)})


@require_safe
def statement_detail(request: HttpRequest, ban: str) -> HttpResponse:
    account, form = get_object_or_404(Account, ban=ban), PeriodForm(request.GET)
    now = standing(account, on=account.issuer.today())
    notice, plan = running_notice(account), running_plan(account)
    context = {
        "account": account,
        "form": form,
        "statement": _statement(account, form),
        "notice": notice,
        "owed_under_notice": notice and still_past_due(notice, now),
        "plan": plan,
        "shortfall": plan and shortfall(plan, now),
    }
    return render(request, "portal/statements/detail.html", context)


@require_safe
def statement_download(request: HttpRequest, ban: str) -> HttpResponse:
    shown = _statement(subject_or_404(request, Account, ban=ban), PeriodForm(request.GET))
    return statement_csv(shown) if shown else statement_detail(request, ban)


def _statement(account: Account, form: PeriodForm) -> Statement | None:
    if form.is_valid():
        with refusals_shown_on(form):
            return statement(account, **form.cleaned_data)
    return None


urlpatterns = [
    path("statements/", statement_list, name="statements"),
    path("statements/<slug:ban>/", statement_detail, name="statement"),
    path("statements/<slug:ban>/statement.csv", statement_download, name="statement-csv"),
]
