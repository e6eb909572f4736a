"""An intrastate terminating rate may not exceed the interstate one.

Two tariffs may divide a service into different elements, so each class is compared as a sum.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from tariffs.ceilings.checks import excess_over_ceilings
from tariffs.ceilings.elements import NOT_CHECKED
from tariffs.ceilings.filed import FiledCharge, every_call, filed_charges, unit_price
from tariffs.ceilings.findings import Finding
from tariffs.ceilings.limits import Area, federal_limits, is_terminating_access
from tariffs.money import dollars, plain, to_cents
from tariffs.rating.inputs import TariffPlan
from tariffs.rating.pricing import call_of
from tariffs.rating.quotes import NoRate, PriceList
from tariffs.rating.results import Line
from tariffs.schema.elements import ElementClass
from tariffs.schema.tariff import Tariff
from tariffs.terms import Jurisdiction

_COMPARED: dict[ElementClass | None, str] = {
    ElementClass.END_OFFICE: "end office",
    ElementClass.TANDEM_TRANSPORT: "tandem and transport",
}


def charges_above_interstate(
    lines: Iterable[Line], plan: TariffPlan, area: Area
) -> Iterator[Finding]:
    """Dollars that are above a ceiling too are left to that check, so that none counts twice."""
    rule = federal_limits().parity
    above: dict[str, Decimal] = defaultdict(Decimal)
    unchecked: dict[str, Decimal] = defaultdict(Decimal)
    for charge in filter(_is_compared, filed_charges(lines)):
        if not (part := charge.part_from(rule.starts_on)):
            continue
        within = charge.amount - sum(over for *_, over in excess_over_ceilings(charge, area))
        try:
            over = within - _at_interstate_rates(charge, plan)
        except NoRate as missing:
            unchecked[str(missing)] += within * part
        else:
            above[_COMPARED[charge.element_class]] += max(over, Decimal(0)) * part
    for what, exact in above.items():
        if amount := to_cents(exact):
            message = (
                f"Intrastate terminating {what} charges are {dollars(amount)} more than the "
                f"interstate rates give for the same calls ({rule.cite})."
            )
            yield Finding("Above the interstate rate", message, amount)
    for cause, exact in unchecked.items():
        if amount := to_cents(exact):
            message = (
                f"{cause}, so intrastate terminating charges were not compared with the "
                f"interstate rates ({rule.cite})."
            )
            yield Finding(NOT_CHECKED, message, amount)


def rates_above_interstate(tariff: Tariff, interstate: Tariff, *, day: date) -> Iterator[str]:
    """Needs no usage. For each class, it names the kind of call on which the gap is widest."""
    rule = federal_limits().parity
    if day < rule.starts_on or day not in tariff.in_force or day not in interstate.in_force:
        return
    own = PriceList(tariff=tariff, rates=tariff.usage.rates, day=day, interstate=interstate)
    theirs = PriceList.of_interstate(interstate, day)
    calls = list(filter(is_terminating_access, every_call(tariff, interstate)))
    for element_class, what in _COMPARED.items():
        pairs = [
            (unit_price(own, element_class, call), most)
            for call in calls
            if not (most := unit_price(theirs, element_class, call)).lack
        ]
        if above := [(price, most) for price, most in pairs if price.rate > most.rate]:
            price, most = max(above, key=lambda pair: pair[0].rate - pair[1].rate)
            conditions = "; ".join(dict.fromkeys([*price.conditions, *most.conditions]))
            which = f" ({conditions})" if conditions else ""
            yield (
                f"Terminating {what}: ${plain(price.rate)} a minute{which} in {tariff.label} is "
                f"above the ${plain(most.rate)} of {interstate.label} ({rule.cite})"
            )


def _is_compared(charge: FiledCharge) -> bool:
    return (
        charge.jurisdiction is not Jurisdiction.INTERSTATE
        and charge.element_class in _COMPARED
        and is_terminating_access(charge.call)
    )


def _at_interstate_rates(charge: FiledCharge, plan: TariffPlan) -> Decimal:
    pool, coverage = charge.split.pool, plan.on(charge.days.start)
    price = unit_price(
        PriceList.of_interstate(coverage.interstate, charge.days.start),
        charge.element_class,
        call_of(pool, coverage),
        pool.route,
        minutes=Decimal(pool.minutes) / pool.calls,
    )
    if price.lack:
        raise NoRate(price.lack)
    return price.rate * charge.split.quantity(charge.jurisdiction, "call")
