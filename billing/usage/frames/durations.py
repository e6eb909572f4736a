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
_LEEWAY_MS = 2000
_NEVER = r"(?i)^(?:n/?a|null|none|\\N|-+|[0.:/ -]+|1970-01-01.*|1969-12-31.*|.* 1970|.* 1969)$"
_BARE_CLOCK = r"^[0-9]{1,2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?$"
_STATED, _WHOLE, _RINGING = pl.col("stated"), pl.col("whole"), pl.col("ringing").clip(0)
_TALKING = _WHOLE - _RINGING


def read_times(
    records: pl.DataFrame, starts: pl.DataFrame, *, zones: pl.Series, reader: StartReader
) -> pl.DataFrame:
    """The time from the start until answer (`ringing`) and until the end (`whole`).

    `zones` are those of times that have no offset. A call whose answer is a word such as Y is
    neither unanswered nor garbled.
    """
    answers, ends = (_moments(records[field], starts, reader) for field in ("answer", "end"))
    unread = (answers["start"].is_null()).arg_true()
    texts, no = (
        tidied(records["answer"].gather(unread)),
        pl.repeat(False, records.height, eager=True),
    )
    never = texts.str.contains(_NEVER).fill_null(True)
    return pl.DataFrame(
        {
            "ringing": _elapsed(starts, answers, zones),
            "whole": _elapsed(starts, ends, zones),
            "is_unanswered": no.clone().scatter(unread, never),
            "has_garbled_answer": no.scatter(unread, ~never & texts.str.contains("[0-9]{2}")),
            "clocks_may_change": _spans_a_sunday_night(starts["start"], ends["start"]),
        }
    )


def billed_lengths(
    times: pl.DataFrame, *, is_timed_from_answer: bool, unit: int
) -> tuple[pl.Series, pl.Series]:
    """Each call's length, and whether its record contradicts itself.

    `times` is what `read_times` gave, with the `stated` length, whether that `is_blank`, whether
    it `is_final` (a profile gave it for this direction), and whether the call `is_originating`.
    """
    length = (
        pl.when("is_final")
        .then(_STATED)
        .when("is_originating")
        .then(_WHOLE)
        .when("is_unanswered")
        .then(_WHOLE * 0)
        .otherwise(_TALKING)
    )
    is_faulty = (pl.col("ringing") < -_LEEWAY_MS) | (_TALKING < -_LEEWAY_MS)
    if not times["is_blank"].all():
        from_stated, misfits = _from_stated(is_timed_from_answer=is_timed_from_answer, unit=unit)
        length = pl.when("is_blank").then(length).otherwise(from_stated)
        is_faulty |= misfits
    lengths, faults = times.lazy().select(length=length, is_faulty=is_faulty).collect()
    return lengths, faults


def _from_stated(*, is_timed_from_answer: bool, unit: int) -> tuple[pl.Expr, pl.Expr]:
    """Unless the format says so, the times show whether a stated length runs from answer.

    A call that rang for 10 seconds and lasted 60 more may state 60 or 70. Either way it is billed
    60 if it is terminating and 70 if it is originating. Any other figure is a misfit.
    """
    leeway = max(_LEEWAY_MS, unit)
    off_whole, off_talking = _error(_WHOLE), _error(_TALKING)
    fits_whole = (off_whole <= leeway) & (off_whole < off_talking).fill_null(True) & (_STATED > 0)
    from_start = fits_whole.fill_null(False) & (not is_timed_from_answer)
    ringing, unanswered = _RINGING.fill_null(0), pl.col("is_unanswered")
    if_originating = (
        pl.when(unanswered & (_STATED == 0))
        .then(pl.coalesce(_WHOLE, _STATED))
        .when(from_start)
        .then(_STATED)
        .otherwise(_STATED + ringing)
    )
    if_terminating = (
        pl.when(~from_start)
        .then(_STATED)
        .when(unanswered)
        .then(0)
        .otherwise((_STATED - ringing).clip(0))
    )
    length = (
        pl.when(pl.col("is_final") | (_STATED < 0))
        .then(_STATED)
        .when("is_originating")
        .then(if_originating)
        .otherwise(if_terminating)
    )
    misfits = (
        pl.when(pl.col("is_final") | _RINGING.is_null())
        .then((_STATED > _WHOLE) & (off_whole > leeway))
        .otherwise(~from_start & (off_talking > leeway))
    )
    # Without its answer time, a call that was answered would silently lose its ringing.
    lacks_answer = _RINGING.is_null() & (_STATED > 0) & ~pl.col("is_final")
    return length, misfits | (lacks_answer & (pl.col("has_garbled_answer") | is_timed_from_answer))


def _error(expected: pl.Expr) -> pl.Expr:
    off = (_STATED - expected).abs()
    return pl.min_horizontal(off, pl.when("clocks_may_change").then((off - HOUR_MS).abs()))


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
    earliest = starts["start"].gather(rows).to_physical() - _LEEWAY_MS
    later = (earliest + (time_of_day - earliest) % DAY_MS).cast(MOMENT)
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
