"""Limits how many terminating minutes of unknown jurisdiction may take the PIU.

With a floor of 10, a route that ends 1,000 minutes has an allowance of 100. If 400 of them are
unidentified and the PIU is 60, then 100 x 60% = 60 are interstate, and 340 are intrastate.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from tariffs.rating.inputs import TariffPlan
from tariffs.rating.results import Basis, Floor, SplitPool, to_six_places
from tariffs.terms import Direction


def with_floors(splits: Sequence[SplitPool], plan: TariffPlan) -> list[SplitPool]:
    """A route's unidentified pools share its allowance in proportion to their minutes."""
    terminating: dict[tuple[int, int], int] = defaultdict(int)
    unidentified: dict[tuple[int, int], dict[int, str]] = defaultdict(dict)
    for index, split in enumerate(splits):
        pool, day = split.pool, split.pool.rate_period.start
        tariff = plan.on(day).terms
        rule = tariff.piu_rule_on(day)
        if pool.direction is Direction.TERMINATING and rule.unidentified_floor is not None:
            key = pool.route.id, rule.unidentified_floor
            terminating[key] += pool.minutes
            if pool.basis is Basis.UNKNOWN and pool.service not in rule.wholly_intrastate:
                unidentified[key][index] = tariff.citation(rule.cite)

    limited = list(splits)
    for key, citations in unidentified.items():
        minutes = sum(splits[index].pool.minutes for index in citations)
        for index, citation in citations.items():
            floor = Floor(
                percent=key[1],
                terminating_minutes=terminating[key],
                unidentified_minutes=minutes,
                piu=splits[index].piu.percent,
                citation=citation,
            )
            if floor.piu and floor.allowance < minutes:
                limited[index] = _limited(splits[index], floor)
    return limited


def _limited(split: SplitPool, floor: Floor) -> SplitPool:
    piu = replace(
        split.piu,
        percent=to_six_places(100 * floor.interstate_share),
        explanation=f"{split.piu.explanation}. {floor}",
    )
    return replace(split, piu=piu, floor=floor)
