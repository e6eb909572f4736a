"""Finds a call's carrier and direction from the trunks that it came in and left on."""

from datetime import date

import polars as pl

from billing.tables import cells
from billing.usage.formats import TRUNK_COLUMNS
from billing.usage.frames.lookups import Lookup, is_filled, of_cells, optional
from billing.usage.frames.schemas import DIRECTION
from billing.usage.routing import Network, TrunkKind

_SIDES = {"ingress": "T", "in": "T", "t": "T", "egress": "O", "out": "O", "o": "O"}
_BLANK = -1


class Trunks:
    """A trunk is known by its place in `names`, where 0 is one that is not on file."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self.names = ["", *sorted(network.trunk_names())]
        self._names = pl.Series([None, *self.names[1:]], dtype=pl.String)
        self._eras = pl.Series(network.days_of_change())
        self.numbers = of_cells(self._number, pl.Int32)
        self._spellings = of_cells(cells.trunk_group, pl.String)
        self._kinds = Lookup(self._kind, pl.Int8)
        self._sides = of_cells(lambda cell: _SIDES.get(cell.lower()), DIRECTION)

    def named(self, numbers: pl.Series, texts: pl.Series) -> pl.Series:
        """Each trunk's name as it is on file, or else as the record has it."""
        if not numbers.max():
            return self._spellings(texts)
        names = self._names.gather(numbers)
        return names.fill_null(self._spellings(texts)) if names.has_nulls() else names

    def eras(self, days: pl.Series, *, leeway: int = 0) -> int | pl.Series:
        """The period of unchanged routes that each day is in: one number, if they share it."""
        ends = pl.Series([days.min(), days.max()], dtype=pl.Date).to_physical()
        first, last = self._eras.search_sorted(
            (ends + pl.Series([-leeway, leeway])).cast(pl.Date), "right"
        )
        return (
            int(first) if first == last else self._eras.search_sorted(days, "right").cast(pl.Int64)
        )

    def choose(
        self,
        records: pl.DataFrame,
        stated: pl.DataFrame,
        *,
        office_id: pl.Series,
        era: int | pl.Series,
    ) -> pl.DataFrame:
        """What the trunks show of each call: its `direction`, its carrier's `trunk`, its kind.

        `stated` has the `direction` that each record states, and whether it `has_direction`.
        A null `office_id` stands for any office.
        """
        ingress, egress = (self.numbers(records[side]) for side in TRUNK_COLUMNS)
        sides = stated.with_columns(
            ingress=ingress,
            egress=egress,
            came=self._kinds_of(ingress, office_id, era),
            left=self._kinds_of(egress, office_id, era),
            billed_side=pl.when(is_filled(optional(records, "transit_service"))).then(
                self._sides(optional(records, "transit_side"))
            ),
        )
        came, left = pl.col("came"), pl.col("left")
        came_on_route, left_on_route = came == TrunkKind.ROUTE.value, left == TrunkKind.ROUTE.value
        either, both = came_on_route | left_on_route, came_on_route & left_on_route
        direction = (
            pl.when("has_direction")
            .then("direction")
            .when(both)
            .then("billed_side")
            .when(came_on_route)
            .then(pl.lit("T", DIRECTION))
            .when(left_on_route)
            .then(pl.lit("O", DIRECTION))
        )
        by_ingress = (
            pl.when(came_on_route != left_on_route).then(came_on_route).otherwise(direction == "T")
        )
        # A call to voicemail leaves on no trunk.
        is_inside = [side.is_in([TrunkKind.LOCAL.value, _BLANK]) for side in (came, left)]
        is_named = (came != _BLANK) | (left != _BLANK)
        is_local = is_named & is_inside[0] & is_inside[1]
        return (
            sides.lazy()
            .select(
                direction=direction,
                trunk=pl.when(by_ingress).then("ingress").when(~by_ingress).then("egress"),
                by_ingress=by_ingress,
                is_on_route=either,
                is_between_routes=both,
                is_local=is_local,
                is_unknown=is_named & ~either & ~is_local,
            )
            .collect()
        )

    def _number(self, cell: str) -> int:
        return self.names.index(self._network.trunk_on_file(cells.trunk_group(cell)) or "")

    def _kinds_of(self, trunks: pl.Series, office_id: pl.Series, era: int | pl.Series) -> pl.Series:
        if isinstance(era, int) and office_id.null_count() == len(office_id):
            # Each trunk then has one kind, and a table of them is quicker than a search.
            every = pl.int_range(len(self.names), eager=True) + era * len(self.names)
            return self._kinds(every).gather(trunks).fill_null(_BLANK)
        place = office_id.fill_null(0).cast(pl.Int64) * (len(self._eras) + 1) + era
        return self._kinds(place * len(self.names) + trunks).fill_null(_BLANK)

    def _kind(self, key: int) -> int:
        place, trunk = divmod(key, len(self.names))
        office_id, era = divmod(place, len(self._eras) + 1)
        day: date = self._eras[era - 1]
        return self._network.trunk_kind(
            self.names[trunk], office_id=office_id or None, day=day
        ).value
