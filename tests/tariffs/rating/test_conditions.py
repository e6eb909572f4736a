"""A case has 100,000 minutes, so that a rate of 0.001 gives $100.00."""

from datetime import date
from decimal import Decimal

import pytest

from tariffs.ceilings.elements import third_parties_end_offices
from tariffs.rating.inputs import ContractRate, ZoneChange
from tariffs.rating.results import minutes_by_fate
from tariffs.terms import Jurisdiction
from tests.tariffs.rating.cases import IN_STATE, amounts, factor, rate, route, unpriced, usage
from tests.tariffs.rating.made_up import VOIP, entry, federal_text, rate_under, state_text

# Listed in no order of rank.
RANKED = state_text(
    transport_termination=[
        entry("0.003", "zone: North"),
        entry("0.007", "toll_free: true"),
        entry("0.001"),
        entry("0.005", "third_party: true"),
        entry("0.006", "service: [fgb, 900, toll_free]"),
        entry("0.0055", "third_party: true, zone: south"),
        entry("0.004", "routing: meet_point"),
    ]
)


def fates(rating):
    """Charged, free and unpriced minutes."""
    return tuple(minutes_by_fate(rating.shares).values())


@pytest.mark.parametrize(
    ("calls", "on", "amount", "condition"),
    [
        (usage(), route("tandem"), "100.00", ""),
        (usage(), route("tandem", zone="north"), "300.00", "zone north"),
        (usage(), route("meet_point", zone="north"), "400.00", "meet point routing"),
        (usage(), route("meet_point", third_party=True), "500.00", "third-party end office"),
        (usage(), route("tandem", third_party=True, zone="south"), "550.00", "zone south"),
        (
            usage(service="fgb"),
            route("tandem", third_party=True, zone="south"),
            "600.00",
            "Group B",
        ),
        (usage("T", service="toll_free"), route("tandem"), "600.00", "service"),
        (
            usage("O", service="toll_free"),
            route("tandem", zone="north"),
            "700.00",
            "toll-free calls",
        ),
        (usage("O", service="toll_free_complex"), route("tandem"), "700.00", "toll-free calls"),
    ],
)
def test_the_highest_condition_that_matches_wins(calls, on, amount, condition):
    (line,) = rate_under(RANKED, calls, routes=[on]).lines
    assert str(line.amount) == amount
    assert condition in line.condition if condition else not line.condition


def test_a_history_gives_way_before_it_starts_and_while_it_is_ended():
    tariff = state_text(
        local_switching=[
            entry("0.001"),
            entry("0.002", "toll_free: false", "2025-03-05"),
            entry("ended", "toll_free: false", "2025-03-10"),
            entry("0.003", "toll_free: false", "2025-03-20"),
            entry("0.004", on="2025-03-15"),
        ]
    )
    rating = rate_under(tariff, *(usage(day=date(2025, 3, day)) for day in (4, 5, 10, 15, 20)))
    assert [int(line.amount) for line in rating.lines] == [100, 200, 100, 400, 300]


def test_a_federal_tariff_prices_by_the_routes_state():
    federal = federal_text(
        local_switching=[entry("0.001", "state: mo"), entry("0.002", "state: KS")]
    )
    routes = [route(id=1), route(id=2, state="KS"), route(id=3, state="IA")]
    calls = [usage(placed="interstate", route_id=each.id) for each in routes]
    rating = rate_under(RANKED, *calls, federal=federal, routes=routes)
    assert [int(line.amount) for line in rating.lines] == [100, 200]
    assert rating.unpriced[0].reason.endswith("on 2025-03-01 (state IA)")


@pytest.mark.parametrize(
    ("routing", "elements"),
    [
        ("tandem", {"tandem_switching"}),
        ("meet_point", {"carrier_common_line", "local_switching", "shared_trunk_port"}),
    ],
)
def test_a_tandem_route_to_a_third_party_pays_no_end_office_element(routing, elements):
    names = ("carrier_common_line", "local_switching", "shared_trunk_port", "tandem_switching")
    tariff = state_text(**{name: [entry("0.001")] for name in names})
    assert (
        set(amounts(rate_under(tariff, usage(), routes=[route(routing, third_party=True)])))
        == elements
    )


@pytest.mark.parametrize(
    ("calls", "routing", "is_charged"),
    [
        (usage("O", service="toll_free"), "tandem", True),
        (usage("O", service="toll_free"), "meet_point", False),
        (usage("T", service="toll_free"), "tandem", False),
        (usage("O", service="toll_free_transit"), "tandem", False),
        (usage("O"), "tandem", False),
    ],
)
def test_the_joint_element_is_for_originating_toll_free_on_a_tandem(calls, routing, is_charged):
    tariff = state_text(joint_tandem_transport=[entry("0.001")])
    assert bool(rate_under(tariff, calls, routes=[route(routing)]).lines) == is_charged


