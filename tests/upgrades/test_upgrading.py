"""`tests/releases/story.py` tells what the company's data holds."""

import hashlib
import json
import re
from zipfile import ZipFile

import pytest
from django.apps import apps

from tests.installs.servers import REDIS_URL, scratch_redis
from tests.office import totals

PDFS = """
    SELECT number, path, sha256 FROM invoices_invoice
    JOIN files_storedfile ON files_storedfile.id = pdf_id ORDER BY number
"""


@pytest.fixture(scope="module")
def upgraded(release, as_left):
    """For the tests that change no invoice."""
    install = as_left(release.folder)
    install.pdfs_before = install.rows(PDFS)
    install.run("migrate")
    return install


def only_keys_of(old, new):
    """A later release may add fields to the invoice JSON."""
    if isinstance(old, dict):
        return {key: only_keys_of(value, new[key]) for key, value in old.items()}
    if isinstance(old, list):
        return [only_keys_of(*pair) for pair in zip(old, new, strict=True)]
    return new


def assert_same_invoices(install, release):
    old = release.read("invoices")
    assert len(old) == 12
    assert only_keys_of(old, install.invoices()) == old


def test_invoices_and_their_pdfs_are_unchanged(upgraded, release):
    assert_same_invoices(upgraded, release)
    assert len(upgraded.pdfs_before) == 13  # The void invoice has one too.
    assert upgraded.rows(PDFS) == upgraded.pdfs_before
    for _, path, sha256 in upgraded.pdfs_before:
        assert hashlib.sha256((upgraded.folder / "files" / path).read_bytes()).hexdigest() == sha256


def test_no_row_is_lost(upgraded, release):
    tables = json.loads(ZipFile(release.folder / "backup.zip").read("manifest.json"))["tables"]
    models = {model._meta.label_lower: model for model in apps.get_models(True)}
    for label, table in tables.items():
        assert upgraded.count(models[label]._meta.db_table) >= table["rows"], label


def test_the_example_tariffs_for_2026_are_added(upgraded):
    for code in ("example-state-2026", "example-interstate-2026"):
        assert upgraded.count("tariffs_tariff", f"code = '{code}'") == 1


def test_verify_is_clean(upgraded):
    assert "FAULTY" not in upgraded.run("verify")


@pytest.mark.parametrize("added", [b"", b"\n"], ids=["as they were", "with other bytes"])
def test_the_same_calls_are_duplicates(upgraded, added, tmp_path):
    calls = upgraded.folder / "inputs" / "calls"
    files = [*calls.glob("2012-*"), calls / "late.csv", calls / "asterisk" / "Master.csv"]
    for file in files:
        (tmp_path / file.name).write_bytes(file.read_bytes() + added)
    *others, asterisk = (tmp_path / file.name for file in files)
    printed = upgraded.run("import_usage", *others)
    printed += upgraded.run("import_usage", asterisk, "--profile", "asterisk")
    counts = re.findall(r"(?m)^\S.*: (\d+) read, (\d+) accepted, (\d+) duplicate", printed)
    assert len(counts) == 7
    assert all(accepted == "0" and read == duplicate for read, accepted, duplicate in counts)


def test_what_was_kept_in_a_mail_key_has_columns(upgraded):
    ((bill_day, earliest),) = upgraded.rows(
        "SELECT bill_day, earliest_on FROM accounts_billdaynotice"
    )
    assert (bill_day, str(earliest)) == (15, "2012-09-03")  # Sixty days from July 5.
    assert upgraded.count("notices_notice", "copy_of_id IS NOT NULL") == 1


def test_queued_tasks_run_and_the_next_month_bills_to_the_cent(release, as_left):
    install = as_left(release.folder)
    install.run("migrate")
    with scratch_redis() as redis:
        for queue, messages in release.read("queues").items():
            for message in messages:
                redis.rpush(queue, json.dumps(message))
        install.environment["REDIS_URL"] = REDIS_URL
        install.start("worker")
        install.wait_until(
            lambda: (
                install.count("review_draftbill", "cycle_id IS NULL")
                and not install.count("usage_usagefile", "state = 'waiting'")
                and not redis.llen("pdf")
            )
        )
        install.kill_all()
    del install.environment["REDIS_URL"]
    assert install.count("operations_failedjob") == 0

    install.run("run_billing", "--through", "2012-08-01")
    exa, exb, exc = install.invoices()[12:]
    assert totals(exa) == {
        "usage/carrier_common_line/intrastate": "151.93",  # 10,000 minutes at .015193
        "usage/local_switching/intrastate": "70.00",  # At the edited rate, .007
        "recurring": "932.00",  # 500 and 432
        "tax": "57.70",  # 5% of 1,153.93
    }
    assert totals(exb) == {
        "usage/local_switching/intrastate": "134.39",  # At July's rate, .013439
        "usage/transport_facility/intrastate": "36.52",  # At .003652
        # At .05% a day, less what was billed: 307.15 for 92 days is 14.13, less 9.37; 337.87 for
        # 60 days is 10.14, less 4.90; 307.15 for 31 days is 4.76; and 307.15 for 1 day is .15.
        "late_charge": "14.91",
    }
    assert totals(exc) == {
        "usage/carrier_common_line/intrastate": "75.97",  # Half of the minutes
        "usage/local_switching/intrastate": "35.00",
        "late_charge": "1.35",  # 82.59 for 31 days is 1.28, and 135.97 for 1 day is .07.
    }
    install.run("verify")


def test_the_releases_backup_restores(release, new_install):
    install = new_install()
    install.run("restore", release.folder / "backup.zip")
    assert_same_invoices(install, release)
    install.run("verify")


def test_before_migrate_only_a_backup_is_allowed(release, as_left, new_install):
    install, copy = as_left(release.folder), new_install()
    refused = install.attempt("run_billing", "--through", "2012-08-01")
    assert refused.returncode == 1
    assert "Back up, then run migrate" in refused.stderr
    install.run("backup", "before.zip")
    copy.run("restore", install.folder / "before.zip")
    assert_same_invoices(copy, release)


def test_the_releases_taxes_do_not_end_each_other(upgraded):
    assert (
        upgraded.count("receivables_tax", "NOT ends_earlier")
        == upgraded.count("receivables_tax")
        > 0
    )
