"""Settles each call's direction, CIC and trunk, by which its route is then found.

What a record states comes first, then its trunks, and last the guesses of the shipped rules.
"""

import re

import polars as pl

from billing.tables import cells
from billing.tables.column_names import plain_name
from billing.usage.frames.lookups import is_unread, of_cells, optional
from billing.usage.frames.schemas import DIRECTION, SERVICE
from billing.usage.frames.trunks import Trunks
from billing.usage.reasons import Reason
from billing.usage.routing import Network
from tariffs.errors import Refusal
from tariffs.terms import Service

_DIRECTIONS = dict.fromkeys(("o", "orig", "originating", "originate", "origination"), "O")
_DIRECTIONS |= dict.fromkeys(("out", "outbound", "outgoing"), "O")
_DIRECTIONS |= dict.fromkeys(("t", "term", "terminating", "terminate", "termination"), "T")
_DIRECTIONS |= dict.fromkeys(("in", "inbound", "incoming"), "T")


class CarrierFinder:
    def __init__(self, network: Network, *, checks_cics: bool = True) -> None:
        self._checks_cics = checks_cics
        self.trunks = Trunks(network)
        self.directions = of_cells(lambda cell: _DIRECTIONS.get(plain_name(cell)), DIRECTION)
        self._services = of_cells(cells.one_of(Service), SERVICE)
        self._cics = of_cells(_cic, pl.Int16)
        self._garbled_cics = of_cells(_is_garbled_cic, pl.Boolean)
        self._known_cics = pl.Series([int(cic) for cic in network.cics], dtype=pl.Int16)

    def stated(self, records: pl.DataFrame, *, dialled_cic: pl.Series) -> pl.DataFrame:
        """What each record says in its own columns, or a company's own rule says of it."""
        direction = self.directions(records["direction"])
        return pl.DataFrame(
            {
                "direction": direction,
                "has_direction": direction.is_not_null()
                | is_unread(direction, records["direction"]),
                "cic": self._cics(records["cic"]).fill_null(dialled_cic.replace(0, None)),
                "trunk": self.trunks.numbers(records["trunk_group"]),
                "service": self._services(records["service"]),
            }
        )

    def settle(
        self, records: pl.DataFrame, stated: pl.DataFrame, sides: pl.DataFrame | None
    ) -> tuple[pl.DataFrame, dict[Reason, pl.Series]]:
        """`sides` is what `Trunks.choose` gave, if the layout has trunk columns."""
        faults = {Reason.UNKNOWN_SERVICE: is_unread(stated["service"], records["service"])}
        if self._checks_cics:
            faults[Reason.BAD_CIC] = self._garbled_cics(records["cic"])
        guesses = pl.DataFrame(
            {
                "direction": self.directions(optional(records, "fallback_direction")),
                "cic": self._cics(optional(records, "fallback_cic")),
            }
        )
        if sides is None:
            settled, texts = _with_guesses(stated, guesses), records["trunk_group"]
        else:
            is_transit = sides["is_between_routes"] & ~stated["has_direction"]
            transit_service = self._services(optional(records, "transit_service"))
            by_trunks = stated.with_columns(
                sides["direction"],
                pl.col("trunk").fill_null(sides["trunk"]),
                service=transit_service.zip_with(is_transit, stated["service"]),
            )
            settled = _with_guesses(by_trunks, self._left_to_guess(guesses, sides))
            texts = _trunk_texts(records, stated, sides)
            faults |= _trunk_faults(stated, settled, sides)
            faults[Reason.BETWEEN_ROUTES] = is_transit & sides["direction"].is_null()
            faults[Reason.UNKNOWN_SERVICE] |= is_transit & transit_service.is_null()
        trunk = settled["trunk"].fill_null(0)
        named = settled.with_columns(trunk, trunk_group=self.trunks.named(trunk, texts))
        return named.drop("has_direction"), faults

    def _left_to_guess(self, guesses: pl.DataFrame, sides: pl.DataFrame) -> pl.DataFrame:
        # Beside a trunk, four digits that are no route's CIC are most likely an extension.
        is_likely = ~sides["is_unknown"] | guesses["cic"].is_in(self._known_cics.implode())
        is_open = ~(sides["is_on_route"] | sides["is_local"])
        return guesses.select(
            pl.when(is_open).then("direction"), pl.when(is_open & is_likely).then("cic")
        )


def _cic(cell: str) -> int | None:
    """CIC 0000 means that none was recorded. Some switches pad a CIC to five digits."""
    return int(cells.cic(re.sub("^0+(?=[0-9])", "", cell))) or None


def _is_garbled_cic(cell: str) -> bool:
    """A word such as NULL means none. 50O2 was some carrier's, and maybe not the trunk's."""
    try:
        _cic(cell)
    except Refusal:
        return re.search("[1-9]", cell) is not None
    return False


def _with_guesses(calls: pl.DataFrame, guesses: pl.DataFrame) -> pl.DataFrame:
    return calls.with_columns(
        pl.col("direction").fill_null(pl.when(~pl.col("has_direction")).then(guesses["direction"])),
        pl.col("cic").fill_null(guesses["cic"]),
    )


def _trunk_texts(records: pl.DataFrame, stated: pl.DataFrame, sides: pl.DataFrame) -> pl.Series:
    """The carrier's trunk as it is written, which matters only where it is not on file."""
    if not (sides["trunk"] == 0).any():
        return records["trunk_group"]
    by_ingress = sides["by_ingress"]
    text = (
        pl.when(stated["trunk"].is_not_null())
        .then("trunk_group")
        .when(by_ingress)
        .then("ingress_trunk")
        .when(~by_ingress)
        .then("egress_trunk")
    )
    return records.select(text).to_series()


def _trunk_faults(
    stated: pl.DataFrame, settled: pl.DataFrame, sides: pl.DataFrame
) -> dict[Reason, pl.Series]:
    lacks_carrier = settled["cic"].is_null() & stated["trunk"].is_null()
    lacks_direction = settled["direction"].is_null() & ~stated["has_direction"]
    return {
        Reason.NOT_ACCESS: sides["is_local"] & lacks_carrier,
        Reason.UNKNOWN_TRUNK: sides["is_unknown"] & (lacks_carrier | lacks_direction),
    }
