"""Bases for admin pages.

Records that only a use case may write are read-only, and offer their use cases as buttons:

    @admin_step("Mark returned", form=ReturnForm, when=lambda payment: not payment.returned)
    def mark_returned(self, request, payment, values) -> str:

The method calls the use case and returns a message, or a response of its own. With `on_list=True`
the button is on the list page, and the method gets None for the record.

A step that ends without a refusal goes in the audit trail, with its label, message and record. On
the list page the record is the form's account or carrier. To say otherwise, the method calls
`state_change` or `state_no_change`. A step that needs only the view permission changes nothing.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from functools import partial
from inspect import getmembers_static
from typing import Any, TypeVar

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path, reverse

from billing.common.changes import has_stated, state_change
from billing.common.forms import posted, refusals_shown_on

_M = TypeVar("_M", bound=Model)
_Parent = TypeVar("_Parent", bound=Model)
_Method = TypeVar("_Method", bound=Callable[..., str | HttpResponseBase])


@dataclass(frozen=True, kw_only=True)
class _Step:
    label: str
    form: type[forms.BaseForm]
    on_list: bool
    permission: str
    when: Callable[[Any], bool]
    about: str


def admin_step(
    label: str,
    *,
    form: type[forms.BaseForm] = forms.Form,
    on_list: bool = False,
    permission: str = "change",
    when: Callable[[Any], bool] = lambda record: True,
    about: str = "",
) -> Callable[[_Method], _Method]:
    """`permission` is an action on the admin's own model: view, add, change or delete."""

    def mark(method: _Method) -> _Method:
        vars(method)["step"] = _Step(
            label=label, form=form, on_list=on_list, permission=permission, when=when, about=about
        )
        return method

    return mark


class StepsAdmin(admin.ModelAdmin[_M]):
    change_form_template = "admin/steps/change_form.html"
    change_list_template = "admin/steps/change_list.html"

    def step_form(self, name: str, request: HttpRequest, record: _M | None) -> forms.BaseForm:
        """Override to give a step's form its initial values or choices."""
        return self._steps()[name].form(*posted(request))

    def get_urls(self) -> list[URLPattern]:
        own = [
            path(
                ("" if step.on_list else "<int:pk>/") + name.replace("_", "-") + "/",
                self.admin_site.admin_view(partial(self._take_step, name)),
                name=self._route(name),
            )
            for name, step in self._steps().items()
        ]
        return own + super().get_urls()

    def changelist_view(
        self, request: HttpRequest, extra_context: dict[str, Any] | None = None
    ) -> HttpResponse:
        steps = self._buttons(request, None)
        return super().changelist_view(request, {"steps": steps, **(extra_context or {})})

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if record := context.get("original"):
            context["steps"] = self._buttons(request, record)
        return super().render_change_form(request, context, *args, **kwargs)

    def _steps(self) -> dict[str, _Step]:
        members = getmembers_static(type(self), lambda m: isinstance(getattr(m, "step", 0), _Step))
        members.sort(key=lambda member: member[1].__code__.co_firstlineno)
        return {name: method.step for name, method in members}

    def _route(self, name: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{name}"

    def _may(self, request: HttpRequest, step: _Step) -> bool:
        opts = self.opts
        return request.user.has_perm(f"{opts.app_label}.{step.permission}_{opts.model_name}")

    def _buttons(self, request: HttpRequest, record: _M | None) -> list[tuple[str, str]]:
        return [
            (step.label, reverse(f"admin:{self._route(name)}", args=[record.pk] if record else []))
            for name, step in self._steps().items()
            if step.on_list == (record is None) and self._may(request, step) and step.when(record)
        ]

    def _take_step(
        self, name: str, request: HttpRequest, pk: int | None = None
    ) -> HttpResponseBase:
        step = self._steps()[name]
        if not self._may(request, step):
            raise PermissionDenied
        record = None if pk is None else get_object_or_404(self.get_queryset(request), pk=pk)
        back = reverse(
            f"admin:{self._route('change' if record else 'changelist')}",
            args=[record.pk] if record else [],
        )
        form = self.step_form(name, request, record)
        if form.is_valid():
            with refusals_shown_on(form), transaction.atomic():
                values = form.cleaned_data
                # A copy, because a record loses its id when it is deleted.
                subject = copy(record) or values.get("account") or values.get("carrier")
                outcome: str | HttpResponseBase = getattr(self, name)(request, record, values)
                self._state_step(request, step, subject, outcome)
                if not isinstance(outcome, str):
                    return outcome
                if record:
                    self.log_change(request, record, f"{step.label}: {outcome}")
                self.message_user(request, outcome)
                return redirect(back)
        context: dict[str, Any] = {
            "title": step.label,
            "subtitle": record,
            "step": step,
            "opts": self.opts,
        }
        context |= {**self.admin_site.each_context(request), "form": form, "back": back}
        return render(request, "admin/steps/form.html", context)

    def _state_step(self, request: HttpRequest, step: _Step, subject: object, said: object) -> None:
        if step.permission != "view" and not has_stated(request):
            record = subject if isinstance(subject, Model) else self.model
            about = said if isinstance(said, str) else subject
            state_change(request, f"{step.label}: {about}" if about else step.label, record)


class _ReadOnly:
    def has_add_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False


class ReadOnlyAdmin(_ReadOnly, StepsAdmin[_M]):
    """For records that only a use case may write."""


class ReadOnlyInline(_ReadOnly, admin.TabularInline[_M, _Parent]):
    extra = 0
