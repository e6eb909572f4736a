"""An advance payment on the bills: set against the order once paid, and credited when it closes."""

from datetime import date
from decimal import Decimal

from billing.invoices.differences import bill_difference
from billing.invoices.drafts import ChargeSource, Draft
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine
from billing.orders.models import Order
from tariffs.facilities.prices import facilities_of
from tariffs.money import dollars


def add_advances(draft: Draft) -> None:
    lines = []
    for order in draft.account.orders.filter(advance_paid_on__lte=draft.bill_date):
        if order.advance_amount:
            lines.append(_line(draft, order, "paid", order.advance_amount))
        if order.advance_credited and (order.closed_on or date.max) <= draft.bill_date:
            lines.append(_line(draft, order, "credited", -order.advance_credited))
    draft.lines += bill_difference(draft.account, [line.subject for line in lines], lines)


def _line(draft: Draft, order: Order, key: str, amount: Decimal) -> InvoiceLine:
    tariff = draft.plan.on(order.received_on).primary
    what = "Set against the order" if amount > 0 else f"Credited on {order.closed_on}"
    return InvoiceLine(
        kind=LineKind.ADJUSTMENT,
        subject=f"order/{order.pk}",
        key=key,
        description=f"Advance payment for order {order.reference}",
        element="advance_payment",
        quantity=Decimal(1),
        rate=amount,
        amount=amount,
        citation=tariff.citation(facilities_of(tariff).orders_on(order.received_on).cite),
        arithmetic=f"{what}, from the payment of {order.advance_paid_on}: {dollars(amount)}",
    )


CHARGE_SOURCES: tuple[ChargeSource, ...] = (add_advances,)
