"""Compares charges, or a tariff's rates, with the federal ceilings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from tariffs.ceilings.filed import FiledCharge, every_call, filed_charges, unit_price
from tariffs.ceilings.limits import Area, Ceiling, Limit, federal_limits
from tariffs.ceilings.stimulation import Stimulation, stimulated_offices
from tariffs.money import dollars, plain, to_cents
from tariffs.rating.quotes import PriceList
from tariffs.rating.results import Line
from tariffs.schema.tariff import Tariff

__all__ = [
    "CeilingPassed",
    "RateAboveCeiling",
    "Stimulation",
    "ceilings_passed",
    "excess_over_ceilings",
    "rates_above_ceilings",
    "stimulated_offices",
]


@dataclass(frozen=True, kw_only=True)
class CeilingPassed:
    ceiling: Ceiling
    limit: Limit
    # Dollars charged above the ceiling.
    amount: Decimal

    def __str__(self) -> str:
        return (
            f"{self.ceiling.label}: {dollars(self.amount)} above the federal ceiling of "
            f"${plain(self.limit.rate)} a {self.ceiling.unit} ({self.limit.cite})"
        )


@dataclass(frozen=True, kw_only=True)
class RateAboveCeiling:
    ceiling: Ceiling
    limit: Limit
    rate: Decimal
    # In words, the conditions that chose the rate.
    condition: str = ""

    def __str__(self) -> str:
        which = f" ({self.condition})" if self.condition else ""
        return (
            f"{self.ceiling.label}: ${plain(self.rate)} a {self.ceiling.unit}{which} is above the "
            f"federal ceiling of ${plain(self.limit.rate)} ({self.limit.cite})"
        )


def ceilings_passed(lines: Iterable[Line], area: Area) -> list[CeilingPassed]:
    excess: dict[tuple[Ceiling, Limit], Decimal] = defaultdict(Decimal)
    for charge in filed_charges(lines):
        for ceiling, limit, amount in excess_over_ceilings(charge, area):
            excess[ceiling, limit] += amount
    passed = [
        CeilingPassed(ceiling=ceiling, limit=limit, amount=to_cents(amount))
        for (ceiling, limit), amount in excess.items()
        if to_cents(amount)
    ]
    order = federal_limits().ceilings.index
    return sorted(passed, key=lambda each: (order(each.ceiling), each.limit.starts_on))


def excess_over_ceilings(
    charge: FiledCharge, area: Area
) -> Iterator[tuple[Ceiling, Limit, Decimal]]:
    """Where a ceiling changes within the pool's days, its calls are taken as evenly spread."""
    for ceiling in federal_limits().ceilings_in(area):
        if ceiling.element_class is not charge.element_class:
            continue
        if not ceiling.covers_call(charge.call):
            continue
        quantity = charge.split.quantity(charge.jurisdiction, ceiling.unit)
        for part in charge.days.split_at(ceiling.limits.change_days):
            limit = ceiling.limits.on(part.start)
            if limit and (over := charge.amount - quantity * limit.rate) > 0:
                yield ceiling, limit, over * part.days / charge.days.days


def rates_above_ceilings(
    tariff: Tariff, area: Area, *, day: date, interstate: Tariff | None = None
) -> list[RateAboveCeiling]:
    """Needs no usage. It prices one minute over one mile, on the costliest kind of call.

    A rate that is filed "as interstate" counts only if `interstate` is given.
    """
    if day not in tariff.in_force:
        return []
    prices = PriceList(tariff=tariff, rates=tariff.usage.rates, day=day, interstate=interstate)
    calls, above = list(every_call(tariff, interstate)), []
    for ceiling in federal_limits().ceilings_in(area):
        if limit := ceiling.limits.on(day):
            covered = filter(ceiling.covers_call, calls)
            each_price = (unit_price(prices, ceiling.element_class, call) for call in covered)
            most = max(each_price, key=lambda price: price.rate)
            if most.rate > limit.rate:
                condition = "; ".join(most.conditions)
                above.append(
                    RateAboveCeiling(
                        ceiling=ceiling, limit=limit, rate=most.rate, condition=condition
                    )
                )
    return above
