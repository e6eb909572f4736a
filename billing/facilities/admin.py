from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils import timezone
from simple_history.admin import SimpleHistoryAdmin

from billing.accounts.plans import tariff_plan
from billing.bill_run.repricing_admin import RepricingAdmin
from billing.common.admin import ReadOnlyAdmin, ReadOnlyInline, StepsAdmin, admin_step
from billing.facilities import forms as steps
from billing.facilities.disconnections import (
    disconnect_for_cause,
    termination_worth,
    undo_disconnection,
    waive_termination,
)
from billing.facilities.invoice_lines import Priced
from billing.facilities.models import (
    Circuit,
    CircuitService,
    Disconnection,
    OneTimeCharge,
    Outage,
    PrimeRate,
)
from billing.facilities.one_time import charge_worth, post_charge, price_charge, waive_charge
from billing.facilities.outage_credits import result_of
from billing.facilities.outages import instant, record_restoration, report_outage
from billing.facilities.pricing import Pricer
from billing.facilities.queues import charges_awaiting_price, services_awaiting_price
from tariffs.facilities.prices import facilities_of

Values = dict[str, Any]


def waiting_filter(label: str, rows: Callable[[], QuerySet[Any]]) -> type[admin.SimpleListFilter]:
    class Waiting(admin.SimpleListFilter):
        title, parameter_name = "work", "waiting"

        def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
            return [("yes", label)]

        def queryset(self, request: HttpRequest, queryset: QuerySet[Model]) -> QuerySet[Model]:
            return queryset.filter(pk__in=rows().values("pk")) if self.value() else queryset

    return Waiting


def price_table(priced: Priced) -> str:
    return render_to_string("admin/facilities/priced.html", {"priced": priced})


class ServiceInline(ReadOnlyInline[CircuitService, Circuit]):
    model = CircuitService
    fields = (
        "element",
        "jurisdiction",
        "quantity",
        "started_on",
        "ended_on",
        "term_months",
        "monthly_rate",
    )
    show_change_link = True


class OutageInline(ReadOnlyInline[Outage, Circuit]):
    model = Outage
    fields = readonly_fields = ("reported", "restored", "cause")
    show_change_link = True


@admin.register(Circuit)
class CircuitAdmin(StepsAdmin[Circuit], SimpleHistoryAdmin):
    list_display = ("name", "account")
    list_select_related = ("account",)
    search_fields = ("name", "account__ban", "account__carrier__name")
    autocomplete_fields = ("account",)
    inlines = (ServiceInline, OutageInline)
    view_on_site = False

    def get_readonly_fields(self, request: HttpRequest, obj: Circuit | None = None) -> list[str]:
        return ["account"] if obj else []

    @admin_step("Record an outage", form=steps.OutageForm, about="For one that came by telephone.")
    def record_outage(self, request: HttpRequest, circuit: Circuit, values: Values) -> HttpResponse:
        zone = circuit.account.issuer.zone
        values["reported_at"] = instant(values["reported_at"], zone, field="reported_at")
        outage = report_outage(
            circuit, **values, now=timezone.now(), released=True, reported_by_id=request.user.pk
        )
        return redirect("admin:facilities_outage_change", outage.pk)

    @admin_step(
        "Disconnect for cause",
        form=steps.LastDayForm,
        about="Billing stops, and the rest of any term is charged as for a cut-off.",
    )
    def cut_off(self, request: HttpRequest, circuit: Circuit, values: Values) -> str:
        disconnect_for_cause(circuit, **values)
        return f"Billing for {circuit} stops after {values['last_day']}."


class DisconnectionInline(ReadOnlyInline[Disconnection, CircuitService]):
    model = Disconnection
    show_change_link = True


@admin.register(CircuitService)
class CircuitServiceAdmin(RepricingAdmin[CircuitService]):
    list_display = ("circuit", "circuit__account", "element", "quantity", "started_on", "ended_on")
    list_filter = (
        waiting_filter("Awaiting a price", services_awaiting_price),
        "element",
        "jurisdiction",
    )
    list_select_related = ("circuit__account",)
    search_fields = ("circuit__name", "circuit__account__ban")
    autocomplete_fields = ("circuit",)
    inlines = (DisconnectionInline,)
    fieldsets = (
        (
            None,
            {
                "fields": (
                    *("circuit", "element", "quantity", "started_on", "ended_on", "monthly_rate"),
                    *("term_months", "term_started_on", "billed_through", "in_arrears"),
                ),
            },
        ),
        ("Jurisdiction", {"fields": ("jurisdiction", "end_office", "trunk_group", "piu")}),
        (
            "Where the price depends on it",
            {
                "fields": (
                    *("region", "zone", "far_office", "miles"),
                    *("ends", "billing_percent", "off_net"),
                )
            },
        ),
        (
            "If the carrier leaves early",
            {
                "description": "For all the units. Each counts only where the tariff counts it.",
                "fields": (
                    *("one_time_costs", "third_party_costs"),
                    *("assumed_contract_costs", "avoided_costs"),
                ),
            },
        ),
    )

    def get_readonly_fields(self, request: HttpRequest, obj: Model | None = None) -> list[str]:
        return ["circuit"] if obj else []


