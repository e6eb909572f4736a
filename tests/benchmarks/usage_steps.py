"""The steps that usage_import times. Each imports only what it needs, since that is timed too."""

import os
import sys
from contextlib import contextmanager
from datetime import date
from pathlib import Path

BILL_DATE = date(2011, 4, 1)


def make(folder, count, order):
    from tests.benchmarks.made_up_calls import write_calls, write_setup

    write_setup(Path(folder))
    write_calls(Path(folder, "calls.csv"), int(count), in_order=order == "time")


def scan(calls):
    import polars as pl

    day = pl.col("start").str.slice(0, 10).alias("day")
    groups = pl.scan_csv(calls).group_by("cic", "end_office", "direction", day)
    groups.agg(pl.col("seconds").sum(), pl.len()).collect(engine="streaming")


def copy(calls, url):
    import psycopg

    with psycopg.connect(url) as database, database.cursor() as cursor:
        cursor.execute(
            "CREATE TEMPORARY TABLE calls (call_id text, start timestamp, seconds numeric, "
            "direction text, calling text, called text, cic text, end_office text)"
        )
        load = "COPY calls FROM STDIN (FORMAT csv, HEADER)"
        with open(calls, "rb") as file, cursor.copy(load) as table:
            while block := file.read(2**20):
                table.write(block)
        cursor.execute(
            "SELECT cic, end_office, direction, start::date, sum(seconds), count(*) "
            "FROM calls GROUP BY 1, 2, 3, 4"
        ).fetchall()


@contextmanager
def _meetpoint():
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
    django.setup()
    from billing.common.tenancy import all_carriers

    with all_carriers():
        yield


def draft():
    with _meetpoint():
        from billing.accounts.models import Account
        from billing.bill_run.drafting import draft_bill
        from tariffs.periods import Period

        march = Period(date(2011, 3, 1), BILL_DATE)
        lines = [len(draft_bill(account, march).lines) for account in Account.objects.all()]
        print(f"{len(lines)} bills, {sum(lines):,} lines")


def issue():
    with _meetpoint():
        from billing.bill_run.run import run_billing

        print(f"{len(run_billing(through=BILL_DATE).issued)} invoices")


def bill_one_account(folder, count):
    from tests.benchmarks.made_up_calls import write_both_sides

    write_both_sides(Path(folder, "ours.csv"), Path(folder, "theirs.csv"), int(count))
    with _meetpoint():
        from billing.bill_run.run import run_billing
        from billing.usage.importing import import_usage

        import_usage(Path(folder, "ours.csv"))
        run_billing(through=BILL_DATE)


def compare(folder):
    with _meetpoint(), Path(folder, "theirs.csv").open("rb") as theirs:
        from django.core.files.uploadedfile import UploadedFile

        from billing.comparisons.starting import start_comparison
        from billing.invoices.models import Invoice

        found = start_comparison(Invoice.objects.get(), file=UploadedFile(theirs, "theirs.csv"))
        found.refresh_from_db()
        assert found.state == "done", found.problem
        print(f"{found.matched:,} matched, {found.differing:,} differ, {found.only_ours:,} ours")


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
