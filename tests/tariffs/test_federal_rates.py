"""Each rating is of 1,000 calls of one minute in a month, on a tandem route of 10 miles."""

from datetime import date
from decimal import Decimal

import pytest

from tariffs.calendar import add_months
from tariffs.ceilings.checks import ceilings_passed, rates_above_ceilings
from tariffs.ceilings.elements import charges_with_no_class, rates_with_no_class, second_queries
from tariffs.ceilings.limits import Area, federal_limits
from tariffs.ceilings.parity import charges_above_interstate, rates_above_interstate
from tariffs.errors import Refusal
from tariffs.parsing import parse_tariff, shipped_texts
from tariffs.periods import Period
from tariffs.rating.inputs import ContractRate, Coverage, PeriodUsage, Route, TariffPlan, UsageTotal
from tariffs.rating.usage import rate_usage
from tariffs.schema.elements import STANDARD_ELEMENTS
from tariffs.terms import Direction, Jurisdiction, Placement, Routing, Service
from tests.own_tariff import tariff_text

INTERSTATE = parse_tariff(shipped_texts()["example-interstate"], file="interstate")
TODAY = date(2026, 3, 1)


def tariff(elements="{}", **rates):
    contracts = 'contract_rates: [{from: 2010-01-01, cite: "§6"}]\n'
    return parse_tariff(tariff_text(elements, **rates) + contracts, file="own")


def plan_of(own, interstate=INTERSTATE, **more):
    return TariffPlan((Coverage(starts_on=date.min, tariff=own, interstate=interstate, **more),))


def lines(plan, month=TODAY, service=Service.FGD, **route):
    total = UsageTotal(
        route_id=1,
        day=month,
        direction=Direction.ORIGINATING if service is Service.TOLL_FREE else Direction.TERMINATING,
        service=service,
        placement=Placement.INTRASTATE,
        calls=1000,
        milliseconds=1000 * 60_000,
    )
    routes = (Route(id=1, end_office="EO", lata="520", routing=Routing.TANDEM, miles=10, **route),)
    usage = PeriodUsage(period=Period(month, add_months(month, 1)), routes=routes, totals=(total,))
    charged = rate_usage(usage, plan).lines
    assert charged
    return charged


def amounts(found):
    return [str(each.amount) for each in found]


def over_ceilings(plan, *args, **route):
    return amounts(ceilings_passed(lines(plan, *args, **route), Area.PRICE_CAP))


def over_interstate(plan, month=date(2015, 3, 1), **route):
    return list(charges_above_interstate(lines(plan, month, **route), plan, Area.PRICE_CAP))


def custom(name="port", more=""):
    described = f"{{{name}: {{label: Port, services: [fgd], routings: {{tandem: full}}{more}}}}}"
    return tariff(described, **{name: "rate: 0.002"})


def test_every_standard_element_has_a_class():
    assert [name for name in STANDARD_ELEMENTS if not federal_limits().class_of(name, None)] == []


@pytest.mark.parametrize(
    ("name", "more", "over", "unchecked"),
    [
        ("port", ", class: end_office", ["2.00"], []),  # 1,000 x .002
        ("information_surcharge", "", ["2.00"], []),
        ("port", ", class: other", [], []),
        ("port", "", [], ["2.00"]),
    ],
)
def test_a_custom_element_is_checked_by_its_class(name, more, over, unchecked):
    own = custom(name, more)
    assert over_ceilings(plan_of(own)) == over
    assert amounts(charges_with_no_class(lines(plan_of(own)))) == unchecked
    assert len(rates_with_no_class(own)) == len(unchecked)


def test_an_element_needs_no_class_before_any_rule_goes_by_class():
    assert amounts(charges_with_no_class(lines(plan_of(custom()), date(2013, 6, 1)))) == []


def test_an_unknown_class_is_refused():
    with pytest.raises(Refusal, match="end_office"):
        custom(more=", class: switching")


def test_the_tandem_ceiling_spares_a_third_party_and_transit():
    plan = plan_of(tariff(tandem_switching="rate: 0.003", transit="rate: 0.003"))
    assert over_ceilings(plan) == ["3.00"]
    assert over_ceilings(plan, third_party=True) == []
    assert over_ceilings(plan, TODAY, Service.TRANSIT) == []


def test_a_contract_rate_is_exempt_and_does_not_excuse_a_filed_one():
    contract = ContractRate(
        reference="K-1",
        jurisdiction=Jurisdiction.INTRASTATE,
        element="local_switching",
        rate=Decimal("0.02"),
        starts_on=date(2010, 1, 1),
    )
    own = tariff(local_switching="rate: 0.01", carrier_common_line="rate: 0.001")
    plan = plan_of(own, contract_rates=(contract,))
    assert over_ceilings(plan) == ["1.00"]  # The common line alone: 1,000 x .001
    assert over_interstate(plan) == []


