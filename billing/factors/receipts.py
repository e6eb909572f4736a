"""A report's receipt. Rendering is a step apart from filing, so it can be retried."""

import io

from django.http import FileResponse, Http404

from billing.common.background import background_task
from billing.common.pdf import render_pdf
from billing.factors.models import JurisdictionReport
from billing.files.models import StoredFile
from billing.files.store import download, open_file, store_file

ATTESTATION = (
    "These percents are true to the best of my knowledge, rest on records that the carrier keeps "
    "and will produce on request, and I am authorized to report them."
)


def report_facts(report: JurisdictionReport) -> dict[str, object]:
    """What its page and its receipt show."""
    factors = report.factors.select_related("end_office").order_by("id")
    return {"report": report, "factors": factors, "attestation": ATTESTATION}


def receipt_pdf(report: JurisdictionReport) -> StoredFile:
    if report.receipt_id is None:
        content = io.BytesIO(render_pdf("pdf/report_receipt.html", report_facts(report)))
        name = f"report-{report.pk}-{report.account.ban}.pdf"
        receipt = store_file(content, folder="reports", name=name)
        # Of two renderings at the same time, the first is kept.
        JurisdictionReport.objects.filter(pk=report.pk, receipt=None).update(receipt=receipt)
        report.refresh_from_db(fields=["receipt"])
    assert report.receipt is not None
    return report.receipt


def receipt_response(report: JurisdictionReport) -> FileResponse:
    receipt = receipt_pdf(report)
    return FileResponse(open_file(receipt), filename=receipt.name, content_type="application/pdf")


def scan_response(report: JurisdictionReport) -> FileResponse:
    if report.scan is None:
        raise Http404
    return download(report.scan)


@background_task(name="billing.factors.receipts.render_receipt", queue="pdf")
def render_receipt(report_id: int) -> None:
    receipt_pdf(JurisdictionReport.objects.get(pk=report_id))
