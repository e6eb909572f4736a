"""Whose call it is, from its CIC and trunks; and how long it is, from its times."""

from datetime import datetime

import pytest
from django.core.management import CommandError

from billing.accounts.models import Route
from billing.usage.frames import parts
from billing.usage.models import CallPart, ImportProfile, LocalTrunk
from billing.usage.suspense import records_as_csv, release
from tests.calls import counts, imported, open_groups, rows_of, suspended, usage
from tests.office import call
from tests.switches import trunk_call

pytestmark = pytest.mark.usefixtures("two_carriers")


def billed():
    return usage("route__cic", "direction")


def with_rules(*rules, **settings):
    profile = ImportProfile.objects.create(name="ours", **settings)
    for field, column, value in rules:
        profile.rules.create(field=field, column=column, value=value)
    return profile


def test_a_call_is_never_billed_on_a_route_that_names_another_cic(office):
    calls = [call(seconds=60, cic=cic, trunk_group="101") for cic in ("5001", "5002", "5777")]
    calls.append(call(seconds=7, cic="0000", trunk_group="102"))
    assert counts(imported(office, calls)) == (3, 0, 1, 0)
    assert billed() == {"5001/T": (1, 60_000), "5002/T": (2, 67_000)}
    assert suspended() == [("unknown CIC: EXMPMO00DS0, CIC 5777, trunk group 101", 4, 1)]


def test_alike_calls_of_two_carriers_in_two_files_are_both_billed(office):
    imported(office, [call()])
    assert counts(imported(office, [call(cic="5002"), call(cic="", trunk_group="101")])) == (
        1,
        1,
        0,
        0,
    )


def test_a_record_is_not_billed_again_once_its_trunk_is_another_carriers(office):
    imported(office, [trunk_call()])
    Route.objects.filter(cic="5001").update(trunk_group="")
    Route.objects.filter(cic="5002").update(trunk_group="101")
    assert counts(imported(office, [trunk_call(), trunk_call(talking=5)])) == (1, 1, 0, 0)


def test_each_pair_of_trunks(office):
    office.load(local_trunks="trunk,note\nlines,Our subscribers\nEAS,\n")
    pairs = [("101", "x"), ("Lines", "102"), ("101", "102"), ("lines", "eas"), ("lines", "new")]
    assert counts(imported(office, [trunk_call(*pair) for pair in pairs])) == (2, 0, 2, 1)
    # Only the originating call counts its 10 seconds of ringing.
    assert billed() == {"5001/T": (1, 60_000), "5002/O": (1, 70_000)}
    assert suspended() == [
        ("call between two routes: in on 101, out on 102", 4, 1),
        ("unknown trunk: in on LINES, out on NEW", 6, 1),
    ]


def test_unknown_trunks_are_reprocessed_by_the_same_rules(office):
    file = imported(office, [trunk_call("LINES", "NEW"), trunk_call("LINES", "PBX")])
    office.load(
        local_trunks="trunk\nLINES\nPBX\n",
        routes="ban,end_office,trunk_group,routing\n5002D1,EXMPMO00DS0,new,direct\n",
    )
    release(open_groups(), by="staff")
    assert counts(file) == (1, 0, 0, 1)
    assert usage("account__ban", "direction") == {"5002D1/O": (1, 70_000)}


def test_a_carriers_trunk_cannot_be_marked_local(office):
    with pytest.raises(CommandError, match="trunk group 101 is a route of account"):
        office.load(local_trunks="trunk\n101\n")
    assert not LocalTrunk.objects.exists()


def test_a_trunk_is_a_routes_only_on_its_local_days(office):
    Route.objects.filter(cic="5001").update(ends_on="2011-03-09")
    office.load(local_trunks="trunk\n101\nLINES\n")
    # 03:00 UTC on the 10th is 21:00 on the 9th in Missouri.
    calls = [trunk_call(start=datetime(2011, 3, 10, hour)) for hour in (3, 12)]
    assert counts(imported(office, calls, profile=with_rules(time_zone="UTC"))) == (1, 0, 0, 1)
    assert list(usage("day")) == ["2011-03-09"]


def test_a_stated_direction_or_cic_outranks_the_trunks(office):
    office.load(local_trunks="trunk\nLINES\n")
    calls = [
        trunk_call(direction="O"),
        trunk_call(cic="5002"),
        trunk_call("LINES", "LINES", direction="O", cic="5002"),
        trunk_call(direction="sideways"),
    ]
    imported(office, calls)
    assert billed() == {"5001/O": (1, 70_000), "5002/T": (1, 60_000), "5002/O": (1, 70_000)}
    assert suspended() == [("bad direction: sideways", 5, 1)]


def test_a_profile_says_which_side_of_a_call_between_routes_is_billed(office):
    profile = with_rules(("transit_side", "", "egress"), ("transit_service", "", "transit"))
    imported(office, [trunk_call("101", "102"), trunk_call()], profile=profile)
    assert usage("route__cic", "direction", "service") == {
        "5002/O/transit": (1, 70_000),
        "5001/T/fgd": (1, 60_000),
    }


