from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from billing.accounts.models import Account
from billing.common.forms import refusals_shown_on
from billing.notices.contacts import set_contacts
from billing.notices.models import Notice
from portal.access.activity import confirm_change
from portal.access.models import Role
from portal.access.roles import require_role
from portal.pages.paging import page_of


class ContactsForm(forms.Form):
    email = forms.EmailField(
        label="Billing contact", help_text="Gets word of invoices, past-due reminders and refunds."
    )
    notice_email = forms.EmailField(
        label="Notice contact",
        required=False,
        help_text="Gets every other notice. Leave it blank to send those to the billing contact.",
    )


@require_safe
def notice_list(request: HttpRequest) -> HttpResponse:
    notices = Notice.objects.select_related("account").defer("body")
    return render(request, "portal/notices/list.html", {"page": page_of(request, notices)})


@require_safe
def notice_detail(request: HttpRequest, pk: int) -> HttpResponse:
    notice = get_object_or_404(Notice, pk=pk)
    return render(request, "portal/notices/detail.html", {"notice": notice})


def contacts(request: HttpRequest, ban: str) -> HttpResponse:
    account = get_object_or_404(Account, ban=ban)
    require_role(request, account.carrier_id, Role.ADMINISTRATOR)
    initial = {"email": account.email, "notice_email": account.notice_email}
    form = ContactsForm(request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_shown_on(form):
            set_contacts(account, **form.cleaned_data)
            confirm_change(request, f"The contacts for {account} are saved.", account)
            return redirect("settings")
    return render(request, "portal/notices/contacts.html", {"account": account, "form": form})


urlpatterns = [
    path("notices/", notice_list, name="notices"),
    path("notices/<int:pk>/", notice_detail, name="notice"),
    path("accounts/<slug:ban>/contacts/", contacts, name="contacts"),
]
