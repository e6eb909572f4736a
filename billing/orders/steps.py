"""What every step of an order does first and last."""

from datetime import date

from billing.accounts.lookups import lock_account
from billing.accounts.plans import tariff_plan
from billing.notices.outbox import notify
from billing.orders.models import Order
from tariffs.errors import Refusal
from tariffs.facilities.prices import facilities_under
from tariffs.schema.facility_rules import OrderRule


def lock_open(order: Order) -> Order:
    """A fresh copy, under the account's lock."""
    order = lock_account(order.account_id).orders.get(pk=order.pk)
    if not order.is_open:
        raise Refusal(f"{order} was {order.get_state_display().lower()} on {order.closed_on}.")
    return order


def rule_for(order: Order) -> OrderRule:
    """An order keeps the rules of the day on which it was received."""
    day = order.received_on
    return facilities_under(tariff_plan(order.account).on(day)).orders_on(day)


def record(order: Order, title: str, *sentences: str, on: date, by_id: int | None) -> Order:
    """Saves the order, adds the step to its history, and tells the carrier."""
    order.save()
    event = order.events.create(
        happened_on=on, title=title, text=" ".join(filter(None, sentences)), by_id=by_id
    )
    notify(
        order.account,
        kind="order_step",
        key=str(event.pk),
        context={"order": order, "event": event},
    )
    return order
