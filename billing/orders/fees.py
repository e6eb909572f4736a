"""The one-time charges that an order brings. A tariff that lacks one does not charge it."""

from datetime import date, timedelta
from decimal import Decimal

from billing.facilities.invoice_lines import Priced, Worth
from billing.facilities.models import OneTimeCharge
from billing.facilities.one_time import charge_worth, charges_like
from billing.facilities.pricing import Pricer
from billing.orders.models import Order, OrderKind
from billing.orders.steps import rule_for

DATE_CHANGE, DESIGN_CHANGE = "date_change", "design_change"
EXPEDITE, CANCELLATION = "expedite", "cancellation"


def fees(pricer: Pricer, order: Order, *elements: str, on: date) -> list[OneTimeCharge]:
    """Unsaved."""
    facilities, service = pricer.facilities_for(order, on), order.installed or order.service
    ordered = facilities.monthly.get(order.element) if order.is_provisioned else None
    pattern = OneTimeCharge(
        **order.price_details(),
        account=order.account,
        circuit=service.circuit if service else None,
        charged_on=on,
        quantity=Decimal(order.quantity),
        wholly_intrastate=ordered is not None and not (ordered.is_split or order.is_interstate),
        reference=f"order {order.reference}" if order.reference else "",
    )
    return charges_like(pattern, elements, facilities)


def change_fees(pricer: Pricer, order: Order, element: str, *, on: date) -> list[OneTimeCharge]:
    """A change costs nothing until the company has confirmed the order."""
    charged = order.confirmed_on and order.is_provisioned
    return fees(pricer, order, element, on=on) if charged else []


def completion_fees(pricer: Pricer, order: Order, *, on: date) -> list[OneTimeCharge]:
    facilities, rule = pricer.facilities_for(order, on), rule_for(order)
    if order.kind == OrderKind.DISCONNECT or is_free_restoration(order, on=on):
        return []
    if order.kind == OrderKind.REQUEST:
        request = facilities.one_time.get(order.element)
        return fees(pricer, order, order.element, *(request.plus if request else ()), on=on)
    item = facilities.monthly.get(order.element)
    charges = fees(pricer, order, *(item.plus if item else ()), on=on)
    if order.kind == OrderKind.MOVE:
        for charge in charges:
            charge.percent, charge.note = Decimal(rule.move_percent), "move within the building"
        charges = [charge for charge in charges if charge.percent]
        charges += fees(pricer, order, *rule.move_charges, on=on)
    missed = order.due_on is not None and on > order.due_on and not order.lapses_on
    if order.is_expedited and not missed:
        charges += fees(pricer, order, EXPEDITE, on=on)
    return charges


def is_free_restoration(order: Order, *, on: date) -> bool:
    days = rule_for(order).disaster_waiver_days
    if order.kind != OrderKind.RESTORE or days is None or order.available_on is None:
        return False
    return on <= order.available_on + timedelta(days=days)


def price_of(pricer: Pricer, charges: list[OneTimeCharge]) -> Priced:
    return Worth.of_all(charge_worth(pricer, charge) for charge in charges).priced()


def post(pricer: Pricer, charges: list[OneTimeCharge]) -> str:
    """Saves the charges, and gives a sentence about them."""
    for charge in charges:
        charge.save()
    price = price_of(pricer, charges)
    return f"One-time charges for the next bill: {price}." if price else ""


def posted_charges(pricer: Pricer, order: Order) -> Priced:
    charges = order.account.one_time_charges.filter(reference=f"order {order.reference}")
    return price_of(pricer, list(charges.select_related("circuit", "end_office")))
