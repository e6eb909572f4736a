"""Tells new calls from duplicates, and stores both.

Only stored calls of the same day, hours and offices are read, so history adds nothing to the cost.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime

import polars as pl

from billing.accounts.models import Route
from billing.usage.call_store import LIKE_CALLS, TOTAL_COLUMNS
from billing.usage.frames import parts
from billing.usage.models import CallPart

IDENTITY = ["office_id", "start", "direction", "milliseconds", "call_id"]
IDENTITY += ["calling", "called", "calling_other", "called_other"]
# The first release stored 0000, which means none, as a CIC.
_CIC = pl.col("cic").replace(0, None)


class Carriers:
    """Tells whose a call is. Once made, it needs no database."""

    def __init__(self) -> None:
        routes = list(Route.objects.values_list("pk", "account__carrier_id", "trunk_group"))
        self._carriers = {pk: carrier_id for pk, carrier_id, _ in routes}
        self._trunks = {pk: trunk for pk, _, trunk in routes}

    def carrier(self) -> pl.Expr:
        return pl.col("route_id").replace_strict(
            self._carriers, default=None, return_dtype=pl.Int64
        )

    def trunk_group(self) -> pl.Expr:
        """The first release kept none, but it routed a call with no CIC by its trunk group."""
        of_route = pl.col("route_id").replace_strict(
            self._trunks, default=None, return_dtype=pl.String
        )
        return pl.col("trunk_group").fill_null(pl.when(_CIC.is_null()).then(of_route))


class Settlement:
    """The parts and totals of one batch, which are not yet in the database."""

    def __init__(self) -> None:
        self.parts: list[CallPart] = []
        self._carriers = Carriers()
        self._totals: dict[date, list[pl.DataFrame]] = defaultdict(list)

    def add(self, calls: pl.DataFrame, *, day: date, standing: Iterable[CallPart]) -> None:
        """`standing` are the day's accepted parts in the database."""
        calls = calls.rechunk()
        own = [part for part in self.parts if part.day == day and not part.holds_duplicates]
        repeated = _repeated_within(calls, self._carriers)
        repeated |= stored_before(calls, [*standing, *own], self._carriers)
        if repeated.any():
            self.parts.append(
                parts.put_part(calls.filter(repeated), day=day, holds_duplicates=True)
            )
            calls = calls.filter(~repeated)
        if calls.height:
            self.parts.append(parts.put_part(calls, day=day, holds_duplicates=False))
            self._totals[day].append(parts.added_up(calls))

    def add_first_release_duplicates(self, calls: pl.DataFrame, *, day: date) -> None:
        part = parts.put_part(calls, day=day, holds_duplicates=True)
        part.read_by_first_release = True
        self.parts.append(part)

    def totals(self) -> Iterator[tuple[object, ...]]:
        """Rows of `TOTAL_COLUMNS`."""
        for day, frames in sorted(self._totals.items()):
            totals = pl.concat(frames).group_by(LIKE_CALLS).sum() if frames[1:] else frames[0]
            totals = totals.sort("account_id", "route_id")
            yield from totals.with_columns(day=pl.lit(str(day))).select(TOTAL_COLUMNS).iter_rows()


def _rough_key(calls: pl.DataFrame) -> pl.Series:
    """Equal for duplicates and seldom for others, so few calls need comparing in full."""
    return calls["start"].hash(1) ^ calls["calling"].hash(2) ^ calls["called"].hash(3)


def _repeated_within(calls: pl.DataFrame, carriers: Carriers) -> pl.Series:
    repeated, key = pl.repeat(False, calls.height, eager=True), _rough_key(calls)
    if key.n_unique() == calls.height:
        return repeated
    rows = key.is_duplicated().arg_true()
    identities = calls[rows].select(*IDENTITY, carriers.carrier()).to_struct()
    return repeated.scatter(rows, ~identities.is_first_distinct())


def stored_before(calls: pl.DataFrame, stored: Sequence[CallPart], carriers: Carriers) -> pl.Series:
    """Which of one day's calls the parts hold already."""
    repeated = pl.repeat(False, calls.height, eager=True)
    if not stored:
        return repeated
    (first, last), offices = parts.span(calls), set(calls["office_id"].unique())
    for part in stored:
        since = max(first, datetime.combine(part.day, part.first_start))
        until = min(last, datetime.combine(part.day, part.last_start))
        if since <= until and offices.intersection(part.office_ids):
            with parts.scan(part.file) as earlier:
                lines = _lines_alike(
                    calls.lazy(), earlier, pl.col("start").is_between(since, until), carriers
                )
            repeated |= calls["line"].is_in(lines.implode())
    return repeated


def _lines_alike(
    calls: pl.LazyFrame, earlier: pl.LazyFrame, overlaps: pl.Expr, carriers: Carriers
) -> pl.Series:
    """Calls of two carriers are never alike.

    A record with the same CIC and trunk group is the same call, though, even if the routes have
    since given those to another carrier.
    """
    whose = {"carrier": carriers.carrier(), "cic": _CIC, "trunk": carriers.trunk_group()}
    ours = calls.filter(overlaps).select("line", *IDENTITY, **whose)
    theirs = earlier.filter(overlaps).select(*IDENTITY, **whose)
    same_carrier, same_cic, same_trunk = (pl.col(c).eq_missing(pl.col(f"{c}_right")) for c in whose)
    lacks_trunk = pl.col("trunk").is_null() | pl.col("trunk_right").is_null()
    pairs = ours.join(theirs, IDENTITY, nulls_equal=True)
    return (
        pairs.filter(same_carrier | (same_cic & (same_trunk | lacks_trunk)))
        .select("line")
        .collect()["line"]
    )
