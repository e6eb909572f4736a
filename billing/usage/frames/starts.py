"""When calls started."""

import re
from collections.abc import Callable
from datetime import date, datetime
from typing import Any, Literal

import polars as pl
from django.utils import timezone

from billing.tables import times
from billing.tables.times import AmbiguousDate, DateOrder
from billing.usage.frames.lookups import Lookup, tidied
from billing.usage.frames.schemas import MOMENT

HOUR_MS, DAY_MS = 3_600_000, 86_400_000
_CLOCK = pl.Struct({"milliseconds": pl.Int64, "has_offset": pl.Boolean})
_UNIX_TIME = r"^(?:[0-9]{9,10}(?:\.[0-9]+)?|[0-9]{13})$"
# Each becomes a date and then a time: 15:54:56.868 PST MAR 05 2026, and Thu Mar  5 15:54:56 2026.
_CLOCK_FIRST = r"^([0-9]+:[0-9:.]+(?: +[A-Za-z0-9:+-]+)?) +([A-Za-z]{3}) +([0-9]+) +([0-9]{4})$"
_YEAR_LAST = r"^[A-Za-z]{3} +([A-Za-z]{3}) +([0-9]+) +([0-9]+:.*?) +([0-9]{4})$"
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T])\d\d:\d\d:\d\d((?:\.\d{1,3})?(?:Z|[-+][\d:]+)?)")
_ISO_LENGTH = len("2026-03-05 15:54:56")
_AMBIGUOUS = date(1, 1, 1)


class StartReader:
    def __init__(self, *, time_format: str, date_order: Callable[[], DateOrder | None]) -> None:
        """`date_order` is asked only once a date needs it."""
        self._format, self._date_order = time_format, date_order
        self._days, self._clocks = Lookup(self._day, pl.Date), Lookup(_clock, _CLOCK)
        self._endings = Lookup(_ending, _CLOCK)
        self._earliest, self._latest = (
            datetime.combine(date(year, 1, 1), datetime.min.time())
            for year in (times.FIRST_YEAR, timezone.now().year + 2)
        )

    def read(self, texts: pl.Series) -> pl.DataFrame:
        """`start`, null if unreadable; whether it `is_utc`; whether its date `is_ambiguous`."""
        quick, is_utc = self._read_quickly(texts)
        starts = pl.DataFrame({"start": self._if_plausible(quick)}).with_columns(
            is_utc=is_utc, is_ambiguous=pl.lit(False)
        )
        if starts["start"].null_count() == texts.null_count():
            return starts
        rows = starts["start"].is_null().arg_true()
        spelled = self._read_spelled(texts.gather(rows))
        return pl.DataFrame([column.scatter(rows, spelled[column.name]) for column in starts])

    def _read_quickly(self, texts: pl.Series) -> tuple[pl.Series, pl.Series | bool]:
        """The times that are spelled as the first ones are, if that is a common way."""
        some = texts.head(100).drop_nulls()
        # A busy switch starts several calls each second, and only then does a cache pay.
        parse: dict[str, Any] = {"time_unit": "ms", "strict": False, "cache": some.n_unique() < 50}
        if self._format:
            return tidied(texts).str.to_datetime(self._format, **parse), self._format == "%s"
        if some.str.contains(_UNIX_TIME).any():
            return _unix_milliseconds(texts).cast(MOMENT), True
        iso = _ISO.fullmatch(some[0]) if len(some) else None
        spelling = f"%Y-%m-%d{iso[1] if iso else ' '}%H:%M:%S"
        if not (iso and iso[2]):
            return texts.str.to_datetime(spelling, **parse), False
        seconds = texts.str.head(_ISO_LENGTH).str.to_datetime(spelling, **parse).to_physical()
        ending = self._endings(texts.str.slice(_ISO_LENGTH)).struct.unnest()
        return (seconds + ending["milliseconds"]).cast(MOMENT), ending["has_offset"].fill_null(
            False
        )

    def _read_spelled(self, texts: pl.Series) -> pl.DataFrame:
        texts = tidied(texts).str.replace(times.COMPACT_MOMENT, "$1 $2:$3:$4")
        texts = texts.str.replace(_CLOCK_FIRST, "$2 $3 $4 $1").str.replace(
            _YEAR_LAST, "$1 $2 $4 $3"
        )
        # With a format of its own, ten digits that do not fit it are a fault.
        unix = _unix_milliseconds(texts.clear(len(texts)) if self._format else texts)
        parts = texts.str.extract_groups(times.DATE_THEN_CLOCK).struct.unnest()
        day_text, clock_text, fraction, rest = parts
        day, clock = self._days(day_text), self._clocks(clock_text + rest).struct.unnest()
        thousandths = fraction.str.pad_end(3, "0").str.head(3).cast(pl.Int64).fill_null(0)
        start = day.cast(pl.Int64) * DAY_MS + clock["milliseconds"] + thousandths
        return pl.DataFrame(
            {
                "start": self._if_plausible(start.fill_null(unix).cast(MOMENT)),
                "is_utc": clock["has_offset"].fill_null(unix.is_not_null()),
                "is_ambiguous": day.eq_missing(_AMBIGUOUS),
            }
        )

    def _if_plausible(self, starts: pl.Series) -> pl.Series:
        is_plausible = starts.is_between(self._earliest, self._latest, closed="left")
        return starts if is_plausible.all() else starts.set(~is_plausible, None)

    def _day(self, text: str) -> date:
        try:
            return times.read_date(text, self._date_order() if times.is_numbered(text) else None)
        except AmbiguousDate:
            return _AMBIGUOUS


