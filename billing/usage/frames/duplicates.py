"""Tells new calls from duplicates, and stores both.

Only stored calls of the same day, hours and offices are read, so history adds nothing to the cost.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime

import polars as pl

from billing.usage.call_store import LIKE_CALLS, TOTAL_COLUMNS
from billing.usage.frames import parts
from billing.usage.models import CallPart

IDENTITY = ["office_id", "start", "direction", "milliseconds", "call_id"]
IDENTITY += ["calling", "called", "calling_other", "called_other"]


class Settlement:
    """The parts and totals of one batch, which are not yet in the database."""

    def __init__(self) -> None:
        self.parts: list[CallPart] = []
        self._totals: dict[date, list[pl.DataFrame]] = defaultdict(list)

    def add(self, calls: pl.DataFrame, *, day: date, standing: Iterable[CallPart]) -> None:
        """`standing` are the day's accepted parts in the database."""
        calls = calls.rechunk()
        own = [part for part in self.parts if part.day == day and not part.holds_duplicates]
        repeated = _repeated_within(calls)
        for lines in _lines_stored_before(calls, [*standing, *own]):
            repeated |= calls["line"].is_in(lines.implode())
        if repeated.any():
            self.parts.append(
                parts.put_part(calls.filter(repeated), day=day, holds_duplicates=True)
            )
            calls = calls.filter(~repeated)
        if calls.height:
            self.parts.append(parts.put_part(calls, day=day, holds_duplicates=False))
            self._totals[day].append(parts.added_up(calls))

    def totals(self) -> Iterator[tuple[object, ...]]:
        """Rows of `TOTAL_COLUMNS`."""
        for day, frames in sorted(self._totals.items()):
            totals = pl.concat(frames).group_by(LIKE_CALLS).sum() if frames[1:] else frames[0]
            totals = totals.sort("account_id", "route_id")
            yield from totals.with_columns(day=pl.lit(str(day))).select(TOTAL_COLUMNS).iter_rows()


def _rough_key(calls: pl.DataFrame) -> pl.Series:
    """Equal for duplicates and seldom for others, so few calls need comparing in full."""
    return calls["start"].hash(1) ^ calls["calling"].hash(2) ^ calls["called"].hash(3)


def _repeated_within(calls: pl.DataFrame) -> pl.Series:
    repeated, key = pl.repeat(False, calls.height, eager=True), _rough_key(calls)
    if key.n_unique() == calls.height:
        return repeated
    rows = key.is_duplicated().arg_true()
    return repeated.scatter(rows, ~calls[rows].select(IDENTITY).to_struct().is_first_distinct())


def _lines_stored_before(calls: pl.DataFrame, stored: Sequence[CallPart]) -> Iterator[pl.Series]:
    if not stored:
        return
    (first, last), offices = parts.span(calls), set(calls["office_id"].unique())
    for part in stored:
        since = max(first, datetime.combine(part.day, part.first_start))
        until = min(last, datetime.combine(part.day, part.last_start))
        if since <= until and offices.intersection(part.office_ids):
            overlaps = pl.col("start").is_between(since, until)
            with parts.scan(part.file) as earlier:
                alike = (
                    calls.lazy()
                    .filter(overlaps)
                    .join(earlier.filter(overlaps), IDENTITY, how="semi", nulls_equal=True)
                )
                lines = alike.select("line").collect()["line"]
            yield lines
