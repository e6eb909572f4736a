"""Reads the two sides of a comparison. Each call gets a `row` number within its side."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta

import polars as pl

from billing.comparisons.limits import FILE_LIMITS, MOST_CALLS
from billing.comparisons.models import Comparison
from billing.files.store import local_path
from billing.invoices.models import UsageRating
from billing.usage.call_store import LIKE_CALLS
from billing.usage.detail import parts_as_billed
from billing.usage.frames import parts
from billing.usage.frames.listing import as_written
from billing.usage.frames.reading import CallFile
from billing.usage.models import ImportProfile
from billing.usage.reasons import Reason
from tariffs.errors import FaultyFile, Problem, Refusal
from tariffs.periods import Period

_COMPARED = ("call_id", "start", "milliseconds", as_written("calling"), as_written("called"))
# Neither is compared, so the carrier's own words for them are no fault.
_HARMLESS = [Reason.UNKNOWN_SERVICE.value, Reason.BAD_VOIP_FLAG.value]
_TOO_MANY = f"There are more than {MOST_CALLS:,} calls to compare. Choose fewer days."


@dataclass(frozen=True, kw_only=True)
class Theirs:
    # Those near enough to the days compared to be one of the calls billed.
    calls: pl.DataFrame
    unreadable: pl.DataFrame
    far_outside: int


def read_ours(ratings: Sequence[UsageRating], days: Period) -> pl.DataFrame:
    frames, count = [], 0
    for rating in ratings:
        both = Period(max(days.start, rating.period_start), min(days.end, rating.period_end))
        for part in parts_as_billed(rating, both):
            with parts.scan(part.file) as calls:
                own = calls.filter(account_id=rating.account_id)
                frames.append(own.select(*_COMPARED, *LIKE_CALLS, "office_id").collect())
            if (count := count + frames[-1].height) > MOST_CALLS:
                raise Refusal(_TOO_MANY)
    if not count:
        raise Refusal(f"The invoice bills no call from {days.start} to {days.last_day}.")
    return pl.concat(frames).with_row_index("row")


def read_theirs(comparison: Comparison, days: Period, report: Callable[[float], None]) -> Theirs:
    assert comparison.upload is not None
    near = pl.col("start").dt.date().is_between(days.start - timedelta(days=1), days.end)
    is_faulty = pl.col("reason").is_in(_HARMLESS).not_().fill_null(False)
    frames, read, kept = [], 0, 0
    with local_path(comparison.upload) as path:
        file = CallFile(
            path,
            name=comparison.file_name,
            profile=ImportProfile(format=comparison.file_format, time_zone=comparison.time_zone),
            date_order=comparison.date_order,
            required=("start", "seconds", "calling", "called"),
            limits=FILE_LIMITS,
            zone_without_office=comparison.account.issuer.time_zone,
        )
        for calls in file.calls(report):
            read += calls.height
            frames.append(calls.filter(near | is_faulty).select("line", *_COMPARED, "reason"))
            if (kept := kept + frames[-1].height) > MOST_CALLS:
                raise Refusal(_TOO_MANY)
    if not read:
        raise FaultyFile([Problem(file=comparison.file_name, cause="the file holds no calls")])
    records = pl.concat(frames)
    theirs = Theirs(
        calls=records.filter(~is_faulty).drop("reason").with_row_index("row"),
        unreadable=records.filter(is_faulty),
        far_outside=read - kept,
    )
    if theirs.calls.is_empty():
        raise FaultyFile([_why_none(comparison.file_name, theirs, days)])
    return theirs


def _why_none(name: str, theirs: Theirs, days: Period) -> Problem:
    if theirs.unreadable.height <= theirs.far_outside:
        return Problem(file=name, cause=f"no call is dated from {days.start} to {days.last_day}")
    line, fault = theirs.unreadable.select("line", "reason").row(0)
    reason = Reason(fault)
    return Problem(file=name, line=line, cause=f"{reason.label}. {reason.cause}")
