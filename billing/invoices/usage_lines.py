"""Writes the rating core's results as invoice rows, each with its working."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine, UnpricedItem
from billing.invoices.shapes import FactorWorking, Working
from tariffs.money import dollars, grouped, plain
from tariffs.periods import Period
from tariffs.rating.results import (
    AppliedFactor,
    Fate,
    Line,
    PricedShare,
    Rating,
    SplitPool,
    Unpriced,
    minutes_by_fate,
)


def usage_subject(period: Period) -> str:
    return f"usage/{period.start}"


def pool_working(split: SplitPool) -> Working:
    pool, route = split.pool, split.pool.route
    working: Working = {
        "pool": pool.key,
        "route_id": route.id,
        "end_office": route.end_office,
        "trunk_group": route.trunk_group,
        "cic": route.cic,
        "routing": route.routing.value,
        "far_office": route.far_office,
        "route_miles": route.miles,
        "billing_percent": plain(route.billing_percent),
        "direction": pool.direction.value,
        "service": pool.service.value,
        "basis": pool.basis.value,
        "voip_flag": pool.voip_flag,
        "first_day": pool.rate_period.start.isoformat(),
        "last_day": pool.rate_period.last_day.isoformat(),
        "calls": pool.calls,
        "seconds": plain(Decimal(pool.milliseconds) / 1000),
        "minutes": pool.minutes,
        "piu": _factor(split.piu),
        "pvu": _factor(split.pvu) if split.pvu else None,
    }
    if split.floor:
        working["floor"] = str(split.floor)
    return working


def pools_with_fates(rating: Rating) -> list[Working]:
    """Gives each pool as its rating keeps it, with what became of its minutes."""
    shares = defaultdict(list)
    for share in rating.shares:
        shares[share.split.pool.key].append(share)
    return [pool_working(split) | _fates(shares[split.pool.key]) for split in rating.pools]


def invoice_line(line: Line, period: Period, pool: Working) -> InvoiceLine:
    description = f"{line.label}, {line.split.pool.direction.label.lower()}"
    if line.rate_direction is not line.split.pool.direction:
        description += f" at the {line.rate_direction.label.lower()} rate"
    return InvoiceLine(
        **_common(line, period),
        kind=LineKind.USAGE,
        key=line.key,
        description=description,
        rate=line.rate,
        amount=line.amount,
        citation=line.citation,
        arithmetic=_arithmetic(line),
        working=pool
        | Working(
            jurisdiction_percent=plain(line.split.percent(line.jurisdiction)),
            miles=line.miles,
            terminations=line.terminations,
            route_share_percent=plain(line.route_share_percent),
            common_line_share=_factor(line.common_line_share) if line.common_line_share else None,
            notes=list(line.notes),
        )
        | _what_chose(line),
    )


def unpriced_item(unpriced: Unpriced, period: Period, pool: Working) -> UnpricedItem:
    what = unpriced.element.replace("_", " ").capitalize() or "All elements"
    return UnpricedItem(
        **_common(unpriced, period),
        description=f"{what}, {unpriced.split.pool.direction.label.lower()}",
        reason=unpriced.reason,
        working=pool,
    )


def _fates(shares: list[PricedShare]) -> Working:
    free = (share for share in shares if share.fate is Fate.FREE and share.minutes)
    return Working(
        fates={fate.value: plain(count) for fate, count in minutes_by_fate(shares).items()},
        free_under=list(dict.fromkeys(cite for share in free for cite in share.free_under)),
    )


def _what_chose(line: Line) -> Working:
    working = Working(condition=line.condition) if line.condition else Working()
    if line.split.floor:
        working["share"] = plain(line.split.quantity(line.jurisdiction, line.unit))
    return working


def _common(result: Line | Unpriced, period: Period) -> dict[str, Any]:
    pool = result.split.pool
    return {
        "subject": usage_subject(period),
        "element": result.element,
        "jurisdiction": result.jurisdiction.value,
        "end_office": pool.route.end_office,
        "period_start": pool.rate_period.start,
        "period_end": pool.rate_period.end,
        "quantity": Decimal(plain(result.quantity, places=2)),
        "unit": result.unit,
    }


def _arithmetic(line: Line) -> str:
    terms = [f"{grouped(line.quantity)} {line.unit}s", f"${line.rate:f}"]
    if line.miles is not None:
        terms.append(f"{line.miles} miles")
    if line.terminations != 1:
        terms.append(f"{line.terminations} terminations")
    if line.route_share_percent != 100:
        terms.append(f"{plain(line.route_share_percent)}% route share")
    return f"{' × '.join(terms)} = {dollars(line.amount)}"


def _factor(factor: AppliedFactor) -> FactorWorking:
    return {
        "percent": plain(factor.percent),
        "source": factor.source,
        "explanation": factor.explanation,
        "factor_ids": list(factor.factor_ids),
    }
