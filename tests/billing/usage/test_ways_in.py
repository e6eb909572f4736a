import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.conf import settings as django_settings
from django.core.management import CommandError
from django.db import connection
from django.utils import timezone

from billing.common.tenancy import all_carriers
from billing.operations.failed_jobs import failed_jobs
from billing.usage import call_store, importing, tasks
from billing.usage.frames import intake
from billing.usage.models import AreaCode, UsageFile
from billing.usage.verifying import verify_call_detail
from tariffs.errors import FaultyFile
from tests.calls import HEADER, LINE, counts, imported, open_groups, usage, written
from tests.office import call
from tests.staff import Staff, upload, words

TEXT = f"{HEADER}\n{LINE}\n"


@pytest.fixture
def commits(django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


def test_the_command_goes_on_past_a_refused_file_and_then_fails(office, account):
    with pytest.raises(CommandError, match=r"missing\.csv: there is no such file"):
        office.run("import_usage", "missing.csv", written(office, TEXT))
    assert usage() == (1, 60_000)


def test_the_inbox_leaves_half_written_files_alone(office, account, settings, tmp_path, commits):
    settings.USAGE_INBOX = inbox = tmp_path / "inbox"
    files = {
        "done.csv": (TEXT, 5),
        "emi/wrong.csv.gz": ("%PDF-\n", 5),
        "fresh.csv": (TEXT, 1),
        "stalled.csv": (TEXT[:-4], 30),
        "copying.csv.part": (TEXT, 500),
        ".hidden": (TEXT, 500),
        "no-such-profile/calls.csv": (TEXT, 5),
    }
    for name, (text, minutes_old) in files.items():
        (inbox / name).parent.mkdir(parents=True, exist_ok=True)
        (inbox / name).write_text(text)
        os.utime(inbox / name, (0, timezone.now().timestamp() - 60 * minutes_old))
    with commits():
        tasks.sweep_inbox.delay()
        tasks.sweep_inbox.delay()
    assert "no import profile named 'no-such-profile'" in failed_jobs().get().error
    assert [name for name in files if (inbox / name).exists()] == list(files)[2:]
    assert set(UsageFile.objects.values_list("name", "profile__name", "state", "accepted")) == {
        ("done.csv", None, "imported", 1),
        ("wrong.csv.gz", "emi", "refused", 0),
    }


def test_a_file_whose_task_was_lost_is_queued_again(office, account, commits):
    with written(office, TEXT).open("rb") as content:
        file = importing.receive_file(content, name="calls.csv", received_from="staff")
    UsageFile.objects.update(queued_at="2011-01-01T00:00Z")
    with commits():
        tasks.queue_lost_imports()
    tasks.import_received_file(file.pk)
    assert (counts(file), usage()) == ((1, 0, 0, 0), (1, 60_000))


def test_staff_upload_release_write_off_and_withdraw(office, account, commits):
    staff = Staff()
    text = TEXT + LINE.replace("60", "604801") + "\n" + LINE.replace("5001", "9999") + "\n"
    with commits():
        staff.post("usage_usagefile_upload", file=upload("march.csv", text))
    file, (long, stray) = UsageFile.objects.get(), open_groups()
    assert "Written off 3 1 0 2 0" in words(staff.get("usage_usagefile_change", file.pk))
    assert "4 2011-03-10 12:00:00 60 T" in words(staff.get("usage_suspensegroup_change", stray.pk))
    assert b"9999" in staff.post("usage_suspensegroup_download", stray.pk).getvalue()
    assert staff.post("usage_usagefile_original", file.pk).getvalue() == text.encode()
    assert "2 still set aside" in words(staff.post("usage_suspensegroup_release_all"))
    staff.post("usage_suspensegroup_release", long.pk, accept_long_calls="on")
    staff.post("usage_suspensegroup_write_off", stray.pk, note="Test calls.")
    assert "All files 3 2 0 0 1" in words(staff.get("usage_usagefile_control"))
    report = staff.get("usage_usagefile_control", month="2011-03", csv="")
    assert b"march.csv,3,2,0,0,1" in report.content
    assert "Wrong month" in words(
        staff.post("usage_usagefile_withdraw", file.pk, note="Wrong month")
    )
    assert usage() == (None, None)


def test_staff_see_why_a_file_was_refused_and_try_again(office, account, commits):
    staff = Staff()
    with commits():
        staff.post("usage_usagefile_upload", file=upload("a.csv", TEXT.replace("seconds", "talk")))
    file = UsageFile.objects.get()
    assert "column seconds: the header lacks" in words(staff.get("usage_usagefile_change", file.pk))
    rule = {"rules-0-position": 1, "rules-0-field": "seconds", "rules-0-column": "talk"}
    rule |= {"rules-TOTAL_FORMS": 1, "rules-INITIAL_FORMS": 0}
    staff.post("usage_importprofile_add", name="talk", format="headed", length_unit=1000, **rule)
    with commits():
        staff.post("usage_usagefile_try_again", file.pk, profile=importing.profile_named("talk").pk)
    assert counts(file) == (1, 0, 0, 0)


def test_staff_load_area_codes(office):
    report = upload("report.csv", "NPA_ID,ASSIGNED,USE,LOCATION,COUNTRY\n221,Yes,G,MO,US\n")
    assert "added: 1" in words(Staff().post("usage_areacode_load_report", file=report))
    assert AreaCode.objects.get().place == "MO"


def test_an_import_that_dies_while_recording_counts_nothing(office, account, monkeypatch):
    def die(usage_file):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(call_store, "recount", die)
        with pytest.raises(KeyboardInterrupt):
            imported(office, TEXT)
    assert (UsageFile.objects.count(), usage()) == (0, (None, None))
    assert counts(imported(office, TEXT)) == (1, 0, 0, 0)


def test_a_file_that_grows_while_it_is_read_is_refused(office, account, monkeypatch):
    path, take_in = written(office, TEXT), intake.take_in

    def grow(*args, **options):
        entry = take_in(*args, **options)
        path.write_text(TEXT + LINE)
        return entry

    monkeypatch.setattr(intake, "take_in", grow)
    with pytest.raises(FaultyFile, match="changed while it was read"):
        importing.import_usage(path)


def test_imports_at_the_same_time_count_each_call_once(live_office, monkeypatch):
    live_office.open_account()
    files = [[call(), call(seconds=1)], [call(), call(seconds=2)], [call(), call(seconds=2)]]
    all_read, changing_books = Barrier(len(files), timeout=60), call_store.changing_books
    monkeypatch.setattr(
        call_store, "changing_books", lambda: (all_read.wait(), changing_books())[1]
    )

    def run(path):
        with all_carriers():
            importing.import_usage(path)
        connection.close()

    with ThreadPoolExecutor(len(files)) as pool:
        list(pool.map(run, [written(live_office, calls) for calls in files]))
    assert usage() == (3, 60_003_000)
    assert not list(verify_call_detail())


def test_polars_is_not_loaded_before_a_worker_forks():
    start_up = (
        "import sys, django; django.setup(); import portal.urls, portal.celery;"
        "portal.celery.app.loader.import_default_modules(); sys.exit('polars' in sys.modules)"
    )
    env = os.environ | {"DJANGO_SETTINGS_MODULE": "portal.settings"}
    ran = subprocess.run([sys.executable, "-c", start_up], cwd=django_settings.BASE_DIR, env=env)
    assert ran.returncode == 0
