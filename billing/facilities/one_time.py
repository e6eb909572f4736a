"""One-time charges: posting them, and what they are worth."""

from copy import copy
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.plans import tariff_plan
from billing.common.validation import save_valid
from billing.facilities.invoice_lines import Chargeable, Worth
from billing.facilities.models import OneTimeCharge
from billing.facilities.pricing import Pricer
from billing.invoices.line_kinds import LineKind
from tariffs.calendar import DAY
from tariffs.errors import Refusal
from tariffs.facilities.prices import Price, facilities_under
from tariffs.facilities.shares import Share, shares_of
from tariffs.money import plain
from tariffs.periods import Period
from tariffs.schema.facilities import Facilities


@transaction.atomic
def post_charge(charge: OneTimeCharge) -> list[OneTimeCharge]:
    """The charge, and those that the tariff adds to it."""
    lock_account(charge.account_id)
    facilities = facilities_under(
        tariff_plan(charge.account).on(charge.charged_on), interstate=charge.is_interstate
    )
    item = facilities.one_time.get(charge.element)
    added = charges_like(charge, item.plus if item else (), facilities)
    if item and item.per_order:
        charge.quantity = Decimal(1)
    return [save_valid(each) for each in (charge, *added)]


@transaction.atomic
def price_charge(charge: OneTimeCharge, *, agreed_price: Decimal) -> OneTimeCharge:
    charge = _locked(charge)
    charge.agreed_price = agreed_price
    return save_valid(charge)


@transaction.atomic
def waive_charge(charge: OneTimeCharge, *, reason: str) -> OneTimeCharge:
    """If it has been billed, the next bill takes it back."""
    charge = _locked(charge)
    if charge.waiver:
        raise Refusal("This charge is already waived.")
    if not reason.strip():
        raise Refusal("Give the reason.", "reason")
    charge.waiver = reason
    charge.save()
    return charge


def charges_like(
    pattern: OneTimeCharge, elements: tuple[str, ...], facilities: Facilities
) -> list[OneTimeCharge]:
    """Unsaved: one for each of the elements that the tariff has on the pattern's day."""
    charges = []
    for element in elements:
        item = facilities.one_time.get(element)
        if item and item.rate_on(pattern.charged_on):
            charge = copy(pattern)
            charge.pk, charge._state.adding = None, True
            charge.element, charge.agreed_price, charge.most = element, None, None
            if item.per_order:
                charge.quantity = Decimal(1)
            charges.append(charge)
    return charges


def charge_worth(pricer: Pricer, charge: OneTimeCharge) -> Worth:
    worth, day = Worth(), charge.charged_on
    if charge.waiver:
        return worth
    item = pricer.facilities_for(charge, day).one_time.get(charge.element)
    ends = charge.ends if item and item.per_end else 1

    def cost(price: Price) -> tuple[Fraction, str]:
        amount, working = price.for_units(charge.quantity)
        if ends != 1:
            working += f" × {ends} ends"
        if charge.percent != 100:
            working += f" × {plain(charge.percent)}%"
        return Fraction(amount * ends * charge.percent / 100), working

    what = Chargeable(
        kind=LineKind.NONRECURRING,
        subject=f"charge/{charge.pk}",
        description=_describe(pricer, charge, day),
        element=charge.element,
        period=Period(day, day + DAY),
        quantity=Fraction(charge.quantity * ends * charge.percent / 100),
        unit=item.unit if item else "unit",
        end_office=charge.traffic.end_office,
        circuit=charge.circuit.name if charge.circuit else "",
    )
    worth.add_shares(what, charge_shares(pricer, charge), cost)
    return worth


def charge_shares(pricer: Pricer, charge: OneTimeCharge) -> list[Share]:
    day = charge.charged_on
    evidence = pricer.evidence(
        charge, started_on=day, day=day, wholly_intrastate=charge.wholly_intrastate
    )
    return shares_of(charge.wanted, pricer.plan.on(day), day, evidence)


def _describe(pricer: Pricer, charge: OneTimeCharge, day: date) -> str:
    circuit = f"circuit {charge.circuit}" if charge.circuit else ""
    parts = pricer.label_for(charge, "one_time", day), circuit, charge.reference, charge.note
    return ", ".join(filter(None, parts))


def _locked(charge: OneTimeCharge) -> OneTimeCharge:
    return lock_account(charge.account_id).one_time_charges.get(pk=charge.pk)
