"""The example tariffs for 2026 pass every federal check, on every kind of call."""

from datetime import date
from itertools import product

import pytest

from tariffs.calendar import add_months
from tariffs.ceilings.checks import ceilings_passed, rates_above_ceilings
from tariffs.ceilings.elements import charges_with_no_class, rates_with_no_class, second_queries
from tariffs.ceilings.limits import Area
from tariffs.ceilings.parity import charges_above_interstate, rates_above_interstate
from tariffs.facilities.prices import facilities_of
from tariffs.periods import Period
from tariffs.rating.inputs import Coverage, PeriodUsage, Route, TariffPlan, UsageTotal
from tariffs.rating.usage import rate_usage
from tariffs.sheets import tariff_sheet
from tariffs.terms import Direction, Jurisdiction, Placement, Routing, Service
from tests.tariffs.rating.cases import factor, shipped

STATE, INTERSTATE = shipped("example-state-2026"), shipped("example-interstate-2026")
PLAN = TariffPlan((Coverage(starts_on=date.min, tariff=STATE, interstate=INTERSTATE),))
# Each day on which a rate of either tariff starts.
each_change = pytest.mark.parametrize(
    "day", sorted(STATE.usage_change_days | INTERSTATE.usage_change_days), ids=str
)


def test_both_are_labeled_illustrative():
    assert all(tariff.label.endswith("(illustrative)") for tariff in (STATE, INTERSTATE))


@each_change
def test_the_rates_pass_the_checks_of_a_revision(day):
    for tariff, area in product((STATE, INTERSTATE), Area):
        assert rates_above_ceilings(tariff, area, day=day, interstate=INTERSTATE) == []
        assert rates_with_no_class(tariff) == []
    assert list(rates_above_interstate(STATE, INTERSTATE, day=day)) == []


@each_change
def test_every_kind_of_call_is_priced_and_passes_the_checks_of_a_draft(day):
    kinds = enumerate(product(Routing, (False, True), ("", "metro", "rural")))
    place = {"end_office": "EO", "lata": "324", "state": "OH", "miles": 150}
    routes = tuple(
        Route(id=at, routing=routing, third_party=third_party, zone=zone, **place)
        for at, (routing, third_party, zone) in kinds
    )
    totals = tuple(
        UsageTotal(
            route_id=route.id,
            day=day,
            direction=direction,
            service=service,
            placement=placement,
            calls=1000,
            milliseconds=1000 * 60_000,
        )
        for route, direction, service in product(routes, Direction, Service)
        for placement in (Placement.INTRASTATE, Placement.INTERSTATE)
    )
    period, factors = Period(day, add_months(day, 1)), (factor("pvu_default", 20),)
    rating = rate_usage(
        PeriodUsage(period=period, routes=routes, totals=totals, factors=factors), PLAN
    )

    assert rating.unpriced == ()
    assert {line.jurisdiction for line in rating.lines} == set(Jurisdiction)
    for area in Area:
        assert ceilings_passed(rating.lines, area) == []
        assert list(charges_above_interstate(rating.lines, PLAN, area)) == []
    assert [*second_queries(rating.lines), *charges_with_no_class(rating.lines)] == []


@pytest.mark.parametrize("listing", ["monthly", "one_time"])
def test_whatever_a_piu_splits_has_an_interstate_price(listing):
    split = {name for name, item in facilities_of(STATE).items(listing).items() if item.is_split}
    assert split
    assert split <= facilities_of(INTERSTATE).items(listing).keys()


def test_a_table_of_prices_reads_as_dollars_and_conditions():
    monthly = tariff_sheet(INTERSTATE, date(2026, 1, 1)).rate_lists["monthly"]
    lines = {subject.name: subject.current.lines for subject in monthly}
    assert lines["ethernet_1g"] == ("$1400.00", "$1100.00, 36-month term")
