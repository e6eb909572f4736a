"""Ending an order, or a part of one, before it is carried out."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from billing.facilities.models import OneTimeCharge
from billing.facilities.pricing import Pricer
from billing.orders import advances
from billing.orders.fees import CANCELLATION, EXPEDITE, completion_fees, fees, post
from billing.orders.models import Order, OrderKind, OrderState
from billing.orders.quoting import keep_quote, last_quote, price_order
from billing.orders.steps import lock_open, record, rule_for
from tariffs.errors import Refusal
from tariffs.facilities.order_dates import ServiceInterval, cancels_free_from
from tariffs.facilities.termination import Remaining, present_value


@transaction.atomic
def cancel_order(
    order: Order, *, today: date, consented: bool = False, by_id: int | None = None
) -> Order:
    """At the carrier's wish. Where the tariff needs the company's consent, this asks for it."""
    order = lock_open(order)
    if consented or not needs_consent(order):
        return close_as_cancelled(order, on=today, today=today, by_id=by_id)
    if order.cancellation_asked_on:
        raise Refusal(f"Cancellation was asked for on {order.cancellation_asked_on}.")
    order.cancellation_asked_on = today
    sentence = "The order stands until the company consents."
    return record(order, "Cancellation asked for", sentence, on=today, by_id=by_id)


@transaction.atomic
def refuse_cancellation(
    order: Order, *, reason: str, today: date, by_id: int | None = None
) -> Order:
    order = lock_open(order)
    if order.cancellation_asked_on is None:
        raise Refusal("The carrier has not asked to cancel.")
    order.cancellation_asked_on = None
    return record(order, "Cancellation refused", reason, on=today, by_id=by_id)


@transaction.atomic
def reduce_order(
    order: Order, *, quantity: int, today: date, consented: bool = False, by_id: int | None = None
) -> Order:
    """A smaller quantity is a cancellation in part."""
    order = lock_open(order)
    if quantity >= order.quantity:
        raise Refusal(f"Give fewer than {order.quantity}. More needs a new order.", "quantity")
    if quantity < 1:
        raise Refusal("To drop them all, cancel the order.", "quantity")
    if needs_consent(order) and not consented:
        raise Refusal("Under this tariff only the company can reduce an order: please ask it.")
    pricer = Pricer.for_account(order.account, today=today)
    if is_charged_anyway(pricer, order, on=today):
        raise Refusal("After the day of the order, this request is charged in full.")
    charges = cancellation_fees(pricer, order, on=today, in_part=True)
    sentence = f"The quantity is now {quantity}, down from {order.quantity}."
    order.quantity = quantity
    keep_quote(order, price_order(pricer, order))
    return record(order, "Reduced", sentence, post(pricer, charges), on=today, by_id=by_id)


@transaction.atomic
def decline_order(order: Order, *, reason: str, today: date, by_id: int | None = None) -> Order:
    """The company will not carry it out. The carrier owes no cancellation charge."""
    order = lock_open(order)
    credited = advances.credit(order, earned=order.advance_amount)
    order.state, order.closed_on = OrderState.DECLINED, today
    return record(order, "Declined", reason, credited, on=today, by_id=by_id)


def close_as_cancelled(
    order: Order, *, on: date, today: date, why: str = "", by_id: int | None = None
) -> Order:
    """The caller holds the lock."""
    pricer = Pricer.for_account(order.account, today=today)
    charged = post(pricer, cancellation_fees(pricer, order, on=on))
    kept = advances.credit(order, earned=None)
    order.state, order.closed_on = OrderState.CANCELLED, on
    outcome = " ".join(filter(None, (charged, kept))) or "There is no cancellation charge."
    return record(order, "Cancelled", why, outcome, on=today, by_id=by_id)


def needs_consent(order: Order) -> bool:
    return order.is_provisioned and rule_for(order).cancellation_needs_consent


def is_charged_anyway(pricer: Pricer, order: Order, *, on: date) -> bool:
    if order.kind != OrderKind.REQUEST or on <= order.received_on:
        return False
    item = pricer.facilities_for(order, order.received_on).one_time.get(order.element)
    return item is not None and item.charged_if_cancelled


def cancellation_fees(
    pricer: Pricer, order: Order, *, on: date, in_part: bool = False
) -> list[OneTimeCharge]:
    """Unsaved. An advance order forfeits its advance payment instead."""
    rule, first = rule_for(order), order.original_due_on
    if is_charged_anyway(pricer, order, on=on):
        return [] if in_part else completion_fees(pricer, order, on=on)
    if first is None or not order.is_provisioned or order.interval == ServiceInterval.ADVANCE:
        return []
    free_from = cancels_free_from(rule, original_due_on=first)
    if free_from and on >= free_from and not order.lapses_on:
        return []
    charges = fees(pricer, order, CANCELLATION, on=on)
    for charge in charges:
        charge.most = _most_for_cancelling(order)
    if order.is_expedited and not in_part:
        charges += fees(pricer, order, EXPEDITE, on=on)
    return charges


def _most_for_cancelling(order: Order) -> Decimal | None:
    rule, quote = rule_for(order), last_quote(order)
    if rule.cancellation_cap_discount is None:
        return None
    if not (quote.monthly.complete and quote.one_time.complete):
        return None
    minimum = Remaining(max(rule.minimum_months, order.term_months or 0), 0)
    months = present_value(quote.monthly.total, minimum, rule.cancellation_cap_discount)
    return months + quote.one_time.total