def _unix_milliseconds(texts: pl.Series) -> pl.Series:
    """From seconds, with or without a fraction, or from milliseconds."""
    number = texts.cast(pl.Float64, strict=False)
    if number.null_count() == len(texts):
        return number.cast(pl.Int64)
    in_seconds = (number * 1000).round().zip_with(number < 10**10, number)
    return in_seconds.set(~texts.str.contains(_UNIX_TIME).fill_null(False), None).cast(
        pl.Int64, strict=False
    )


def _clock(text: str) -> dict[str, int]:
    clock = times.read_clock(text)
    offset = clock.utcoffset()
    seconds = (clock.hour * 60 + clock.minute) * 60 + clock.second
    return {
        "milliseconds": (seconds - (int(offset.total_seconds()) if offset else 0)) * 1000,
        "has_offset": offset is not None,
    }


def _ending(text: str) -> dict[str, int] | None:
    """What a fraction and an offset, such as .25-06:00, add to the time before them."""
    if not (match := re.fullmatch(r"(?:\.(\d{1,3}))?(Z|[-+][\d:]+|)", text)):
        return None
    clock = _clock(f"00:00:00{match[2]}")
    return clock | {"milliseconds": clock["milliseconds"] + int((match[1] or "").ljust(3, "0"))}


def in_local_time(starts: pl.DataFrame, *, zones: pl.Series, written_in: str) -> pl.Series:
    """Each start as the clock of its own zone showed it. `written_in` may be blank."""
    start, is_utc = pl.col("start"), pl.col("is_utc")
    if written_in:
        starts = in_utc(starts, pl.repeat(written_in, starts.height, eager=True))
    for zone in zones.drop_nulls().unique():
        local = start.dt.convert_time_zone(zone).dt.replace_time_zone(None)
        starts = starts.with_columns(pl.when(is_utc & (zones == zone)).then(local).otherwise(start))
    return starts["start"]


def in_utc(starts: pl.DataFrame, zones: pl.Series) -> pl.DataFrame:
    """Converts the starts that were written with no offset, and whose zone is given."""
    start, is_utc = pl.col("start"), pl.col("is_utc")
    hour = pl.duration(hours=1, time_unit="ms")
    for zone in zones.drop_nulls().unique():
        # A time in the hour that clocks skip is taken as if they had not yet moved.
        utc = pl.coalesce(as_utc(start, zone), as_utc(start - hour, zone) + hour)
        applies = ~is_utc & zones.eq_missing(zone)
        starts = starts.with_columns(
            start=pl.when(applies).then(utc).otherwise(start), is_utc=is_utc | applies
        )
    return starts


def as_utc(
    start: pl.Expr, zone: str, ambiguous: Literal["earliest", "latest"] = "earliest"
) -> pl.Expr:
    zoned = start.dt.replace_time_zone(zone, ambiguous=ambiguous, non_existent="null")
    return zoned.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
