"""An invoice or credit note as a PDF. Rendering is apart from issuing, so it can be retried."""

import io

from django.http import FileResponse

from billing.accounts.logos import logo_uri
from billing.common.background import background_task
from billing.common.pdf import render_pdf
from billing.files.models import StoredFile
from billing.files.store import open_file, store_file
from billing.invoices.models import CreditNote, Invoice
from billing.invoices.summary import summarise


def invoice_pdf(document: Invoice | CreditNote) -> StoredFile:
    """Rendered once. Of two renderings at the same time, the first to finish is kept."""
    if document.pdf is None:
        content = io.BytesIO(_render(document))
        stored = store_file(content, folder="invoices", name=f"{document.number}.pdf")
        type(document).objects.filter(pk=document.pk, pdf=None).update(pdf=stored)
        document.refresh_from_db(fields=["pdf"])
    assert document.pdf is not None
    return document.pdf


def _render(document: Invoice | CreditNote) -> bytes:
    invoice = document.invoice if isinstance(document, CreditNote) else document
    context = {"invoice": invoice, "logo": logo_uri(invoice.letterhead.get("logo_file_id"))}
    if isinstance(document, CreditNote):
        return render_pdf("pdf/credit_note.html", {**context, "note": document})
    return render_pdf("pdf/invoice.html", {**context, "summary": summarise(invoice)})


def pdf_response(document: Invoice | CreditNote) -> FileResponse:
    stored = invoice_pdf(document)
    return FileResponse(open_file(stored), filename=stored.name, content_type="application/pdf")


@background_task(name="billing.invoices.documents.render_invoice_pdf", queue="pdf")
def render_invoice_pdf(invoice_id: int) -> None:
    invoice_pdf(Invoice.objects.get(pk=invoice_id))
