"""A switch appends to its file, and a setting changes between two imports of it."""

import pytest

from billing.accounts.models import Office
from billing.usage.models import DailyUsage, ImportProfile, UsageFile
from billing.usage.verifying import verify_call_detail
from billing.usage.withdrawing import withdraw
from tests.office import call

# In UTC, the first falls on March 9 in Chicago.
FIRST, APPENDED = call("2011-03-10 03:00:00", 60), call("2011-03-10 12:00:00", 120)


def edit_the_profile():
    ImportProfile.objects.filter(name="switch").update(time_zone="UTC")
    return "switch"


def use_a_new_profile():
    return ImportProfile.objects.create(name="utc", time_zone="UTC").name


def fix_the_offices_zone():
    Office.objects.update(time_zone="UTC")
    return "switch"


def seconds_by_day():
    rows = DailyUsage.objects.filter(batch__withdrawn_at=None)
    return sorted((row.day.day, row.milliseconds // 1000) for row in rows)


@pytest.mark.parametrize(
    ("change", "after_withdrawal"),
    [
        (edit_the_profile, [(9, 60), (10, 120)]),
        (use_a_new_profile, [(9, 60), (10, 120)]),
        (fix_the_offices_zone, [(10, 60), (10, 120)]),
    ],
)
def test_a_record_counts_once_and_is_read_anew_after_withdrawal(office, change, after_withdrawal):
    office.open_account()
    ImportProfile.objects.create(name="switch")
    office.run("import_usage", office.write("calls.csv", [FIRST]), "--profile", "switch")
    first = UsageFile.objects.get()
    profile = change()
    office.run("import_usage", office.write("calls.csv", [FIRST, APPENDED]), "--profile", profile)
    assert seconds_by_day() == [(10, 60), (10, 120)]

    withdraw(first, by="A clerk", note="Read in the wrong time zone.")
    assert seconds_by_day() == after_withdrawal
    assert not list(verify_call_detail())