@pytest.mark.parametrize(
    ("columns", "terminating", "originating"),
    [
        ({}, 60, 70),
        ({"seconds": 60}, 60, 70),
        ({"seconds": 70}, 60, 70),
        ({"seconds": 60, "end": ""}, 60, 70),
        ({"talking": None}, 0, 10),
        ({"talking": None, "seconds": 0, "answer": "NA"}, 0, 10),
        ({"talking": None, "seconds": 10}, 0, 10),
        ({"answer": "12:00:10", "end": "12:01:10"}, 60, 70),
        ({"end": "2011-03-10T18:01:10Z"}, 60, 70),
    ],
)
def test_a_length_from_the_records_times(office, columns, terminating, originating):
    imported(office, [trunk_call(**columns), trunk_call("LINES", "101", **columns)])
    assert billed() == {"5001/T": (1, terminating * 1000), "5001/O": (1, originating * 1000)}


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2011-03-13 01:59:00", "2011-03-13 03:01:00"),
        ("2011-11-06 01:59:00", "2011-11-06 01:01:00"),
    ],
)
@pytest.mark.parametrize("seconds", ["", 120])
def test_a_call_while_the_clocks_change_lasts_two_minutes(office, start, end, seconds):
    imported(office, [trunk_call(seconds=seconds) | {"start": start, "answer": start, "end": end}])
    assert usage() == (1, 120_000)


@pytest.mark.parametrize(
    ("columns", "reason"),
    [
        ({"seconds": 6000}, "duration contradicts the times"),
        ({"seconds": 1}, "duration contradicts the times"),
        ({"answer": "2011-03-10 11:00:00"}, "duration contradicts the times"),
        ({"seconds": 60, "answer": "2011-03-10 12:00:61"}, "duration contradicts the times"),
        ({"answer": "soon"}, "bad length"),
        ({"end": ""}, "bad length"),
        ({"seconds": "long"}, "bad length"),
    ],
)
def test_a_doubtful_length_is_suspended(office, columns, reason):
    imported(office, [trunk_call(**columns)])
    assert suspended() == [(reason, 2, 1)]


def test_hundredths_are_not_billed_as_seconds(office):
    profile = with_rules()
    file = imported(office, [call(seconds=6000, end="2011-03-10 12:01:00")], profile=profile)
    assert counts(file) == (0, 0, 1, 0)
    ImportProfile.objects.filter(pk=profile.pk).update(length_unit=10)
    release(open_groups(), by="staff")
    assert usage() == (1, 60_000)


def test_an_unanswered_toll_free_attempt_is_a_call_of_the_day_that_it_started(office):
    start = datetime(2011, 3, 10, 23, 59, 55)
    imported(office, [trunk_call("LINES", "101", start=start, talking=None, called="8005550100")])
    assert usage("day", "service") == {"2011-03-10/toll_free": (1, 10_000)}


def test_a_corrected_record_is_read_by_the_same_rules(office):
    imported(office, [trunk_call("LINES", "101", seconds=6000)])
    (row,) = rows_of(records_as_csv(open_groups()[0]))
    with office.write("fixed.csv", [row | {"seconds": 60}]).open("rb") as fixed:
        release(open_groups(), by="staff", corrections=("fixed.csv", fixed))
    assert billed() == {"5001/O": (1, 70_000)}


def test_the_numbers_that_may_place_a_call_are_kept(office):
    numbers = {"charge_number": "+1 816 555 0199", "jip": "816555", "calling_lrn": "8165550000"}
    imported(office, [trunk_call(**numbers, called_lrn="0000000000")])
    kept = parts.read(CallPart.objects.get().file).select(*numbers, "called_lrn", "trunk_group")
    assert kept.rows() == [(8165550199, 816555, 8165550000, None, "101")]


def test_iso_times_with_fractions_and_offsets(office):
    times = {"start": "2011-03-11T02:00:00.5+00:00", "answer": "2011-03-10T20:00:10.25-06:00"}
    imported(office, [trunk_call() | times | {"end": "2011-03-11T02:01:10.750Z"}])
    assert usage("day") == {"2011-03-10": (1, 60_500)}


@pytest.mark.parametrize("cic", ["50O2", "50 2", "50021", "x5002"])
def test_a_garbled_cic_is_not_billed_to_the_trunks_carrier(office, cic):
    assert counts(imported(office, [trunk_call(cic=cic)])) == (0, 0, 1, 0)
    assert [(group.reason, group.example) for group in open_groups()] == [("bad_cic", cic)]


@pytest.mark.parametrize(
    ("cic", "billed"), [("05002", "5002"), ("NULL", "5001"), ("00000", "5001")]
)
def test_a_padded_cic_is_read_and_a_word_means_none(office, cic, billed):
    imported(office, [trunk_call(cic=cic)])
    assert usage("route__cic") == {billed: (1, 60_000)}
