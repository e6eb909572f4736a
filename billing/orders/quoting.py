"""What an order would cost under the tariff, and when it can be met. Nothing is saved."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError

from billing.accounts.models import Account
from billing.accounts.plans import tariff_plan
from billing.common.stored_shapes import StoredShape
from billing.facilities.checks import check_jurisdiction, check_open, check_year
from billing.facilities.disconnections import quote_termination, units_left
from billing.facilities.invoice_lines import Priced
from billing.facilities.models import Circuit, CircuitService
from billing.facilities.monthly import monthly_cost
from billing.facilities.pricing import Pricer
from billing.orders.choices import check_places
from billing.orders.fees import completion_fees, is_free_restoration, price_of
from billing.orders.models import OPEN_STATES, Order, OrderKind, listing_of
from billing.orders.steps import rule_for
from tariffs.calendar import DAY
from tariffs.errors import Refusal
from tariffs.facilities.offers import check_offered_under
from tariffs.facilities.order_dates import (
    ServiceInterval,
    Timing,
    disconnection_timing,
    first_day_billed,
    installation_timing,
    request_timing,
)
from tariffs.facilities.prices import facilities_under
from tariffs.rating.inputs import Coverage
from tariffs.terms import TariffKind

_ABOUT_A_SERVICE = (OrderKind.CHANGE, OrderKind.MOVE, OrderKind.RESTORE, OrderKind.DISCONNECT)
_STARTS_A_SERVICE = (OrderKind.INSTALL, OrderKind.CHANGE)


@dataclass(frozen=True, kw_only=True)
class Quote:
    # None where the tariff leaves the date to be agreed.
    earliest_on: date | None
    due_on: date | None
    monthly: Priced = field(default_factory=Priced)
    one_time: Priced = field(default_factory=Priced)
    termination: Priced = field(default_factory=Priced)
    advance_payment: Decimal | None = None
    notes: tuple[str, ...] = ()
    citation: str

    def as_json(self) -> dict[str, Any]:
        return dict(QUOTE.dump(self))


QUOTE = StoredShape("quote", Quote)


def last_quote(order: Order) -> Quote:
    return QUOTE.read(order.quoted, order.quoted_version)


def keep_quote(order: Order, quote: Quote) -> None:
    order.quoted, order.quoted_version = quote.as_json(), QUOTE.version


def quote_order(order: Order) -> Quote:
    """Checks an unsaved order, and fills in its item and dates."""
    pricer = Pricer.for_account(order.account, today=order.received_on)
    check_open(order.account, order.received_on, None)
    _take_up_service(order)
    if not order.jurisdiction and order.kind in (*_STARTS_A_SERVICE, OrderKind.REQUEST):
        order.jurisdiction = usual_jurisdiction(pricer.plan.on(order.received_on), order.service)
    _check_fields(order)
    if order.kind in (*_STARTS_A_SERVICE, OrderKind.REQUEST):
        check_places(order)
        _check_orderable(pricer, order, order.received_on)
    timing = timing_of(pricer, order, order.wanted_on)
    order.due_on, order.interval = timing.due_on, timing.interval.value
    if order.due_on:
        check_open(order.account, order.due_on, "wanted_on")
        if order.kind in _STARTS_A_SERVICE:
            _check_orderable(pricer, order, order.due_on)
    if order.service and order.kind == OrderKind.MOVE:
        _check_movable(pricer, order.service, order.due_on or order.received_on)
    order.label = pricer.label_for(order, listing_of(order.kind), order.received_on)[:200]
    return price_order(pricer, order)


def price_order(pricer: Pricer, order: Order) -> Quote:
    """As it now stands."""
    rule, day = rule_for(order), order.due_on or order.received_on
    first_day = first_day_billed(rule, ready_on=day)
    monthly, termination, notes = Priced(), Priced(), []
    if order.kind in _STARTS_A_SERVICE:
        service = new_service(order, started_on=first_day)
        service.circuit = Circuit(account=order.account)
        monthly = monthly_cost(pricer, service, units=order.quantity, on=first_day)
    if order.service and order.kind in (OrderKind.CHANGE, OrderKind.DISCONNECT):
        whole = order.kind == OrderKind.CHANGE
        try:
            leaving = quote_termination(
                pricer,
                order.service,
                last_day=first_day - DAY if whole else day,
                units=None if whole else order.quantity,
            )
        except Refusal as refusal:
            at = "wanted_on" if refusal.field == "last_day" else refusal.field
            raise Refusal(str(refusal), at) from None
        termination, notes = leaving.charge, list(leaving.notes)
    one_time, advance = price_of(pricer, completion_fees(pricer, order, on=day)), None
    if order.interval == ServiceInterval.ADVANCE:
        advance = monthly.total * rule.minimum_months + one_time.total
    return Quote(
        earliest_on=timing_of(pricer, order, None).earliest,
        due_on=order.due_on,
        monthly=monthly,
        one_time=one_time,
        termination=termination,
        advance_payment=advance,
        notes=(*_notes(order, day), *notes),
        citation=pricer.tariff_on(order.received_on).citation(rule.cite),
    )


def timing_of(pricer: Pricer, order: Order, wanted_on: date | None) -> Timing:
    rule, received_on, after = rule_for(order), order.received_on, pricer.business_days.after
    facilities = pricer.facilities_for(order, received_on)
    if order.kind == OrderKind.DISCONNECT:
        return disconnection_timing(rule, received_on=received_on, wanted_on=wanted_on)
    if order.kind == OrderKind.REQUEST:
        request = facilities.one_time.get(order.element)
        days = request.answer_business_days if request else None
        return request_timing(days, received_on=received_on, wanted_on=wanted_on, after=after)
    item = facilities.monthly.get(order.element)
    trunks = item.trunks * order.quantity if item and item.trunks else None
    return installation_timing(
        rule, trunks=trunks, received_on=received_on, wanted_on=wanted_on, after=after
    )


def offers_restoration(account: Account, *, on: date) -> bool:
    return (
        facilities_under(tariff_plan(account).on(on)).orders_on(on).disaster_waiver_days is not None
    )


def usual_jurisdiction(coverage: Coverage, service: CircuitService | None) -> str:
    """For an order that names none: that of the service which it changes, or the only one."""
    if service:
        return service.jurisdiction
    return "" if coverage.tariff else TariffKind.INTERSTATE.value


def new_service(order: Order, *, started_on: date) -> CircuitService:
    return CircuitService(**order.service_details(), started_on=started_on)


def _take_up_service(order: Order) -> None:
    """An order about a service that stays as it is takes that service's details."""
    service = order.service
    if order.kind not in _ABOUT_A_SERVICE:
        if service:
            raise Refusal("This kind of order is not about an existing service.", "service")
        return
    if service is None or service.circuit.account_id != order.account_id:
        raise Refusal("Name a service on this account.", "service")
    if other := service.orders.filter(state__in=OPEN_STATES).first():
        raise Refusal(f"{other} is still open for this service.", "service")
    left = units_left(service)
    if order.kind == OrderKind.RESTORE:
        _check_restorable(order)
    elif not left or (service.last_day and service.last_day < order.received_on):
        raise Refusal(f"The last day of this service is already {service.last_day}.", "service")
    if order.kind != OrderKind.CHANGE:
        most = left or service.quantity
        quantity = most if order.quantity is None else order.quantity
        if quantity > most:
            raise Refusal(f"Give from 1 to {most}, the number in service.", "quantity")
        if order.jurisdiction and order.is_interstate != service.is_interstate:
            raise Refusal("Only a change of service can change this.", "jurisdiction")
        for name, value in service.service_details().items():
            setattr(order, name, value)
        order.quantity = quantity


