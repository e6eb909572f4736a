"""Prices each jurisdiction's share of a pool, element by element."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from tariffs.money import to_cents
from tariffs.rating.factors import Traffic, reported_or_ordered
from tariffs.rating.inputs import Coverage, Factor
from tariffs.rating.quotes import (
    NO_INTRASTATE_TARIFF,
    NoRate,
    NotCharged,
    NothingFiled,
    PriceList,
    Quote,
)
from tariffs.rating.results import AppliedFactor, Line, Pool, PricedShare, SplitPool, Unpriced
from tariffs.schema.conditions import CallKind
from tariffs.schema.elements import Element, Unit
from tariffs.schema.tariff import Tariff
from tariffs.terms import TOLL_FREE_SERVICES, Direction, FactorName, Jurisdiction, Service

_NO_SHARE_REPORTED = AppliedFactor(
    percent=Decimal(0), source="none", explanation="No toll-free common line share on file"
)
_QUERIED = (TOLL_FREE_SERVICES - {Service.TOLL_FREE_TRANSIT}) | {Service.LIDB}


def price_pool(
    split: SplitPool, coverage: Coverage, factors: Collection[Factor]
) -> list[Line | Unpriced]:
    results: list[Line | Unpriced] = []
    for share in price_shares(split, coverage, factors):
        results += (*share.lines, *share.unpriced)
    return results


def price_shares(
    split: SplitPool, coverage: Coverage, factors: Collection[Factor]
) -> list[PricedShare]:
    """Each rate is looked up once for the pool, however many calls it holds."""
    call = call_of(split.pool, coverage)
    return [
        _Share(split, jurisdiction, coverage, factors, call).priced()
        for jurisdiction in Jurisdiction
        if split.percent(jurisdiction)
    ]


def call_of(pool: Pool, coverage: Coverage) -> CallKind:
    return replace(
        pool.route.call(pool.direction, pool.service),
        zone=coverage.zone_of(pool.route, pool.rate_period.start),
        state=pool.route.state or coverage.primary.state or "",
    )


@dataclass(frozen=True)
class _Share:
    split: SplitPool
    jurisdiction: Jurisdiction
    coverage: Coverage
    factors: Collection[Factor]
    call: CallKind

    def priced(self) -> PricedShare:
        try:
            results = self._results()
        except NoRate as missing:
            pool = self.split.pool
            results = [self._unpriced("", "minute", missing)]
            if pool.service in _QUERIED or not pool.minutes:
                results.append(self._unpriced("", "call", missing))
        return PricedShare(
            split=self.split,
            jurisdiction=self.jurisdiction,
            lines=tuple(each for each in results if isinstance(each, Line) and each.quantity),
            unpriced=tuple(
                each for each in results if isinstance(each, Unpriced) and each.quantity
            ),
            free_under=tuple(each.citation for each in results if isinstance(each, NotCharged)),
        )

    def _results(self) -> list[Line | Unpriced | NotCharged]:
        prices = self._with_contracts(self._price_list(), self.jurisdiction)
        results: list[Line | Unpriced | NotCharged] = []
        for name in prices.rates:
            element = prices.tariff.usage.elements[name]
            if element.serves(self.call):
                try:
                    results += list(self._lines(name, element, prices))
                except NoRate as missing:
                    results.append(self._unpriced(name, element.unit, missing))
        if not results:
            call = self.call
            raise NothingFiled(
                f"No element of {prices.tariff.label} applies to {call.direction.label.lower()} "
                f"{call.service.label} calls on {call.routing.label.lower()} routes"
                + (" to a third party's end office" if call.third_party else "")
            )
        return results

    def _price_list(self) -> PriceList:
        day, tariff = self.split.pool.rate_period.start, self.coverage.primary
        if self.jurisdiction is Jurisdiction.INTERSTATE:
            return PriceList.of_interstate(self.coverage.interstate, day)
        voip = tariff.usage.voip_rule(day) if self.jurisdiction is Jurisdiction.VOIP else None
        own = (self._list_of(tariff) if voip else self._intrastate_list()).in_force()
        if voip and voip.priced_from == "interstate_tariff":
            return PriceList.of_interstate(self.coverage.interstate, day)
        if not tariff.usage.offers(service := self.split.pool.service):
            raise NoRate(f"{tariff.label} has no rates for the service '{service}'")
        return replace(own, rates=tariff.usage.voip_rates) if voip else own

    def _with_contracts(self, prices: PriceList, jurisdiction: Jurisdiction) -> PriceList:
        held = self.coverage.contracts_on(prices.day)
        own = {rate: cite for rate, cite in held.items() if rate.jurisdiction is jurisdiction}
        return replace(prices, contracts=own) if own else prices

    def _intrastate_list(self) -> PriceList:
        if self.coverage.tariff is None:
            raise NoRate(NO_INTRASTATE_TARIFF)
        return self._list_of(self.coverage.tariff)

    def _list_of(self, tariff: Tariff) -> PriceList:
        return PriceList(
            tariff=tariff,
            rates=tariff.usage.rates,
            day=self.split.pool.rate_period.start,
            interstate=self.coverage.interstate,
        )

    def _lines(self, name: str, element: Element, prices: PriceList) -> Iterator[Line | NotCharged]:
        whole = self.split.quantity(self.jurisdiction, element.unit)
        for direction, percent, common_line_share in self._parts(element):
            quote = self._quote(name, direction, prices)
            if quote is None:
                continue
            # A rate filed as zero is no charge, and a line for it would only lengthen the bill.
            if isinstance(quote, NotCharged) or not quote.per_unit:
                yield NotCharged(quote.citation)
                continue
            exact = self.split.exact_quantity(self.jurisdiction, element.unit)
            amount = exact * Fraction(percent * quote.per_unit / 100)
            yield Line(
                split=self.split,
                jurisdiction=self.jurisdiction,
                element=name,
                label=element.label,
                unit=element.unit,
                quantity=whole * percent / 100,
                rate=quote.rate,
                rate_direction=direction,
                miles=quote.miles,
                terminations=quote.terminations,
                route_share_percent=quote.route_share_percent,
                common_line_share=common_line_share,
                amount=to_cents(Decimal(amount.numerator) / amount.denominator),
                citation=quote.citation,
                notes=quote.notes,
                condition=quote.condition,
                by_contract=quote.by_contract,
                element_class=element.element_class,
            )

    def _parts(self, element: Element) -> list[tuple[Direction, Decimal, AppliedFactor | None]]:
        """Gives the percent of the quantity that pays each direction's rate."""
        pool = self.split.pool
        originating = pool.direction is Direction.ORIGINATING
        if not (originating and pool.service in element.terminating_rate_for):
            return [(pool.direction, Decimal(100), None)]
        share = reported_or_ordered(self.factors, FactorName.CCL_TOLL_FREE, Traffic.of(pool))
        share = share or _NO_SHARE_REPORTED
        return [
            (Direction.ORIGINATING, share.percent, share),
            (Direction.TERMINATING, 100 - share.percent, share),
        ]

    def _quote(
        self, name: str, direction: Direction, prices: PriceList
    ) -> Quote | NotCharged | None:
        route = self.split.pool.route
        quote = prices.look_up(name, direction, route, self.call)
        if (
            not isinstance(quote, Quote)
            or quote.by_contract
            or self.jurisdiction is not Jurisdiction.VOIP
        ):
            return quote
        voip = self.coverage.primary.usage.voip_rule(prices.day)
        assert voip is not None
        if voip.lower_intrastate_prevails:
            with suppress(NoRate):
                twins = self._with_contracts(self._intrastate_list(), Jurisdiction.INTRASTATE)
                twin = twins.look_up(name, direction, route, self.call)
                # With no `when`, not_charged is as if the element had no intrastate twin.
                if isinstance(twin, NotCharged) and twin.when:
                    return twin
                if isinstance(twin, Quote) and twin.per_unit < quote.per_unit:
                    return twin.noting("The intrastate rate is lower than the VoIP rate")
        if voip.priced_from == "interstate_tariff":
            rule = self.coverage.primary.citation(voip.cite)
            return replace(quote, citation=f"{rule}; {quote.citation}")
        return quote

    def _unpriced(self, element: str, unit: Unit, missing: NoRate) -> Unpriced:
        return Unpriced(
            split=self.split,
            jurisdiction=self.jurisdiction,
            element=element,
            unit=unit,
            quantity=self.split.quantity(self.jurisdiction, unit),
            reason=str(missing),
            nothing_filed=isinstance(missing, NothingFiled),
        )
