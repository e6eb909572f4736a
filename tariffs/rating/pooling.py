"""Adds seconds into pools and rounds them once for each end office."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from tariffs.periods import Period
from tariffs.rating.inputs import PeriodUsage, TariffPlan, UsageTotal
from tariffs.rating.results import Basis, Pool
from tariffs.schema.tariff import Tariff
from tariffs.schema.usage import Rounding
from tariffs.terms import Direction, Placement, Service

MINUTE = 60_000


class _Key(NamedTuple):
    route_id: int
    direction: Direction
    service: Service
    rate_period: Period
    basis: Basis
    voip_flag: bool | None


def pool_usage(usage: PeriodUsage, plan: TariffPlan) -> list[Pool]:
    calls, milliseconds = _add_up(usage, plan)
    routes = {route.id: route for route in usage.routes}

    def billing_order(key: _Key) -> tuple[object, ...]:
        # Never by row id alone: the order of loading must not decide who gets a spare minute.
        route = routes[key.route_id]
        return route.end_office, route.trunk_group, route.cic, *key[1:], route.state, key.route_id

    by_office: dict[str, list[_Key]] = defaultdict(list)
    for key in sorted(calls, key=billing_order):
        by_office[routes[key.route_id].end_office].append(key)

    last_day = usage.period.last_day
    rounding = plan.on(last_day).terms.rounding_on(last_day)
    return [
        Pool(
            route=routes[key.route_id],
            direction=key.direction,
            service=key.service,
            rate_period=key.rate_period,
            basis=key.basis,
            voip_flag=key.voip_flag,
            calls=calls[key],
            milliseconds=milliseconds[key],
            minutes=minutes,
        )
        for keys in by_office.values()
        for key, minutes in zip(
            keys, share_minutes([milliseconds[key] for key in keys], rounding), strict=True
        )
    ]


def share_minutes(milliseconds: Sequence[int], rounding: Rounding) -> list[int]:
    """Round the sum, then give the spare minutes to those with the most left over."""
    nudge = MINUTE - 1 if rounding.rule == "up" else MINUTE // 2
    minutes = [length // MINUTE for length in milliseconds]
    spare = (sum(milliseconds) + nudge) // MINUTE - sum(minutes)
    for index in sorted(range(len(minutes)), key=lambda i: -(milliseconds[i] % MINUTE))[:spare]:
        minutes[index] += 1
    return minutes


def _add_up(usage: PeriodUsage, plan: TariffPlan) -> tuple[Counter[_Key], Counter[_Key]]:
    rate_periods = plan.rate_periods(usage.period)
    any_flagged = any(total.voip for total in usage.totals)
    calls: Counter[_Key] = Counter()
    milliseconds: Counter[_Key] = Counter()
    for total in usage.totals:
        if total.day not in usage.period:
            raise ValueError(f"usage of {total.day} is outside {usage.period}")
        rate_period = next(period for period in rate_periods if total.day in period)
        coverage = plan.on(rate_period.start)
        voip = coverage.primary.usage.voip_rule(rate_period.start)
        heed_flag = (
            any_flagged
            and not usage.voip_excluded
            and not coverage.excludes_voip_on(rate_period.start)
            and voip is not None
            and voip.honours_call_flags
            and total.direction in voip.directions
        )
        basis = _basis(total, coverage.terms, rate_period)
        flag = total.voip if heed_flag else None
        key = _Key(total.route_id, total.direction, total.service, rate_period, basis, flag)
        calls[key] += total.calls
        milliseconds[key] += total.milliseconds
    return calls, milliseconds


def _basis(total: UsageTotal, tariff: Tariff, rate_period: Period) -> Basis:
    if tariff.piu_rule_on(rate_period.start).placing == "each_call":
        return Basis(total.placement.value)
    if total.direction is Direction.TERMINATING:
        return Basis.ALL
    return Basis.UNKNOWN if total.placement is Placement.UNKNOWN else Basis.PLACEABLE
