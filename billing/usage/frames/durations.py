"""Works out how long a call is billed for, from its stated length and its own times.

Terminating access is timed from answer. Originating access is timed from the start, so that
ringing counts. All lengths here are in milliseconds.
"""

from itertools import product

import polars as pl

from billing.usage.frames.lookups import tidied
from billing.usage.frames.schemas import MOMENT
from billing.usage.frames.starts import DAY_MS, HOUR_MS, StartReader, as_utc

_WEEK_MS, _FIRST_SUNDAY_MS = 7 * DAY_MS, 3 * DAY_MS
# Times and lengths are each rounded, often to a second.
_LEEWAY_MS, _LEEWAY_SHARE = 2000, 0.01
_NEVER = r"(?i)^(?:n/?a|null|none|\\N|-+|[0.:/ -]+|1970-01-01.*|1969-12-31.*|.* 1970|.* 1969)$"
_BARE_CLOCK = r"^[0-9]{1,2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?$"


def read_times(
    records: pl.DataFrame, starts: pl.DataFrame, *, zones: pl.Series, reader: StartReader
) -> pl.DataFrame:
    """The time from the start until answer (`ringing`) and until the end (`whole`).

    `zones` are those of times that have no offset. `is_unanswered` is false for an answer time
    that is there and cannot be read.
    """
    answers, ends = (_moments(records[field], starts, reader) for field in ("answer", "end"))
    unread = (answers["start"].is_null()).arg_true()
    never = tidied(records["answer"].gather(unread)).str.contains(_NEVER).fill_null(True)
    return pl.DataFrame(
        {
            "ringing": _elapsed(starts, answers, zones),
            "whole": _elapsed(starts, ends, zones),
            "is_unanswered": pl.repeat(False, records.height, eager=True).scatter(unread, never),
            "clocks_may_change": _spans_a_sunday_night(starts["start"], ends["start"]),
        }
    )


def billed_lengths(
    times: pl.DataFrame, *, is_timed_from_answer: bool, unit: int
) -> tuple[pl.Series, pl.Series]:
    """Each call's length, and whether its stated length contradicts its times.

    `times` is what `read_times` gave, with the `stated` length, whether that `is_blank`, whether
    it `is_final` (a profile gave it for this direction), and whether the call `is_originating`.
    Unless the format says so, the times show whether a stated length runs from answer.
    """
    stated, whole = pl.col("stated"), pl.col("whole")
    originating, unanswered = pl.col("is_originating"), pl.col("is_unanswered")
    ringing = pl.col("ringing").clip(0)
    talking = whole - ringing
    leeway = max(_LEEWAY_MS, unit) + whole.abs() * _LEEWAY_SHARE

    def error(expected: pl.Expr) -> pl.Expr:
        off = (stated - expected).abs()
        off_by_an_hour = pl.when("clocks_may_change").then((off - HOUR_MS).abs())
        return pl.min_horizontal(off, off_by_an_hour)

    from_start = pl.lit(not is_timed_from_answer) & (error(whole) <= leeway) & (stated > 0)
    from_start = (from_start & (error(whole) < error(talking)).fill_null(True)).fill_null(False)
    for_originating = (
        pl.when("is_blank")
        .then(whole)
        .when(unanswered & (stated == 0))
        .then(pl.coalesce(whole, stated))
        .when(from_start)
        .then(stated)
        .otherwise(stated + ringing.fill_null(0))
    )
    for_terminating = (
        pl.when(unanswered & (from_start | (pl.col("is_blank") & whole.is_not_null())))
        .then(0)
        .when("is_blank")
        .then(talking)
        .when(from_start)
        .then((stated - ringing.fill_null(0)).clip(0))
        .otherwise(stated)
    )
    length = (
        pl.when(pl.col("is_final") | (stated < 0))
        .then(stated)
        .when(originating)
        .then(for_originating)
        .otherwise(for_terminating)
    )
    misfit = (
        pl.when(pl.col("is_final") | ringing.is_null())
        .then((stated > whole) & (error(whole) > leeway))
        .otherwise(~from_start & (error(talking) > leeway))
    )
    out_of_order = (pl.col("ringing") < -_LEEWAY_MS) | (talking < -_LEEWAY_MS)
    length_and_fault = times.lazy().select(length=length, fault=misfit | out_of_order).collect()
    return length_and_fault["length"], length_and_fault["fault"]


def _moments(texts: pl.Series, starts: pl.DataFrame, reader: StartReader) -> pl.DataFrame:
    """A time of day with no date is the first such time from the call's start."""
    moments = reader.read(texts)
    if moments["start"].null_count() == texts.null_count():
        return moments
    rows = (moments["start"].is_null() & ~starts["is_utc"]).arg_true()
    clocks = tidied(texts.gather(rows)).str.extract(_BARE_CLOCK, 0)
    # A switch that writes zeros for no answer would otherwise seem to answer at midnight.
    clocks = clocks.set(
        clocks.str.contains(_NEVER).fill_null(False) & (texts.name == "answer"), None
    )
    time_of_day = clocks.str.to_time("%H:%M:%S%.f", strict=False).to_physical() // 10**6
    start = starts["start"].gather(rows).to_physical()
    later = (start + (time_of_day - start) % DAY_MS).cast(MOMENT)
    return moments.with_columns(moments["start"].scatter(rows, later))


def _elapsed(since: pl.DataFrame, until: pl.DataFrame, zones: pl.Series) -> pl.Series:
    """In the hour that clocks repeat, it is the shortest time that could have passed."""
    elapsed = until["start"].to_physical() - since["start"].to_physical()
    by_the_clock = ~since["is_utc"] & _spans_a_sunday_night(since["start"], until["start"])
    needs_zone = (by_the_clock | (since["is_utc"] != until["is_utc"])) & elapsed.is_not_null()
    if not needs_zone.any():
        return elapsed
    for zone in zones.filter(needs_zone).drop_nulls().unique():
        rows = (needs_zone & (zones == zone)).arg_true()
        firsts, lasts = (_instants(moments[rows], zone) for moments in (since, until))
        spans = pl.DataFrame(
            {str(n): last - first for n, (first, last) in enumerate(product(firsts, lasts))}
        )
        shortest = spans.select(
            pl.min_horizontal(pl.when(pl.all() >= 0).then(pl.all()))
        ).to_series()
        elapsed.scatter(rows, shortest.fill_null(elapsed.gather(rows)))
    return elapsed


def _instants(moments: pl.DataFrame, zone: str) -> list[pl.Series]:
    start = pl.col("start")
    return [
        moments.select(pl.when("is_utc").then(start).otherwise(as_utc(start, zone, which)))
        .to_series()
        .to_physical()
        for which in ("earliest", "latest")
    ]


def _spans_a_sunday_night(since: pl.Series, until: pl.Series) -> pl.Series:
    """Clocks change only on a Sunday before 4:00, and converting every time would be slow."""
    first, last = (moments.to_physical() - _FIRST_SUNDAY_MS for moments in (since, until))
    return (last // _WEEK_MS > (first - 4 * HOUR_MS) // _WEEK_MS).fill_null(False)
