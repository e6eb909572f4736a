"""Settings: one's own sign-in, and for administrators a carrier's people and audit trail."""

from typing import ClassVar

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from billing.accounts.models import Carrier
from billing.common.forms import refusals_shown_on
from portal.access.activity import confirm_change
from portal.access.models import Activity, Role, User
from portal.access.people import change_role, delete_invitation, invite, remove_member
from portal.access.roles import administered_carrier, carrier_roles
from portal.pages.forms import ListFilter
from portal.pages.paging import page_of


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(
        choices=Role.choices,
        coerce=Role,
        help_text="A viewer reads and downloads. Billing also files reports, disputes and orders. "
        "An administrator also manages people, contacts and API tokens.",
    )


class InvitationForm(RoleForm):
    field_order = ("email", "role")
    email = forms.EmailField(label="Email address", max_length=150)


class ActivityFilter(ListFilter):
    who = forms.CharField(required=False)
    kind = forms.ChoiceField(
        label="Did", required=False, choices=[("", "Anything"), *Activity.Kind.choices]
    )
    what = forms.CharField(required=False)

    lookups: ClassVar = {"who": "who__icontains", "kind": "kind", "what": "what__icontains"}


@require_safe
def settings(request: HttpRequest) -> HttpResponse:
    roles = carrier_roles(request)
    carriers = [(c, roles[c.pk]) for c in Carrier.objects.prefetch_related("accounts")]
    return render(request, "portal/people/settings.html", {"carriers": carriers})


def people(request: HttpRequest, acna: str) -> HttpResponse:
    carrier = administered_carrier(request, acna)
    form = InvitationForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            assert isinstance(request.user, User)
            sent = invite(carrier, **form.cleaned_data, by=request.user)
            confirm_change(request, f"{sent.email} is invited, with the {sent.role} role.", sent)
            return redirect("people", acna)
    context = {"carrier": carrier, "members": carrier.memberships.select_related("user")}
    return render(request, "portal/people/list.html", {**context, "form": form})


def member(request: HttpRequest, acna: str, pk: int) -> HttpResponse:
    membership = get_object_or_404(administered_carrier(request, acna).memberships, pk=pk)
    form = RoleForm(request.POST or None, initial={"role": membership.role})
    if form.is_valid():
        with refusals_shown_on(form):
            if "remove" in request.POST:
                remove_member(membership)
                confirm_change(request, f"{membership.user} is removed.", membership)
            else:
                change_role(membership, role=form.cleaned_data["role"])
                confirm_change(
                    request, f"{membership.user} has the {membership.role} role.", membership
                )
            is_self = membership.user == request.user
            return redirect("settings") if is_self else redirect("people", acna)
    return render(request, "portal/people/member.html", {"member": membership, "form": form})


@require_POST
def withdraw_invitation(request: HttpRequest, acna: str, pk: int) -> HttpResponse:
    invitation = get_object_or_404(administered_carrier(request, acna).invitations, pk=pk)
    delete_invitation(invitation)
    confirm_change(request, f"The invitation to {invitation.email} is withdrawn.", invitation)
    return redirect("people", acna)


@require_safe
def activity(request: HttpRequest, acna: str) -> HttpResponse:
    carrier = administered_carrier(request, acna)
    form = ActivityFilter(request.GET)
    page = page_of(request, form.narrow(Activity.objects.filter(carrier=carrier)))
    context = {"carrier": carrier, "page": page, "form": form}
    return render(request, "portal/people/activity.html", context)


urlpatterns = [
    path("settings/", settings, name="settings"),
    path("settings/<slug:acna>/people/", people, name="people"),
    path("settings/<slug:acna>/people/<int:pk>/", member, name="member"),
    path(
        "settings/<slug:acna>/invitations/<int:pk>/withdraw/",
        withdraw_invitation,
        name="invitation-withdraw",
    ),
    path("settings/<slug:acna>/activity/", activity, name="activity"),
]
