from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html

from billing.bill_run.voiding import bar_to_voiding, credit_in_full, void_invoice
from billing.common.admin import ReadOnlyAdmin, admin_step
from billing.explanations.calculations import steps_of
from billing.explanations.charge_history import charge_history
from billing.invoices.documents import pdf_response
from billing.invoices.exports import lines_csv_response
from billing.invoices.models import BillCycle, CreditNote, Invoice, InvoiceLine, UnpricedItem
from billing.invoices.summary import labelled_pool
from billing.usage.detail import has_calls
from tariffs.money import dollars


class VoidForm(forms.Form):
    reason = forms.CharField(max_length=500, help_text="The carrier is told, on the credit note.")


class CreditForm(forms.Form):
    reason = forms.CharField(max_length=140, help_text="Printed on the next invoice.")


@admin.register(Invoice)
class InvoiceAdmin(ReadOnlyAdmin[Invoice]):
    list_display = (
        "number",
        "account",
        "bill_date",
        "due_date",
        "current_charges",
        "amount_due",
        "voided_on",
    )
    list_select_related = ("account",)
    list_filter = ("issuer", ("voided_on", admin.EmptyFieldListFilter))
    search_fields = ("number", "account__ban", "account__carrier__name")
    date_hierarchy = "bill_date"
    exclude = ("letterhead", "pdf", "cycle", "sequence")
    readonly_fields = ("documents",)
    view_on_site = False

    @admin.display(description="Documents")
    def documents(self, invoice: Invoice) -> str:
        return format_html(
            '<a href="{}">PDF</a> · <a href="{}">CSV</a> · <a href="{}?invoice={}">Lines</a>',
            reverse("admin:invoices_invoice_document", args=[invoice.pk, "pdf"]),
            reverse("admin:invoices_invoice_document", args=[invoice.pk, "csv"]),
            reverse("admin:invoices_invoiceline_changelist"),
            invoice.pk,
        )

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.document)
        own = path("<int:pk>/document.<slug:kind>", view, name="invoices_invoice_document")
        return [own, *super().get_urls()]

    def document(self, request: HttpRequest, pk: int, kind: str) -> HttpResponseBase:
        if not self.has_view_permission(request):
            raise PermissionDenied
        invoice = get_object_or_404(Invoice, pk=pk)
        if kind == "credit-note":
            return pdf_response(get_object_or_404(CreditNote, invoice=invoice))
        return pdf_response(invoice) if kind == "pdf" else lines_csv_response(invoice)

    @admin_step(
        "Void",
        form=VoidForm,
        when=lambda invoice: invoice.voided_on is None,
        about="A credit note takes back its charges. Its replacement is drafted, and put on hold.",
    )
    def void(self, request: HttpRequest, invoice: Invoice, values: Any) -> HttpResponseBase:
        today = invoice.issuer.today()
        draft = void_invoice(invoice, **values, today=today, by_id=request.user.pk)
        self.log_change(request, invoice, f"Void: {values['reason']}")
        self.message_user(request, f"{invoice} is void. Put the fault right, redraft and approve.")
        return redirect("admin:review_draftbill_change", draft.pk)

    @admin_step(
        "Credit in full",
        form=CreditForm,
        when=lambda invoice: invoice.voided_on is None and bool(bar_to_voiding(invoice)),
        about="Later invoices rest on this one, so it cannot be voided. If only a part is wrong, "
        "fix the cause instead: withdraw the file, or correct the rate, factor or circuit. If none "
        "of it is owed, credit it here. Either way the next invoice takes back its tax and late "
        "charges too.",
    )
    def credit_in_full(self, request: HttpRequest, invoice: Invoice, values: Any) -> str:
        today = invoice.issuer.today()
        made = credit_in_full(invoice, **values, today=today, by_id=request.user.pk)
        return f"{dollars(-made.amount)} is credited, and will be on the next invoice."


@admin.register(CreditNote)
class CreditNoteAdmin(ReadOnlyAdmin[CreditNote]):
    list_display = ("number", "account", "issued_on", "amount", "reason", "document")
    list_select_related = ("account",)
    search_fields = ("number", "account__ban")
    exclude = ("pdf",)
    readonly_fields = ("document",)

    def document(self, note: CreditNote) -> str:
        href = reverse("admin:invoices_invoice_document", args=[note.invoice_id, "credit-note"])
        return format_html('<a href="{}">PDF</a>', href)


@admin.register(InvoiceLine)
class InvoiceLineAdmin(ReadOnlyAdmin[InvoiceLine]):
    list_display = (
        "invoice",
        "position",
        "end_office",
        "description",
        "jurisdiction",
        "arithmetic",
    )
    list_filter = ("kind", "jurisdiction")
    search_fields = ("invoice__number", "account__ban", "end_office")
    change_form_template = "admin/money/line.html"

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        line = context["original"]
        context |= {
            "calculation": steps_of(line),
            "pool": labelled_pool(line.working) if has_calls(line) else None,
            "history": charge_history(line),
        }
        return super().render_change_form(request, context, *args, **kwargs)


@admin.register(UnpricedItem)
class UnpricedItemAdmin(ReadOnlyAdmin[UnpricedItem]):
    list_display = ("account", "period_start", "description", "quantity", "unit", "reason")
    search_fields = ("account__ban", "reason")


@admin.register(BillCycle)
class BillCycleAdmin(ReadOnlyAdmin[BillCycle]):
    list_display = ("account", "period_start", "bill_date", "outcome")
    list_filter = ("outcome",)
    search_fields = ("account__ban",)
    ordering = ("-bill_date",)
