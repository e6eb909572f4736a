"""Sums charges at filed rates by class of element. A contract rate is exempt (47 CFR 51.905)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from itertools import product

from tariffs.ceilings.limits import federal_limits
from tariffs.periods import Period
from tariffs.rating.inputs import Route
from tariffs.rating.quotes import NoRate, PriceList
from tariffs.rating.results import Line, SplitPool
from tariffs.schema.conditions import CallKind, calls_matching
from tariffs.schema.elements import ElementClass
from tariffs.schema.tariff import Tariff
from tariffs.terms import Direction, Jurisdiction, Routing

# The shortest route on which every element is charged, so that a warning is never overstated.
ONE_MILE = Route(id=0, end_office="", lata="", routing=Routing.TANDEM, miles=1)


@dataclass(frozen=True)
class FiledCharge:
    """One jurisdiction's share of a pool, with its lines of one class."""

    split: SplitPool
    jurisdiction: Jurisdiction
    element_class: ElementClass | None
    lines: list[Line]

    @property
    def call(self) -> CallKind:
        pool = self.split.pool
        return pool.route.call(pool.direction, pool.service)

    @property
    def days(self) -> Period:
        return self.split.pool.rate_period

    @property
    def amount(self) -> Decimal:
        return sum(map(unrounded, self.lines), Decimal(0))

    def part_from(self, day: date) -> Decimal:
        """Gives the part of the calls made from a day on, taking them as evenly spread."""
        return Decimal(min(max((self.days.end - day).days, 0), self.days.days)) / self.days.days


@dataclass
class UnitPrice:
    """What one class of element costs on one call of one minute."""

    rate: Decimal = Decimal(0)
    conditions: list[str] = field(default_factory=list)
    # Why an element is missing from the sum, where one is.
    lack: str = ""


def class_of(line: Line) -> ElementClass | None:
    return federal_limits().class_of(line.element, line.element_class)


def filed_charges(lines: Iterable[Line]) -> list[FiledCharge]:
    """Each pool is tested by itself, since a cheap route does not excuse a costly one."""
    grouped: dict[tuple[SplitPool, Jurisdiction, ElementClass | None], list[Line]]
    grouped = defaultdict(list)
    for line in lines:
        if not line.by_contract:
            grouped[line.split, line.jurisdiction, class_of(line)].append(line)
    return [FiledCharge(*key, own) for key, own in grouped.items()]


def unrounded(line: Line) -> Decimal:
    """A line at the ceiling that was rounded up to the cent has not passed it."""
    miles = 1 if line.miles is None else line.miles
    return line.quantity * line.rate * miles * line.terminations * line.route_share_percent / 100


def unit_price(
    prices: PriceList,
    element_class: ElementClass | None,
    call: CallKind,
    route: Route = ONE_MILE,
    *,
    minutes: Decimal = Decimal(1),
) -> UnitPrice:
    """`minutes` is the length of the call, where it is not one minute."""
    price = UnitPrice()
    for name in prices.rates:
        element = prices.tariff.usage.elements[name]
        own_class = federal_limits().class_of(name, element.element_class)
        if own_class is not element_class or not element.serves(call):
            continue
        dearer = call.service in element.terminating_rate_for
        try:
            quote = prices.quote(
                name, Direction.TERMINATING if dearer else call.direction, route, call
            )
        except NoRate as missing:
            price.lack = str(missing)
            continue
        if quote and quote.per_unit:
            price.rate += quote.per_unit * (minutes if element.unit == "minute" else 1)
            if quote.condition and quote.condition not in price.conditions:
                price.conditions.append(quote.condition)
    return price


def every_call(*tariffs: Tariff | None) -> Iterator[CallKind]:
    """Gives one call of each kind that the conditions of the tariffs' rates can tell apart."""
    conditions = [
        when
        for tariff in filter(None, tariffs)
        for histories in tariff.usage.rates.values()
        for when in filter(None, histories.by_condition)
    ]
    own_states = {tariff.state for tariff in tariffs if tariff and tariff.state}
    zones = {"", *(when.zone or "" for when in conditions)}
    states = own_states or {"", *(when.state or "" for when in conditions)}
    for zone, state, call in product(sorted(zones), sorted(states), calls_matching(None)):
        yield replace(call, zone=zone, state=state)
