"""How much an issuer may ask for as security, and the payment record that it goes by."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from tariffs.calendar import add_months
from tariffs.interest import total
from tariffs.money import ZERO, dollars, plain, to_cents
from tariffs.receivables.allocation import Bill
from tariffs.schema.payment import AdvanceTerms, DepositTerms


def deposit_limit(
    rule: DepositTerms,
    *,
    monthly: Decimal,
    minimum_period_charges: Decimal,
    termination_charges: Decimal,
) -> tuple[Decimal, str]:
    """The limit and its working. The last two amounts are for services with a longer minimum."""
    parts = [_months_of(rule.most_months, monthly)]
    if (percent := rule.long_term_percent) is not None:
        charges = f"{plain(percent)}% of {dollars(minimum_period_charges)} for the minimum period"
        parts.append((to_cents(minimum_period_charges * percent / 100), charges))
        parts.append(_named(termination_charges, "termination"))
    return _added(parts)


def advance_limit(
    rule: AdvanceTerms,
    *,
    monthly: Decimal,
    installation_charges: Decimal,
    construction_charges: Decimal,
) -> tuple[Decimal, str]:
    return _added(
        [
            _months_of(rule.most_months or 0, monthly),
            _named(installation_charges if rule.plus_installation else ZERO, "installation"),
            _named(construction_charges, "special construction"),
        ]
    )


def average_bill(bills: Iterable[Bill], *, months: int, on: date) -> Decimal:
    """Of the bills dated in the month of `on` and the months before: `months` of them at most."""
    recent = [bill.charges for bill in bills if bill.bill_date >= add_months(on, -months)][-months:]
    return to_cents(total(recent) / len(recent)) if recent else ZERO


def paid_on_time(bill: Bill, *, known_on: date) -> bool:
    paid = total(c.amount for c in bill.applied if c.day <= bill.due_on and not c.for_claim)
    excused = total(claim.open_on(known_on) + claim.credited_by(known_on) for claim in bill.claims)
    return paid + max(ZERO, excused - bill.reduced_for_claims) >= bill.billed


def _months_of(months: int, monthly: Decimal) -> tuple[Decimal, str]:
    return months * monthly, f"{months} × {dollars(monthly)} a month"


def _named(amount: Decimal, name: str) -> tuple[Decimal, str]:
    return amount, f"{dollars(amount)} for {name}"


def _added(parts: list[tuple[Decimal, str]]) -> tuple[Decimal, str]:
    limit = total(amount for amount, _ in parts)
    working = " + ".join(words for amount, words in parts if amount) or "nothing"
    return limit, f"{working} = {dollars(limit)}"