@admin.register(Disconnection)
class DisconnectionAdmin(ReadOnlyAdmin[Disconnection]):
    list_display = ("service", "units", "last_day", "for_cause", "waiver")
    list_select_related = ("service__circuit",)
    search_fields = ("service__circuit__name", "service__circuit__account__ban")
    readonly_fields = ("termination_charge",)

    def termination_charge(self, leaving: Disconnection) -> str:
        pricer = Pricer.today(leaving.service.circuit.account)
        return price_table(termination_worth(pricer, leaving).priced())

    @admin_step("Waive the charge", form=steps.ReasonForm, when=lambda leaving: not leaving.waiver)
    def waive(self, request: HttpRequest, leaving: Disconnection, values: Values) -> str:
        waive_termination(leaving, **values)
        return "The termination charge is waived."

    @admin_step(
        "Undo",
        permission="delete",
        about="For one that never took place. Billing goes on as if it had not been recorded.",
    )
    def undo(self, request: HttpRequest, leaving: Disconnection, values: Values) -> HttpResponse:
        return redirect("admin:facilities_circuitservice_change", undo_disconnection(leaving).pk)


@admin.register(Outage)
class OutageAdmin(ReadOnlyAdmin[Outage]):
    list_display = ("circuit", "circuit__account", "reported", "restored", "cause")
    list_filter = (("restored_at", admin.EmptyFieldListFilter),)
    list_select_related = ("circuit__account__issuer",)
    search_fields = ("circuit__name", "circuit__account__ban")
    fields = readonly_fields = (
        *("circuit", "reported", "reported_by", "affected_on", "description", "surrendered"),
        *("restored", "cause", "excluded_minutes", "outcome", "credit"),
    )

    def outcome(self, outage: Outage) -> str:
        return result_of(Pricer.today(outage.circuit.account), outage).explanation

    def credit(self, outage: Outage) -> str:
        return price_table(result_of(Pricer.today(outage.circuit.account), outage).credit)

    def step_form(self, name: str, request: HttpRequest, record: Outage | None) -> forms.BaseForm:
        form = super().step_form(name, request, record)
        if record and isinstance(cause := form.fields.get("cause"), forms.ChoiceField):
            tariff = tariff_plan(record.circuit.account).on(record.day).primary
            rule = facilities_of(tariff).outages_on(record.day)
            cause.choices = [("", "None"), *(rule.no_credit_causes.items() if rule else ())]
            form.initial = {
                "restored_at": f"{record.local(record.restored_at or timezone.now()):%F %T}",
                "cause": record.cause,
                "excluded_minutes": record.excluded_minutes,
            }
        return form

    @admin_step(
        "Record restoration",
        form=steps.RestorationForm,
        about="The carrier is told what it earns. Recording it again corrects it.",
    )
    def restore(self, request: HttpRequest, outage: Outage, values: Values) -> str:
        zone = outage.circuit.account.issuer.zone
        values["restored_at"] = instant(values["restored_at"], zone, field="restored_at")
        return f"{record_restoration(outage, **values, now=timezone.now()).explanation}."

    @admin_step(
        "Remove",
        permission="delete",
        about="For an outage entered by mistake. The next bill takes back any credit.",
    )
    def remove(self, request: HttpRequest, outage: Outage, values: Values) -> HttpResponse:
        self.message_user(request, f"{outage}, is removed.")
        outage.delete()
        return redirect("admin:facilities_circuit_change", outage.circuit_id)


@admin.register(OneTimeCharge)
class OneTimeChargeAdmin(ReadOnlyAdmin[OneTimeCharge]):
    list_display = ("charged_on", "account", "element", "quantity", "reference", "waiver")
    list_filter = (waiting_filter("Awaiting a price", charges_awaiting_price), "element")
    list_select_related = ("account",)
    search_fields = ("account__ban", "reference", "note")
    ordering = ("-charged_on", "-id")
    fields = readonly_fields = (
        *("account", "circuit", "charged_on", "element", "quantity", "agreed_price", "most"),
        *("jurisdiction", "reference", "note", "waiver", "amount"),
    )

    def amount(self, charge: OneTimeCharge) -> str:
        return price_table(charge_worth(Pricer.today(charge.account), charge).priced())

    @admin_step(
        "Post a charge",
        form=steps.ChargeForm,
        on_list=True,
        permission="add",
        about="For what no order brings, such as an unauthorized PIC change or a cost passed on.",
    )
    def post(self, request: HttpRequest, record: None, values: Values) -> str:
        posted = post_charge(OneTimeCharge(**values))
        return f"For the next bill: {'; '.join(map(str, posted))}."

    @admin_step(
        "Set the price",
        form=steps.PriceForm,
        when=lambda charge: (
            charge.agreed_price is not None
            or charges_awaiting_price().filter(pk=charge.pk).exists()
        ),
    )
    def set_price(self, request: HttpRequest, charge: OneTimeCharge, values: Values) -> str:
        price_charge(charge, **values)
        return "The charge goes on the next bill."

    @admin_step("Waive", form=steps.ReasonForm, when=lambda charge: not charge.waiver)
    def waive(self, request: HttpRequest, charge: OneTimeCharge, values: Values) -> str:
        waive_charge(charge, **values)
        return "The charge is waived. If it was billed, the next bill takes it back."


@admin.register(PrimeRate)
class PrimeRateAdmin(RepricingAdmin[PrimeRate]):
    list_display = ("starts_on", "percent")
