from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from billing.common.changes import state_change
from portal.access.activity import confirm_change
from portal.access.models import User
from portal.access.roles import administered_carrier
from portal.access.tokens import issue_token, revoke_token
from portal.pages.people import RoleForm


class TokenForm(RoleForm):
    field_order = ("name", "role", "days")
    name = forms.CharField(max_length=100, help_text="What will use it, such as your audit tool.")
    days = forms.TypedChoiceField(
        label="Expires",
        choices=[(30, "In 30 days"), (90, "In 90 days"), (365, "In a year"), ("", "Never")],
        coerce=int,
        empty_value=None,
        initial=365,
        required=False,
    )


def tokens(request: HttpRequest, acna: str) -> HttpResponse:
    carrier = administered_carrier(request, acna)
    form, secret = TokenForm(request.POST or None), None
    if form.is_valid():
        assert isinstance(request.user, User)
        token, secret = issue_token(carrier, **form.cleaned_data, by=request.user)
        state_change(request, f"The token {token} is made, with the {token.role} role.", token)
        # No redirect: a message would put the secret in a cookie or the session table.
        form = TokenForm()
    context = {"carrier": carrier, "tokens": carrier.api_tokens.select_related("user")}
    return render(request, "portal/api/tokens.html", {**context, "form": form, "secret": secret})


@require_POST
def revoke(request: HttpRequest, acna: str, pk: int) -> HttpResponse:
    token = get_object_or_404(administered_carrier(request, acna).api_tokens, pk=pk)
    revoke_token(token)
    confirm_change(request, f"The token {token} is revoked.", token)
    return redirect("tokens", acna)


urlpatterns = [
    path("settings/<slug:acna>/tokens/", tokens, name="tokens"),
    path("settings/<slug:acna>/tokens/<int:pk>/revoke/", revoke, name="token-revoke"),
]
