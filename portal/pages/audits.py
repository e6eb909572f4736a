"""Requests for the records behind a carrier's factors."""

from django import forms
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from billing.common.forms import FilesField, refusals_shown_on
from billing.factors.audits import add_records, audit_charges
from billing.factors.models import Audit, AuditFile
from billing.files.store import LARGEST_ATTACHMENT_MB, download
from portal.access.activity import confirm_change, subject_or_404
from portal.access.models import Role
from portal.access.roles import has_role, require_role
from portal.pages.paging import page_of


class RecordsForm(forms.Form):
    uploads = FilesField(
        label="Files", help_text=f"One or more, up to {LARGEST_ATTACHMENT_MB} MB each."
    )
    note = forms.CharField(label="Note (optional)", max_length=300, required=False)


@require_safe
def audit_list(request: HttpRequest) -> HttpResponse:
    page = page_of(request, Audit.objects.select_related("account"))
    return render(request, "portal/reports/audits.html", {"page": page})


def audit_detail(request: HttpRequest, pk: int) -> HttpResponse:
    audit = get_object_or_404(Audit, pk=pk)
    account, form = audit.account, RecordsForm()
    if request.method == "POST":
        require_role(request, account.carrier_id, Role.BILLING)
        form = RecordsForm(request.POST, request.FILES)
    if form.is_valid():
        with refusals_shown_on(form):
            add_records(
                audit,
                uploads=form.cleaned_data["uploads"],
                received_on=account.issuer.today(),
                uploaded_by_id=request.user.pk,
                note=form.cleaned_data["note"],
            )
            confirm_change(
                request,
                f"Records are on file for the {audit}.",
                audit,
                message="Your records are on file.",
            )
            return redirect(audit)
    context = {
        "audit": audit,
        "form": form,
        "may_upload": has_role(request, account.carrier_id, Role.BILLING),
        "files": audit.files.select_related("file"),
        "results": audit.factors.select_related("end_office").order_by("id"),
        "charges": audit_charges(audit),
    }
    return render(request, "portal/reports/audit.html", context)


@require_safe
def audit_file(request: HttpRequest, pk: int) -> FileResponse:
    return download(subject_or_404(request, AuditFile, pk=pk).file)


urlpatterns = [
    path("reports/audits/", audit_list, name="audits"),
    path("reports/audits/<int:pk>/", audit_detail, name="audit"),
    path("reports/audits/files/<int:pk>/", audit_file, name="audit-file"),
]
