"""The Parquet files in which calls are kept."""

import io
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any, cast

import polars as pl

from billing.files.models import StoredFile
from billing.files.store import local_path, put_file
from billing.usage.call_store import LIKE_CALLS
from billing.usage.frames.schemas import CALLS, SUSPENDED_RECORDS
from billing.usage.models import CallPart

FOLDER = "usage/calls"


@contextmanager
def scan(stored: StoredFile | None) -> Iterator[pl.LazyFrame]:
    assert stored is not None
    shape = CALLS if stored.path.startswith(FOLDER) else SUSPENDED_RECORDS
    with local_path(stored) as path:
        yield shape.scan(path)


def read(stored: StoredFile | None) -> pl.DataFrame:
    with scan(stored) as calls:
        return calls.collect()


def put_calls(calls: pl.DataFrame, *, day: date) -> StoredFile:
    parquet = io.BytesIO()
    calls.select(*CALLS.columns).write_parquet(
        parquet, compression="snappy", statistics=False, metadata=CALLS.metadata
    )
    return put_file(parquet, folder=FOLDER, name=f"{day}.parquet")


def put_part(calls: pl.DataFrame, *, day: date, holds_duplicates: bool) -> CallPart:
    """Unsaved, as is its file's row."""
    first, last = span(calls)
    return CallPart(
        holds_duplicates=holds_duplicates,
        day=day,
        first_start=first.time(),
        last_start=last.time(),
        office_ids=calls["office_id"].unique().sort().to_list(),
        calls=calls.height,
        file=put_calls(calls, day=day),
    )


def span(calls: pl.DataFrame) -> tuple[datetime, datetime]:
    return cast("datetime", calls["start"].min()), cast("datetime", calls["start"].max())


def added_up(calls: pl.DataFrame) -> pl.DataFrame:
    return calls.group_by(LIKE_CALLS).agg(
        pl.col("milliseconds").cast(pl.Int64).sum(), calls=pl.len().cast(pl.Int64)
    )


def put_calls_of(
    account_ids: Collection[int], *, source: StoredFile, day: date
) -> tuple[StoredFile | None, int]:
    """How many calls are of other accounts; and a file of the rest, if both are some."""
    with scan(source) as calls:
        kept = calls.filter(pl.col("account_id").is_in(list(account_ids))).collect()
        others: int = calls.select(pl.len()).collect().item() - kept.height
    return put_calls(kept, day=day) if others and kept.height else None, others


def contents(stored: StoredFile | None) -> tuple[int, list[tuple[Any, ...]]]:
    """How many calls a part holds, and rows of LIKE_CALLS with their milliseconds and count."""
    with scan(stored) as calls:
        billed = calls.select(*LIKE_CALLS, "milliseconds").collect()
    return billed.height, added_up(billed).rows()
