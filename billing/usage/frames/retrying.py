"""Takes suspended records, or duplicates whose first copy was withdrawn, through again."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack

import polars as pl

from billing.usage.call_store import Entry, standing_parts
from billing.usage.frames import parts
from billing.usage.frames.duplicates import Settlement
from billing.usage.frames.intake import Parsed, take_in
from billing.usage.frames.reading import CallFile
from billing.usage.frames.schemas import TEXTS
from billing.usage.models import CallPart, SuspenseGroup
from tariffs.errors import FaultyFile, Problem

# A corrected record stands on the columns that staff saw, and on nothing else.
_CORRECTED = {
    "unreadable": pl.lit(False),
    "corrected": pl.lit(True),
    "not_access": pl.lit(None, pl.String),
}


def retry_suspended(
    file: CallFile,
    groups: Sequence[SuspenseGroup],
    *,
    corrections: Sequence[dict[str, object]],
    corrections_name: str,
    accept_long_calls: bool,
    accept_purged_days: bool,
) -> Entry:
    """The lines are read from the original again, so that a mended profile takes effect."""
    schema = {"line": pl.UInt32} | dict.fromkeys(TEXTS, pl.String)
    new_texts = pl.DataFrame(corrections, schema=schema).with_columns(**_CORRECTED)

    def parse(records: pl.DataFrame) -> Parsed:
        return records, *file.parser.parse(records)

    with ExitStack() as stack:
        suspended = pl.concat([stack.enter_context(parts.scan(group.file)) for group in groups])
        strays = new_texts.lazy().join(suspended, "line", how="anti").collect()["line"]
        if len(strays):
            raise FaultyFile(
                Problem(file=corrections_name, cause=f"line {line} is not among these records")
                for line in strays
            )
        return take_in(
            file,
            _records_again(file, suspended, new_texts),
            parse=parse,
            accept_long_calls=accept_long_calls,
            accept_purged_days=accept_purged_days,
        )


def _records_again(
    file: CallFile, suspended: pl.LazyFrame, new_texts: pl.DataFrame
) -> Iterator[pl.DataFrame]:
    for cells in file.cells():
        in_block = pl.col("line").is_between(cells["line"].min(), cells["line"].max())
        if cells.height and (wanted := suspended.filter(in_block).collect()).height:
            versions = [
                new_texts.filter(in_block),
                wanted.filter("corrected").with_columns(**_CORRECTED),
                file.records(cells.join(wanted, "line", how="semi")).with_columns(corrected=False),
            ]
            yield pl.concat(versions, how="diagonal").unique("line", keep="first").sort("line")


def retry_duplicates(duplicates: Sequence[CallPart]) -> Entry:
    settlement = Settlement()
    entry = Entry(parts=settlement.parts, totals=settlement.totals)
    with entry.discarded_on_failure():
        for part in duplicates:
            settlement.add(parts.read(part.file), day=part.day, standing=standing_parts(part.day))
    return entry
