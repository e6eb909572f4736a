"""Admin pages that show the dollars, and ask, before an edit reprices billed periods.

The edit is made as usual, in a transaction. If it reprices anything that staff have not yet seen,
it is rolled back, and a page asks the question and posts the same edit again with the answer.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from hashlib import sha256
from typing import Any, TypeVar

from django import forms
from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from simple_history.admin import SimpleHistoryAdmin

from billing.bill_run.price_settings import can_be_dated, change_from
from billing.bill_run.repricing import Repricing, watch_prices
from billing.common.admin import StepsAdmin
from billing.common.forms import DayField
from tariffs.errors import Refusal
from tariffs.money import dollars

_M = TypeVar("_M", bound=Model)
_Response = TypeVar("_Response", bound=HttpResponseBase)
_DATED, _CORRECTION = "dated", "correction"


class AnswerForm(forms.Form):
    prefix = "repricing"

    how = forms.ChoiceField(
        choices=((_DATED, "A change from a date"), (_CORRECTION, "A correction of the past")),
        error_messages={"required": "Choose one."},
    )
    day = DayField(label="First day of the change", required=False)
    seen = forms.CharField()

    def clean_day(self) -> date | None:
        if self.cleaned_data.get("how") != _DATED:
            return None
        day: date | None = self.cleaned_data["day"]
        if day is None:
            raise forms.ValidationError("Give the first day of the change.")
        return day


@dataclass
class _Attempt:
    """One run of a view, which may yet be rolled back."""

    # None saves the edit as it was entered.
    day: date | None = None
    can_be_dated: bool = False
    repricing: Repricing = field(default_factory=Repricing)
    messages: list[Callable[[], None]] = field(default_factory=list)

    @property
    def digest(self) -> str:
        return sha256(f"{self.day}\n{self.repricing}".encode()).hexdigest()


class AsksBeforeRepricing(StepsAdmin[_M]):
    """Covers saves, deletes, actions and steps."""

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._asking(request, partial(super().changeform_view, request, *args, **kwargs))

    def changelist_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._asking(request, partial(super().changelist_view, request, *args, **kwargs))

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._asking(request, partial(super().delete_view, request, *args, **kwargs))

    def _take_step(
        self, name: str, request: HttpRequest, pk: int | None = None
    ) -> HttpResponseBase:
        return self._asking(request, partial(super()._take_step, name, request, pk))

    def save_model(self, request: HttpRequest, obj: _M, form: Any, change: bool) -> None:
        attempt = _attempt_of(request) or _Attempt()
        attempt.can_be_dated = can_be_dated(obj)
        if attempt.day:
            change_from(obj, attempt.day)
        else:
            super().save_model(request, obj, form, change)

    def message_user(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        """Holds a message back until the edit is known to stand."""
        send = partial(super().message_user, request, *args, **kwargs)
        if attempt := _attempt_of(request):
            attempt.messages.append(send)
        else:
            send()

    def _asking(
        self, request: HttpRequest, view: Callable[[], _Response]
    ) -> _Response | HttpResponse:
        if request.method != "POST":
            return view()
        answer = AnswerForm(request.POST if "repricing-seen" in request.POST else None)
        given = answer.cleaned_data if answer.is_valid() else {}
        attempt = _Attempt(day=given.get("day"))
        try:
            response = _run(request, view, attempt, seen=given.get("seen"))
        except Refusal as refusal:
            if attempt.day is None:
                raise
            answer.add_error("day", str(refusal))
            attempt = _Attempt()
            response = _run(request, view, attempt, seen=None)
        if response is None:
            return self._question(request, answer, attempt)
        for send in attempt.messages:
            send()
        if attempt.repricing:
            total = dollars(attempt.repricing.total)
            self.message_user(request, f"The next invoices will correct billed periods by {total}.")
        return response

    def _question(
        self, request: HttpRequest, answer: AnswerForm, attempt: _Attempt
    ) -> HttpResponse:
        edit = [
            (name, value)
            for name, values in request.POST.lists()
            if name != "csrfmiddlewaretoken" and not name.startswith(f"{answer.prefix}-")
            for value in values
        ]
        context = {
            **self.admin_site.each_context(request),
            "title": "This changes periods that are already billed",
            "opts": self.opts,
            "attempt": attempt,
            "answer": answer,
            "edit": edit,
            "uploads": list(request.FILES.items()),
        }
        return render(request, "admin/repricing.html", context)


class RepricingAdmin(AsksBeforeRepricing[_M], SimpleHistoryAdmin):
    """For a price setting. Going back to an earlier state of it is an edit too."""

    def history_form_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._asking(request, partial(super().history_form_view, request, *args, **kwargs))


def _attempt_of(request: HttpRequest) -> _Attempt | None:
    return vars(request).get("repricing_attempt")


def _run(
    request: HttpRequest, view: Callable[[], _Response], attempt: _Attempt, *, seen: str | None
) -> _Response | None:
    """Gives None, and saves nothing, if the dollars are not those that staff have seen."""
    vars(request)["repricing_attempt"] = attempt
    try:
        with watch_prices() as watch:
            response = view()
            attempt.repricing = watch.repricing()
            if attempt.repricing and attempt.digest != seen:
                transaction.set_rollback(True)
                return None
            return response
    finally:
        del vars(request)["repricing_attempt"]