@pytest.mark.parametrize(
    ("month", "rate", "over"),
    [
        (date(2022, 6, 1), "0.004248", []),
        (date(2022, 7, 1), "0.004248", ["2.02"]),  # 1,000 x (.004248 - .002224)
        (date(2022, 7, 1), "0.002224", []),
        (date(2023, 7, 1), "0.002224", ["2.02"]),  # 1,000 x (.002224 - .0002)
    ],
)
def test_the_query_ceiling_falls_in_two_steps(month, rate, over):
    plan = plan_of(tariff(toll_free_query=f"rate: {rate}"))
    assert over_ceilings(plan, month, Service.TOLL_FREE) == over


@pytest.mark.parametrize(
    ("month", "delivery", "extra"),
    [(TODAY, "0.00005", ["0.05"]), (TODAY, "0", []), (date(2021, 6, 1), "0.00005", [])],
)
def test_a_call_bears_one_query_charge_even_under_the_ceiling(month, delivery, extra):
    plan = plan_of(tariff(toll_free_query="rate: 0.0001", toll_free_delivery=f"rate: {delivery}"))
    assert amounts(second_queries(lines(plan, month, Service.TOLL_FREE))) == extra


@pytest.mark.parametrize(("rate", "over"), [("0.001", []), ("0.0011", ["0.10"])])
def test_the_joint_element_is_under_the_toll_free_tandem_ceiling(rate, over):
    own = tariff(
        joint_tandem_transport=f"rate: {rate}",
        tandem_switching=["rate: 0.005", "when: {toll_free: true}, rate: not_charged"],
    )
    assert over_ceilings(plan_of(own), TODAY, Service.TOLL_FREE) == over
    assert len(rates_above_ceilings(own, Area.RATE_OF_RETURN, day=TODAY)) == len(over)


@pytest.mark.parametrize(
    ("when", "words"),
    [
        ("zone: north", "zone north"),
        ("routing: direct", "direct routing"),
        ("state: MO", "state MO"),
    ],
)
def test_a_tariff_is_checked_under_each_of_its_conditions(when, words):
    own = tariff(local_switching=["rate: 0", f"when: {{{when}}}, originating: 0, terminating: 0.5"])
    (above,) = rates_above_ceilings(own, Area.PRICE_CAP, day=TODAY)
    assert f"$0.5 a minute ({words}) is above" in str(above)
    (unequal,) = rates_above_interstate(own, INTERSTATE, day=TODAY)
    assert f"$0.5 a minute ({words})" in unequal


def test_a_rate_for_third_parties_alone_passes_with_no_usage():
    own = tariff(tandem_switching=["rate: 0", "when: {third_party: true}, rate: 0.0003"])
    assert rates_above_ceilings(own, Area.PRICE_CAP, day=TODAY) == []
    assert list(rates_above_interstate(own, INTERSTATE, day=TODAY)) == []


# The interstate end office rates are .002563 + .0009 = .003463. Its tandem and transport rates
# are .000288 + .000053 + 10 miles x .00003 = .000641.
@pytest.mark.parametrize(
    ("rates", "over"),
    [
        ({"local_switching": "rate: 0.003463"}, []),
        ({"local_switching": "rate: as_interstate"}, []),
        ({"local_switching": "originating: 0.5, terminating: 0.003"}, []),
        ({"local_switching": "rate: 0.003563"}, ["0.10"]),
        ({"tandem_switching": "rate: 0.000641"}, []),
        ({"tandem_switching": "rate: 0.001641", "local_switching": "rate: 0"}, ["1.00"]),
    ],
)
def test_intrastate_terminating_charges_may_equal_the_interstate_ones(rates, over):
    assert amounts(over_interstate(plan_of(tariff(**rates)))) == over


def test_parity_has_a_start_and_counts_no_dollar_twice():
    plan = plan_of(tariff(local_switching="rate: 0.01"))
    assert over_interstate(plan, date(2013, 6, 1)) == []
    assert amounts(over_interstate(plan, date(2013, 7, 1))) == ["6.54"]  # 10.00 - 3.463
    assert over_interstate(plan, TODAY) == []  # All $10.00 are above the ceiling of 0.


def test_parity_follows_the_zone_of_the_call():
    plan = plan_of(tariff(local_switching=["rate: 0.003", "when: {zone: north}, rate: 0.004463"]))
    assert amounts(over_interstate(plan, zone="north")) == ["1.00"]
    assert over_interstate(plan, zone="south") == []


def test_with_no_interstate_tariff_parity_is_reported_as_not_checked():
    (found,) = over_interstate(plan_of(tariff(local_switching="rate: 0.01"), None))
    assert (found.title, found.amount) == ("Not checked against federal rules", 10)
