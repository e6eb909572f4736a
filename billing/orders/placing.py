from django.db import transaction

from billing.accounts.business_days import BusinessDays
from billing.accounts.lookups import lock_account
from billing.orders.models import Order
from billing.orders.quoting import keep_quote, quote_order
from billing.orders.steps import record, rule_for
from tariffs.errors import Refusal


@transaction.atomic
def place_order(order: Order, *, by_id: int | None) -> Order:
    """The carrier's own number is used once, so an order that is sent twice is placed once."""
    account = lock_account(order.account_id)
    if order.received_on > account.issuer.today():
        raise Refusal("That day is still to come.", "received_on")
    order.reference = " ".join(order.reference.split())
    if not order.reference or len(order.reference) > 40 or not order.reference.isprintable():
        raise Refusal("Give your number for the order, in 40 characters at most.", "reference")
    if account.orders.filter(reference__iexact=order.reference).exists():
        raise Refusal(f"{order} has already been placed on this account.", "reference")
    quote = quote_order(order)
    keep_quote(order, quote)
    if (days := rule_for(order).confirm_business_days) is not None:
        order.confirm_by = BusinessDays(account.issuer).after(order.received_on, days)
    return record(
        order,
        "Received",
        f"{order.get_kind_display()}: {order.quantity} × {order.label}.",
        f"The date asked for is {order.due_on}." if order.due_on else "",
        f"It will be confirmed by {order.confirm_by}." if order.confirm_by else "",
        on=order.received_on,
        by_id=by_id,
    )
