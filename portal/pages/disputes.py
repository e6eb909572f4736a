from collections.abc import Callable

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from billing.common.changes import state_change
from billing.common.forms import posted, refusals_shown_on
from billing.common.tenancy import carrier_scope
from billing.disputes.decisions import accept_credit, ask_for_review, withdraw
from billing.disputes.filing import bar_to_filing, file_dispute
from billing.disputes.limits import room_to_claim
from billing.disputes.models import Attachment, Dispute, State
from billing.disputes.next_steps import moves_for
from billing.disputes.spreadsheet import file_spreadsheet, template_response
from billing.disputes.terms import dispute_terms
from billing.disputes.thread import add_message, thread_of
from billing.files.store import download
from billing.invoices.models import Invoice
from portal.access.activity import confirm_change, subject_or_404
from portal.access.models import Role
from portal.access.roles import carrier_roles, has_role, require_role
from portal.pages import dispute_forms
from portal.pages.forms import AccountFilter
from portal.pages.paging import page_of


class DisputeFilter(AccountFilter):
    state = forms.ChoiceField(choices=(("", "Any"), *State.choices), required=False)
    claim = forms.CharField(label="Claim number", required=False)

    lookups = AccountFilter.lookups | {"state": "state", "claim": "claim__icontains"}


@require_safe
def dispute_list(request: HttpRequest) -> HttpResponse:
    form = DisputeFilter(request.GET)
    page = page_of(request, form.narrow(Dispute.objects.select_related("account", "invoice")))
    context = {"page": page, "form": form, "may_file": bool(_may_file_for(request))}
    return render(request, "portal/disputes/list.html", context)


def new_dispute(request: HttpRequest, number: str) -> HttpResponse:
    invoice = get_object_or_404(Invoice, number=number)
    account, today = invoice.account, invoice.issuer.today()
    require_role(request, account.carrier_id, Role.BILLING)
    terms = dispute_terms(account, invoice.bill_date)
    form = dispute_forms.DisputeForm(
        *posted(request),
        invoice=invoice,
        terms=terms,
        initial={"lines": request.GET.getlist("line")},
    )
    if form.is_valid():
        with refusals_shown_on(form):
            dispute = file_dispute(
                invoice, **form.cleaned_data, received_on=today, by_id=request.user.pk
            )
            confirm_change(
                request,
                f"{dispute} is filed.",
                dispute,
                message=f"Your claim is filed as {dispute.reference}.",
            )
            return redirect(dispute)
    context = {
        "invoice": invoice,
        "form": form,
        "terms": terms,
        "room": room_to_claim(account, invoice.bill_date),
        "bar": bar_to_filing(invoice, terms, on=today),
    }
    return render(request, "portal/disputes/new.html", context)


def spreadsheet(request: HttpRequest) -> HttpResponse:
    if not (carrier_ids := _may_file_for(request)):
        raise PermissionDenied("This needs the billing role.")
    form = dispute_forms.SpreadsheetForm(*posted(request))
    if form.is_valid():
        upload, evidence = form.cleaned_data["file"], form.cleaned_data["attachments"]
        with refusals_shown_on(form), carrier_scope(carrier_ids):
            filed = file_spreadsheet(
                upload.file, name=upload.name, attachments=evidence, by_id=request.user.pk
            )
            for dispute in filed:
                state_change(request, f"{dispute} is filed.", dispute)
            messages.success(request, f"Claims filed: {len(filed)}.")
            return redirect("disputes")
    return render(request, "portal/disputes/spreadsheet.html", {"form": form})


@require_safe
def spreadsheet_template(request: HttpRequest) -> HttpResponse:
    return template_response()


def dispute_detail(request: HttpRequest, pk: int) -> HttpResponse:
    dispute = get_object_or_404(Dispute, pk=pk)
    form = dispute_forms.MessageForm(*posted(request))
    if form.is_bound and _took_step(request, dispute, form, add_message, "Your message is sent."):
        return redirect(dispute)
    context = {
        "dispute": dispute,
        "lines": list(dispute.lines.all()),
        "events": thread_of(dispute),
        "moves": moves_for(dispute),
        "may_act": has_role(request, dispute.account.carrier_id, Role.BILLING),
        "form": form,
    }
    return render(request, "portal/disputes/detail.html", context)


def withdrawal(request: HttpRequest, pk: int) -> HttpResponse:
    form = dispute_forms.WithdrawalForm(*posted(request))
    return _step_page(request, pk, "withdraw", form, withdraw, "Your claim is withdrawn.")


def review(request: HttpRequest, pk: int) -> HttpResponse:
    form = dispute_forms.ReviewForm(*posted(request))
    return _step_page(request, pk, "review", form, ask_for_review, "Your claim is under review.")


def acceptance(request: HttpRequest, pk: int) -> HttpResponse:
    form = forms.Form(*posted(request))
    return _step_page(request, pk, "accept", form, accept_credit, "You have accepted the credit.")


@require_safe
def attachment(request: HttpRequest, pk: int) -> FileResponse:
    return download(subject_or_404(request, Attachment, pk=pk).file)


def _step_page(
    request: HttpRequest,
    pk: int,
    page: str,
    form: forms.Form,
    step: Callable[..., object],
    done: str,
) -> HttpResponse:
    dispute = get_object_or_404(Dispute, pk=pk)
    if _took_step(request, dispute, form, step, done):
        return redirect(dispute)
    context = {"dispute": dispute, "form": form, "moves": moves_for(dispute)}
    return render(request, f"portal/disputes/{page}.html", context)


def _took_step(
    request: HttpRequest, dispute: Dispute, form: forms.Form, step: Callable[..., object], done: str
) -> bool:
    require_role(request, dispute.account.carrier_id, Role.BILLING)
    if form.is_valid():
        with refusals_shown_on(form):
            today = dispute.account.issuer.today()
            step(dispute, **form.cleaned_data, on=today, from_staff=False, by_id=request.user.pk)
            confirm_change(request, f"{dispute}: {done}", dispute, message=done)
            return True
    return False


def _may_file_for(request: HttpRequest) -> list[int]:
    return [id_ for id_ in carrier_roles(request) if has_role(request, id_, Role.BILLING)]


urlpatterns = [
    path("disputes/", dispute_list, name="disputes"),
    path("disputes/spreadsheet/", spreadsheet, name="dispute-spreadsheet"),
    path("disputes/claims.csv", spreadsheet_template, name="dispute-template"),
    path("disputes/files/<int:pk>/", attachment, name="dispute-file"),
    path("disputes/<int:pk>/", dispute_detail, name="dispute"),
    path("disputes/<int:pk>/withdraw/", withdrawal, name="dispute-withdraw"),
    path("disputes/<int:pk>/review/", review, name="dispute-review"),
    path("disputes/<int:pk>/accept/", acceptance, name="dispute-accept"),
    path("invoices/<slug:number>/dispute/", new_dispute, name="dispute-new"),
]
