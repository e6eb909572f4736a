import io
from datetime import date

import pytest

from billing.usage.control_report import month_report
from billing.usage.frames import suspending
from billing.usage.gaps import Suspended, silent_days, suspended_in
from billing.usage.suspense import records_as_csv, release, reopen, write_off
from billing.usage.verifying import verify_call_detail
from billing.usage.withdrawing import withdraw
from tariffs.errors import Refusal
from tariffs.periods import Period
from tests.calls import counts, imported, open_groups, rows_of, suspended, usage, written
from tests.office import call

MARCH = Period(date(2011, 3, 1), date(2011, 4, 1))
STRAY = call("2011-03-11 08:00:00", cic="5002")


def open_second_account(office):
    return office.open_account(ban="5002D1", acna="EXB", cic="5002")


def corrections(group, old, new):
    return "fixed.csv", io.BytesIO(b"".join(records_as_csv(group)).replace(old, new))


def test_records_are_billed_once_their_cause_is_mended(office, account):
    file = imported(office, [call(), STRAY, STRAY, STRAY | {"seconds": "?"}])
    assert suspended() == [("unknown CIC: EXMPMO00DS0, CIC 5002", 3, 2), ("bad length", 5, 1)]
    groups = open_groups()
    assert str(release(groups, by="staff")) == "0 accepted, 0 duplicate, 3 still set aside"
    assert open_groups() == groups
    open_second_account(office)
    assert str(release(groups, by="staff")) == "1 accepted, 1 duplicate, 1 still set aside"
    assert (counts(file), suspended()) == ((2, 1, 1, 0), [("bad length", 5, 1)])
    assert usage("account__ban")["5002D1"] == (1, 60_000_000)
    assert not list(verify_call_detail())
    with pytest.raises(Refusal, match="no longer in suspense"):
        release(groups, by="staff")


def test_a_correction_is_kept_while_the_record_waits_for_another_cause(office, account):
    file = imported(office, [call(), STRAY | {"start": "the eleventh", "calling": "+18165550100"}])
    (group,) = open_groups()
    release(
        [group], by="staff", corrections=corrections(group, b"the eleventh", b"2011-03-11 8:00")
    )
    assert suspended() == [("unknown CIC: EXMPMO00DS0, CIC 5002", 3, 1)]
    open_second_account(office)
    release(open_groups(), by="staff")
    assert counts(file) == (2, 0, 0, 0)
    assert counts(imported(office, [STRAY])) == (0, 1, 0, 0)


def test_a_correction_cannot_bring_in_a_line_that_is_not_suspended(office, account):
    imported(office, [call(), STRAY])
    (group,) = open_groups()
    with pytest.raises(Refusal, match="line 2 is not among these records"):
        release([group], by="staff", corrections=corrections(group, b"\n3,", b"\n2,"))


def test_a_long_call_is_billed_only_on_the_word_of_staff(office, account):
    imported(office, [call(seconds=8 * 86_400), call(seconds=-1)])
    release(open_groups(), by="staff", accept_long_calls=True)
    assert (usage(), suspended()) == ((1, 691_200_000), [("implausible length", 3, 1)])


def test_the_command_names_the_cause_and_a_second_run_can_settle_it(office, account):
    path = written(office, [call("03/04/2011 08:00")])
    printed = office.run("import_usage", path)
    assert "1 read, 0 accepted, 0 duplicate, 1 suspended" in printed
    assert "line 2: ambiguous date ('03/04/2011 08:00'). Day and month" in printed
    assert "now stands at 1 read, 1 accepted" in office.run(
        "import_usage", path, "--dates=day-first"
    )
    assert list(usage("day")) == ["2011-04-03"]


def test_a_write_off_needs_a_note_and_can_be_undone(office, account):
    file = imported(office, [STRAY])
    (group,) = open_groups()
    with pytest.raises(Refusal, match="Say why"):
        write_off([group], by="staff", note=" ")
    write_off([group], by="staff", note="Test calls.")
    assert counts(file) == (0, 0, 0, 1)
    reopen(group)
    assert counts(file) == (0, 0, 1, 0)


def test_a_slipped_column_gives_few_groups(office, account, monkeypatch):
    monkeypatch.setattr(suspending, "_MOST_SUBJECTS", 1)
    imported(office, [call(end_office=name) for name in "ABCD"])
    assert suspended() == [("unknown office: A", 2, 1), ("unknown office: various", 3, 3)]


def test_a_download_holds_no_formula(office, account):
    imported(office, [call(end_office="=1+1")])
    assert rows_of(records_as_csv(*open_groups()))[0]["end_office"] == "'=1+1"


def test_the_review_sees_what_could_belong_on_a_bill(office, account):
    late = office.open_account(ban="5002D1", acna="EXB", cic="5002", opened_on="2011-03-30")
    imported(office, [call(), STRAY, call("never"), call("2011-04-02 08:00", seconds=-1)])
    imported(office, [call("2011-03-30 08:00", seconds=-1), call("2011-03-31 08:00")])
    both = {Suspended("account not open", 1), Suspended("bad time", 1)}
    assert set(suspended_in(MARCH, late)) == both
    assert set(suspended_in(MARCH, account)) == both | {Suspended("implausible length", 1)}
    assert silent_days(MARCH, late) == {"EXMPMO00DS0": [date(2011, 3, 30)]}
    assert len(silent_days(MARCH)["EXMPMO00DS0"]) == 29


def test_a_month_accounts_for_every_record_dated_in_it(office, account):
    calls = [call(), call(), STRAY, call("never"), call("2011-04-02 08:00")]
    imported(office, calls)
    write_off(open_groups()[:1], by="staff", note="Not ours.")
    imported(office, calls, "again.csv")
    wrong = imported(office, [call("2011-03-02 08:00")])
    withdraw(wrong, by="staff", note="Wrong.")
    report = month_report(date(2011, 3, 15), today=date(2011, 3, 12))
    assert report.total == {
        "read": 8,
        "accepted": 1,
        "duplicate": 5,
        "suspended": 1,
        "written_off": 1,
    }
    assert report.withdrawn == [wrong]
    assert [day.day for day in report.silent_days["EXMPMO00DS0"]] == [*range(1, 10), 11]
    april = month_report(date(2011, 4, 1), today=date(2011, 5, 1))
    assert april.total == {"read": 2, "accepted": 1, "duplicate": 1}
