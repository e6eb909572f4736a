from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.http import content_disposition_header

from billing.accounts.tariff_moves import accounts_ever_under, move_accounts
from billing.accounts.unused_terms import unused_terms
from billing.bill_run.repricing_admin import AsksBeforeRepricing
from billing.bill_run.tariff_preview import preview_revision
from billing.common.admin import ReadOnlyAdmin, admin_step
from billing.common.forms import SeenForm
from billing.tables.writing import csv_response
from billing.tariff_office import revisions
from billing.tariff_office.back_billing import standing_barred_charges
from billing.tariff_office.forms import (
    CopyForm,
    DayForm,
    MoveForm,
    RateForm,
    RatesForm,
    TextForm,
    UploadForm,
)
from billing.tariff_office.models import BarredCharge, TariffRevision
from billing.tariff_office.rate_rows import RATE_COLUMNS, rate_rows, with_rate, with_rates
from tariffs.comparing import differences
from tariffs.idle_rates import idle_rates
from tariffs.models import Tariff, TariffVersion
from tariffs.parsing import parse_tariff
from tariffs.sheets import tariff_sheet

_Shown = TypeVar("_Shown", bound=Tariff | TariffVersion | TariffRevision)
_Revised = TypeVar("_Revised", bound=Tariff | TariffRevision)

# Each account is drafted twice for a preview, so for more than this it waits to be asked for.
_MOST_ACCOUNTS_PREVIEWED_UNASKED = 20


def _staff(request: HttpRequest) -> revisions.Staff:
    return request.user if request.user.is_authenticated else None


class _TariffPages(ReadOnlyAdmin[_Shown]):
    """Shows a tariff's text as a rate sheet, and offers it as YAML and as a spreadsheet."""

    def text_of(self, record: _Shown) -> str:
        return record.current_version().text if isinstance(record, Tariff) else record.text

    def more_context(self, request: HttpRequest, record: _Shown) -> dict[str, Any]:
        raise NotImplementedError

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        record, form = context["original"], DayForm(request.GET)
        document = parse_tariff(self.text_of(record), file=str(record))
        last_day = min(timezone.localdate(), document.in_force.through or timezone.localdate())
        day = (form.is_valid() and form.cleaned_data["on"]) or max(
            last_day, document.in_force.starts_on
        )
        context |= {
            "title": str(record),
            "subtitle": None,
            "sheet": tariff_sheet(document, day),
            "day_form": form if form.errors else DayForm(initial={"on": day}),
            **self.more_context(request, record),
        }
        return super().render_change_form(request, context, *args, **kwargs)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.download)
        own = [
            path(f"<int:pk>/{kind}/", view, {"kind": kind}, name=self._route(kind))
            for kind in ("yaml", "rates")
        ]
        return own + super().get_urls()

    def download(self, request: HttpRequest, pk: int, kind: str) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        text = self.text_of(get_object_or_404(self.get_queryset(request), pk=pk))
        document = parse_tariff(text, file="tariff")
        if kind == "rates":
            return csv_response(f"{document.code}-rates.csv", RATE_COLUMNS, rate_rows(document))
        name = str(content_disposition_header(True, f"{document.code}.yaml"))
        return HttpResponse(
            text, "application/yaml; charset=utf-8", headers={"Content-Disposition": name}
        )


class _RevisingPages(_TariffPages[_Revised]):
    """From a tariff or from its revision, a change goes to the revision."""

    def step_form(self, name: str, request: HttpRequest, record: _Revised | None) -> forms.BaseForm:
        form = super().step_form(name, request, record)
        if record and isinstance(form, SeenForm | RateForm):
            text = revisions.working_text(record.code)
            form.initial = {"text": text, "seen": revisions.digest(text)}
            if isinstance(form, RateForm):
                form.offer_elements_of(parse_tariff(text, file=record.code))
        return form

    @admin_step("Add a rate", form=RateForm)
    def add_rate(self, request: HttpRequest, record: _Revised, values: Any) -> HttpResponse:
        return self._revise(request, record, partial(with_rate, row=values))

    @admin_step("Upload rates", form=RatesForm, about="Every row is taken, or none is.")
    def upload_rates(self, request: HttpRequest, record: _Revised, values: Any) -> HttpResponse:
        upload = values["file"]
        return self._revise(request, record, partial(with_rates, source=upload, name=upload.name))

    @admin_step("Edit the text", form=TextForm, about="For terms, rules and anything else.")
    def edit_text(self, request: HttpRequest, record: _Revised, values: Any) -> HttpResponse:
        edit = partial(revisions.in_place_of, seen=values["seen"], new_text=values["text"])
        return self._revise(request, record, edit)

    def _revise(
        self, request: HttpRequest, record: _Revised, edit: Callable[[str], str]
    ) -> HttpResponse:
        revision = revisions.revise_tariff(record.code, edit=edit, by=_staff(request))
        return self._show(request, revision)

    def _show(self, request: HttpRequest, revision: TariffRevision) -> HttpResponse:
        self.message_user(request, "Checked and saved. No bill uses it until it is published.")
        return redirect("admin:tariff_office_tariffrevision_change", revision.pk)


