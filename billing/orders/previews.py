"""What a change to an open order would cost today, and what else the carrier should know first."""

from typing import Literal, get_args

from billing.facilities.invoice_lines import Priced
from billing.facilities.pricing import Pricer
from billing.orders.cancelling import cancellation_fees, is_charged_anyway, needs_consent
from billing.orders.fees import CANCELLATION, DATE_CHANGE, DESIGN_CHANGE, change_fees, price_of
from billing.orders.models import Order
from billing.orders.steps import rule_for
from tariffs.calendar import DAY
from tariffs.facilities.order_dates import lapses_on

ChangeName = Literal["date", "design", "reduce", "cancel"]
CHANGE_NAMES = get_args(ChangeName)


def preview_change(pricer: Pricer, order: Order, name: ChangeName) -> tuple[Priced, list[str]]:
    today = pricer.known_on
    if name == "design":
        return price_of(pricer, change_fees(pricer, order, DESIGN_CHANGE, on=today)), []
    if name == "date":
        price = price_of(pricer, change_fees(pricer, order, DATE_CHANGE, on=today))
        return price, _date_warnings(order)
    charges = cancellation_fees(pricer, order, on=today, in_part=name == "reduce")
    warnings = []
    if any(charge.element == CANCELLATION for charge in charges):
        warnings.append("The cancellation charge is what the company has spent on the order.")
    if is_charged_anyway(pricer, order, on=today):
        warnings.append("After the day of the order, this request is charged in full.")
    if order.advance_paid_on:
        warnings.append("The advance payment for what you cancel is not refunded.")
    if needs_consent(order):
        warnings.append("The order stands until the company consents.")
    return price_of(pricer, charges), warnings


def _date_warnings(order: Order) -> list[str]:
    rule, first, warnings = rule_for(order), order.original_due_on, []
    if not order.is_provisioned:
        return []
    if first and (limit := lapses_on(rule, original_due_on=first)):
        warnings.append(f"The service date can be put off to {limit - DAY} at the latest.")
    if rule.expedite_within_days is not None:
        days = rule.expedite_within_days
        warnings.append(f"An earlier date within {days} business days brings an expedite charge.")
    return warnings
