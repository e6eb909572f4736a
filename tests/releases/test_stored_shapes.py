"""What a release stored as JSON or Parquet still reads, and a new field rates nothing again."""

import json
from dataclasses import dataclass, field
from zipfile import ZipFile

import polars as pl
import pytest
from django.core.management import CommandError, call_command

from billing.common import guards
from billing.common.stored_shapes import StoredShape
from billing.invoices import stored_ratings
from billing.invoices.models import InvoiceLine, UsageRating
from billing.invoices.shapes import LETTERHEAD, RATING_INPUTS, WORKING
from billing.orders.quoting import QUOTE
from billing.usage.frames.schemas import CALLS, ParquetShape
from tariffs.errors import Refusal
from tariffs.rating.inputs import PeriodUsage
from tests.office import call
from tests.releases import RELEASES


def stored_rows(release, label):
    with ZipFile(release.folder / "backup.zip") as backup:
        columns = json.loads(backup.read("manifest.json"))["tables"][label]["columns"]
        lines = backup.read(f"tables/{label}.jsonl").splitlines()
    return [dict(zip(columns, json.loads(line), strict=True)) for line in lines]


@pytest.mark.parametrize("release", RELEASES, ids=str)
@pytest.mark.parametrize(
    ("label", "column", "shape"),
    [
        ("invoices.invoice", "letterhead", LETTERHEAD),
        ("invoices.invoiceline", "working", WORKING),
        ("invoices.unpriceditem", "working", WORKING),
        ("invoices.usagerating", "inputs", RATING_INPUTS),
        ("orders.order", "quoted", QUOTE),
    ],
)
def test_a_releases_values_read_whole(release, label, column, shape):
    rows = stored_rows(release, label)
    assert rows
    for row in rows:
        again = shape.dump(shape.read(row[column], row.get(f"{column}_version", 1)))
        assert again.keys() >= row[column].keys()


def test_an_upgrade_is_applied_only_to_older_values():
    shape = StoredShape("count", int, lambda dollars: dollars * 100)
    assert (shape.version, shape.read(3, 1), shape.read(3, 2)) == (2, 300, 3)
    with pytest.raises(Refusal, match="A later release of Meetpoint stored this count"):
        shape.read(3, 3)


@pytest.fixture
def billed(office):
    office.open_account()
    office.import_calls(call())
    office.bill("2011-04-01")


def test_a_new_field_rates_no_old_period_again(office, billed, monkeypatch):
    @dataclass(frozen=True, kw_only=True)
    class LaterUsage(PeriodUsage):
        zones: tuple[str, ...] = field(default=())

    monkeypatch.setattr("billing.bill_run.usage_charges.PeriodUsage", LaterUsage)
    monkeypatch.setattr(stored_ratings, "RATING_INPUTS", StoredShape("rating", LaterUsage))
    office.bill("2011-05-01")
    assert stored_ratings.stored_usage(UsageRating.objects.get()).zones == ()


@pytest.mark.parametrize(("late_calls", "ratings"), [([], 1), ([call("2011-03-11 09:00:00")], 2)])
def test_an_older_fingerprint_is_taken_again(office, billed, late_calls, ratings):
    guards.remove_guards()
    UsageRating.objects.update(fingerprint="by another method", fingerprint_version=1)
    if late_calls:
        office.import_calls(*late_calls)
    office.bill("2011-05-01")
    assert UsageRating.objects.count() == ratings


def test_verify_names_a_calculation_that_is_not_of_its_type(office, billed, capsys):
    guards.remove_guards()
    InvoiceLine.objects.filter(position=1).update(working={"minutes": "many"})
    guards.install_guards()
    with pytest.raises(CommandError):
        call_command("verify")
    assert "This calculation cannot be read at minutes" in capsys.readouterr().out


def parquet(tmp_path, frame, **metadata):
    frame.write_parquet(tmp_path / "part", metadata=metadata or None)
    return tmp_path / "part"


def test_an_older_part_reads_in_todays_columns(tmp_path):
    older = pl.DataFrame({"service": pl.Series(["900"], dtype=pl.Enum(["900", "fgd"]))})
    read = CALLS.scan(parquet(tmp_path, older)).collect()
    assert read.schema == pl.Schema(CALLS.columns)
    assert read.select("service", "cic").rows() == [("900", None)]


def test_a_later_part_is_refused(tmp_path):
    later = ParquetShape(version=CALLS.version + 1, columns={})
    with pytest.raises(Refusal, match="A later release"):
        CALLS.scan(parquet(tmp_path, pl.DataFrame({"line": [1]}), **later.metadata))
