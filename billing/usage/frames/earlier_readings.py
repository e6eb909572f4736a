"""Knows the records that were imported by the first release, or under other settings.

Such a record may now have another time, length or route, so its call would not be found among the
stored ones. Its text has not changed, so it is looked for in the originals that were kept.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from operator import attrgetter

import polars as pl
from django.db.models import Q, QuerySet

from billing.files.store import local_path
from billing.tables.text import narrowed
from billing.usage.call_store import standing_parts
from billing.usage.frames import parts
from billing.usage.frames.decoding import decoded
from billing.usage.frames.duplicates import Carriers, stored_before
from billing.usage.frames.reading import CallFile
from billing.usage.frames.schemas import CALLS
from billing.usage.models import CallPart, UsageFile
from tariffs.errors import FaultyFile

# Another time zone moves a call by a day at most.
_DAY = timedelta(days=1)


def first_release_files() -> QuerySet[UsageFile]:
    """Those that still count, and whose originals are kept."""
    files = UsageFile.objects.filter(read_by_first_release=True, state=UsageFile.State.IMPORTED)
    return files.exclude(original=None).select_related("original", "profile")


def files_read_otherwise(file: CallFile) -> list[UsageFile]:
    """Those of the same switch, whose profile, date order or time zones were not this file's."""
    same_switch = Q(profile=file.profile_id) | Q(opening_sha256=file.opening_sha256)
    files = UsageFile.objects.filter(same_switch, state=UsageFile.State.IMPORTED)
    now = file.settings()
    return [
        earlier
        for earlier in files.exclude(original=None).select_related("original")
        if any(now.get(name, value) != value for name, value in earlier.read_with.items())
    ]


def counted_calls(part: CallPart, carriers: Carriers) -> pl.DataFrame:
    """Leaves out what was taken for a duplicate, if no call counts in its place."""
    calls = parts.read(part.file)
    if not part.holds_duplicates or calls.is_empty():
        return calls
    return calls.filter(stored_before(calls, standing_parts(part.day), carriers))


class EarlierReadings:
    def __init__(self, file: CallFile) -> None:
        self._file = file
        earlier = filter(
            attrgetter("first_day"), (*first_release_files(), *files_read_otherwise(file))
        )
        self._earlier = sorted(earlier, key=attrgetter("pk"), reverse=True)
        self._indexes: dict[int, pl.DataFrame] = {}
        self._parts: dict[int, CallPart] = {}

    def candidates(self, cells: pl.DataFrame, calls: pl.DataFrame) -> pl.DataFrame | None:
        """What `find` needs of a block that may hold such records. It uses no database."""
        if not any(_is_near(calls["day"], earlier) for earlier in self._earlier):
            return None
        return calls.select("line", "day", "office_id", "cic").join(_fingerprints(cells), "line")

    def find(self, candidates: pl.DataFrame) -> Iterator[tuple[date, pl.DataFrame]]:
        """The stored calls of those records, by day, each with its `line` in this file."""
        for earlier in self._earlier:
            if not _is_near(candidates["day"], earlier):
                continue
            if (index := self._index(earlier)).is_empty():
                continue
            places = index["fingerprint"].search_sorted(candidates["fingerprint"])
            nearest = index[places.clip(0, index.height - 1)]
            found = candidates.with_columns(nearest["old_line"], nearest["part"]).filter(
                nearest["fingerprint"] == candidates["fingerprint"]
            )
            for (part_id,), records in found.group_by("part", maintain_order=True):
                part = self._parts[part_id]
                if (calls := self._stored_calls(records, part, earlier)).height:
                    candidates = candidates.join(calls, "line", how="anti")
                    yield part.day, calls

    def _stored_calls(
        self, records: pl.DataFrame, part: CallPart, earlier: UsageFile
    ) -> pl.DataFrame:
        stored = parts.read(part.file).rename({"line": "old_line"})
        calls = stored.join(records, "old_line", suffix="_now")
        if earlier.profile_id != self._file.profile_id:
            # Another profile may give the same text to another office or carrier.
            for column in ("office_id", "cic"):
                calls = calls.filter((pl.col(column) == pl.col(f"{column}_now")).fill_null(True))
        return calls.select(*CALLS.columns)

    def _index(self, earlier: UsageFile) -> pl.DataFrame:
        """The fingerprint, line and part of each of its calls that counts, by fingerprint."""
        if earlier.pk not in self._indexes:
            own = CallPart.objects.filter(batch__usage_file=earlier, batch__withdrawn_at=None)
            carriers, lines, texts = Carriers(), [], []
            own = own.filter(read_by_first_release=earlier.read_by_first_release)
            for part in own.exclude(file=None).select_related("file"):
                self._parts[part.pk] = part
                lines.append(
                    counted_calls(part, carriers).select("line", part=pl.lit(part.pk, pl.UInt32))
                )
            assert earlier.original is not None
            # A file that is refused today cannot be the start of the one that is being read.
            with suppress(FaultyFile), local_path(earlier.original) as path:
                # The first release numbered the lines without dividing a run of EMI records.
                decode = narrowed if earlier.read_by_first_release else decoded
                blocks = self._file.cells_of(path, decode=decode)
                texts = [_fingerprints(cells) for cells in blocks] if lines else []
            index = pl.concat(texts).join(pl.concat(lines), "line") if texts else pl.DataFrame()
            self._indexes[earlier.pk] = (
                index.rename({"line": "old_line"}).sort("fingerprint") if texts else index
            )
        return self._indexes[earlier.pk]


def _fingerprints(cells: pl.DataFrame) -> pl.DataFrame:
    return cells.select("line", fingerprint=cells.drop("line").hash_rows())


def _is_near(days: pl.Series, earlier: UsageFile) -> bool:
    assert earlier.first_day is not None
    assert earlier.last_day is not None
    days = days.unique()
    # The two imports may not have been given the same order of day and month.
    swapped = days.dt.strftime("%Y-%d-%m").str.to_date("%Y-%m-%d", strict=False)
    near = pl.concat([days, swapped]).is_between(earlier.first_day - _DAY, earlier.last_day + _DAY)
    return near.any()
