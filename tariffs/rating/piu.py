"""Finds each pool's percent interstate use."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from tariffs.rating.factors import ORDERED, REPORTED, Traffic, find_factor
from tariffs.rating.inputs import PeriodUsage, UsageTotal
from tariffs.rating.results import AppliedFactor, Basis, Pool
from tariffs.schema.jurisdiction import PiuRule, PiuSource
from tariffs.terms import TOLL_FREE_SERVICES, Direction, FactorName, Placement, Service

_Sample = tuple[PiuSource, int | str]


def measured_percent(*, interstate: int, placeable: int) -> int | None:
    """Rounded half up to a whole percent; None with nothing to measure."""
    return (200 * interstate + placeable) // (2 * placeable) if placeable else None


def piu_factor_name(direction: Direction, service: Service) -> FactorName:
    if direction is Direction.TERMINATING:
        return FactorName.PIU_TERMINATING
    return FactorName.PIU_TOLL_FREE if service in TOLL_FREE_SERVICES else FactorName.PIU_ORIGINATING


class PiuFinder:
    def __init__(self, usage: PeriodUsage) -> None:
        self._factors = usage.factors
        # Milliseconds of calls whose jurisdiction is known, by each source and its route or office.
        self._placeable: Counter[_Sample] = Counter()
        self._interstate: Counter[_Sample] = Counter()
        offices = {route.id: route.end_office for route in usage.routes}
        for total in usage.totals:
            if total.placement is not Placement.UNKNOWN:
                for sample in _samples(total, offices[total.route_id]):
                    self._placeable[sample] += total.milliseconds
                    if total.placement is Placement.INTERSTATE:
                        self._interstate[sample] += total.milliseconds

    def find(self, pool: Pool, rule: PiuRule) -> AppliedFactor | None:
        """None where the tariff takes whichever jurisdiction is dearest."""
        if pool.service in rule.wholly_intrastate:
            return _fixed(0, "tariff", "Wholly intrastate under the tariff")
        if pool.basis is Basis.INTRASTATE:
            return _fixed(0, "placed", "Each call placed in the state by its numbers")
        if pool.basis is Basis.INTERSTATE:
            return _fixed(100, "placed", "Each call placed as interstate by its numbers")
        name = piu_factor_name(pool.direction, pool.service)
        for source in _sources(pool, name, rule):
            if found := self._from(source, name, pool):
                return found
        if rule.otherwise == "dearest":
            return None
        return _fixed(rule.otherwise, "default", "The tariff's default: no factor on file")

    def _from(self, source: PiuSource, name: FactorName, pool: Pool) -> AppliedFactor | None:
        if source == "measured_on_route":
            return self._measured((source, pool.route.id), "on the route")
        if source == "measured_terminating":
            return self._measured((source, pool.route.id), "on the route's terminating calls")
        if source == "measured_at_office":
            return self._measured((source, pool.route.end_office), "at the end office")
        sources = REPORTED if source == "report" else ORDERED
        return find_factor(self._factors, name, Traffic.of(pool), sources)

    def _measured(self, sample: _Sample, where: str) -> AppliedFactor | None:
        interstate, placeable = self._interstate[sample], self._placeable[sample]
        percent = measured_percent(interstate=interstate, placeable=placeable)
        if percent is None:
            return None
        seconds = f"{Decimal(interstate) / 1000:,f} of {Decimal(placeable) / 1000:,f}"
        return _fixed(percent, "measured", f"Measured {where}: {seconds} seconds interstate")


def _samples(total: UsageTotal, end_office: str) -> list[_Sample]:
    """Lists the measurements that count these calls."""
    if total.direction is Direction.TERMINATING:
        return [("measured_terminating", total.route_id)]
    if total.service is Service.FGD:
        return [("measured_on_route", total.route_id), ("measured_at_office", end_office)]
    return []


def _sources(pool: Pool, name: FactorName, rule: PiuRule) -> Sequence[PiuSource]:
    if name is FactorName.PIU_TERMINATING:
        return rule.terminating
    if name is FactorName.PIU_TOLL_FREE:
        return rule.toll_free
    if pool.basis is Basis.PLACEABLE and pool.service is Service.FGD:
        return ("measured_on_route", *rule.originating)
    return rule.originating


def _fixed(percent: int, source: str, explanation: str) -> AppliedFactor:
    return AppliedFactor(percent=Decimal(percent), source=source, explanation=explanation)