def _check_restorable(order: Order) -> None:
    if not offers_restoration(order.account, on=order.received_on):
        raise Refusal("The tariff has no terms for a restoration: order new service.", "kind")
    if order.available_on is None:
        raise Refusal("Give the day on which the company could serve again.", "available_on")


def _check_fields(order: Order) -> None:
    if order.quantity is None:
        order.quantity = 1
    try:
        order.clean_fields(exclude=["reference"])
    except ValidationError as invalid:
        name, messages = next(iter(invalid.message_dict.items()))
        raise Refusal(messages[0], name) from None
    check_jurisdiction(order)
    check_year(order.wanted_on, "wanted_on")
    check_year(order.available_on, "available_on")


def _check_orderable(pricer: Pricer, order: Order, day: date) -> None:
    wanted = replace(order.wanted, listing=listing_of(order.kind))
    item = check_offered_under(wanted, pricer.plan.on(day), day)
    if not item.orderable:
        raise Refusal(f"The tariff takes no orders for '{item.label}'.", "element")


def _check_movable(pricer: Pricer, service: CircuitService, day: date) -> None:
    item = pricer.facilities_for(service, day).monthly.get(service.element)
    if item and not item.orderable and (service.term_ends_on or date.min) < day:
        message = f"'{item.label}' is closed to orders, and can be moved only during its term."
        raise Refusal(message, "service")


def _notes(order: Order, day: date) -> list[str]:
    rule, notes = rule_for(order), []
    if order.due_on is None:
        notes.append("The tariff sets no date for this: the company will offer one.")
    if order.kind == OrderKind.CHANGE:
        notes.append("The old service ends and a new one starts, with a new minimum period.")
    if order.is_expedited:
        notes.append("The company may decline to expedite. If it misses the date, that is free.")
    if order.interval == ServiceInterval.ADVANCE and rule.advance:
        notes.append(
            f"The advance payment is due {rule.advance.payment_business_days} business days after "
            "the order is confirmed. It is credited when service starts, and is not refunded."
        )
    if is_free_restoration(order, on=day) and order.available_on and rule.disaster_waiver_days:
        until = order.available_on + timedelta(days=rule.disaster_waiver_days)
        notes.append(f"Installation is free if service is restored in the same place by {until}.")
    if order.is_provisioned and rule.cancellation_needs_consent:
        notes.append("The order can be cancelled only with the company's consent.")
    return notes
