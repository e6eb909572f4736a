"""Intrastate minutes cost a cent each, and interstate ones a fifth of that."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.rating.results import minutes_by_fate
from tests.tariffs.rating.cases import factor, route, usage
from tests.tariffs.rating.made_up import (
    VOIP,
    entry,
    federal_text,
    piu_entry,
    rate_under,
    state_text,
)

FLOOR = piu_entry("unidentified_floor: 10")


def rated(*calls, piu=(FLOOR,), percent=60, pvu=0, interstate_rate="0.002"):
    return rate_under(
        state_text(local_switching=[entry("0.01")], piu=piu, more_usage=VOIP),
        *calls,
        federal=federal_text(local_switching=[entry(interstate_rate)]),
        routes=[route(), route(id=2)],
        factors=[
            factor("piu_terminating", percent),
            factor("piu_originating", 60),
            factor("pvu", pvu),
        ],
    )


def unidentified(rating, jurisdiction="interstate"):
    return [
        line.quantity
        for line in rating.lines
        if line.split.pool.basis == "unknown" and line.jurisdiction == jurisdiction
    ]


@pytest.mark.parametrize(
    ("unknown", "known", "interstate"),
    [
        (400, 600, "60"),  # 100 x 60%
        (100, 900, "60"),  # Just at the floor
        (50, 950, "30"),
        (700, 305, "60.3"),  # The allowance of 100.5 is not rounded.
    ],
)
def test_only_the_allowance_takes_the_piu(unknown, known, interstate):
    rating = rated(usage(minutes=unknown), usage(minutes=known, placed="intrastate"))
    assert unidentified(rating) == [Decimal(interstate)]
    assert unidentified(rating, "intrastate") == [unknown - Decimal(interstate)]


def test_other_routes_and_originating_calls_do_not_count():
    rating = rated(
        usage("O", 500), usage(minutes=1000), usage(minutes=9000, placed="intrastate", route_id=2)
    )
    assert unidentified(rating) == [300, 60]


def test_pools_share_the_allowance_and_the_rest_takes_the_pvu():
    calls = (
        usage(minutes=100, service="fgb"),
        usage(minutes=300),
        usage(minutes=600, placed="interstate"),
    )
    rating = rated(*calls, pvu=20)
    assert unidentified(rating) == [15, 45]  # A quarter and three quarters of 60
    assert unidentified(rating, "voip") == [17, 51]  # 20% of 85 and of 255


def test_a_share_with_no_decimal_form_is_priced_exactly():
    calls = (
        usage(minutes=100, service="fgb"),
        usage(minutes=200),
        usage(minutes=700, placed="intrastate"),
    )
    rating = rated(*calls, percent=100, interstate_rate="0.00015")
    line = next(line for line in rating.lines if line.jurisdiction == "interstate")
    # 100/3 x .00015 is exactly half a cent, which 33.333333 would fall short of.
    assert (str(line.quantity), str(line.amount)) == ("33.333333", "0.01")


def test_a_floor_holds_from_its_own_day():
    piu = piu_entry(), piu_entry("unidentified_floor: 10", on="2025-03-15")
    rating = rated(*(usage(minutes=1000, day=date(2025, 3, day)) for day in (14, 15)), piu=piu)
    assert unidentified(rating) == [600, 60]


def test_a_wholly_intrastate_service_uses_none_of_the_allowance():
    piu = [piu_entry("unidentified_floor: 10, wholly_intrastate: [fgb]")]
    rating = rated(usage(minutes=800, service="fgb"), usage(minutes=200), piu=piu)
    assert unidentified(rating) == [60]


@given(
    minutes=st.lists(st.integers(0, 10**7), min_size=4, max_size=4),
    percent=st.integers(0, 100),
    pvu=st.integers(0, 100),
)
def test_a_floor_makes_and_loses_no_minute(minutes, percent, pvu):
    kinds = ({}, {"service": "fgb"}, {"service": "900"}, {"placed": "interstate"})
    calls = (usage(minutes=count, **kind) for count, kind in zip(minutes, kinds, strict=True))
    rating = rated(*calls, percent=percent, pvu=pvu)
    assert minutes_by_fate(rating.shares)["charged"] == sum(minutes)
    expected = min(sum(minutes[:3]), Decimal(sum(minutes)) / 10) * percent / Decimal(100)
    assert abs(sum(unidentified(rating)) - expected) < Decimal("0.00001")


def test_unidentified_calls_can_take_what_the_routes_terminating_calls_show():
    rating = rated(
        usage(minutes=1000),
        usage(minutes=1, placed="interstate", service="fgb"),
        usage(minutes=7, placed="intrastate"),
        usage("O", 500, placed="interstate"),
        usage(minutes=1000, route_id=2),
        piu=[piu_entry(terminating="[measured_terminating, order]")],
    )
    # 1 of 8 is 12.5%, so 13. The other route has nothing to measure, and takes the order's 60.
    assert unidentified(rating) == [130, 600]
