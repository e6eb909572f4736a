from collections import Counter
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import Any, TypeVar

from django import forms
from django.contrib import admin, messages
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from simple_history.admin import SimpleHistoryAdmin

from billing.accounts import setup_files
from billing.accounts.date_order import company_date_order
from billing.accounts.logos import logo_uri, set_logo
from billing.accounts.models import (
    FEDERAL_THRESHOLDS,
    Account,
    Carrier,
    ClosedDay,
    ContractRate,
    Issuer,
    Office,
    Route,
    TariffMove,
    ZoneChange,
)
from billing.accounts.plans import tariff_on, tariff_plan
from billing.accounts.tariff_spans import lack_of_terms
from billing.accounts.unused_terms import unused_terms
from billing.bill_run.repricing_admin import RepricingAdmin
from billing.bill_run.route_admin import MovesCallsAdmin
from billing.common.admin import admin_step
from billing.common.setup_files import SetupFile
from billing.notices.bill_days import give_notice
from billing.tables.rows import apply_rows

_M = TypeVar("_M", bound=Model)

_RECORDS = {
    "invoices_invoice": "Invoices",
    "accounts_route": "Routes",
    "accounts_tariffmove": "Tariff moves",
    "accounts_contractrate": "Contract rates",
}


class SpreadsheetForm(forms.Form):
    file = forms.FileField()


class BillDayForm(forms.Form):
    bill_day = forms.IntegerField(label="New bill day", min_value=1, max_value=31)


