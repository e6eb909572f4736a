"""The time zone that a record itself shows, by naming one or by also giving a Unix time."""

import re
from functools import cache
from zoneinfo import available_timezones

import polars as pl

from billing.tables.column_names import plain_name
from billing.usage.frames.lookups import is_unread, of_cells, optional
from billing.usage.frames.schemas import MOMENT
from billing.usage.frames.starts import HOUR_MS, in_utc
from billing.usage.reasons import Reason

_REGIONS = {
    "eastern": "America/New_York",
    "indiana": "America/Indiana/Indianapolis",
    "central": "America/Chicago",
    "mountain": "America/Denver",
    "arizona": "America/Phoenix",
    "pacific": "America/Los_Angeles",
    "alaska": "America/Anchorage",
    "hawaii": "Pacific/Honolulu",
    "atlantic": "America/Halifax",
}
# A channel is made a moment before its record starts.
_LEEWAY_MS = 10_000
_FURTHEST_HOURS = 14


class RecordZones:
    def __init__(self, *, profile_zone: str) -> None:
        self._profile_zone = profile_zone
        self._named = of_cells(zone_named, pl.String)

    def named(self, records: pl.DataFrame) -> pl.Series:
        return self._named(optional(records, "time_zone"))

    def apply(
        self, records: pl.DataFrame, starts: pl.DataFrame
    ) -> tuple[pl.DataFrame, dict[Reason, pl.Series]]:
        """The starts, in UTC wherever a record shows its zone, and their faults."""
        faults = {
            Reason.AMBIGUOUS_DATE: starts["is_ambiguous"],
            Reason.BAD_TIME: starts["start"].is_null(),
        }
        if "time_zone" in records:
            zones = self.named(records)
            starts = in_utc(starts, zones)
            faults[Reason.BAD_TIME] |= is_unread(zones, records["time_zone"]) & ~starts["is_utc"]
        if "unix_time" in records:
            written, is_utc = starts["start"], starts["is_utc"]
            offsets = offsets_shown(written, records["unix_time"]).set(is_utc, None)
            shown = (written.to_physical() - offsets).cast(MOMENT)
            if self._profile_zone:
                in_zone = shown.dt.convert_time_zone(self._profile_zone).dt.replace_time_zone(None)
                faults[Reason.ZONE_CONFLICT] = in_zone != written
            starts = starts.with_columns(
                start=shown.fill_null(written), is_utc=is_utc | shown.is_not_null()
            )
        return starts, faults


def zone_named(text: str) -> str | None:
    """From a name such as America/Chicago, or Ribbon's GMT-06:00-Central(US)."""
    if text in _known_zones():
        return text
    if re.fullmatch(r"(?i)(gmt|utc)([-+]00:?00)?", text):
        return "UTC"
    place = plain_name(re.sub(r"(?i)^gmt(\W*|minus|plus)\d\d\W?\d\d", "", text))
    by_region = (
        zone
        for region, zone in _REGIONS.items()
        if re.fullmatch(rf"{region}(time|east)?(us|canada|usandcanada|uscanada)?", place)
    )
    by_city = (
        zone
        for zone in _known_zones()
        if "/" in zone and plain_name(zone.rpartition("/")[2]) == place
    )
    return next(by_region, None) or min(by_city, default=None)


@cache
def _known_zones() -> set[str]:
    return {zone for zone in available_timezones() if re.match(r"UTC$|(?!Etc)[A-Z]\w+/", zone)}


def offsets_shown(starts: pl.Series, unix_times: pl.Series) -> pl.Series:
    """How many milliseconds each start, as it is written, is ahead of UTC.

    A call's first row starts at its Unix time. A row that shows no offset takes that of the row
    before it.
    """
    rows = pl.DataFrame({"start": starts.to_physical(), "unix": unix_times.cast(pl.Int64) * 1000})
    ahead = pl.col("start").min().over("unix") - pl.col("unix")
    hours = (ahead + HOUR_MS // 2) // HOUR_MS
    is_whole = ((ahead - hours * HOUR_MS).abs() <= _LEEWAY_MS) & (hours.abs() <= _FURTHEST_HOURS)
    shown = pl.when(is_whole).then(hours * HOUR_MS)
    return rows.select(shown.forward_fill().backward_fill()).to_series()
