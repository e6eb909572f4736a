"""Writes stored calls and records out for people."""

import codecs
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

import polars as pl

from billing.invoices.shapes import Working
from billing.tables.writing import FORMULA_STARTS
from billing.usage.formats import COLUMNS, CORRECTABLE, PLACING_COLUMNS
from billing.usage.frames import parts
from billing.usage.frames.placing import placed_by
from billing.usage.models import CallPart, SuspenseGroup

_POOL_COLUMNS = (*COLUMNS, "placement", "calling_placed_by", "called_placed_by", *PLACING_COLUMNS)


def csv_chunks(header: Sequence[str], frames: Iterable[pl.DataFrame]) -> Iterator[bytes]:
    """Safe to open in a spreadsheet, like `writing.write_csv`."""
    yield codecs.BOM_UTF8 + ",".join(header).encode() + b"\r\n"
    formula = f"^({'|'.join(map(pl.escape_regex, FORMULA_STARTS))})"
    for frame in frames:
        safe = frame.select(header).with_columns(pl.col(pl.String).str.replace(formula, "'$1"))
        yield safe.write_csv(
            include_header=False, line_terminator="\r\n", datetime_format="%Y-%m-%d %H:%M:%S%.f"
        ).encode()


def in_seconds(milliseconds: str) -> pl.Expr:
    return (pl.col(milliseconds).cast(pl.Decimal(18, 3)) / 1000).cast(pl.Decimal(18, 3))


def as_written(end: str) -> pl.Expr:
    """The `calling` or `called` number."""
    return pl.coalesce(pl.col(end).cast(pl.String), f"{end}_other")


def pool_as_csv(
    stored: Sequence[CallPart],
    *,
    account_id: int,
    pool: Working,
    placements: Collection[str],
) -> Iterator[bytes]:
    like = {key: pool[key] for key in ("route_id", "direction", "service")}
    if pool["voip_flag"] is not None:
        like["voip"] = pool["voip_flag"]
    placed = pl.col("placement").is_in([str(placement) for placement in placements])
    # These columns are there only for a line that a condition or a floor bears on.
    notes = {key: pl.lit(pool.get(key)) for key in ("condition", "floor") if key in pool}

    def calls_in(part: CallPart) -> pl.DataFrame:
        with parts.scan(part.file) as calls:
            of_pool = calls.filter(placed, account_id=account_id, **like).collect()
        return of_pool.sort("start", "line").with_columns(
            seconds=in_seconds("milliseconds"),
            calling=as_written("calling"),
            called=as_written("called"),
            calling_placed_by=placed_by("calling"),
            called_placed_by=placed_by("called"),
            cic=pl.col("cic").cast(pl.String).str.zfill(4),
            end_office=pl.lit(pool["end_office"]),
            trunk_group=pl.lit(pool["trunk_group"] or None, pl.String),
            **notes,
        )

    return csv_chunks((*_POOL_COLUMNS, *notes), map(calls_in, stored))


def suspended_as_csv(group: SuspenseGroup) -> Iterator[bytes]:
    with parts.scan(group.file) as records:
        yield from csv_chunks(("line", *CORRECTABLE), records.collect_batches())


def first_suspended(group: SuspenseGroup, count: int) -> list[tuple[Any, ...]]:
    with parts.scan(group.file) as records:
        return records.select("line", *COLUMNS).head(count).collect().rows()
