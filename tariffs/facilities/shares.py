"""Splits an item between the jurisdictions, and prices each share."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import partial

from tariffs.calendar import quarter_start
from tariffs.facilities.prices import (
    Price,
    Wanted,
    facilities_of,
    interstate_price,
    intrastate_price,
    listed_in,
)
from tariffs.money import plain
from tariffs.periods import Period
from tariffs.rating.factors import ORDERED, REPORTED, Traffic, find_factor
from tariffs.rating.inputs import Coverage, Factor, TariffPlan
from tariffs.rating.pvu import find_pvu
from tariffs.rating.quotes import NO_INTRASTATE_TARIFF, NoRate, NothingFiled
from tariffs.rating.results import AppliedFactor
from tariffs.schema.facility_prices import NoPrice
from tariffs.schema.facility_rules import FacilityPiu
from tariffs.terms import Direction, FactorName, Jurisdiction


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """What a bill knows about a facility's jurisdiction."""

    factors: Collection[Factor] = ()
    traffic: Traffic
    # Asked only when needed, since it reads stored ratings.
    usage_piu: Callable[[], AppliedFactor | None] = lambda: None
    piu_on_order: int | None = None
    started_on: date
    first_day_charged: date
    wholly_intrastate: bool = False
    voip_excluded: bool = False


@dataclass(frozen=True, kw_only=True)
class Share:
    jurisdiction: Jurisdiction
    percent: Decimal
    piu: AppliedFactor
    pvu: AppliedFactor | None
    # None with a reason is unpriced, and None without one is not charged.
    price: Price | None
    unpriced_reason: str = ""
    # The interstate tariff lacks the element. The first release left such a share free.
    nothing_filed: bool = False

    @property
    def times(self) -> str:
        """The share as a term of a line's arithmetic."""
        if self.percent == 100:
            return ""
        factors = [("PIU", self.piu), ("PVU", self.pvu)]
        used = "; ".join(f"{n} {plain(f.percent)}: {f.explanation}" for n, f in factors if f)
        return f" × {plain(self.percent)}% {self.jurisdiction.value} ({used})"


def total_rate(shares: Collection[Share]) -> Decimal:
    """Of the shares that have a price."""
    return sum((s.price.rate * s.percent / 100 for s in shares if s.price), Decimal(0))


def shares_of(wanted: Wanted, coverage: Coverage, day: date, evidence: Evidence) -> list[Share]:
    if wanted.interstate:
        return _split(wanted, coverage, day, None, _fixed(100, "circuit", "Wholly interstate"))
    facilities = facilities_of(coverage.primary)
    item = facilities.items(wanted.listing).get(wanted.element)
    entry = item.rate_on(day) if item else None
    if entry and entry.rate is NoPrice.NOT_CHARGED:
        return []
    agreed = wanted.agreed_price is not None
    if (item and not item.is_split) or evidence.wholly_intrastate or agreed:
        return _split(wanted, coverage, day, None, _fixed(0, "tariff", "Wholly intrastate"))

    split = partial(_split, wanted, coverage, day, _pvu(wanted, coverage, day, evidence))
    rule = facilities.piu_on(day)
    if piu := _piu(rule, evidence):
        return split(piu)
    if rule.otherwise != "dearest":
        return split(_fixed(rule.otherwise, "default", "The tariff's default: no factor on file"))
    dearest = "The dearest jurisdiction: no factor on file"
    return max((split(_fixed(percent, "dearest", dearest)) for percent in (0, 100)), key=total_rate)


def shares_over(
    wanted: Wanted, plan: TariffPlan, period: Period, evidence: Evidence
) -> list[tuple[Period, list[Share]]]:
    """The period, cut wherever the item's price or split changes."""
    days = {day for coverage in plan.coverages for day in _change_days(wanted, coverage)}
    parts: list[tuple[Period, list[Share]]] = []
    for part in period.split_at(days):
        shares = shares_of(wanted, plan.on(part.start), part.start, evidence)
        if parts and parts[-1][1] == shares:
            part = Period(parts.pop()[0].start, part.end)
        parts.append((part, shares))
    return parts


