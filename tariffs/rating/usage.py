from decimal import Decimal, localcontext

from tariffs.rating.factors import Traffic
from tariffs.rating.floors import with_floors
from tariffs.rating.inputs import Coverage, PeriodUsage, TariffPlan
from tariffs.rating.piu import PiuFinder
from tariffs.rating.pooling import pool_usage
from tariffs.rating.pricing import price_pool, price_shares
from tariffs.rating.pvu import find_pvu
from tariffs.rating.results import AppliedFactor, Line, Pool, Rating, SplitPool

# Ample for the longest product of quantity, rate, miles and percents, so none is ever rounded.
_EXACT_DIGITS = 60


def rate_usage(usage: PeriodUsage, plan: TariffPlan) -> Rating:
    """What one bill period's calls are worth."""
    splits = split_usage(usage, plan)
    with localcontext(prec=_EXACT_DIGITS):
        shares = [
            share
            for split in splits
            for share in price_shares(split, plan.on(split.pool.rate_period.start), usage.factors)
        ]
    return Rating(
        pools=tuple(splits),
        lines=tuple(line for share in shares for line in share.lines),
        unpriced=tuple(item for share in shares for item in share.unpriced),
        shares=tuple(shares),
    )


def split_usage(usage: PeriodUsage, plan: TariffPlan) -> list[SplitPool]:
    """Pools the calls and divides each pool among the jurisdictions, without pricing it."""
    piu_finder = PiuFinder(usage)
    with localcontext(prec=_EXACT_DIGITS):
        splits = [_split(pool, plan, usage, piu_finder) for pool in pool_usage(usage, plan)]
        return with_floors(splits, plan)


def _split(pool: Pool, plan: TariffPlan, usage: PeriodUsage, piu_finder: PiuFinder) -> SplitPool:
    coverage = plan.on(pool.rate_period.start)
    pvu = _pvu(pool, coverage, usage)
    piu = piu_finder.find(pool, coverage.terms.piu_rule_on(pool.rate_period.start))
    return SplitPool(pool=pool, piu=piu or _dearest(pool, pvu, coverage, usage), pvu=pvu)


def _pvu(pool: Pool, coverage: Coverage, usage: PeriodUsage) -> AppliedFactor | None:
    rule = coverage.primary.usage.voip_rule(pool.rate_period.start)
    excluded = usage.voip_excluded or coverage.excludes_voip_on(pool.rate_period.start)
    if rule is None or pool.direction not in rule.directions or excluded:
        return None
    return find_pvu(
        usage.factors,
        rule,
        direction=pool.direction,
        traffic=Traffic.of(pool),
        voip_flag=pool.voip_flag,
    )


def _dearest(
    pool: Pool, pvu: AppliedFactor | None, coverage: Coverage, usage: PeriodUsage
) -> AppliedFactor:
    def charge(piu: AppliedFactor) -> Decimal:
        results = price_pool(SplitPool(pool=pool, piu=piu, pvu=pvu), coverage, usage.factors)
        return sum((result.amount for result in results if isinstance(result, Line)), Decimal(0))

    explanation = "No factor on file: the jurisdiction that charges more"
    choices = [
        AppliedFactor(percent=Decimal(percent), source="dearest", explanation=explanation)
        for percent in (0, 100)
    ]
    return max(choices, key=charge)  # A tie keeps the first, intrastate.
