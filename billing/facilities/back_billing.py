"""Takes off again what is too old to bill, so that the lines still show their working."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from django.db.models import Sum

from billing.facilities.pricing import Pricer
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine
from tariffs.money import ZERO, dollars

_SUBJECT = "barred/facilities"


def barred_lines(pricer: Pricer, differences: list[InvoiceLine]) -> list[InvoiceLine]:
    """An old bill is judged by its net change. A credit first undoes what was barred."""
    change: dict[date, Decimal] = defaultdict(Decimal)
    for line in differences:
        first_due_on = pricer.first_bill(line.period_start or pricer.known_on)
        if first_due_on < pricer.known_on:
            change[first_due_on] += line.amount
    if not change:
        return []
    earlier = pricer.account.lines.filter(subject=_SUBJECT, invoice__voided_on=None).order_by()
    taken_off = dict(earlier.values_list("key").annotate(Sum("amount")))

    lines = []
    for first_due_on, net in change.items():
        tariff = pricer.tariff_on(first_due_on)
        rule = tariff.back_billing_on(pricer.known_on)
        if net > 0:
            bars = rule and rule.bars(first_due_on=first_due_on, bill_date=pricer.known_on)
            amount = -net if bars else ZERO
        else:
            amount = min(-net, -taken_off.get(str(first_due_on), ZERO))
        if amount:
            lines.append(_line(first_due_on, amount, tariff.citation(rule.cite) if rule else ""))
    return lines


def _line(first_due_on: date, amount: Decimal, citation: str) -> InvoiceLine:
    why = "Too old to bill" if amount < 0 else "Never charged, so not credited"
    return InvoiceLine(
        kind=LineKind.ADJUSTMENT,
        subject=_SUBJECT,
        key=str(first_due_on),
        description=f"Facilities due on the bill of {first_due_on}: past the back-billing limit",
        quantity=Decimal(1),
        rate=amount,
        amount=amount,
        citation=citation,
        arithmetic=f"{why}: {dollars(amount)}",
    )
