"""Compare with my records."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from billing.common.changes import state_change
from billing.common.forms import DateInput, posted, refusals_shown_on
from billing.comparisons.billed_usage import days_of, first_ratings
from billing.comparisons.disputing import amount_to_claim, dispute_from
from billing.comparisons.evidence import evidence_response
from billing.comparisons.models import Comparison, Outcome
from billing.comparisons.starting import OPTIONS, start_comparison
from billing.invoices.models import Invoice
from billing.tables.times import DateOrder
from portal.access.activity import confirm_change, subject_or_404
from portal.access.models import Role
from portal.access.roles import carrier_roles, has_role, require_role
from portal.pages.paging import page_of
from tariffs.errors import Refusal

_RELOAD_SECONDS = 2
_INVOICES_OFFERED = 6


class ComparisonForm(forms.Form):
    file = forms.FileField(
        label="Your call file",
        help_text="CSV or other delimited text, xlsx, EMI, gz or zip. A table needs columns for "
        "the start, the length in seconds, and the calling and called numbers.",
    )
    first_day = forms.DateField(required=False, widget=DateInput)
    last_day = forms.DateField(required=False, widget=DateInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update(forms.fields_for_model(Comparison, OPTIONS))
        order = self.fields["date_order"]
        assert isinstance(order, forms.ChoiceField)
        order.choices = [("", "As the file shows"), *DateOrder.choices()]

    def options(self) -> list[forms.BoundField]:
        return [self[name] for name in OPTIONS]


class ClaimForm(forms.Form):
    claim = forms.CharField(label="Your claim number", max_length=60)
    amount = forms.DecimalField(label="Amount in dispute", max_digits=11, decimal_places=2)
    withheld = forms.DecimalField(
        label="Amount withheld",
        max_digits=11,
        decimal_places=2,
        required=False,
        help_text="Blank is all of it. Give 0 if you are paying the bill in full.",
    )
    contact = forms.CharField(label="Person responsible", max_length=200)
    note = forms.CharField(
        label="Anything to add", required=False, max_length=2000, widget=forms.Textarea({"rows": 2})
    )


@require_safe
def comparison_list(request: HttpRequest) -> HttpResponse:
    carriers = [pk for pk, role in carrier_roles(request).items() if role.includes(Role.BILLING)]
    invoices = Invoice.objects.filter(voided_on=None, account__carrier_id__in=carriers)
    context = {
        "page": page_of(request, Comparison.objects.select_related("invoice").defer("examples")),
        "invoices": invoices.select_related("account")[:_INVOICES_OFFERED],
    }
    return render(request, "portal/comparisons/list.html", context)


def new_comparison(request: HttpRequest, number: str) -> HttpResponse:
    invoice = get_object_or_404(Invoice, number=number)
    require_role(request, invoice.account.carrier_id, Role.BILLING)
    try:
        days = days_of(first_ratings(invoice))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(invoice)
    form = ComparisonForm(
        *posted(request), initial={"first_day": days.start, "last_day": days.last_day}
    )
    if form.is_valid():
        with refusals_shown_on(form):
            started = start_comparison(invoice, **form.cleaned_data, by_id=request.user.pk)
            state_change(request, f"Started comparing {started}.", started)
            return redirect(started)
    context = {"invoice": invoice, "days": days, "form": form}
    return render(request, "portal/comparisons/new.html", context)


def comparison_detail(request: HttpRequest, pk: int) -> HttpResponse:
    comparison = get_object_or_404(Comparison.objects.select_related("account", "invoice"), pk=pk)
    invoice, carrier_id = comparison.invoice, comparison.account.carrier_id
    claimable, today = amount_to_claim(comparison), invoice.issuer.today()
    initial = {"claim": f"COMPARE-{pk}", "amount": claimable, "contact": str(request.user)}
    form = ClaimForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_bound:
        require_role(request, carrier_id, Role.BILLING)
    if form.is_valid():
        with refusals_shown_on(form):
            filed = dispute_from(
                comparison, **form.cleaned_data, received_on=today, by_id=request.user.pk
            )
            confirm_change(
                request,
                f"{filed} is filed.",
                filed,
                message="Your dispute is filed, with the comparison as evidence.",
            )
            return redirect("dispute", filed.pk)
    context = {
        "comparison": comparison,
        "invoice": invoice,
        "form": form,
        "claimable": claimable,
        "is_too_late": today > invoice.dispute_by,
        "may_write": has_role(request, carrier_id, Role.BILLING) and not invoice.voided_on,
        "sections": [
            (outcome, getattr(comparison, outcome), comparison.examples[outcome])
            for outcome in Outcome
            if outcome in comparison.examples
        ],
    }
    response = render(request, "portal/comparisons/detail.html", context)
    if comparison.is_unfinished:
        response["Refresh"] = _RELOAD_SECONDS
    return response


@require_safe
def comparison_csv(request: HttpRequest, pk: int) -> HttpResponseBase:
    return evidence_response(subject_or_404(request, Comparison, pk=pk))


urlpatterns = [
    path("comparisons/", comparison_list, name="comparisons"),
    path("comparisons/<int:pk>/", comparison_detail, name="comparison"),
    path("comparisons/<int:pk>/calls.csv", comparison_csv, name="comparison-csv"),
    path("invoices/<slug:number>/compare/", new_comparison, name="comparison-new"),
]
