from typing import Any

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from billing.accounts.models import Carrier
from billing.common.admin import ReadOnlyAdmin, StepsAdmin, admin_step
from billing.common.changes import state_change
from portal.access.models import (
    Activity,
    ApiToken,
    Invitation,
    Membership,
    MfaRequirement,
    Role,
    User,
)
from portal.access.people import change_role, check_may_step_down, invite, remove_member
from portal.access.tokens import LONGEST_LIFE_DAYS, issue_staff_token, revoke_token
from tariffs.errors import Refusal

# These pages would show authenticator secrets, and addresses that are not used.
admin.site.unregister([Authenticator, EmailAddress])


class MembershipFormSet(forms.BaseInlineFormSet[Membership, User, Any]):
    """Changes and removes a person's roles through the use cases that the portal calls."""

    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        if form.instance.pk:
            form.fields["carrier"].disabled = True

    def clean(self) -> None:
        super().clean()
        for form in self.initial_forms:
            values = form.cleaned_data
            if values.get("DELETE") or values.get("role") != Role.ADMINISTRATOR:
                try:
                    check_may_step_down(form.instance)
                except Refusal as refusal:
                    raise forms.ValidationError(str(refusal)) from None

    def save_existing(self, form: Any, obj: Membership, commit: bool = True) -> Membership:
        change_role(obj, role=Role(obj.role))
        return obj

    def delete_existing(self, obj: Membership, commit: bool = True) -> None:
        remove_member(obj)


class MembershipInline(admin.TabularInline[Membership, User]):
    model = Membership
    formset = MembershipFormSet
    extra = 0
    autocomplete_fields = ("carrier",)


@admin.register(User)
class UserAdmin(StepsAdmin[User], auth_admin.UserAdmin[User]):
    inlines = (MembershipInline,)

    @admin_step(
        "Reset authenticator",
        when=lambda user: user.authenticator_set.exists(),
        about="For someone who has lost the app and its recovery codes. Be sure who is asking.",
    )
    def reset_mfa(self, request: HttpRequest, user: User, values: dict[str, Any]) -> str:
        Authenticator.objects.filter(user=user).delete()
        return f"{user} can sign in with a password alone, and set up an app again."


class InviteForm(forms.Form):
    carrier = forms.ModelChoiceField(Carrier._base_manager.all())
    email = forms.EmailField(max_length=150)
    role = forms.TypedChoiceField(choices=Role.choices, coerce=Role, initial=Role.ADMINISTRATOR)


@admin.register(Invitation)
class InvitationAdmin(ReadOnlyAdmin[Invitation]):
    list_display = ("email", "carrier", "role", "invited_at", "sent_at")

    @admin_step("Invite a carrier's person", form=InviteForm, on_list=True, permission="add")
    def invite(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        assert isinstance(request.user, User)
        return f"{invite(**values, by=request.user).email} is invited."


class StaffTokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="What will use it.")
    days = forms.IntegerField(
        label="Days until it expires", min_value=1, max_value=LONGEST_LIFE_DAYS, required=False
    )


@admin.register(ApiToken)
class ApiTokenAdmin(ReadOnlyAdmin[ApiToken]):
    list_display = ("name", "hint", "user", "carrier", "role", "last_used_at", "revoked_at")
    list_select_related = ("user", "carrier")
    search_fields = ("name", "hint", "user__email", "carrier__acna")

    @admin_step(
        "Make a staff token",
        form=StaffTokenForm,
        on_list=True,
        permission="add",
        about="It acts for you, with your permissions, on the API's staff routes only.",
    )
    def make(self, request: HttpRequest, _: None, values: dict[str, Any]) -> HttpResponse:
        assert isinstance(request.user, User)
        token, secret = issue_staff_token(by=request.user, **values)
        state_change(request, f"The staff token {token} is made.", token)
        context = {"title": f"Token {token.name}", "secret": secret}
        return render(request, "admin/token.html", self.admin_site.each_context(request) | context)

    @admin_step("Revoke", when=lambda token: token.is_live)
    def revoke(self, request: HttpRequest, token: ApiToken, values: dict[str, Any]) -> str:
        revoke_token(token)
        return f"The token {token} is revoked."


@admin.register(MfaRequirement)
class MfaRequirementAdmin(admin.ModelAdmin[MfaRequirement]):
    list_display = ("covers", "carrier")
    autocomplete_fields = ("carrier",)


@admin.register(Activity)
class ActivityAdmin(ReadOnlyAdmin[Activity]):
    list_display = ("at", "who", "carrier", "kind", "what", "record_acna", "address")
    list_select_related = ("carrier",)
    list_filter = ("kind",)
    search_fields = ("who", "what", "path", "=record_acna")
