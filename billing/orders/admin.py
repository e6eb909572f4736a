from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from billing.common.admin import ReadOnlyAdmin, admin_step
from billing.common.changes import state_change
from billing.common.forms import DateInput
from billing.facilities.admin import Values, waiting_filter
from billing.facilities.forms import ReasonForm, RowForm
from billing.facilities.models import CircuitService
from billing.facilities.pricing import Pricer
from billing.orders import advances, cancelling, changes, progress
from billing.orders.fees import posted_charges
from billing.orders.forms import DateForm, DesignForm, QuantityForm
from billing.orders.models import Order, OrderKind, OrderState
from billing.orders.placing import place_order
from billing.orders.queues import orders_waiting
from billing.orders.quoting import last_quote
from billing.orders.steps import rule_for


class PaperOrderForm(RowForm):
    model = Order
    names = (
        *("account", "reference", "received_on", "kind", "service", "element", "quantity"),
        *("wanted_on", "available_on", "term_months", "monthly_rate", "end_office"),
        *("jurisdiction", "trunk_group", "piu", "region", "zone", "far_office", "miles", "remarks"),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["element"].required = self.fields["quantity"].required = False
        if isinstance(services := self.fields["service"], forms.ModelChoiceField):
            services.queryset = CircuitService.objects.select_related("circuit")


class ConfirmForm(forms.Form):
    due_on = forms.DateField(label="Service date", widget=DateInput)
    monthly_rate = forms.DecimalField(
        min_value=0,
        max_digits=11,
        decimal_places=2,
        required=False,
        help_text="For each unit of a case-by-case element, as agreed with the carrier.",
    )


class CompleteForm(forms.Form):
    on = forms.DateField(
        widget=DateInput,
        help_text="The day on which it was declared ready, or a disconnection's last day.",
    )
    circuit = forms.CharField(
        label="Circuit ID",
        max_length=60,
        required=False,
        help_text="Blank keeps the circuit's ID, or names a new one after the order.",
    )


class DelayForm(ReasonForm):
    due_on = forms.DateField(label="New service date", widget=DateInput)


class AdvanceForm(forms.Form):
    received_on = forms.DateField(widget=DateInput)
    reference = forms.CharField(
        label="Check or transfer number",
        max_length=60,
        required=False,
        help_text="Leave it blank if the payment is already on the account.",
    )


def _under_way(order: Order) -> bool:
    return order.is_open and order.is_provisioned and order.confirmed_on is not None


def _can_complete(order: Order) -> bool:
    ready = _under_way(order) or (order.is_open and not order.is_provisioned)
    return ready and not order.awaits_advance


def _can_wait(order: Order) -> bool:
    return _under_way(order) and not order.lapses_on and rule_for(order).acceptance_days is not None


def _told(request: HttpRequest, order: Order, step: Any, **values: Any) -> str:
    """Takes the step as this member of staff, today, and says what the carrier was told."""
    step(order, **values, today=order.account.issuer.today(), by_id=request.user.pk)
    event = order.events.latest("pk")
    return f"{event.title}. {event.text}"


@admin.register(Order)
class OrderAdmin(ReadOnlyAdmin[Order]):
    list_display = (
        *("reference", "account", "kind", "label", "quantity"),
        *("state", "received_on", "confirm_by", "due_on"),
    )
    list_filter = (waiting_filter("Waiting on us", orders_waiting), "state", "kind")
    list_select_related = ("account",)
    search_fields = ("reference", "account__ban", "account__carrier__name")
    change_form_template = "admin/orders/order.html"
    fields = ("reference",)
    view_on_site = False

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        order = context["original"]
        context |= {
            "order": order,
            "quote": last_quote(order),
            "posted": posted_charges(Pricer.today(order.account), order),
            "events": order.events.select_related("by"),
        }
        return super().render_change_form(request, context, *args, **kwargs)

    def step_form(self, name: str, request: HttpRequest, record: Order | None) -> forms.BaseForm:
        form = super().step_form(name, request, record)
        if record:
            today = record.account.issuer.today()
            form.initial = {"due_on": record.due_on, "on": today, "received_on": today}
            if record.kind not in (OrderKind.INSTALL, OrderKind.CHANGE):
                form.fields.pop("monthly_rate", None)
                form.fields.pop("circuit", None)
        return form

    @admin_step(
        "Enter an order",
        form=PaperOrderForm,
        on_list=True,
        permission="add",
        about="For an order that came on paper. The tariff's rules apply as in the portal.",
    )
    def enter(self, request: HttpRequest, record: None, values: Values) -> HttpResponse:
        order = place_order(Order(**values), by_id=request.user.pk)
        state_change(request, f"{order} is entered.", order)
        return redirect("admin:orders_order_change", order.pk)

    @admin_step("Confirm", form=ConfirmForm, when=lambda o: o.state == OrderState.RECEIVED)
    def confirm(self, request: HttpRequest, order: Order, values: Values) -> str:
        return _told(request, order, progress.confirm_order, **values)

    @admin_step(
        "Record the advance payment",
        form=AdvanceForm,
        when=lambda order: order.awaits_advance,
        about="The next bill sets the money against the order, until service starts.",
    )
    def advance(self, request: HttpRequest, order: Order, values: Values) -> str:
        return _told(request, order, advances.record_advance, **values)

    @admin_step(
        "Complete",
        form=CompleteForm,
        when=_can_complete,
        about="Billing starts or stops, and the one-time charges go on the next bill.",
    )
    def complete(self, request: HttpRequest, order: Order, values: Values) -> str:
        return _told(request, order, progress.complete_order, **values)

    @admin_step(
        "Ready, but not accepted",
        when=_can_wait,
        about="The carrier is warned, and the tariff's time for accepting the service runs.",
    )
    def not_accepted(self, request: HttpRequest, order: Order, values: Values) -> str:
        return _told(request, order, progress.record_not_accepted)

    @admin_step("Record our delay", form=DelayForm, when=_under_way)
    def delay(self, request: HttpRequest, order: Order, values: Values) -> str:
        return _told(request, order, progress.record_company_delay, **values)

    @admin_step(
        "Change the date",
        form=DateForm,
        when=lambda order: order.is_open,
        about="At the carrier's request, with any charge that the tariff sets.",
    )
    def change_date(self, request: HttpRequest, order: Order, values: Values) -> str:
        return _told(request, order, changes.change_date, **values)

    @admin_step("Change the design", form=DesignForm, when=lambda o: o.is_open and o.is_provisioned)
    def change_design(self, request: HttpRequest, order: Order, values: Values) -> str:
        return _told(request, order, changes.change_design, **values)

    @admin_step("Reduce", form=QuantityForm, when=lambda o: o.is_open and o.quantity > 1)
    def reduce(self, request: HttpRequest, order: Order, values: Values) -> str:
        return _told(request, order, cancelling.reduce_order, **values, consented=True)

    @admin_step(
        "Cancel for the carrier",
        when=lambda order: order.is_open,
        about="Any cancellation charge then waits for its price under one-time charges.",
    )
    def cancel(self, request: HttpRequest, order: Order, values: Values) -> str:
        return _told(request, order, cancelling.cancel_order, consented=True)

    @admin_step(
        "Refuse cancellation", form=ReasonForm, when=lambda o: o.is_open and o.cancellation_asked_on
    )
    def refuse(self, request: HttpRequest, order: Order, values: Values) -> str:
        return _told(request, order, cancelling.refuse_cancellation, **values)

    @admin_step(
        "Decline",
        form=ReasonForm,
        when=lambda order: order.is_open,
        about="We will not carry it out. There is no cancellation charge.",
    )
    def decline(self, request: HttpRequest, order: Order, values: Values) -> str:
        return _told(request, order, cancelling.decline_order, **values)
