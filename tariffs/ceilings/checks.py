from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from tariffs.ceilings.limits import Area, Ceiling, Limit, federal_limits
from tariffs.money import dollars, grouped, plain, to_cents
from tariffs.rating.inputs import Route
from tariffs.rating.quotes import NoRate, PriceList
from tariffs.rating.results import Line, Rating, SplitPool
from tariffs.schema.tariff import Tariff
from tariffs.terms import Direction, Jurisdiction, Routing, Service

# The cheapest route on which every element is charged, so that a warning is never overstated.
_ONE_MILE = Route(id=0, end_office="", lata="", routing=Routing.TANDEM, miles=1)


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

    def __str__(self) -> str:
        return (
            f"{self.ceiling.label}: ${plain(self.rate)} a {self.ceiling.unit} is above the "
            f"federal ceiling of ${plain(self.limit.rate)} ({self.limit.cite})"
        )


@dataclass(frozen=True, kw_only=True)
class Stimulation:
    end_office: str
    terminating_minutes: Decimal
    originating_minutes: Decimal
    ratio: Decimal
    cite: str
    # Dollars charged for the office's interstate terminating minutes.
    amount: Decimal

    def __str__(self) -> str:
        return (
            f"{self.end_office}: "
            f"{grouped(self.terminating_minutes)} interstate terminating minutes, "
            f"charged {dollars(self.amount)}, are at least {self.ratio} times the "
            f"{grouped(self.originating_minutes)} originating ones ({self.cite})"
        )


def ceilings_passed(lines: Iterable[Line], area: Area) -> list[CeilingPassed]:
    """Each pool is tested by itself: a cheap route does not excuse a dear one."""
    shares: dict[tuple[SplitPool, Jurisdiction], list[Line]] = defaultdict(list)
    for line in lines:
        shares[line.split, line.jurisdiction].append(line)
    passed = []
    for ceiling in federal_limits().ceilings_in(area):
        excess: dict[Limit, Decimal] = defaultdict(Decimal)
        for (split, jurisdiction), of_share in shares.items():
            for limit, amount in _excess(ceiling, split, jurisdiction, of_share):
                excess[limit] += amount
        passed += [
            CeilingPassed(ceiling=ceiling, limit=limit, amount=to_cents(amount))
            for limit, amount in excess.items()
            if to_cents(amount)
        ]
    return passed


def rates_above_ceilings(tariff: Tariff, area: Area, *, day: date) -> list[RateAboveCeiling]:
    """Needs no usage: prices one call of one minute, over one mile through the issuer's tandem."""
    if day not in tariff.in_force:
        return []
    prices = PriceList(tariff=tariff, rates=tariff.usage.rates, day=day)
    above = []
    for ceiling in federal_limits().ceilings_in(area):
        limit = ceiling.limits.on(day)
        covered = (s for s in Service if ceiling.covers(ceiling.direction, s, _ONE_MILE.routing))
        rate = max(_unit_price(prices, ceiling, service) for service in covered)
        if limit and rate > limit.rate:
            above.append(RateAboveCeiling(ceiling=ceiling, limit=limit, rate=rate))
    return above


def stimulated_offices(ratings: Iterable[Rating]) -> list[Stimulation]:
    """The rule counts all of an office's traffic, so pass one month's rating of every account."""
    minutes: dict[tuple[str, Direction], Decimal] = defaultdict(Decimal)
    charged: dict[str, Decimal] = defaultdict(Decimal)
    last_days: dict[str, date] = {}
    for rating in ratings:
        for split in rating.pools:
            pool, office = split.pool, split.pool.route.end_office
            minutes[office, pool.direction] += split.quantity(Jurisdiction.INTERSTATE, "minute")
            last_days[office] = max(pool.rate_period.last_day, last_days.get(office, date.min))
        for line in rating.lines:
            terminating = line.split.pool.direction is Direction.TERMINATING
            if terminating and line.jurisdiction is Jurisdiction.INTERSTATE:
                charged[line.split.pool.route.end_office] += line.amount
    return [
        Stimulation(
            end_office=office,
            terminating_minutes=inward,
            originating_minutes=minutes[office, Direction.ORIGINATING],
            ratio=rule.ratio,
            cite=rule.cite,
            amount=to_cents(charged[office]),
        )
        for office, day in sorted(last_days.items())
        if (rule := federal_limits().stimulation.on(day))
        and (inward := minutes[office, Direction.TERMINATING])
        and inward >= rule.ratio * minutes[office, Direction.ORIGINATING]
    ]


def _excess(
    ceiling: Ceiling, split: SplitPool, jurisdiction: Jurisdiction, lines: list[Line]
) -> Iterator[tuple[Limit, Decimal]]:
    """Where a ceiling changes within the pool's days, its calls are taken as evenly spread."""
    pool = split.pool
    if not ceiling.covers(pool.direction, pool.service, pool.route.routing):
        return
    charged = sum(_unrounded(line) for line in lines if line.element in ceiling.elements)
    for part in pool.rate_period.split_at(ceiling.limits.change_days):
        if limit := ceiling.limits.on(part.start):
            over = charged - split.quantity(jurisdiction, ceiling.unit) * limit.rate
            if over > 0:
                yield limit, over * part.days / pool.rate_period.days


def _unrounded(line: Line) -> Decimal:
    """A line at the ceiling that was rounded up to the cent has not passed it."""
    miles = 1 if line.miles is None else line.miles
    return line.quantity * line.rate * miles * line.terminations * line.route_share_percent / 100


def _unit_price(prices: PriceList, ceiling: Ceiling, service: Service) -> Decimal:
    price = Decimal(0)
    for name in ceiling.elements & prices.rates.keys():
        element = prices.tariff.usage.elements[name]
        if service in element.services and ceiling.direction in element.directions:
            dearer = service in element.terminating_rate_for
            direction = Direction.TERMINATING if dearer else ceiling.direction
            with suppress(NoRate):
                quote = prices.quote(
                    name, direction, _ONE_MILE, _ONE_MILE.call(ceiling.direction, service)
                )
                price += quote.per_unit if quote else 0
    return price
