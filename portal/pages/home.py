"""What do I owe and when, what do you need from me, and what changed."""

from dataclasses import astuple
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from billing.accounts.models import Account
from billing.explanations.action_items import wanted_from
from billing.explanations.amounts_due import owed_by
from billing.explanations.month_to_date import month_so_far
from billing.explanations.monthly import charges_by_month, minutes_by_month
from billing.notices.models import Notice
from portal.access.roles import carrier_roles
from portal.pages.charts import Chart, as_dollars, bar_chart

_MONTHS = 12
_NOTICES = 4


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if request.user.is_staff and not carrier_roles(request):
        return redirect("admin:index")
    accounts = list(Account.objects.select_related("carrier", "issuer"))
    if not accounts:
        return render(request, "portal/home/empty.html")
    # Rating a month takes queries for each account, so the page does it for one at a time.
    chosen = min(accounts, key=lambda a: (a.ban != request.GET.get("account"), bool(a.closed_on)))
    latest = list(chosen.invoices.filter(voided_on=None)[:2])
    context = {
        "accounts": accounts,
        "carriers": list(dict.fromkeys(account.carrier.name for account in accounts)),
        "owed": owed_by(accounts),
        "wanted": wanted_from(accounts),
        "notices": Notice.objects.select_related("account").defer("body")[:_NOTICES],
        "charts": [_charges_chart(accounts), _minutes_chart(accounts)],
        "chosen": chosen,
        "so_far": month_so_far(chosen, on=chosen.issuer.today()),
        "last_bill": latest[0] if latest else None,
        "change": latest[0].current_charges - latest[1].current_charges if latest[1:] else None,
    }
    return render(request, "portal/home/home.html", context)


def _charges_chart(accounts: list[Account]) -> Chart:
    rows = list(map(astuple, charges_by_month(accounts, months=_MONTHS)))
    names = ("Intrastate", "Interstate", "VoIP", "Other")
    return bar_chart("Charges by month billed", *_by_column(rows, names), show=as_dollars)


def _minutes_chart(accounts: list[Account]) -> Chart:
    rows = list(map(astuple, minutes_by_month(accounts, months=_MONTHS)))
    return bar_chart("Minutes by month", *_by_column(rows, ("Originating", "Terminating")))


def _by_column(
    rows: list[tuple[Any, ...]], names: tuple[str, ...]
) -> tuple[list[str], dict[str, list[Any]]]:
    """Each row is a month and then a figure for each name."""
    series = {name: [row[column] for row in rows] for column, name in enumerate(names, start=1)}
    return [f"{row[0]:%b %Y}" for row in rows], series


urlpatterns = [path("", home, name="home")]
