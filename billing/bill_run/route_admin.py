"""The admin pages in which a route's dates change, and its calls move with them."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from billing.accounts.checks import calls_will_move
from billing.accounts.forms import AccountField
from billing.accounts.models import Route
from billing.accounts.route_handover import hand_over
from billing.bill_run.repricing_admin import RepricingAdmin
from billing.bill_run.route_changes import CallsWouldMove, RouteChange, changing_routes
from billing.common.admin import admin_step
from billing.common.changes import state_no_change
from billing.common.forms import DayField
from tariffs.errors import Refusal

Values = dict[str, Any]
_TERMS: tuple[str, ...] = (
    "cic",
    "trunk_group",
    "state",
    "place_by",
    "routing",
    "third_party",
    "far_office",
    "billing_percent",
    "terminations",
    "ordered_elements",
)
_NOT_YET = "Nothing is saved yet, because this change moves calls that are already imported."


class HandOverForm(forms.Form):
    starts_on = DayField(label="First day", help_text="It may be before calls that are imported.")
    account = AccountField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update(forms.fields_for_model(Route, _TERMS))


class _NotSaved(Exception):
    """Carries a refusal past the repricing question, which would take it for its own."""

    def __init__(self, refusal: Refusal) -> None:
        self.refusal = refusal


class MovesCallsAdmin(RepricingAdmin[Route]):
    change_form_template = "admin/accounts/route.html"

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        with calls_will_move():
            try:
                return super().changeform_view(request, *args, **kwargs)
            except _NotSaved as stopped:
                # The form is shown again as it was typed, and `get_form` keeps it from saving.
                vars(request)["route_refusal"] = stopped.refusal
                return super().changeform_view(request, *args, **kwargs)

    def history_form_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            return super().history_form_view(request, *args, **kwargs)
        except _NotSaved:
            messages.error(request, "Those dates move imported calls. Enter them on the route.")
            return redirect("admin:accounts_route_changelist")

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, *args, **kwargs)
        refusal = vars(request).get("route_refusal")
        if refusal is None:
            return form

        class RefusedForm(form):
            effect = refusal.effect if isinstance(refusal, CallsWouldMove) else None

            def clean(self) -> None:
                raise forms.ValidationError(_NOT_YET if self.effect else str(refusal))

        return RefusedForm

    def save_model(self, request: HttpRequest, obj: Route, form: Any, change: bool) -> None:
        is_edited = False
        try:
            with self._moving_as_seen(request):
                super().save_model(request, obj, form, change)
                is_edited = True
        except Refusal as refusal:
            if is_edited:
                raise _NotSaved(refusal) from refusal
            raise

    def response_post_save_add(self, request: HttpRequest, obj: Route) -> HttpResponseRedirect:
        if "from_suspense" in request.GET:
            return HttpResponseRedirect(reverse("admin:usage_suspensegroup_unknown"))
        return super().response_post_save_add(request, obj)

    def step_form(self, name: str, request: HttpRequest, record: Route | None) -> forms.BaseForm:
        form = super().step_form(name, request, record)
        if record and isinstance(form, HandOverForm):
            form.initial = forms.model_to_dict(record, _TERMS)
            form.initial["account"] = record.account.ban
        if name == "load":
            form.fields["move_calls"] = forms.BooleanField(
                label="Move calls",
                required=False,
                help_text="For a change dated before calls that are imported. Load the file "
                "without this first, to see the dollars.",
            )
        return form

    @contextmanager
    def loading(self, request: HttpRequest, values: Values) -> Iterator[None]:
        advice = "To go ahead, choose the file again and check Move calls."
        with changing_routes(agrees=lambda _: values["move_calls"], advice=advice) as change:
            yield
        self._report(request, change)

    @admin_step(
        "Change from a date",
        form=HandOverForm,
        permission="add",
        about="Ends this route, and starts another in its place. If imported calls would move, you "
        "see the dollars first.",
    )
    def hand_over(
        self, request: HttpRequest, route: Route, values: Values
    ) -> str | HttpResponseBase:
        try:
            with self._moving_as_seen(request):
                new = hand_over(route, **values)
        except CallsWouldMove as question:
            state_no_change(request)
            context = {
                **self.admin_site.each_context(request),
                "title": "Change from a date",
                "subtitle": route,
                "opts": self.opts,
                "form": self.step_form("hand_over", request, route),
                "effect": question.effect,
                "back": reverse("admin:accounts_route_change", args=[route.pk]),
            }
            return render(request, "admin/accounts/hand_over.html", context)
        return f"This route has ended. From {new.starts_on}, account {new.account} has {new}."

    @contextmanager
    def _moving_as_seen(self, request: HttpRequest) -> Iterator[None]:
        seen = request.POST.get("seen_move")
        with changing_routes(agrees=lambda effect: effect.digest == seen) as change:
            yield
        self._report(request, change)

    def _report(self, request: HttpRequest, change: RouteChange) -> None:
        if change.effect:
            self.message_user(request, " ".join(["The calls are moved.", *change.effect.lines()]))
        for note in change.notes:
            self.message_user(request, note, messages.WARNING)
