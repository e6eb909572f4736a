from datetime import date, datetime, timedelta

import pytest

from billing.bill_run.drafting import draft_bill
from billing.bill_run.flags import flags_of
from billing.usage.suspense import reprocess_all
from billing.usage.withdrawing import withdraw
from portal.staff.groups import CLERK, READ_ONLY
from tariffs.periods import Period
from tests.calls import imported, written
from tests.office import call
from tests.staff import Staff, words

# Calls in each hour of the day.
BUSINESS = [1, 1, 1, 1, 1, 2, 4, 9, 20, 30, 34, 32, 25, 29, 32, 30, 25, 17, 11, 8, 6, 4, 2, 1]
HOMES = [3, 2, 1, 1, 1, 2, 4, 8, 13, 17, 19, 19, 19, 19, 19, 21, 23, 25, 27, 28, 25, 19, 11, 6]
LEVEL = [12] * 24


def traffic(day, *, pattern=BUSINESS, later=0, seconds=180, directions="OT", **columns):
    midnight = datetime.fromisoformat(f"2011-03-{day:02d}")
    return [
        call(
            midnight + timedelta(hours=(hour + later) % 24, minutes=minute),
            seconds,
            direction=directions[minute % len(directions)],
            **columns,
        )
        for hour, calls in enumerate(pattern)
        for minute in range(calls)
    ]


@pytest.mark.parametrize(
    ("history", "calls", "warning"),
    [
        ([], traffic(2, seconds=18_000), "lasts 300.0 minutes, which is implausible"),
        ([], traffic(2, seconds=3), "lasts 3.0 seconds, which is implausible"),
        (traffic(1), traffic(2, seconds=1_800), "lasts 30.0 minutes, against 3.0 minutes"),
        (traffic(1), traffic(2, directions="T"), "Every call is terminating"),
        (traffic(1), traffic(2, later=6), "about 6 hours later"),
        (traffic(1), traffic(2, later=-2), "about 2 hours earlier"),
        ([], traffic(2, later=6), "between 8 a.m. and noon"),
    ],
)
def test_a_misread_file_gets_one_warning(office, account, history, calls, warning):
    if history:
        assert imported(office, history).warnings == []
    (found,) = imported(office, calls).warnings
    assert warning in found


@pytest.mark.parametrize(
    ("history", "calls"),
    [
        ([], traffic(2, pattern=HOMES)),
        ([], traffic(2, pattern=LEVEL)),
        ([], traffic(2, directions="T")),
        ([], traffic(2, seconds=18_000)[:10]),
        (traffic(1, directions="O"), traffic(2, directions="T")),
        (traffic(1), traffic(2, later=1, seconds=400)),
        (traffic(1), traffic(2, pattern=LEVEL)),
        (traffic(1), traffic(2, pattern=[0] * 18 + [50] * 6)),
        (traffic(1), traffic(6, pattern=HOMES)),
    ],
    ids=str.split("homes level one-way few each-way summer-time flat evening-file sunday"),
)
def test_an_ordinary_file_gets_none(office, account, history, calls):
    if history:
        imported(office, history)
    assert imported(office, calls).warnings == []


def test_a_doubted_file_is_not_the_history_of_the_next(office, account):
    imported(office, traffic(1, seconds=18_000))
    assert imported(office, traffic(2)).warnings == []


def test_calls_released_from_suspense_are_looked_at_too(office, account):
    file = imported(office, traffic(1, seconds=18_000, cic="5002"))
    office.open_account(ban="5002D1", acna="EXB", cic="5002")
    reprocess_all(by="staff")
    file.refresh_from_db()
    assert "implausible" in file.warnings[0]


@pytest.mark.parametrize("ending", ["confirm", "withdraw"])
def test_the_warning_flags_its_drafts_until_staff_act(office, account, ending):
    def is_flagged(account):
        draft = draft_bill(account, Period(date(2011, 3, 1), date(2011, 4, 1)))
        return "Call file may be misread" in [flag.title for flag in flags_of(draft)]

    other = office.open_account(ban="5002D1", acna="EXB", cic="5002")
    printed = office.run("import_usage", written(office, traffic(1, seconds=18_000)))
    assert "Warning: the file may be misread. The average call lasts 300.0 minutes" in printed
    clerk, file = Staff(CLERK), account.daily_usage.first().batch.usage_file
    assert "300.0 minutes" in words(clerk.get("usage_usagefile_change", file.pk))
    assert Staff(READ_ONLY).post("usage_usagefile_confirm_reading", file.pk).status_code == 403
    assert (is_flagged(account), is_flagged(other)) == (True, False)
    if ending == "confirm":
        clerk.post("usage_usagefile_confirm_reading", file.pk)
        assert imported(office, traffic(2, seconds=18_000)).warnings == []
    else:
        withdraw(file, by="staff", note="Hundredths.")
    assert not is_flagged(account)
