"""Takes suspended records, or duplicates whose first copy was withdrawn, through again."""

from collections.abc import Sequence
from contextlib import ExitStack

import polars as pl

from billing.usage.call_store import Entry, standing_parts
from billing.usage.formats import CORRECTABLE, FURTHER_COLUMNS
from billing.usage.frames import parts
from billing.usage.frames.channels import CHANNELS
from billing.usage.frames.duplicates import Settlement
from billing.usage.frames.intake import Parsed, take_in
from billing.usage.frames.lookups import optional, tidied
from billing.usage.frames.parsing import OWN_LENGTHS
from billing.usage.frames.reading import CallFile, kept_original
from billing.usage.frames.schemas import TEXTS
from billing.usage.models import CallPart, SuspenseGroup
from tariffs.errors import FaultyFile, Problem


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
    schema = {"line": pl.UInt32} | dict.fromkeys(CORRECTABLE, pl.String)
    new_texts = pl.DataFrame(corrections, schema=schema)
    # A download from before these columns existed lacks them, and they then stay as they were.
    lacking = [name for name in FURTHER_COLUMNS if corrections and name not in corrections[0]]
    with ExitStack() as stack:
        suspended = pl.concat([stack.enter_context(parts.scan(group.file)) for group in groups])
        strays = new_texts.lazy().join(suspended, "line", how="anti").collect()["line"]
        if len(strays):
            raise FaultyFile(
                Problem(file=corrections_name, cause=f"line {line} is not among these records")
                for line in strays
            )
        kept = suspended.join(new_texts.lazy(), "line", how="semi").select("line", *lacking)
        new_texts = new_texts.drop(lacking).join(kept.collect(), "line").select(*schema)
        earlier = suspended.filter("corrected").select(*schema).collect()
        return read_again(
            file,
            suspended.select("line").collect()["line"],
            corrected=pl.concat([new_texts, earlier]).unique("line", keep="first"),
            accept_long_calls=accept_long_calls,
            accept_purged_days=accept_purged_days,
        )


def read_again(
    file: CallFile,
    lines: pl.Series,
    *,
    corrected: pl.DataFrame | None = None,
    accept_long_calls: bool = False,
    accept_purged_days: bool = False,
) -> Entry:
    def is_wanted(rows: pl.DataFrame) -> pl.Series:
        near = lines.filter(lines.is_between(rows["line"].min(), rows["line"].max()))
        return rows["line"].is_in(near.implode())

    def parse(cells: pl.DataFrame) -> Parsed:
        # An Asterisk row is read together with the other rows of its call, as it was on import.
        if CHANNELS[0] not in file.layout.fields:
            cells = cells.filter(is_wanted(cells))
        records = file.records(cells)
        if corrected is not None and corrected.height:
            records = _with_corrections(records, corrected)
        (calls, faults), wanted = file.parser.parse(records), is_wanted(records)
        faults = {reason: rows.filter(wanted) for reason, rows in faults.items()}
        return records.filter(wanted), calls.filter(wanted), faults

    return take_in(
        file,
        (cells for cells in file.cells() if cells.height and is_wanted(cells).any()),
        parse=parse,
        accept_long_calls=accept_long_calls,
        accept_purged_days=accept_purged_days,
    )


def _with_corrections(records: pl.DataFrame, corrected: pl.DataFrame) -> pl.DataFrame:
    """What staff could not see of a record, such as its zone, stays unless its cells slipped."""
    new = records.select("line").join(
        corrected.with_columns(corrected=True), "line", how="left", maintain_order="left"
    )
    is_corrected = new["corrected"].fill_null(False)
    has_slipped = is_corrected & records["unreadable"]
    has_new_length = has_slipped | (
        is_corrected & tidied(new["seconds"]).ne_missing(tidied(records["seconds"]))
    )
    own_lengths = [name for name in OWN_LENGTHS.values() if name in records]
    unseen = set(records.columns) - {"line", "unreadable", *TEXTS, *own_lengths, "unbilled_type"}
    return records.with_columns(
        *(new[name].zip_with(is_corrected, records[name]) for name in CORRECTABLE),
        *(
            new["seconds"].zip_with(has_new_length, records[name]).alias(name)
            for name in own_lengths
        ),
        *(records[name].set(has_slipped, None) for name in unseen),
        *(
            optional(records, name).set(is_corrected, None)
            for name in ("not_access", "unbilled_type")
        ),
        unreadable=records["unreadable"] & ~is_corrected,
        corrected=is_corrected,
    )


def retry_duplicates(duplicates: Sequence[CallPart]) -> Entry:
    """The parts are of one file and one release's reading. The first release's is not kept."""
    usage_file = duplicates[0].batch.usage_file if duplicates else None
    if usage_file and usage_file.original and duplicates[0].read_by_first_release:
        lines = pl.concat([parts.read(part.file)["line"] for part in duplicates])
        with kept_original(usage_file) as file:
            return read_again(file, lines)
    settlement = Settlement()
    entry = Entry(parts=settlement.parts, totals=settlement.totals)
    with entry.discarded_on_failure():
        for part in duplicates:
            settlement.add(parts.read(part.file), day=part.day, standing=standing_parts(part.day))
    return entry
