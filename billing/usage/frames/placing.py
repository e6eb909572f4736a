"""Finds the state or country of each end of a call, and so the call's jurisdiction."""

from collections.abc import Sequence

import polars as pl

from billing.accounts.models import Route
from billing.usage.area_codes import TOLL_FREE_CODES, area_code_places
from billing.usage.frames.schemas import PLACEMENT, PLACING_FIELD
from billing.usage.routing import Network
from tariffs.terms import STATES, TOLL_FREE_SERVICES, Direction, Placement

_NUMBER_FIRST = ("calling", "charge_number", "jip", "calling_lrn")
_JIP_FIRST = ("jip", "calling_lrn", "calling", "charge_number")
_CALLED = ("called", "called_lrn")
_ABROAD = -1


class Placer:
    """Once made, it needs no database and can serve several threads.

    A place is known by a number, and the states have the lowest.
    """

    def __init__(self, network: Network) -> None:
        places = area_code_places()
        names = [*sorted(STATES), *sorted(set(places.values()) - STATES)]
        numbers = {name: number for number, name in enumerate(names)}
        by_code = [places.get(str(code), "") for code in range(1000)]
        self._places = pl.Series([numbers.get(place) for place in by_code], dtype=pl.Int16)
        # The first stands for every state that has no route of its own.
        self.local_states = ["", *network.shared_states]
        choices = {state: number for number, state in enumerate(self.local_states)}
        self._choices = pl.Series([choices.get(place, 0) for place in by_code], dtype=pl.Int16)
        states = {route.pk: numbers.get(route.state) for route in network.routes}
        self._route_states = pl.Series(
            [states.get(pk) for pk in range(max(states, default=0) + 1)], dtype=pl.Int16
        )
        self._jip_routes = [r.pk for r in network.routes if r.place_by == Route.PlaceBy.JIP]

    def local_state(self) -> pl.Expr:
        """The state of the local party's number, as an index of `local_states`."""
        if len(self.local_states) == 1:
            return pl.lit(0, pl.Int16)
        is_originating = pl.col("direction") == Direction.ORIGINATING.value
        number = pl.when(is_originating).then("calling").otherwise("called")
        return pl.lit(self._choices).gather(number // 10**7).fill_null(0)

    def place(self, calls: pl.DataFrame) -> pl.DataFrame:
        """Adds the jurisdiction and its grounds to calls that have their route and service."""
        calling, called = self._calling_end(calls), self._end(calls, _CALLED)
        is_toll_free = pl.col("service").is_in([service.value for service in TOLL_FREE_SERVICES])
        if called["field"].null_count() < calls.height:
            # A toll-free number says nothing of where it rings, whatever LRN comes with it.
            codes = list(map(int, TOLL_FREE_CODES))
            is_toll_free |= (pl.col("called") // 10**7).is_in(codes).fill_null(False)
        one, other = calling["place"], called["place"]
        is_within, is_home = one == other, one == self._route_states.gather(calls["route_id"])
        is_elsewhere = is_within & ~is_home & (one != _ABROAD) & (one < len(STATES))
        return calls.with_columns(
            placement=pl.when(~is_toll_free & is_within & is_home)
            .then(pl.lit(Placement.INTRASTATE.value, PLACEMENT))
            .when(~is_toll_free & ~is_within)
            .then(pl.lit(Placement.INTERSTATE.value, PLACEMENT))
            .otherwise(pl.lit(Placement.UNKNOWN.value, PLACEMENT)),
            calling_placed_by=calling["field"],
            called_placed_by=called["field"],
            in_other_state=~is_toll_free & is_elsewhere.fill_null(False),
        )

    def _calling_end(self, calls: pl.DataFrame) -> pl.DataFrame:
        usual = self._end(calls, _NUMBER_FIRST)
        if not self._jip_routes:
            return usual
        by_jip = calls["route_id"].is_in(self._jip_routes).fill_null(False)
        wireless = self._end(calls, _JIP_FIRST)
        return pl.DataFrame([column.zip_with(by_jip, usual[column.name]) for column in wireless])

    def _end(self, calls: pl.DataFrame, fields: Sequence[str]) -> pl.DataFrame:
        """The first `place` that the fields give, and its `field` unless that is the number."""
        further = PLACING_FIELD.categories.to_list()
        places = {
            field: self._place(calls, field)
            for field in fields
            if field not in further or calls[field].null_count() < calls.height
        }
        if len(places) == 1:
            no_field = pl.Series(dtype=PLACING_FIELD).clear(calls.height)
            return pl.DataFrame({"place": places.popitem()[1], "field": no_field})
        named = pl.lit(None, PLACING_FIELD)
        for field in reversed(places):
            name = pl.lit(field if field in further else None, PLACING_FIELD)
            named = pl.when(pl.col(field).is_not_null()).then(name).otherwise(named)
        return pl.DataFrame(places).select(place=pl.coalesce(*places), field=named)

    def _place(self, calls: pl.DataFrame, field: str) -> pl.Series:
        place = self._places.gather(calls[field] // (1000 if field == "jip" else 10**7))
        other = calls.get_column(f"{field}_other", default=None)
        if other is None or other.null_count() == len(other):
            return place
        return place.set(other.str.contains(r"^\+[2-9][0-9]{7,14}$").fill_null(False), _ABROAD)


def placed_by(end: str) -> pl.Expr:
    """The field that placed the `calling` or `called` end, if both ends were placed."""
    is_placed = (pl.col("placement") != Placement.UNKNOWN.value) | pl.col("in_other_state")
    return pl.when(is_placed).then(pl.col(f"{end}_placed_by").cast(pl.String).fill_null(end))
