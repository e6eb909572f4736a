"""What the admin pages for money have in common."""

from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any, ClassVar, TypeVar

from django import forms
from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern, path, reverse

from billing.accounts.date_order import company_date_order
from billing.accounts.forms import AccountField
from billing.common.admin import ReadOnlyAdmin
from billing.common.forms import DayField
from billing.common.validation import Change
from billing.tables.layouts import Layout, Row
from billing.tables.rows import apply_rows

_M = TypeVar("_M", bound=Model)


class AmountField(forms.DecimalField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"min_value": Decimal(0), **options}, max_digits=11, decimal_places=2)


class SeparateMatterField(forms.BooleanField):
    def __init__(self) -> None:
        super().__init__(
            required=False,
            help_text="The carrier gets this credit as well as any correction of the same "
            "charges. Otherwise it gets the greater of the two.",
        )


class AccountForm(forms.Form):
    account = AccountField()


class ReversalForm(forms.Form):
    on = DayField(label="Date")
    reason = forms.CharField(max_length=200, help_text="The carrier sees it on its statement.")


class UploadForm(forms.Form):
    file = forms.FileField(help_text="CSV or Excel. If any row is wrong, nothing is loaded.")


def load_upload(
    request: HttpRequest,
    values: dict[str, Any],
    layout: Layout,
    load: Callable[[Row, int | None], Change],
) -> str:
    upload = values["file"]
    changes = apply_rows(
        upload.file,
        name=upload.name,
        layout=layout,
        apply=lambda row: load(row, request.user.pk),
        usual_order=company_date_order(),
    )
    counts = ", ".join(f"{count} {change}" for change, count in Counter(changes).items())
    return f"{upload.name}: {counts or 'no rows'}."


def columns_of(layout: Layout) -> str:
    return f"Columns: {', '.join(layout.required)}. Optional: {', '.join(layout.optional)}."


class BooksAdmin(ReadOnlyAdmin[_M]):
    """A step's form takes its account from `?account=`.

    Each of `lists` is a page: a method that returns the context of `admin/money/<name>.html`.
    """

    search_fields: ClassVar[tuple[str, ...]] = ("account__ban", "account__carrier__name")
    view_on_site = False
    lists: ClassVar[tuple[tuple[str, str], ...]] = ()

    def step_form(self, name: str, request: HttpRequest, record: _M | None) -> forms.BaseForm:
        form = super().step_form(name, request, record)
        if "account" in form.fields:
            form.fields["account"].initial = request.GET.get("account")
        return form

    def get_urls(self) -> list[URLPattern]:
        own = [
            path(
                f"{name.replace('_', '-')}/",
                self.admin_site.admin_view(partial(self._show_list, name, title)),
                name=self._route(name),
            )
            for name, title in self.lists
        ]
        return own + super().get_urls()

    def _buttons(self, request: HttpRequest, record: _M | None) -> list[tuple[str, str]]:
        links = [(title, reverse(f"admin:{self._route(name)}")) for name, title in self.lists]
        return ([] if record else links) + super()._buttons(request, record)

    def _show_list(self, name: str, title: str, request: HttpRequest) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        context = {**self.admin_site.each_context(request), "title": title, "opts": self.opts}
        return render(request, f"admin/money/{name}.html", context | getattr(self, name)(request))
