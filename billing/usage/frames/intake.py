"""Takes records through to stored parts and suspense, on every core and in bounded memory."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from datetime import date
from typing import NamedTuple

import polars as pl

from billing.usage.call_store import Entry, purged_days, standing_parts
from billing.usage.frames.channels import CHANNELS
from billing.usage.frames.checking import Checker
from billing.usage.frames.duplicates import Carriers, Settlement
from billing.usage.frames.earlier_readings import EarlierReadings
from billing.usage.frames.parsing import REASON
from billing.usage.frames.reading import CallFile
from billing.usage.frames.spill_buffer import Holding
from billing.usage.frames.split_calls import lines_of_split_calls
from billing.usage.frames.suspending import Suspense, faulty_records
from billing.usage.reasons import Reason

Parsed = tuple[pl.DataFrame, pl.DataFrame, dict[Reason, pl.Series]]

# These bound the memory used, whatever the size and order of the file.
PART_CALLS, SMALL_PART_CALLS, MOST_HELD_CALLS = 400_000, 50_000, 800_000
_THREADS = min(os.cpu_count() or 1, 3)
_DAYS_AT_ONCE = 3  # So that waiting for the store leaves no core idle.


class _Sorted(NamedTuple):
    read: int
    by_day: dict[date, pl.DataFrame]
    faulty: pl.DataFrame | None
    # Its records that may have been imported before, and read otherwise.
    candidates: pl.DataFrame | None
    # Its records and calls, row for row, where a call may have several rows.
    rows: tuple[pl.DataFrame, pl.DataFrame] | None

    def without(self, lines: pl.Series) -> "_Sorted":
        others = ~pl.col("line").is_in(lines.implode())
        by_day = {day: calls.filter(others) for day, calls in self.by_day.items()}
        faulty = None if self.faulty is None else self.faulty.filter(others)
        return self._replace(
            by_day={day: calls for day, calls in by_day.items() if calls.height}, faulty=faulty
        )


def take_in(
    file: CallFile,
    blocks: Iterable[pl.DataFrame],
    *,
    parse: Callable[[pl.DataFrame], Parsed],
    accept_long_calls: bool = False,
    accept_purged_days: bool = False,
) -> Entry:
    """Each block is a frame of the file's cells."""
    checker = Checker(
        parser=file.parser,
        network=file.network,
        purged_days=() if accept_purged_days else purged_days(),
        accept_long_calls=accept_long_calls,
    )
    cllis = {pk: office.clli for pk, office in file.network.offices.items()}

    earlier = EarlierReadings(file)

    def sort_out(block: pl.DataFrame) -> _Sorted:
        records, calls, faults = parse(block)
        calls, faulty = checker.check(calls, faults), None
        candidates = earlier.candidates(block, calls)
        rows = (records, calls) if CHANNELS[0] in records else None
        if calls["reason"].null_count() < calls.height:
            faulty = faulty_records(records, calls, cllis)
            calls = calls.filter(pl.col("reason").is_null())
        return _Sorted(records.height, _by_day(calls.drop("reason")), faulty, candidates, rows)

    def without_old_records(block: _Sorted) -> _Sorted:
        lines = []
        for day, calls in () if block.candidates is None else earlier.find(block.candidates):
            settlement.add_first_release_duplicates(calls, day=day)
            lines.append(calls["line"])
        return block.without(pl.concat(lines)) if lines else block

    def without_split_calls(block: _Sorted) -> _Sorted:
        if block.rows is None or not block.by_day:
            return block
        lines = pl.concat(
            lines_of_split_calls(calls, day=day, carriers=carriers)
            for day, calls in block.by_day.items()
        )
        if lines.is_empty():
            return block
        records, calls = block.rows
        is_split = pl.col("line").is_in(lines.implode())
        reason = pl.when(is_split).then(pl.lit(Reason.SPLIT_CALL.value, REASON))
        suspense.add(faulty_records(records, calls.with_columns(reason=reason), cllis))
        return block.without(lines)

    settlement, carriers = Settlement(), Carriers()
    entry = Entry(parts=settlement.parts, totals=settlement.totals)
    with entry.discarded_on_failure(), closing(Suspense()) as suspense:
        with closing(_Days(settlement)) as days:
            for whole_block in _in_parallel(sort_out, blocks):
                block = without_split_calls(without_old_records(whole_block))
                entry.read += block.read
                days.add(block.by_day)
                if block.faulty is not None:
                    suspense.add(block.faulty)
            days.finish()
        entry.groups.extend(suspense.groups())
    return entry


def _in_parallel(
    work: Callable[[pl.DataFrame], _Sorted], blocks: Iterable[pl.DataFrame]
) -> Iterator[_Sorted]:
    """In order, and never far ahead of whoever takes the results."""
    running: deque[Future[_Sorted]] = deque()
    with ThreadPoolExecutor(_THREADS) as pool:
        for block in blocks:
            running.append(pool.submit(work, block))
            if len(running) >= _THREADS:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


def _by_day(calls: pl.DataFrame) -> dict[date, pl.DataFrame]:
    if not calls["day"].is_sorted():
        days = calls.partition_by("day", as_dict=True, include_key=False)
        return {day: of_day for (day,), of_day in days.items()}
    by_day, start = {}, 0
    for count, day in calls["day"].rle().struct.unnest().iter_rows():
        by_day[day] = calls.slice(start, count).drop("day")
        start += count
    return by_day


class _Days:
    """Gathers each day's calls, and has them settled. One day's parts are settled in turn."""

    def __init__(self, settlement: Settlement) -> None:
        self._settlement = settlement
        self._held: Holding[date] = Holding(most_rows=MOST_HELD_CALLS)
        self._threads = ThreadPoolExecutor(_DAYS_AT_ONCE)
        self._settling: dict[date, Future[None]] = {}

    def add(self, by_day: dict[date, pl.DataFrame]) -> None:
        for day, calls in by_day.items():
            self._held.add(day, calls)
        for day, count in list(self._held.rows.items()):
            # A switch writes in time order, so a day that this block lacks is probably over.
            if count >= (PART_CALLS if day in by_day else SMALL_PART_CALLS):
                self._settle(day)
        self._held.make_room()

    def finish(self) -> None:
        for day in sorted(self._held.rows):
            self._settle(day)
        for settling in self._settling.values():
            settling.result()

    def close(self) -> None:
        self._threads.shutdown()
        self._held.close()

    def _settle(self, day: date) -> None:
        while day in self._settling or len(self._settling) >= _DAYS_AT_ONCE:
            self._settling.pop(next(iter(self._settling))).result()
        calls, standing = pl.concat(list(self._held.take(day))), standing_parts(day)
        self._settling[day] = self._threads.submit(
            self._settlement.add, calls, day=day, standing=standing
        )