def _change_days(wanted: Wanted, coverage: Coverage) -> set[date]:
    days = {coverage.starts_on, *coverage.voip_exclusion_change_days}
    for tariff in coverage.tariffs:
        facilities = facilities_of(tariff)
        item = facilities.items(wanted.listing).get(wanted.element)
        dated = tariff.in_force, item and item.rates, facilities.piu, tariff.usage.voip
        days.update(day for each in dated if each for day in each.change_days)
    return days


def _piu(rule: FacilityPiu, evidence: Evidence) -> AppliedFactor | None:
    on_file = partial(find_factor, evidence.factors, FactorName.PIU_FACILITIES, evidence.traffic)
    own = evidence.piu_on_order
    finders: dict[str, Callable[[], AppliedFactor | None]] = {
        "report": lambda: on_file(REPORTED),
        "order": lambda: on_file(ORDERED) if own is None else _fixed(own, "order", "On the order"),
        "usage": evidence.usage_piu,
    }
    sources = list(rule.sources)
    later_quarter = quarter_start(evidence.first_day_charged) > evidence.started_on
    if rule.order_lapses_after_quarter and later_quarter:
        sources.sort(key=lambda source: source == "order")
    return next((found for source in sources if (found := finders[source]())), None)


def _pvu(wanted: Wanted, coverage: Coverage, day: date, evidence: Evidence) -> AppliedFactor | None:
    rule = coverage.primary.usage.voip_rule(day)
    if not rule or not rule.covers_facilities or wanted.listing != "monthly":
        return None
    if evidence.voip_excluded or coverage.excludes_voip_on(day):
        return None
    terminating = Direction.TERMINATING
    return find_pvu(evidence.factors, rule, direction=terminating, traffic=evidence.traffic)


def _split(
    wanted: Wanted, coverage: Coverage, day: date, pvu: AppliedFactor | None, piu: AppliedFactor
) -> list[Share]:
    in_state = 100 - piu.percent
    voip = in_state * pvu.percent / 100 if pvu else Decimal(0)
    percents = {
        Jurisdiction.INTRASTATE: in_state - voip,
        Jurisdiction.INTERSTATE: piu.percent,
        Jurisdiction.VOIP: voip,
    }
    shares = []
    for jurisdiction, percent in percents.items():
        if percent:
            share = Share(jurisdiction=jurisdiction, percent=percent, piu=piu, pvu=pvu, price=None)
            try:
                shares.append(replace(share, price=_price(jurisdiction, wanted, coverage, day)))
            except NoRate as missing:
                shares.append(
                    replace(
                        share,
                        unpriced_reason=str(missing),
                        nothing_filed=isinstance(missing, NothingFiled),
                    )
                )
    return shares


def _price(
    jurisdiction: Jurisdiction, wanted: Wanted, coverage: Coverage, day: date
) -> Price | None:
    own = partial(intrastate_price, wanted, coverage.primary, coverage.interstate, day)
    if jurisdiction is Jurisdiction.INTRASTATE:
        if coverage.tariff is None:
            raise NoRate(NO_INTRASTATE_TARIFF)
        return own()
    if jurisdiction is Jurisdiction.INTERSTATE:
        if wanted.agreed_price is not None and listed_in(wanted, coverage) is coverage.tariff:
            # An interstate circuit's agreed price needs no element in the interstate tariff.
            return Price(
                rate=wanted.agreed_price, citation="Agreed with the carrier", parts="agreed price"
            )
        return interstate_price(wanted, coverage.interstate, day)
    # VoIP rates are a provision of the intrastate tariff, so it must price the item too.
    intrastate, borrowed = own(), interstate_price(wanted, coverage.interstate, day)
    rule = coverage.primary.usage.voip_rule(day)
    if rule and rule.lower_intrastate_prevails and borrowed:
        return intrastate and min(borrowed, intrastate, key=lambda price: price.rate)
    return borrowed


def _fixed(percent: int, source: str, explanation: str) -> AppliedFactor:
    return AppliedFactor(percent=Decimal(percent), source=source, explanation=explanation)