def test_an_older_files_own_joint_element_keeps_both_directions():
    own = "{label: Joint, services: [fgd], routings: {direct: full}}"
    tariff = state_text(
        joint_tandem_transport=[entry("0.001")],
        more_usage=f"elements: {{joint_tandem_transport: {own}}}",
    )
    assert amounts(rate_under(tariff, usage("T"))) == {"joint_tandem_transport": "100.00"}


def test_as_interstate_takes_the_interstate_rate_for_the_same_call():
    state = state_text(local_switching=[entry("as_interstate")])
    federal = federal_text(
        local_switching=[entry("0.002", "zone: north"), entry("not_charged", "toll_free: true")]
    )
    routes = [route(zone="north"), route(id=2, zone="east")]
    calls = usage(), usage("O", 10, "toll_free"), usage(minutes=7, route_id=2)
    rating = rate_under(state, *calls, federal=federal, routes=routes)
    (line,) = rating.lines
    assert (line.amount, line.condition) == (200, "zone north, in the interstate tariff")
    assert fates(rating) == (100_000, 10, 7)


def test_zones_price_the_voip_share_too():
    state = state_text(
        local_switching=[entry("0.01"), entry("0.02", "zone: north")],
        more_usage=VOIP,
    )
    federal = federal_text(local_switching=[entry("0.001"), entry("0.003", "zone: north")])
    factors = [factor("piu_terminating", 20), factor("pvu", 25)]
    rating = rate_under(
        state, usage(), federal=federal, routes=[route(zone="north")], factors=factors
    )
    # 60,000 intrastate at .02; 20,000 interstate and 25% of 80,000 VoIP, each at .003.
    assert {line.jurisdiction: line.amount for line in rating.lines} == {
        "intrastate": 1200,
        "interstate": 60,
        "voip": 60,
    }


def test_a_change_of_zone_holds_from_its_day_at_its_own_office():
    routes = [route("tandem"), route("tandem", id=2, office="OFFICE2")]
    calls = [usage(day=date(2025, 3, day), route_id=id_) for id_ in (1, 2) for day in (14, 15)]
    change = ZoneChange(end_office="OFFICE1", starts_on=date(2025, 3, 15), zone="north")
    rating = rate_under(RANKED, *calls, routes=routes, zone_changes=(change,))
    assert [int(line.amount) for line in rating.lines] == [100, 300, 100, 100]


def test_as_interstate_with_no_twin_is_unpriced_and_so_is_the_whole_minute():
    state = state_text(local_switching=[entry("0.001")], shared_trunk_port=[entry("as_interstate")])
    federal = federal_text(local_switching=[entry("0.002")])
    rating = rate_under(state, usage(), federal=federal, routes=[route("tandem")])
    assert amounts(rating) == {"local_switching": "100.00"}
    assert unpriced(rating) == [("intrastate", "shared_trunk_port", 100_000, "minute")]
    assert fates(rating) == (0, 0, 100_000)


def test_a_rate_by_the_call_is_never_borrowed_for_minutes():
    state = state_text(local_switching=[entry("as_interstate")])
    by_the_call = "  elements: {local_switching: {unit: call}}\n"
    federal = federal_text(local_switching=[entry("0.002")]) + by_the_call
    rating = rate_under(state, usage(), federal=federal)
    assert not rating.lines
    assert unpriced(rating) == [("intrastate", "local_switching", 100_000, "minute")]
    assert "by the minute at the interstate rate, which is by the call" in rating.unpriced[0].reason


@pytest.mark.parametrize(
    ("elements", "expected"),
    [
        ({"tandem_switching": [entry("0.001")]}, (0, 0, 100_000)),  # It is a direct route.
        ({"local_switching": [entry("0")]}, (0, 100_000, 0)),
        ({"local_switching": [entry("not_charged")]}, (0, 100_000, 0)),
        ({"toll_free_query": [entry("0.001")]}, (100_000, 0, 0)),
        ({"carrier_id_parameter": [entry("0.001")]}, (0, 0, 100_000)),  # It was not ordered.
    ],
)
def test_a_minute_is_free_only_by_a_cited_rate(elements, expected):
    assert fates(rate_under(state_text(**elements), usage("O", service="toll_free"))) == expected


def test_interstate_queries_that_no_element_covers_are_unpriced():
    factors = [factor("piu_originating", 100)]
    rating = rate("xspedius-mo", "2006-03-01", usage("O", 0, "lidb"), factors=factors)
    assert unpriced(rating) == [("interstate", "", 1000, "call")]


