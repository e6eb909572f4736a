"""Three kinds of bill that carriers have contested at the FCC. Staff set each one's thresholds."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from statistics import median_low

from tariffs.ceilings.filed import class_of
from tariffs.ceilings.findings import Finding
from tariffs.money import ZERO, to_cents
from tariffs.rating.factors import Traffic, reported_or_ordered
from tariffs.rating.inputs import Factor, PeriodUsage, Route, TariffPlan
from tariffs.rating.piu import measured_percent, piu_factor_name
from tariffs.rating.pooling import MINUTE
from tariffs.rating.results import Line, Rating, SplitPool
from tariffs.rating.usage import rate_usage
from tariffs.schema.elements import ElementClass
from tariffs.terms import FactorSource, Placement

# A route's id, a direction and a service.
CallGroup = tuple[int, str, str]
_FROM_THE_CARRIER = (FactorSource.REPORT, FactorSource.ORDER)


@dataclass(frozen=True)
class RatedPeriod:
    usage: PeriodUsage
    plan: TariffPlan
    rating: Rating


def end_office_charges(lines: Iterable[Line]) -> list[Line]:
    return [line for line in lines if class_of(line) is ElementClass.END_OFFICE]


def charges_on_other_numbers(
    rated: RatedPeriod, other_numbers: Mapping[CallGroup, int], *, percent: int
) -> Iterator[Finding]:
    """AT&T v. 123.Net. `other_numbers` has the milliseconds whose local party is not the office's.

    The threshold is tested for each route and direction, so that other traffic cannot hide them.
    """
    whole: Counter[CallGroup] = Counter()
    for split in rated.rating.pools:
        whole[_group(split)] += split.pool.milliseconds
    on_route: Counter[tuple[int, str]] = Counter()
    others_on_route: Counter[tuple[int, str]] = Counter()
    for group, milliseconds in whole.items():
        on_route[group[:2]] += milliseconds
        others_on_route[group[:2]] += other_numbers.get(group, 0)

    amounts: dict[str, Decimal] = defaultdict(Decimal)
    groups: dict[str, set[CallGroup]] = defaultdict(set)
    for line in end_office_charges(rated.rating.lines):
        group, office = _group(line.split), line.split.pool.route.end_office
        too_many = others_on_route[group[:2]] * 100 > on_route[group[:2]] * percent
        if too_many and other_numbers.get(group):
            amounts[office] += line.amount * other_numbers[group] / whole[group]
            groups[office].add(group)
    for office, amount in amounts.items():
        minutes = sum(other_numbers[group] for group in groups[office]) // MINUTE
        message = (
            f"{office} bills end office charges on {minutes:,} minutes whose local party is not "
            "one of its numbers. If the numbers are its own, add them to its office numbers. "
            "A carrier contested such charges in AT&T v. 123.Net."
        )
        yield Finding("Not the end office's numbers", message, to_cents(amount), estimated=True)


def long_transport(
    rated: RatedPeriod,
    latas: Mapping[str, str],
    miles_at: Mapping[str, Mapping[int, int]],
    *,
    times: int,
    extra_miles: int,
) -> Iterator[Finding]:
    """AT&T v. Alpine. `latas` is by CLLI, and `miles_at` by CLLI and then route id."""
    causes: dict[Route, str] = {}
    shorter: dict[int, Route] = {}
    for route in dict.fromkeys(line.split.pool.route for line in rated.rating.lines):
        if not route.miles:
            continue
        others = [n for id_, n in miles_at.get(route.end_office, {}).items() if id_ != route.id]
        usual = median_low(others) if others else route.miles
        # The digits after the third name a part of a LATA.
        if (lata := latas[route.far_office])[:3] != route.lata[:3]:
            causes[route] = f"which is in LATA {lata}, outside the end office's LATA {route.lata}"
            shorter[route.id] = replace(route, miles=0)
        elif route.miles > usual * times and route.miles - usual > extra_miles:
            causes[route] = f"where the office's other routes run {usual:,} miles"
            shorter[route.id] = replace(route, miles=usual)
    if not causes:
        return
    routes = tuple(shorter.get(route.id, route) for route in rated.usage.routes)
    change = _change(rated, replace(rated.usage, routes=routes), lambda split: split.pool.route.id)
    for route, cause in causes.items():
        if change[route.id] < 0:
            name = f"trunk group {route.trunk_group}" if route.trunk_group else f"CIC {route.cic}"
            message = (
                f"{route.end_office} {name} bills {route.miles:,} miles to {route.far_office}, "
                f"{cause}. A carrier contested such miles in AT&T v. Alpine."
            )
            yield Finding("Unusual transport miles", message, -change[route.id])


def unlikely_pius(rated: RatedPeriod, *, points: int, least_minutes: int) -> Iterator[Finding]:
    """Thrifty Call. The dollars are what the bill would gain or lose at the measured PIU."""
    measured: dict[Factor, tuple[int, int]] = {}
    for factor, placed in _placed_under_pius_used(rated).items():
        known = placed[Placement.INTERSTATE] + placed[Placement.INTRASTATE]
        percent = measured_percent(interstate=placed[Placement.INTERSTATE], placeable=known)
        enough = known >= least_minutes * MINUTE
        if percent is not None and enough and abs(percent - factor.percent) > points:
            measured[factor] = percent, known // MINUTE
    if not measured:
        return
    factors = tuple(
        replace(factor, percent=measured[factor][0]) if factor in measured else factor
        for factor in rated.usage.factors
    )
    change = _change(rated, replace(rated.usage, factors=factors), _piu_id)
    for factor, (percent, minutes) in measured.items():
        message = (
            f"The carrier's {factor.name.label} of {factor.received_on} is {factor.percent}%, and "
            f"{percent}% of the {minutes:,} minutes of known jurisdiction that it covers are "
            "interstate. Such a gap was contested in Thrifty Call. Consider an audit."
        )
        yield Finding("PIU far from the calls", message, change[factor.id], estimated=True)


def _placed_under_pius_used(rated: RatedPeriod) -> dict[Factor, Counter[Placement]]:
    used = set(map(_piu_id, rated.rating.pools))
    factors = {
        factor.id: factor
        for factor in rated.usage.factors
        if factor.id in used and factor.source in _FROM_THE_CARRIER
    }
    routes = {route.id: route for route in rated.usage.routes}
    placed: dict[Factor, Counter[Placement]] = defaultdict(Counter)
    for total in rated.usage.totals if factors else ():
        name = piu_factor_name(total.direction, total.service)
        traffic = Traffic.on_route(routes[total.route_id], total.service)
        covering = reported_or_ordered(rated.usage.factors, name, traffic)
        if covering and (factor := factors.get(covering.factor_ids[0])):
            placed[factor][total.placement] += total.milliseconds
    return placed


def _change(
    rated: RatedPeriod, tried: PeriodUsage, key: Callable[[SplitPool], int | None]
) -> dict[int | None, Decimal]:
    """Gives, for each key, what the period would be worth with other inputs, less its worth now."""
    change: dict[int | None, Decimal] = defaultdict(lambda: ZERO)
    sides: Sequence[tuple[int, Rating]] = ((1, rate_usage(tried, rated.plan)), (-1, rated.rating))
    for sign, rating in sides:
        for line in rating.lines:
            change[key(line.split)] += sign * line.amount
    return change


def _group(split: SplitPool) -> CallGroup:
    return split.pool.route.id, split.pool.direction.value, split.pool.service.value


def _piu_id(split: SplitPool) -> int | None:
    return next(iter(split.piu.factor_ids), None)
