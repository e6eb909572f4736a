"""The company's steps: confirming an order, moving its date, and completing it."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from billing.facilities.checks import check_open
from billing.facilities.circuits import add_service
from billing.facilities.disconnections import disconnect, quote_termination
from billing.facilities.models import CircuitService
from billing.facilities.pricing import Pricer
from billing.orders import advances
from billing.orders.fees import completion_fees, post
from billing.orders.models import Order, OrderKind, OrderState
from billing.orders.quoting import keep_quote, last_quote, new_service, price_order
from billing.orders.steps import lock_open, record, rule_for
from tariffs.calendar import DAY
from tariffs.errors import Refusal
from tariffs.facilities.offers import check_offered_under
from tariffs.facilities.order_dates import (
    ServiceInterval,
    check_negotiable,
    first_day_billed,
    lapses_on,
)


@transaction.atomic
def confirm_order(
    order: Order,
    *,
    due_on: date,
    today: date,
    monthly_rate: Decimal | None = None,
    by_id: int | None = None,
) -> Order:
    """`monthly_rate` is the price agreed for a case-by-case element."""
    order = lock_open(order)
    if order.state != OrderState.RECEIVED:
        raise Refusal(f"{order} is already confirmed.")
    pricer = Pricer.for_account(order.account, today=today)
    _set_date(order, due_on)
    if monthly_rate is not None:
        if order.kind not in (OrderKind.INSTALL, OrderKind.CHANGE):
            raise Refusal("This order starts no new service: leave this blank.", "monthly_rate")
        order.monthly_rate = monthly_rate
        check_offered_under(order.wanted, pricer.plan.on(due_on), due_on)
    order.state, order.confirmed_on = OrderState.CONFIRMED, order.confirmed_on or today
    order.original_due_on = order.original_due_on or due_on
    quote = price_order(pricer, order)
    keep_quote(order, quote)
    return record(
        order,
        "Confirmed",
        f"The {'service date' if order.is_provisioned else 'date'} is {due_on}.",
        f"Each month: {quote.monthly}." if quote.monthly else "",
        advances.ask(pricer, order, quote),
        on=today,
        by_id=by_id,
    )


@transaction.atomic
def record_company_delay(
    order: Order, *, due_on: date, reason: str, today: date, by_id: int | None = None
) -> Order:
    """It costs the carrier nothing, and stops any clock that runs against it."""
    order = _lock_confirmed(order)
    if order.due_on and due_on <= order.due_on:
        raise Refusal(f"Give a date after {order.due_on}.", "due_on")
    check_open(order.account, due_on, "due_on")
    if order.is_expedited:
        order.interval = ServiceInterval.NEGOTIATED.value
    order.due_on, order.lapses_on = due_on, None
    sentence = f"The service date is now {due_on}."
    return record(order, "Delayed by the company", sentence, reason, on=today, by_id=by_id)


@transaction.atomic
def record_not_accepted(order: Order, *, today: date, by_id: int | None = None) -> Order:
    """The service is ready, and the carrier is not."""
    order = _lock_confirmed(order)
    if rule_for(order).acceptance_days is None:
        raise Refusal("The tariff does not wait for acceptance: complete the order.")
    sentence = start_acceptance_clock(order, today=today)
    return record(order, "Ready, but not accepted", sentence, on=today, by_id=by_id)


def start_acceptance_clock(order: Order, *, today: date) -> str:
    """Gives a sentence that warns of it."""
    rule = rule_for(order)
    day = order.original_due_on and lapses_on(rule, original_due_on=order.original_due_on)
    if not day:
        return ""
    order.lapses_on = order.lapses_on or max(day, today + DAY)
    outcome = "the order is cancelled" if rule.unaccepted == "cancel" else "billing starts"
    return f"Unless the service is accepted first, {outcome} on {order.lapses_on}."


@transaction.atomic
def complete_order(
    order: Order, *, on: date, today: date, circuit: str = "", by_id: int | None = None
) -> Order:
    """`on` is the day on which the service was declared ready, or a disconnection's last day."""
    order = lock_open(order)
    if order.is_provisioned and not order.confirmed_on:
        raise Refusal("Confirm the order first.")
    if order.awaits_advance:
        raise Refusal("The advance payment has not been received.")
    if not order.received_on <= on <= today:
        raise Refusal(f"Give a day from {order.received_on} to {today}.", "on")
    first_day = first_day_billed(rule_for(order), ready_on=on)
    return carry_out(order, on=on, first_day=first_day, today=today, circuit=circuit, by_id=by_id)


def carry_out(
    order: Order,
    *,
    on: date,
    first_day: date,
    today: date,
    circuit: str = "",
    why: str = "",
    by_id: int | None = None,
) -> Order:
    """The caller holds the lock."""
    pricer, old = Pricer.for_account(order.account, today=today), order.service
    said = [why]
    if old and order.kind == OrderKind.DISCONNECT:
        said += _take_out(pricer, old, last_day=on, units=order.quantity)
    elif old and order.kind == OrderKind.CHANGE:
        said += _take_out(pricer, old, last_day=first_day - DAY, units=None)
    gone = old is not None and not old.units_on(first_day)
    if order.kind in (OrderKind.INSTALL, OrderKind.CHANGE) or (
        order.kind == OrderKind.RESTORE and gone
    ):
        service = new_service(order, started_on=first_day)
        if old:
            service.in_arrears = old.in_arrears
            service.term_started_on = (
                old.term_starts_on if order.kind == OrderKind.RESTORE else None
            )
        name = circuit or (old.circuit.name if old else order.reference)
        order.installed = add_service(order.account, service, circuit=name)
        said.append(f"Circuit {service.circuit} is billed from {first_day}.")
    said.append(post(pricer, completion_fees(pricer, order, on=on)))
    said.append(advances.credit(order, earned=last_quote(order).advance_payment))
    order.state, order.closed_on = OrderState.COMPLETED, on
    return record(order, "Completed", *said, on=today, by_id=by_id)


def _take_out(
    pricer: Pricer, service: CircuitService, *, last_day: date, units: int | None
) -> list[str]:
    quote = quote_termination(pricer, service, last_day=last_day, units=units)
    disconnect(service, last_day=last_day, units=units, waiver=quote.waiver)
    return [
        f"Billing for {quote.units} on circuit {service.circuit} stops after {last_day}.",
        f"Early termination: {quote.charge}." if quote.charge else "",
        *quote.notes,
    ]


def _set_date(order: Order, due_on: date) -> None:
    if due_on == order.due_on:
        return
    if due_on < order.received_on:
        raise Refusal(f"The order was received later, on {order.received_on}.", "due_on")
    check_open(order.account, due_on, "due_on")
    if order.kind == OrderKind.DISCONNECT and order.due_on and due_on > order.due_on:
        raise Refusal(f"The carrier has given notice for {order.due_on}.", "due_on")
    if order.is_provisioned and order.interval != ServiceInterval.ADVANCE:
        standard = last_quote(order).earliest_on
        if order.due_on is None or due_on > order.due_on:
            try:
                check_negotiable(rule_for(order), standard=standard, due_on=due_on)
            except Refusal as refusal:
                raise Refusal(str(refusal), "due_on") from None
            days = rule_for(order).expedite_within_days or 0
            if not (order.is_expedited and (due_on - order.received_on).days <= days):
                order.interval = ServiceInterval.NEGOTIATED.value
    order.due_on = due_on


def _lock_confirmed(order: Order) -> Order:
    order = lock_open(order)
    if not (order.confirmed_on and order.is_provisioned):
        raise Refusal("This is for a confirmed order that has a service date.")
    return order
