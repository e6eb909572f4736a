"""Invoice, to end office, to line, to calls."""

from collections.abc import Iterable

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from billing.common.forms import DateInput
from billing.explanations.amounts_due import owed_by
from billing.explanations.calculations import calls_file_name, pools_at, steps_of
from billing.explanations.changes import explain_change
from billing.explanations.charge_history import charge_history
from billing.invoices.documents import pdf_response
from billing.invoices.exports import lines_csv_response
from billing.invoices.models import CreditNote, Invoice, InvoiceLine, UnpricedItem
from billing.invoices.summary import labelled_pool, summarise
from billing.receivables.balances import OpenItem
from billing.usage.detail import calls_response, has_calls
from portal.access.activity import subject_or_404
from portal.access.models import Role
from portal.access.roles import has_role
from portal.pages.forms import AccountFilter
from portal.pages.paging import page_of
from tariffs.errors import Refusal


class InvoiceFilter(AccountFilter):
    number = forms.CharField(label="Invoice number", required=False)
    billed_from = forms.DateField(required=False, widget=DateInput)
    billed_through = forms.DateField(required=False, widget=DateInput)

    lookups = AccountFilter.lookups | {
        "number": "number__icontains",
        "billed_from": "bill_date__gte",
        "billed_through": "bill_date__lte",
    }


@require_safe
def invoice_list(request: HttpRequest) -> HttpResponse:
    form = InvoiceFilter(request.GET)
    page = page_of(request, form.narrow(Invoice.objects.select_related("account__issuer")))
    open_items = _open_items(page)
    rows = [(invoice, open_items.get(invoice.number)) for invoice in page]
    return render(request, "portal/invoices/list.html", {"page": page, "rows": rows, "form": form})


@require_safe
def invoice_detail(request: HttpRequest, number: str) -> HttpResponse:
    invoice = get_object_or_404(Invoice.objects.prefetch_related("lines"), number=number)
    shown = {
        "summary": summarise(invoice),
        "change": explain_change(invoice),
        "item": _open_items([invoice]).get(invoice.number),
        "disputes": invoice.disputes.all(),
    }
    return _render(request, "detail", invoice, **shown)


@require_safe
def invoice_change(request: HttpRequest, number: str) -> HttpResponse:
    invoice = get_object_or_404(Invoice, number=number)
    return _render(request, "change", invoice, change=explain_change(invoice))


@require_safe
def end_office(request: HttpRequest, number: str, clli: str) -> HttpResponse:
    invoice = get_object_or_404(Invoice, number=number)
    pools = pools_at(invoice, clli)
    if not pools:
        raise Http404
    total = sum(pool.total for pool in pools)
    return _render(request, "office", invoice, clli=clli, pools=pools, total=total)


@require_safe
def line_detail(request: HttpRequest, number: str, position: int) -> HttpResponse:
    line = get_object_or_404(InvoiceLine, invoice__number=number, position=position)
    pool = labelled_pool(line.working) if has_calls(line) else None
    shown = {"line": line, "steps": steps_of(line), "pool": pool, "history": charge_history(line)}
    return _render(request, "line", line.invoice, **shown)


@require_safe
def line_calls(request: HttpRequest, number: str, position: int) -> HttpResponseBase:
    line = subject_or_404(request, InvoiceLine, invoice__number=number, position=position)
    return _calls(request, number, line)


@require_safe
def unpriced_calls(request: HttpRequest, number: str, pk: int) -> HttpResponseBase:
    return _calls(
        request, number, subject_or_404(request, UnpricedItem, invoice__number=number, pk=pk)
    )


@require_safe
def invoice_pdf(request: HttpRequest, number: str) -> HttpResponseBase:
    return pdf_response(subject_or_404(request, Invoice, number=number))


@require_safe
def credit_note(request: HttpRequest, number: str) -> HttpResponseBase:
    return pdf_response(subject_or_404(request, CreditNote, invoice__number=number))


@require_safe
def invoice_lines_csv(request: HttpRequest, number: str) -> HttpResponse:
    return lines_csv_response(subject_or_404(request, Invoice, number=number))


def _open_items(invoices: Iterable[Invoice]) -> dict[str, OpenItem]:
    """What is still unpaid today, by invoice number."""
    owed = owed_by({invoice.account for invoice in invoices})
    return {item.invoice_number: item for _, item in owed.items}


def _render(request: HttpRequest, page: str, invoice: Invoice, **shown: object) -> HttpResponse:
    may = not invoice.voided_on and has_role(request, invoice.account.carrier_id, Role.BILLING)
    context = {"invoice": invoice, "can_dispute": may, **shown}
    return render(request, f"portal/invoices/{page}.html", context)


def _calls(request: HttpRequest, number: str, item: InvoiceLine | UnpricedItem) -> HttpResponseBase:
    try:
        return calls_response(item, name=calls_file_name(item))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("invoice", number)


_INVOICE = "invoices/<slug:number>/"
urlpatterns = [
    path("invoices/", invoice_list, name="invoices"),
    path(_INVOICE, invoice_detail, name="invoice"),
    path(_INVOICE + "invoice.pdf", invoice_pdf, name="invoice-pdf"),
    path(_INVOICE + "credit-note.pdf", credit_note, name="invoice-credit-note"),
    path(_INVOICE + "lines.csv", invoice_lines_csv, name="invoice-lines-csv"),
    path(_INVOICE + "change/", invoice_change, name="invoice-change"),
    path(_INVOICE + "offices/<slug:clli>/", end_office, name="invoice-office"),
    path(_INVOICE + "lines/<int:position>/", line_detail, name="invoice-line"),
    path(_INVOICE + "lines/<int:position>/calls.csv", line_calls, name="invoice-line-calls"),
    path(_INVOICE + "unpriced/<int:pk>/calls.csv", unpriced_calls, name="invoice-unpriced-calls"),
]
