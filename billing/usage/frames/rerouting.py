"""Gives stored calls the routes that would take them now."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any

import polars as pl

from billing.accounts.models import Route
from billing.files.store import open_file, put_file
from billing.usage.call_store import TOTAL_COLUMNS, Entry, standing_parts
from billing.usage.frames import parts
from billing.usage.frames.duplicates import Settlement
from billing.usage.frames.placing import Placer
from billing.usage.frames.reading import kept_original
from billing.usage.frames.retrying import read_again
from billing.usage.models import CallPart, DailyUsage, UsageFile
from billing.usage.reasons import Reason
from billing.usage.routing import Network
from tariffs.errors import Refusal

_KEY = {"route_id": pl.Int32, "trunk_group": pl.String, "cic": pl.Int16, "local_state": pl.Int16}
_NEW = {"new_route_id": pl.Int32, "new_account_id": pl.Int32}


@dataclass(frozen=True, kw_only=True)
class Rerouting:
    part: CallPart
    placer: Placer
    # A row of _KEY and _NEW for each kind of call that moves. _NEW is null if no route takes it.
    changes: pl.DataFrame

    def split(self) -> tuple[pl.DataFrame, pl.DataFrame]:
        """The part's calls that stay, and those that leave, which have the columns of _NEW."""
        calls = parts.read(self.part.file).with_columns(local_state=self.placer.local_state())
        key = list(_KEY)
        return (
            calls.join(self.changes, key, how="anti", nulls_equal=True, maintain_order="left"),
            calls.join(self.changes, key, nulls_equal=True, maintain_order="left"),
        )


def find_rerouting(
    part: CallPart,
    network: Network,
    placer: Placer,
    *,
    losing: Collection[Route],
    gaining: Collection[Route],
) -> Rerouting | None:
    """`losing` have stopped serving the part's day, and `gaining` have begun to."""
    routes, changes = {route.pk: route for route in network.routes}, []
    # The first release did not keep a call's trunk group, so its route's must stand in.
    keeps_trunks = not part.read_by_first_release
    with parts.scan(part.file) as calls:
        kinds = (
            calls.with_columns(local_state=placer.local_state()).select(*_KEY).unique().collect()
        )
    for route_id, trunk_group, cic, state in kinds.iter_rows():
        old = routes[route_id]
        trunk = (trunk_group or "") if keeps_trunks else old.trunk_group
        route_for = partial(
            network.route_for,
            office_id=old.end_office_id,
            trunk_group=network.trunk_on_file(trunk) or "",
            cic=f"{cic:04d}" if cic else "",
            day=part.day,
            local_state=placer.local_states[state],
        )
        new = route_for()
        # A second carrier on a trunk group leaves it unclear whose a call with no CIC is.
        is_now_unclear = isinstance(new, Reason) and route_for(without=gaining) == old
        if old in losing or (new in gaining and new != old) or is_now_unclear:
            target = (new.pk, new.account_id) if isinstance(new, Route) else (None, None)
            changes.append((route_id, trunk_group, cic, state, *target))
    if not changes:
        return None
    return Rerouting(
        part=part, placer=placer, changes=pl.DataFrame(changes, _KEY | _NEW, orient="row")
    )


def rerouted(usage_file: UsageFile, reroutings: Sequence[Rerouting]) -> Entry:
    """Every record of the batches that hold these parts. The batches must no longer stand."""
    batch_ids = {rerouting.part.batch_id for rerouting in reroutings}
    untouched = CallPart.objects.filter(batch_id__in=batch_ids).exclude(
        pk__in=[rerouting.part.pk for rerouting in reroutings]
    )
    entry, settlement, totals = Entry(), Settlement(), _Totals(batch_ids)
    with entry.discarded_on_failure(), Entry(parts=settlement.parts).discarded_on_failure():
        entry.parts.extend(map(_copy_of, untouched.select_related("file").order_by("id")))
        lines = pl.concat(_reroute(each, entry, settlement, totals) for each in reroutings)
        unrouted = _set_aside(usage_file, lines) if lines.height else Entry()
    return replace(
        unrouted,
        parts=entry.parts + settlement.parts + unrouted.parts,
        totals=lambda: chain(totals.rows(), settlement.totals(), unrouted.totals()),
    )


class _Totals:
    """The totals of the old batches, less the calls that leave."""

    def __init__(self, batch_ids: Collection[int]) -> None:
        self._milliseconds: Counter[tuple[Any, ...]] = Counter()
        self._calls: Counter[tuple[Any, ...]] = Counter()
        usage = DailyUsage.objects.filter(batch_id__in=batch_ids)
        for day, *like, milliseconds, calls in usage.values_list(*TOTAL_COLUMNS):
            self._add((str(day), *like), milliseconds, calls)

    def take_off(self, leaving: pl.DataFrame, part: CallPart) -> None:
        for *like, milliseconds, calls in parts.added_up(leaving).iter_rows():
            self._add((str(part.day), *like), -milliseconds, -calls)

    def rows(self) -> Iterator[tuple[object, ...]]:
        return ((*key, self._milliseconds[key], n) for key, n in self._calls.items() if n)

    def _add(self, key: tuple[Any, ...], milliseconds: int, calls: int) -> None:
        self._milliseconds[key] += milliseconds
        self._calls[key] += calls


def _reroute(
    rerouting: Rerouting, entry: Entry, settlement: Settlement, totals: _Totals
) -> pl.DataFrame:
    """Stores one part's calls anew, and returns the lines of those that no route takes."""
    part, (staying, leaving) = rerouting.part, rerouting.split()
    moved = leaving.drop_nulls("new_route_id").with_columns(
        route_id="new_route_id", account_id="new_account_id"
    )
    # The new route may be for another state, or try the JIP first.
    moved = rerouting.placer.place(moved.drop(*_NEW))
    firsts = len(entry.parts), len(settlement.parts)
    kept = pl.concat([staying, moved]) if part.holds_duplicates else staying
    if kept.height:
        entry.parts.append(
            parts.put_part(kept, day=part.day, holds_duplicates=part.holds_duplicates)
        )
    if not part.holds_duplicates:
        totals.take_off(leaving, part)
        if moved.height:
            # The carrier that gains a call may have been sent it already.
            own = [
                p for p in entry.parts if p.day == part.day and p.file and not p.holds_duplicates
            ]
            settlement.add(moved, day=part.day, standing=[*standing_parts(part.day), *own])
    for new in entry.parts[firsts[0] :] + settlement.parts[firsts[1] :]:
        new.read_by_first_release = part.read_by_first_release
    return leaving.filter(pl.col("new_route_id").is_null()).select("line")


def _copy_of(part: CallPart) -> CallPart:
    """With a file of its own, since retention deletes a part's file along with its calls."""
    if part.file:
        with open_file(part.file) as content:
            part.file = put_file(content, folder=parts.FOLDER, name=part.file.name)
    part.pk, part._state.adding = None, True
    return part


def _set_aside(usage_file: UsageFile, lines: pl.DataFrame) -> Entry:
    """Suspense keeps a record's own text, which only the original has."""
    advice = "Add the route that takes them in the same change."
    if usage_file.original is None:
        raise Refusal(
            f"No route would take some calls of {usage_file}. They cannot go to suspense, because "
            f"retention has deleted the original file. {advice}"
        )
    with kept_original(usage_file) as file:
        entry = read_again(file, lines["line"])
    if entry.read != lines.height:
        entry.discard()
        raise Refusal(
            f"No route would take some calls of {usage_file}. They cannot go to suspense, because "
            f"its profile no longer reads their lines. {advice}"
        )
    return entry