def test_xspedius_says_that_it_charges_nothing_on_an_intermediate_route():
    rating = rate("xspedius-mo", "2006-03-01", usage(), routes=[route("intermediate")])
    assert fates(rating) == (0, 100_000, 0)
    assert rating.shares[0].free_under == ("Xspedius Access Service Tariff, §2.5.2(I)",)


@pytest.mark.parametrize("pvu", [0, 100])
@pytest.mark.parametrize(
    ("code", "start"),
    [
        ("telcove-mo", "2012-03-01"),
        ("telcove-oh", "2020-03-01"),
        ("tcg-mo", "2012-09-01"),
        ("xspedius-mo", "2006-03-01"),
    ],
)
def test_no_shipped_tariff_leaves_a_switched_minute_unpriced(code, start, pvu):
    routings = ("direct", "tandem", "meet_point", "intermediate")
    routes = [route(routing, id=at, percent=50) for at, routing in enumerate(routings)]
    calls = [
        usage(direction, service=service, route_id=each.id)
        for each in routes
        for direction in "OT"
        for service in ("fgd", "fgb", "toll_free", "900")
    ]
    factors = [*IN_STATE, factor("pvu", pvu), factor("pvu_default", pvu)]
    rating = rate(code, start, *calls, routes=routes, factors=factors)
    assert rating.unpriced == ()
    assert sum(fates(rating)) == 32 * 100_000


@pytest.mark.parametrize("filed_in", ["state", "federal"])
def test_a_contract_does_not_bring_back_what_the_joint_element_replaced(filed_in):
    tandem = [entry("0.005"), entry("not_charged", "toll_free: true")]
    state = state_text(
        tandem_switching=tandem if filed_in == "state" else [entry("as_interstate")],
        joint_tandem_transport=[entry("0.001")],
    )
    contract = ContractRate(
        reference="C-1",
        jurisdiction=Jurisdiction.INTRASTATE,
        element="tandem_switching",
        rate=Decimal("0.002"),
        starts_on=date(2020, 1, 1),
    )
    rating = rate_under(
        state + "contract_rates: [{from: 2010-01-01, cite: c}]\n",
        usage("O", 100_000, "toll_free"),
        usage("O", 50_000),
        federal=federal_text(tandem_switching=tandem),
        routes=[route("tandem")],
        contract_rates=(contract,),
    )
    # 100,000 toll-free minutes at .001, and only the other 50,000 at the contract's .002.
    assert sorted((line.element, line.amount) for line in rating.lines) == [
        ("joint_tandem_transport", 100),
        ("tandem_switching", 100),
    ]


def test_calls_that_a_condition_frees_are_free_as_voip_where_the_lower_rate_prevails():
    state = state_text(
        local_switching=[entry("0.01"), entry("not_charged", "zone: north")],
        more_usage=VOIP.replace("cite:", "lower_intrastate_prevails: true, cite:"),
    )
    rating = rate_under(
        state,
        usage(),
        usage(route_id=2),
        federal=federal_text(local_switching=[entry("0.002")]),
        routes=[route(zone="north"), route(id=2)],
        factors=[factor("pvu", 25)],
    )
    # Outside the north, 75,000 minutes at .01 and 25,000 at .002.
    assert (rating.total, fates(rating)) == (800, (100_000, 100_000, 0))


@pytest.mark.parametrize("states", [("KS", "MO"), ("MO", "KS")])
def test_the_order_of_loading_does_not_pick_the_state_that_gets_a_spare_minute(states):
    routes = [route(id=n, trunk_group="7", state=state) for n, state in enumerate(states, 1)]
    halves = [usage(route_id=number) | {"milliseconds": 30_000} for number in (1, 2)]
    rating = rate_under(RANKED, *halves, routes=routes)
    assert {s.pool.route.state: s.pool.minutes for s in rating.pools} == {"KS": 1, "MO": 0}


@pytest.mark.parametrize(
    ("more", "third_party", "flagged"),
    [("", True, [100]), ("", False, []), (", at_end_office: true", True, [])],
)
def test_an_own_end_office_element_at_a_third_party_is_flagged(more, third_party, flagged):
    port = f"{{label: Port, class: end_office, services: [fgd], routings: {{tandem: full}}{more}}}"
    state = state_text(
        port=[entry("0.001")],
        interconnection=[entry("0.002")],
        more_usage=f"elements: {{port: {port}}}",
    )
    rating = rate_under(state, usage(), routes=[route("tandem", third_party=third_party)])
    assert [found.amount for found in third_parties_end_offices(rating.lines)] == flagged
