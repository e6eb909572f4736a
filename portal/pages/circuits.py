from django import forms
from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_safe

from billing.accounts.models import Account
from billing.common.forms import DateInput, refusals_shown_on
from billing.facilities.circuits import circuits_in_full
from billing.facilities.invoice_lines import Priced
from billing.facilities.models import Circuit
from billing.facilities.outages import report_outage
from billing.facilities.overview import CircuitOverview, overviews
from billing.orders.models import Order
from billing.orders.quoting import offers_restoration
from billing.tables.writing import csv_response
from portal.access.activity import confirm_change, subject_or_404
from portal.access.models import Role
from portal.access.roles import has_role, require_role


class OutageForm(forms.Form):
    description = forms.CharField(
        label="What is wrong", widget=forms.Textarea(attrs={"rows": 4}), max_length=2000
    )
    affected_on = forms.DateField(
        label="The day on which it began",
        widget=DateInput,
        required=False,
        help_text="Leave it blank for today.",
    )
    released = forms.BooleanField(
        label="We release the circuit for testing and repair", required=False
    )


@require_safe
def circuit_list(request: HttpRequest) -> HttpResponse:
    accounts = list(Account.objects.annotate(circuit_count=Count("circuits")).order_by("ban"))
    if ban := request.GET.get("account"):
        account = next((each for each in accounts if each.ban == ban), None)
        if account is None:
            raise Http404
    else:
        account = max(accounts, key=lambda each: each.circuit_count > 0, default=None)
    shown = _overviews(account) if account else []
    context = {
        "accounts": accounts,
        "account": account,
        "page": Paginator(shown, 50).get_page(request.GET.get("page")),
        "in_service": sum(each.in_service for each in shown),
        "down": sum(each.is_down for each in shown),
        "monthly": Priced.of_all(each.monthly for each in shown),
    }
    return render(request, "portal/circuits/list.html", context)


@require_safe
def circuits_csv(request: HttpRequest, ban: str) -> HttpResponse:
    header = (
        *("ban", "circuit", "element", "description", "quantity", "state", "started_on"),
        *("ended_on", "term_months", "term_ends_on", "monthly_cost", "wholly_priced"),
        "wholly_interstate",
    )
    rows = (
        (
            *(ban, shown.circuit.name, each.service.element, each.label, each.units, each.state),
            *(each.service.started_on, each.service.last_day),
            *(each.service.term_months, each.service.term_ends_on),
            each.monthly.total if each.monthly.complete else each.monthly.total or None,
            "yes" if each.monthly.complete else "no",
            "yes" if each.service.is_interstate else "no",
        )
        for shown in _overviews(subject_or_404(request, Account, ban=ban))
        for each in shown.services
    )
    return csv_response(f"{ban}-circuits.csv", header, rows)


@require_safe
def circuit_detail(request: HttpRequest, pk: int) -> HttpResponse:
    circuit = get_object_or_404(circuits_in_full(), pk=pk)
    orders = Order.objects.filter(Q(service__circuit=circuit) | Q(installed__circuit=circuit))
    context = {
        "circuit": circuit,
        "shown": overviews([circuit])[0],
        "orders": orders.select_related("account"),
        "can_report": has_role(request, circuit.account.carrier_id, Role.BILLING),
        "can_restore": offers_restoration(circuit.account, on=circuit.account.issuer.today()),
    }
    return render(request, "portal/circuits/detail.html", context)


def new_outage(request: HttpRequest, pk: int) -> HttpResponse:
    circuit = get_object_or_404(Circuit, pk=pk)
    require_role(request, circuit.account.carrier_id, Role.BILLING)
    form = OutageForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            outage = report_outage(
                circuit, **form.cleaned_data, now=timezone.now(), reported_by_id=request.user.pk
            )
            confirm_change(
                request,
                f"{outage}, is reported.",
                outage,
                message=f"The outage is on record from {outage.reported}.",
            )
            return redirect(circuit)
    return render(request, "portal/circuits/outage.html", {"circuit": circuit, "form": form})


def _overviews(account: Account) -> list[CircuitOverview]:
    """Those that have ended come last."""
    shown = overviews(circuits_in_full().filter(account=account))
    return sorted(shown, key=lambda each: not each.live_services)


urlpatterns = [
    path("circuits/", circuit_list, name="circuits"),
    path("accounts/<slug:ban>/circuits.csv", circuits_csv, name="circuits-csv"),
    path("circuits/<int:pk>/", circuit_detail, name="circuit"),
    path("circuits/<int:pk>/outage/", new_outage, name="outage-new"),
]