@admin.register(Tariff)
class TariffAdmin(_RevisingPages[Tariff], AsksBeforeRepricing[Tariff]):
    list_display = ("code", "title", "jurisdiction")
    search_fields = ("code", "title")
    change_form_template = "admin/tariff_office/tariff.html"

    def more_context(self, request: HttpRequest, record: Tariff) -> dict[str, Any]:
        return {
            "revision": TariffRevision.objects.filter(code=record.code).first(),
            "versions": record.versions.select_related("published_by").defer("text").reverse(),
        }

    @admin_step("Upload a tariff", form=UploadForm, on_list=True, permission="add")
    def upload(self, request: HttpRequest, _: None, values: Any) -> HttpResponse:
        return self._show(request, revisions.upload_tariff(**values["file"], by=_staff(request)))

    @admin_step("Copy", form=CopyForm, permission="add", about="Begins a tariff of your own.")
    def copy(self, request: HttpRequest, tariff: Tariff, values: Any) -> HttpResponse:
        return self._show(request, revisions.copy_tariff(tariff, **values, by=_staff(request)))

    @admin_step(
        "Move accounts",
        form=MoveForm,
        about="Every open account under this tariff passes to its successor on the date.",
    )
    def move_accounts(self, request: HttpRequest, tariff: Tariff, values: Any) -> str:
        moved = move_accounts(tariff=tariff, **values)
        return f"Accounts moved to {values['successor'].code}: {len(moved)}."


@admin.register(TariffVersion)
class TariffVersionAdmin(_TariffPages[TariffVersion]):
    list_display = ("__str__", "published_at", "published_by", "shipped")
    list_select_related = ("tariff", "published_by")
    list_filter = ("tariff",)
    ordering = ("-published_at",)
    change_form_template = "admin/tariff_office/version.html"

    def more_context(self, request: HttpRequest, record: TariffVersion) -> dict[str, Any]:
        before = record.tariff.versions.filter(number__lt=record.number).last()
        found = differences(before.document, record.document) if before else []
        return {"before": before, "differences": found}


@admin.register(TariffRevision)
class TariffRevisionAdmin(_RevisingPages[TariffRevision]):
    list_display = ("code", "based_on", "changed_at", "changed_by")
    list_select_related = ("based_on__tariff", "changed_by")
    change_form_template = "admin/tariff_office/revision.html"

    def more_context(self, request: HttpRequest, record: TariffRevision) -> dict[str, Any]:
        tariff = Tariff.objects.filter(code=record.code).first()
        accounts = list(accounts_ever_under(tariff)) if tariff else []
        priced = len(accounts) <= _MOST_ACCOUNTS_PREVIEWED_UNASKED or "effects" in request.GET
        preview = preview_revision(record, accounts if priced else [], today=timezone.localdate())
        return {
            "preview": preview,
            "differences": preview.differences,
            "unused_terms": unused_terms(accounts, revised=record.document),
            "idle_rates": idle_rates(record.text, file=record.code),
            "accounts_not_previewed": 0 if priced else len(accounts),
            "overtaken_by": revisions.overtaken_by(record),
            "seen": revisions.digest(record.text),
        }

    # Its button is beside the preview, and carries the digest of the text that was previewed.
    @admin_step("Publish", form=SeenForm, when=lambda revision: False)
    def publish(self, request: HttpRequest, revision: TariffRevision, values: Any) -> HttpResponse:
        version = revisions.publish_revision(revision, seen=values["seen"], by=_staff(request))
        tariffs = self.admin_site.get_model_admin(Tariff)
        tariffs.log_change(request, version.tariff, f"Published version {version.number}.")
        self.message_user(request, f"Published {version}.")
        return redirect("admin:tariffs_tariff_change", version.tariff_id)

    @admin_step("Discard", permission="delete", about="The published tariff stays as it is.")
    def discard(self, request: HttpRequest, revision: TariffRevision, values: Any) -> HttpResponse:
        revision.delete()
        self.message_user(request, f"{revision} is discarded.")
        return redirect("admin:tariffs_tariff_changelist")


@admin.register(BarredCharge)
class BarredChargeAdmin(ReadOnlyAdmin[BarredCharge]):
    list_display = ("rating", "amount", "citation")
    list_select_related = ("rating__account",)
    search_fields = ("account__ban",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[BarredCharge]:
        return standing_barred_charges()
