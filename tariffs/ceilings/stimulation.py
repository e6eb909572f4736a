"""Access stimulation: far more interstate minutes end at an office than begin there."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from tariffs.calendar import add_months
from tariffs.ceilings.limits import (
    Area,
    CarrierType,
    StimulationRatio,
    federal_limits,
    uses_own_end_office,
)
from tariffs.money import ZERO, dollars, grouped, to_cents
from tariffs.periods import Period
from tariffs.rating.results import Line, Rating, SplitPool
from tariffs.terms import Direction, Jurisdiction


@dataclass(frozen=True, kw_only=True)
class LocalCarrier:
    """The facts about the issuer that say which tests apply to it."""

    carrier_type: CarrierType = CarrierType.COMPETITIVE
    area: Area = Area.PRICE_CAP
    shares_revenue: bool = False


@dataclass(frozen=True)
class Minutes:
    """An end office's interstate minutes, of all carriers together."""

    terminating: Decimal = Decimal(0)
    originating: Decimal = Decimal(0)

    def __add__(self, other: "Minutes") -> "Minutes":
        return Minutes(self.terminating + other.terminating, self.originating + other.originating)

    def reach(self, rule: StimulationRatio) -> bool:
        return self.terminating > 0 and self.terminating >= rule.ratio * self.originating


# Given the first day of a calendar month, it gives that month's minutes by end office.
MonthlyMinutes = Callable[[date], Mapping[str, Minutes]]


@dataclass(frozen=True, kw_only=True)
class Stimulation:
    end_office: str
    terminating_minutes: Decimal
    originating_minutes: Decimal
    ratio: Decimal
    cite: str
    # Dollars charged for the office's interstate terminating minutes.
    amount: Decimal
    # The first day of the calendar month in which the test was met.
    month: date = date.min
    # The minutes are of this many months, which end with that one.
    months: int = 1
    # In words, the growth that met the test where the ratio did not.
    growth: str = ""

    def __str__(self) -> str:
        return f"{self.end_office}: {self.cause}. They are charged {dollars(self.amount)}."

    @property
    def cause(self) -> str:
        if self.growth:
            return f"{self.growth} ({self.cite})"
        over = f" in {self.months} months" if self.months > 1 else ""
        return (
            f"{grouped(self.terminating_minutes)} interstate terminating minutes{over} are at "
            f"least {self.ratio} times the {grouped(self.originating_minutes)} originating ones "
            f"({self.cite})"
        )

    @property
    def status(self) -> Period:
        """These are the month itself, and the months below the tests that must follow it."""
        lasts = federal_limits().stimulation_lasts_months
        return Period(self.month, add_months(self.month, lasts + 1))


def interstate_minutes(splits: Iterable[SplitPool]) -> dict[str, Minutes]:
    minutes: dict[str, Minutes] = defaultdict(Minutes)
    for split in filter(is_at_own_office, splits):
        count = split.quantity(Jurisdiction.INTERSTATE, "minute")
        inward = split.pool.direction is Direction.TERMINATING
        minutes[split.pool.route.end_office] += (
            Minutes(terminating=count) if inward else Minutes(originating=count)
        )
    return dict(minutes)


def is_at_own_office(split: SplitPool) -> bool:
    pool = split.pool
    return uses_own_end_office(pool.route.call(pool.direction, pool.service))


def interstate_terminating(lines: Iterable[Line], end_office: str) -> list[Line]:
    return [
        line
        for line in lines
        if line.jurisdiction is Jurisdiction.INTERSTATE
        and line.split.pool.direction is Direction.TERMINATING
        and line.split.pool.route.end_office == end_office
    ]


def stimulation_during(
    period: Period, carrier: LocalCarrier, minutes_in: MonthlyMinutes, *, known_on: date
) -> list[Stimulation]:
    """Gives each test met whose status reaches the period, oldest first, with no dollars.

    A month that has not ended by `known_on` is not tested.
    """
    found: list[Stimulation] = []
    month = add_months(period.start.replace(day=1), -federal_limits().stimulation_lasts_months)
    while month < period.end and add_months(month, 1) <= known_on:
        found += _tests_met(month, carrier, minutes_in)
        month = add_months(month, 1)
    return found


def stimulated_offices(
    ratings: Iterable[Rating], carrier: LocalCarrier | None = None
) -> list[Stimulation]:
    """Tells what every month would give if it were like one month's rating of every account."""
    ratings = list(ratings)
    splits = [split for rating in ratings for split in rating.pools]
    if not splits:
        return []
    month = max(split.pool.rate_period.last_day for split in splits).replace(day=1)
    minutes, lines = interstate_minutes(splits), [ln for each in ratings for ln in each.lines]
    met = _tests_met(month, carrier or LocalCarrier(), lambda month: minutes)
    return [
        replace(each, amount=_sum(interstate_terminating(lines, office)))
        for office, each in sorted({each.end_office: each for each in met}.items())
    ]


def _sum(lines: Iterable[Line]) -> Decimal:
    return to_cents(sum((line.amount for line in lines), ZERO))


def _tests_met(
    month: date, carrier: LocalCarrier, minutes_in: MonthlyMinutes
) -> Iterator[Stimulation]:
    limits, last_day = federal_limits(), add_months(month, 1) - timedelta(days=1)
    if carrier.shares_revenue and (sharing := limits.revenue_sharing_stimulation.on(last_day)):
        year_before = minutes_in(add_months(month, -12))
        for office, minutes in minutes_in(month).items():
            before = year_before.get(office, Minutes())
            if minutes.reach(sharing):
                yield _met(office, month, minutes, sharing)
            elif growth := _growth(before, minutes, sharing.growth_percent):
                yield replace(_met(office, month, minutes, sharing), growth=growth)
    if carrier.carrier_type is CarrierType.COMPETITIVE:
        if rule := limits.stimulation.on(last_day):
            for office, minutes in minutes_in(month).items():
                if minutes.reach(rule):
                    yield _met(office, month, minutes, rule)
    elif carrier.area is Area.RATE_OF_RETURN and (
        average := limits.rate_of_return_stimulation.on(last_day)
    ):
        months = [minutes_in(add_months(month, -back)) for back in range(average.months)]
        for office in sorted({office for each in months for office in each}):
            minutes = sum((each.get(office, Minutes()) for each in months), Minutes())
            enough = minutes.terminating >= average.minutes_a_month * average.months
            if enough and minutes.reach(average):
                yield replace(_met(office, month, minutes, average), months=average.months)


def _met(office: str, month: date, minutes: Minutes, rule: StimulationRatio) -> Stimulation:
    return Stimulation(
        end_office=office,
        terminating_minutes=minutes.terminating,
        originating_minutes=minutes.originating,
        ratio=rule.ratio,
        cite=rule.cite,
        amount=ZERO,
        month=month,
    )


def _growth(before: Minutes, now: Minutes, percent: int) -> str:
    """With no minutes on file for the year before, growth cannot be measured."""
    for direction, old, new in (
        ("terminating", before.terminating, now.terminating),
        ("originating", before.originating, now.originating),
    ):
        if old and (new - old) * 100 > old * percent:
            return (
                f"{grouped(new)} interstate {direction} minutes are more than {percent}% above "
                f"the {grouped(old)} of a year before"
            )
    return ""
