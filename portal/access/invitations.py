"""The page behind an invitation's link."""

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from billing.common.forms import refusals_shown_on
from portal.access.activity import confirm_change, name_actor
from portal.access.models import User
from portal.access.people import accept_invitation, find_invitation, invited_user


@login_not_required
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    found = find_invitation(token)
    if found is None:
        return render(request, "portal/people/invitation_gone.html", status=404)
    user = invited_user(found)
    if user and not request.user.is_authenticated:
        return redirect_to_login(request.path)
    if user and user != request.user:
        raise PermissionDenied(f"This invitation is for {found.email}. Sign in with that address.")

    typed = request.POST if request.method == "POST" else None
    form = forms.Form(typed) if user else SetPasswordForm(User(email=found.email), typed)
    if form.is_valid():
        with refusals_shown_on(form):
            accept_invitation(found, new_password=form.cleaned_data.get("new_password1"))
            name_actor(request, found.email)
            confirm_change(
                request, f"{found.email} has joined {found.carrier.name}.", found.carrier
            )
            return redirect("home")
    return render(request, "portal/people/invitation.html", {"invitation": found, "form": form})