class SetupAdmin(RepricingAdmin[_M]):
    """For records that have a set-up file, as the `load` command reads."""

    setup_file: SetupFile

    def step_form(self, name: str, request: HttpRequest, record: _M | None) -> forms.BaseForm:
        form, layout = super().step_form(name, request, record), self.setup_file.layout
        if isinstance(form, SpreadsheetForm):
            optional = f" Optional: {', '.join(layout.optional)}." if layout.optional else ""
            form.fields["file"].help_text = f"Columns: {', '.join(layout.required)}.{optional}"
        return form

    def loading(self, request: HttpRequest, values: dict[str, Any]) -> AbstractContextManager[None]:
        """Override to do more around a spreadsheet's rows."""
        return nullcontext()

    def warn_of_unused_terms(self, request: HttpRequest, accounts: Iterable[Account]) -> None:
        for sentence in unused_terms(accounts):
            self.message_user(request, sentence, messages.WARNING)

    @admin_step(
        "Load a spreadsheet",
        form=SpreadsheetForm,
        on_list=True,
        about="Adds new records and updates those on file. Every row is taken, or none is.",
    )
    def load(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        upload, kind = values["file"], self.setup_file
        with self.loading(request, values):
            changes = Counter(
                apply_rows(
                    upload,
                    name=upload.name,
                    layout=kind.layout,
                    apply=kind.apply,
                    usual_order=company_date_order(),
                )
            )
        if kind in setup_files.TERMS_FILES:
            self.warn_of_unused_terms(request, Account.objects.select_related("issuer"))
        counts = ", ".join(f"{count} {change}" for change, count in changes.items())
        return f"Loaded {upload.name}: {counts or 'no rows'}."


class LogoForm(forms.Form):
    image = forms.FileField(help_text="PNG or JPEG.")


class ClosedDayInline(admin.TabularInline[ClosedDay, Issuer]):
    model = ClosedDay
    extra = 0


@admin.register(Issuer)
class IssuerAdmin(SetupAdmin[Issuer]):
    setup_file = setup_files.ISSUERS
    list_display = ("name", "code", "ocn", "invoice_prefix", "time_zone", "issues_clean_drafts")
    inlines = (ClosedDayInline,)
    readonly_fields = ("logo_image",)
    fieldsets = (
        (None, {"fields": ("name", "code", "ocn", "time_zone", "keeps_federal_holidays")}),
        ("Files", {"fields": ("date_order",)}),
        ("On the invoice", {"fields": ("remit_to", "email", "phone", "logo_image")}),
        ("Invoice series", {"fields": ("invoice_prefix", "first_invoice_number")}),
        (
            "Scheduled billing",
            {"fields": ("issues_clean_drafts", "swing_percent", "swing_amount")},
        ),
        (
            "Federal checks",
            {"fields": ("area", "carrier_type", "shares_revenue", *FEDERAL_THRESHOLDS)},
        ),
    )

    @admin.display(description="Logo")
    def logo_image(self, issuer: Issuer) -> str:
        uri = logo_uri(issuer.logo_id)
        return format_html('<img class="logo" src="{}" alt="The logo">', uri) if uri else "None"

    @admin_step("Set logo", form=LogoForm, about="Invoices already issued keep the one they had.")
    def set_logo(self, request: HttpRequest, issuer: Issuer, values: dict[str, Any]) -> str:
        set_logo(issuer, image=values["image"])
        return "New invoices will bear this logo."

    @admin_step("Remove logo", when=lambda issuer: issuer.logo_id is not None)
    def remove_logo(self, request: HttpRequest, issuer: Issuer, values: dict[str, Any]) -> str:
        set_logo(issuer, image=None)
        return "New invoices will bear no logo."


@admin.register(Carrier)
class CarrierAdmin(SimpleHistoryAdmin):
    list_display = ("name", "acna")
    search_fields = ("name", "acna")


@admin.register(Account)
class AccountAdmin(SetupAdmin[Account]):
    setup_file = setup_files.ACCOUNTS
    list_display = (
        "ban",
        "carrier",
        "issuer",
        "tariff",
        "interstate_tariff",
        "bill_day",
        "opened_on",
        "closed_on",
    )
    list_filter = ("issuer", "tariff")
    search_fields = ("ban", "carrier__name", "carrier__acna")
    list_select_related = ("carrier", "issuer", "tariff", "interstate_tariff")
    autocomplete_fields = ("carrier",)
    readonly_fields = ("tariff_today", "terms_today", "records")

    def save_model(self, request: HttpRequest, obj: Account, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        self.warn_of_unused_terms(request, [obj])

    @admin.display(description="Tariff today")
    def tariff_today(self, account: Account) -> str:
        return tariff_plan(account).on(account.issuer.today()).primary.label if account.pk else "-"

    @admin.display(description="Terms today")
    def terms_today(self, account: Account) -> str:
        if not account.pk:
            return "-"
        terms = tariff_on(account, account.issuer.today())
        return " ".join([f"{terms.label}.", *unused_terms([account])])

    @admin.display(description="Records")
    def records(self, account: Account) -> str:
        links = (
            (reverse(f"admin:{name}_changelist"), account.pk, label)
            for name, label in _RECORDS.items()
        )
        link = '<a href="{}?account__id__exact={}">{}</a>'
        return format_html_join(" · ", link, links) if account.pk else "-"

    @admin_step("Give notice of a new bill day", form=BillDayForm)
    def new_bill_day(self, request: HttpRequest, account: Account, values: dict[str, Any]) -> str:
        earliest = give_notice(account, **values)
        return f"The carrier is told. Change the bill day here on or after {earliest}."


@admin.register(TariffMove)
class TariffMoveAdmin(SetupAdmin[TariffMove]):
    setup_file = setup_files.TARIFF_MOVES
    list_display = ("account", "starts_on", "tariff", "interstate_tariff", "terms_from")
    list_select_related = ("account", "tariff", "interstate_tariff")
    search_fields = ("account__ban",)
    autocomplete_fields = ("account",)

    def save_model(self, request: HttpRequest, obj: TariffMove, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        self.warn_of_unused_terms(request, [obj.account])

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Keeps a move without which its account would have no terms."""
        deleted, counts, needed, protected = super().get_deleted_objects(objs, request)
        for account in {move.account for move in objs}:
            staying = account.tariff_moves.exclude(pk__in=[move.pk for move in objs])
            if cause := lack_of_terms(account, staying):
                protected.append(f"The terms of {account}. {cause}")
        return deleted, counts, needed, protected


@admin.register(ContractRate)
class ContractRateAdmin(SetupAdmin[ContractRate]):
    setup_file = setup_files.CONTRACT_RATES
    list_display = (
        *("reference", "account", "jurisdiction", "element", "direction"),
        *("exact_rate", "starts_on", "ends_on"),
    )
    list_select_related = ("account",)
    search_fields = ("account__ban", "reference", "element")
    autocomplete_fields = ("account",)

    @admin.display(description="Rate")
    def exact_rate(self, contract: ContractRate) -> str:
        return f"${contract.rate:f}{' a mile' if contract.per_mile else ''}"


@admin.register(Office)
class OfficeAdmin(SetupAdmin[Office]):
    setup_file = setup_files.OFFICES
    list_display = ("clli", "state", "lata", "v", "h", "time_zone", "zones")
    list_filter = ("state",)
    search_fields = ("clli",)
    readonly_fields = ("zones",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Office]:
        return super().get_queryset(request).prefetch_related("zone_changes")

    @admin.display(description="Rate zones")
    def zones(self, office: Office) -> str:
        changes = office.zone_changes.all() if office.pk else ()
        later = (f"{each.rate_zone or 'none'} from {each.starts_on}" for each in changes)
        return ", then ".join([office.rate_zone or "None", *later])


@admin.register(ZoneChange)
class ZoneChangeAdmin(RepricingAdmin[ZoneChange]):
    list_display = ("office", "starts_on", "rate_zone")
    list_select_related = ("office",)
    search_fields = ("office__clli", "rate_zone")
    autocomplete_fields = ("office",)


@admin.register(Route)
class RouteAdmin(MovesCallsAdmin, SetupAdmin[Route]):
    setup_file = setup_files.ROUTES
    list_display = ("end_office", "trunk_group", "cic", "state", "account", "routing", "far_office")
    list_select_related = ("end_office", "account", "far_office")
    list_filter = ("routing", "third_party", "state")
    search_fields = ("account__ban", "end_office__clli", "trunk_group", "cic")
    autocomplete_fields = ("account", "end_office", "far_office")
