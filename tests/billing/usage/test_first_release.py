"""Files from before the upgrade. `tests/upgrades` does the same with that release's own data."""

import io
from datetime import timedelta

import pytest

from billing.accounts.models import Route
from billing.files.store import store_file
from billing.usage.importing import ORIGINALS, profile_named
from billing.usage.misread_files import list_misread_files
from billing.usage.models import CallPart, ImportProfile, UsageFile
from billing.usage.verifying import verify_call_detail
from billing.usage.withdrawing import withdraw
from tests.calls import counts, imported, usage
from tests.office import call
from tests.switches import START, asterisk_row, emi_record

pytestmark = pytest.mark.usefixtures("two_carriers")
# Both are in UTC, and came in on the trunk of CIC 5001 from an extension 5002.
OLD, NEW = (
    asterisk_row(
        f"SIP/101-0000000{hours}",
        start=START + timedelta(hours=hours),
        accountcode="5002",
        uniqueid=f"{1299758400 + 3600 * hours}.1",
    )
    for hours in (0, 1)
)


def upgrade():
    UsageFile.objects.update(read_by_first_release=True)
    CallPart.objects.update(read_by_first_release=True)


@pytest.fixture
def old_file(office):
    """OLD as that release read it: in local time, and by its account code."""
    profile = ImportProfile.objects.create(name="then", format="headless")
    columns = {"cic": 1, "calling": 2, "called": 3, "start": 10, "seconds": 14, "call_id": 17}
    for field, column in columns.items():
        profile.rules.create(field=field, column=column)
    profile.rules.create(field="direction", value="T")
    file = imported(office, OLD, profile=profile)
    UsageFile.objects.update(profile=profile_named("asterisk"))
    upgrade()
    return file


def test_an_old_record_is_a_duplicate_though_it_would_now_be_read_otherwise(office, old_file):
    assert counts(imported(office, OLD + NEW, profile=profile_named("asterisk"))) == (1, 1, 0, 0)
    assert usage("route__cic") == {"5002": (1, 60_000), "5001": (1, 60_000)}
    assert not list(verify_call_detail())


def test_once_the_old_file_is_withdrawn_its_records_count_by_todays_rules(office, old_file):
    later = imported(office, OLD + NEW, profile=profile_named("asterisk"))
    assert withdraw(old_file, by="staff", note="Misread") == 1
    assert (counts(later), usage("route__cic")) == ((2, 0, 0, 0), {"5001": (2, 120_000)})
    assert counts(imported(office, OLD, profile=profile_named("asterisk"))) == (0, 1, 0, 0)
    assert not list(verify_call_detail())


def test_an_old_record_that_would_now_be_suspended_is_a_duplicate(office):
    first, second = (emi_record(cic="5777", clock=clock) + "\n" for clock in ("120000", "130000"))
    Route.objects.filter(cic="5001").update(cic="")
    old_file = imported(office, first)
    Route.objects.filter(cic="").update(cic="5001")
    upgrade()
    assert list(list_misread_files()) == [
        f"Call file {old_file.pk} (calls.csv): Of its records, by today's rules, "
        "1 would be suspended or written off."
    ]
    later = imported(office, first + second)
    assert counts(later) == (0, 1, 1, 0)
    withdraw(old_file, by="staff", note="Misread")
    assert counts(later) == (0, 0, 2, 0)


def test_only_files_whose_calls_would_go_elsewhere_are_listed(office, old_file):
    imported(
        office, emi_record() + "\n" + emi_record() + "\n" + emi_record(cic="5777"), "sound.emi"
    )
    upgrade()
    printed = office.run("list_misread_files")
    assert "1 would go to another account" in printed
    assert "sound.emi" not in printed
    old_file.refresh_from_db()
    assert "another account" in old_file.note


def test_an_old_record_is_a_duplicate_under_the_other_date_order(office):
    old, new = call("04/11/2011 12:00:00"), call("05/11/2011 12:00:00")
    imported(office, [old], date_order="day-first")
    upgrade()
    assert counts(imported(office, [old, new], date_order="month-first")) == (1, 1, 0, 0)


def test_a_record_that_was_skipped_in_a_run_is_not_taken_for_the_next_lines_call(office):
    first, skipped, last = (emi_record(clock=f"1{hour}0000") for hour in (2, 3, 4))
    old_file = imported(office, f"{first}\n{last}\n")
    # That release read only the first record of each line.
    runs = f"{first}{skipped}\n{last}\n"
    old_file.original = store_file(io.BytesIO(runs.encode()), folder=ORIGINALS, name="calls.emi")
    old_file.save()
    upgrade()
    assert counts(imported(office, runs)) == (1, 2, 0, 0)


def test_a_new_row_of_an_old_call_is_suspended_whoever_was_billed(office, old_file):
    same_channel = {"channel": "SIP/101-00000000", "uniqueid": "1299758400.1"}
    transfer = asterisk_row(start=START + timedelta(seconds=70), **same_channel)
    later = imported(office, OLD + transfer, profile=profile_named("asterisk"))
    assert counts(later) == (0, 1, 1, 0)


def test_whoever_sends_a_misread_file_again_is_told_how_to_have_it_read_anew(office, old_file):
    list(list_misread_files())
    printed = office.run("import_usage", office.write("again.csv", OLD))
    assert "another account. To have it read anew, withdraw it first." in printed
