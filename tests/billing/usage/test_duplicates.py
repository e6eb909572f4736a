from datetime import date, datetime, timedelta

import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from billing.bill_run.drafting import draft_bill
from billing.tables import unpacking
from billing.usage.frames import intake, parts
from billing.usage.models import CallPart
from billing.usage.verifying import verify_call_detail
from billing.usage.withdrawing import withdraw
from tariffs.errors import Refusal
from tariffs.periods import Period
from tests.calls import counts, imported, usage
from tests.office import call, totals

A, B, C = (call(f"2011-03-10 12:00:0{second}") for second in range(3))


@pytest.mark.parametrize(
    "other",
    [
        {"start": "2011-03-10 12:00:00.5"},
        {"seconds": 60_000.1},
        {"direction": "O"},
        {"calling": ""},
        {"called": "operator"},
        {"call_id": "7"},
    ],
)
def test_a_call_that_differs_in_one_way_is_no_duplicate(office, account, other):
    assert counts(imported(office, [A, A, A | other])) == (2, 1, 0, 0)


def test_overlapping_files_count_each_call_once(office, account):
    imported(office, [A, B])
    assert counts(imported(office, [B, C], "later.csv")) == (1, 1, 0, 0)
    assert usage() == (3, 180_000_000)


def test_a_renamed_file_is_a_repeat_and_is_not_stored_twice(office, account):
    first, again = imported(office, [A, B]), imported(office, [A, B], "renamed.csv")
    assert (again.repeat_of, again.original, counts(again)) == (first, None, (0, 2, 0, 0))


def test_only_calls_of_the_same_hours_are_read_to_find_duplicates(office, account, monkeypatch):
    imported(office, [call("2011-03-09 12:00:00"), A, call("2011-03-11 12:00:00")])
    imported(office, [call("2011-03-10 18:00:00")])
    opened, scan = [], parts.scan
    monkeypatch.setattr(parts, "scan", lambda stored: opened.append(stored.name) or scan(stored))
    assert counts(imported(office, [A, B])) == (1, 1, 0, 0)
    assert opened == ["2011-03-10.parquet"]


def test_a_file_larger_than_memory_allows_gives_the_same_totals(office, account, monkeypatch):
    monkeypatch.setattr(unpacking, "CHUNK_BYTES", 500)
    for limit, calls in {"PART_CALLS": 20, "SMALL_PART_CALLS": 15, "MOST_HELD_CALLS": 10}.items():
        monkeypatch.setattr(intake, limit, calls)
    calls = [call(f"2011-03-0{n % 3 + 1} 12:{n * 7 % 60:02d}:00", 1) for n in range(60)]
    assert counts(imported(office, calls + calls[::-2])) == (60, 30, 0, 0)
    assert usage("day") == {f"2011-03-0{day}": (20, 20_000) for day in (1, 2, 3)}
    assert CallPart.objects.count() > 6
    assert not list(verify_call_detail())


def test_a_billed_file_that_is_withdrawn_is_credited_on_the_next_invoice(office, account):
    imported(office, [A])
    wrong = imported(office, [B])
    first = office.bill("2011-04-01")[0]
    withdraw(wrong, by="staff", note="A test tape.")
    second = office.bill("2011-05-01")[1]
    # 1,000 minutes at 75% interstate: 250 x (.017197 + .008027) and 750 x .002563, to the cent.
    assert first["current_charges"] == "16.45"
    assert totals(second)["usage_adjustment"] == "-8.22"
    with pytest.raises(Refusal, match="already withdrawn"):
        withdraw(wrong, by="staff", note="Again.")


def test_withdrawing_a_file_keeps_the_calls_that_another_file_also_gave(office, account):
    first = imported(office, [A, B])
    repeat = imported(office, [A, B])
    second, third = imported(office, [B, B, C]), imported(office, [C, B])
    assert withdraw(first, by="staff", note="Wrong.") == 1
    repeat.refresh_from_db()
    assert (repeat.state, counts(second), counts(third)) == (
        "withdrawn",
        (2, 1, 0, 0),
        (0, 2, 0, 0),
    )
    assert usage() == (2, 120_000_000)
    assert counts(imported(office, [A, B])) == (1, 1, 0, 0)
    assert not list(verify_call_detail())


CALLS = st.builds(
    call,
    start=st.integers(0, 3).map(lambda n: datetime(2011, 3, 29, 23) + timedelta(hours=13 * n)),
    seconds=st.sampled_from([0, 29.5, 59.999, 61, 4000.4, 86_399]),
    direction=st.sampled_from("OT"),
    called=st.sampled_from(["3145550101", "2125550100", "8005550100", ""]),
)


@settings(max_examples=15)
@given(data=st.data(), calls=st.lists(CALLS, min_size=1, max_size=12))
def test_the_order_and_division_of_call_files_never_change_a_bill(office, account, data, calls):
    def bill_from(files):
        with transaction.atomic():
            for calls_in_file in filter(None, files):
                imported(office, calls_in_file)
            draft = draft_bill(account, Period(date(2011, 3, 1), date(2011, 4, 1)))
            transaction.set_rollback(True)
        return [(line.key, line.quantity, line.amount) for line in draft.lines]

    sent_twice = data.draw(st.lists(st.sampled_from(calls), max_size=4))
    files = [[], [], []]
    for each in data.draw(st.permutations(calls + sent_twice)):
        files[data.draw(st.integers(0, 2))].append(each)
    assert bill_from(files) == bill_from([calls])
