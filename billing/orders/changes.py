"""Changes that a carrier asks for while an order is open. Each is free until it is confirmed."""

from datetime import date

from django.db import transaction

from billing.facilities.checks import check_open
from billing.facilities.pricing import Pricer
from billing.orders.fees import DATE_CHANGE, DESIGN_CHANGE, change_fees, post
from billing.orders.models import Order, OrderState
from billing.orders.progress import start_acceptance_clock
from billing.orders.quoting import keep_quote, last_quote, price_order, timing_of
from billing.orders.steps import lock_open, record, rule_for
from tariffs.calendar import DAY
from tariffs.errors import Refusal
from tariffs.facilities.order_dates import ServiceInterval, lapses_on


@transaction.atomic
def change_date(order: Order, *, wanted_on: date, today: date, by_id: int | None = None) -> Order:
    """A later date is taken at once. An earlier one goes back to the company to confirm."""
    order = lock_open(order)
    if wanted_on < today:
        raise Refusal("The date is in the past.", "wanted_on")
    if wanted_on == order.due_on:
        raise Refusal("That is already the order's date.", "wanted_on")
    check_open(order.account, wanted_on, "wanted_on")
    pricer, said = Pricer.for_account(order.account, today=today), []
    if order.confirmed_on and order.is_provisioned:
        later = order.due_on is not None and wanted_on > order.due_on
        said.append(
            _postpone(order, wanted_on, today) if later else _hasten(pricer, order, wanted_on)
        )
        said.append(post(pricer, change_fees(pricer, order, DATE_CHANGE, on=today)))
    else:
        order.interval = timing_of(pricer, order, wanted_on).interval.value
    order.wanted_on = order.due_on = wanted_on
    keep_quote(order, price_order(pricer, order))
    sentence = f"The date asked for is now {wanted_on}."
    return record(order, "Date changed", sentence, *said, on=today, by_id=by_id)


@transaction.atomic
def change_design(
    order: Order, *, description: str, today: date, by_id: int | None = None
) -> Order:
    """A change of features or interface, which the company reviews and confirms again."""
    order = lock_open(order)
    if not order.is_provisioned:
        raise Refusal("This kind of order has no design.")
    if not description.strip():
        raise Refusal("Describe the change.", "description")
    pricer = Pricer.for_account(order.account, today=today)
    charged = post(pricer, change_fees(pricer, order, DESIGN_CHANGE, on=today))
    order.state = OrderState.RECEIVED
    return record(order, "Design changed", description, charged, on=today, by_id=by_id)


def _postpone(order: Order, wanted_on: date, today: date) -> str:
    first = order.original_due_on
    limit = first and lapses_on(rule_for(order), original_due_on=first)
    if limit and wanted_on >= limit:
        raise Refusal(
            f"The service date can be put off to {limit - DAY} at the latest. "
            "For a later one, cancel this order and place another.",
            "wanted_on",
        )
    return start_acceptance_clock(order, today=today)


def _hasten(pricer: Pricer, order: Order, wanted_on: date) -> str:
    days, earliest = rule_for(order).expedite_within_days, last_quote(order).earliest_on
    if days is None and earliest and wanted_on < earliest:
        raise Refusal(f"The earliest date under the tariff is {earliest}.", "wanted_on")
    order.state = OrderState.RECEIVED
    if days is not None and wanted_on < pricer.business_days.after(pricer.known_on, days):
        order.interval = ServiceInterval.EXPEDITED.value
        return "The company will say whether it can meet it. If it does, the order is expedited."
    return "The company will say whether it can meet it."
