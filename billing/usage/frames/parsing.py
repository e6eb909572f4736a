"""Turns the text of records into the values of calls, column by column."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP
from typing import Any, cast

import polars as pl

from billing.tables import cells
from billing.tables.column_names import plain_name
from billing.tables.splitting import tidy
from billing.tables.times import DateOrder
from billing.usage.frames.layouts import CallLayout
from billing.usage.frames.lookups import Lookup, is_filled, patched, tidied
from billing.usage.frames.numbers import read_numbers
from billing.usage.frames.schemas import DIRECTION, SERVICE
from billing.usage.frames.starts import StartReader, in_local_time
from billing.usage.models import ImportProfile
from billing.usage.reasons import Reason
from billing.usage.routing import Network
from tariffs.terms import Direction, Service

REASON = pl.Enum(Reason.values)

_DIRECTIONS = dict.fromkeys(("o", "orig", "originating", "originate", "origination"), "O")
_DIRECTIONS |= dict.fromkeys(("out", "outbound", "outgoing"), "O")
_DIRECTIONS |= dict.fromkeys(("t", "term", "terminating", "terminate", "termination"), "T")
_DIRECTIONS |= dict.fromkeys(("in", "inbound", "incoming"), "T")
_LONGEST_MS = 2**31 - 1


class Parser:
    """Once made, it needs no database and can serve several threads."""

    def __init__(
        self,
        *,
        layout: CallLayout,
        profile: ImportProfile,
        network: Network,
        date_order: Callable[[], DateOrder | None],
        points_mark_decimals: Callable[[], bool],
        zone_without_office: str | None,
    ) -> None:
        self._points_mark_decimals = points_mark_decimals
        self._layout, self._profile, self._network = layout, profile, network
        self._zone_without_office = zone_without_office
        self._starts = StartReader(time_format=profile.time_format, date_order=date_order)
        self.trunk_groups = ["", *sorted({r.trunk_group for r in network.routes} - {""})]
        self._directions = _of_cells(lambda cell: _DIRECTIONS.get(plain_name(cell)), DIRECTION)
        self._services = _of_cells(cells.one_of(Service), SERVICE)
        self._flags = _of_cells(cells.yes_no, pl.Boolean)
        self._cics = _of_cells(lambda cell: int(cells.cic(cell)), pl.Int16)
        self._trunks = _of_cells(self._trunk_index, pl.Int32)
        self._offices = _of_cells(lambda cell: network.office_ids.get(cell.upper()), pl.Int32)
        self._numbered = Lookup(lambda n: network.office_numbers.get(str(n)), pl.Int32)
        self._only_offices = Lookup(self._only_office, pl.Int32)
        self._zones = Lookup(lambda pk: network.offices[pk].time_zone, pl.String)
        self._lengths = _of_cells(self._spelled_length, pl.Float64)

    def with_chosen_lengths(self, records: pl.DataFrame) -> pl.DataFrame:
        """Where a layout has a length for each direction, `seconds` becomes the one that counts."""
        for direction in Direction:
            if (column := f"{direction.label.lower()}_seconds") in records:
                applies = self._directions(records["direction"]) == direction.value
                seconds = pl.when(applies).then(column).otherwise("seconds")
                records = records.with_columns(seconds=seconds).drop(column)
        return records

    def parse(self, records: pl.DataFrame) -> tuple[pl.DataFrame, dict[Reason, pl.Series]]:
        """The calls, and which of them have each fault. A null in a fault means no."""
        calling, called = read_numbers(records["calling"]), read_numbers(records["called"])
        call_id, id_destroyed = _read_ids(records["call_id"])
        calls = pl.DataFrame(
            {
                "line": records["line"],
                "call_id": call_id,
                "direction": self._directions(records["direction"]),
                "calling": calling["number"],
                "called": called["number"],
                "calling_other": calling["other"],
                "called_other": called["other"],
                "cic": self._cics(records["cic"]).fill_null(called["cic"]),
                "trunk": self._trunks(records["trunk_group"]).fill_null(0),
                "service": self._services(records["service"]),
                "voip": self._flags(records["voip"]),
            }
        )
        office_id = self._office_ids(records, calls)
        starts = self._starts.read(records["start"])
        length = self._milliseconds(records["seconds"])
        fits = length.is_between(0, _LONGEST_MS)
        calls = calls.with_columns(
            office_id=office_id,
            start=self._local(starts, office_id),
            milliseconds=length.cast(pl.Int32, strict=False),
        )
        return calls.with_columns(pl.col("voip").fill_null(False)), {
            Reason.UNREADABLE: records["unreadable"],
            Reason.NOT_ACCESS: records["not_access"].is_not_null(),
            Reason.AMBIGUOUS_DATE: starts["is_ambiguous"],
            Reason.BAD_TIME: starts["start"].is_null(),
            Reason.BAD_LENGTH: length.is_null(),
            Reason.IMPLAUSIBLE_LENGTH: ~fits,
            Reason.DESTROYED_NUMBER: calling["destroyed"] | called["destroyed"] | id_destroyed,
            Reason.UNKNOWN_SERVICE: _is_unread(calls["service"], records["service"]),
            Reason.BAD_VOIP_FLAG: _is_unread(calls["voip"], records["voip"]),
        }

    def _trunk_index(self, cell: str) -> int:
        name = cells.trunk_group(cell)
        if name in self.trunk_groups:
            return self.trunk_groups.index(name)
        # EMI pads a number with zeros, and a spreadsheet drops them.
        alike = [
            at for at, known in enumerate(self.trunk_groups) if at and _same_number(known, name)
        ]
        return alike[0] if len(alike) == 1 else 0

    def _office_ids(self, records: pl.DataFrame, calls: pl.DataFrame) -> pl.Series:
        named = self._offices(records["end_office"])
        if not named.has_nulls():
            return named
        lrn = read_numbers(records["routing_number"])["number"]
        near = calls["calling"].zip_with(calls["direction"].eq_missing("O"), calls["called"])
        found = self._numbered(lrn)
        for number in (lrn, near):
            found = found.fill_null(self._numbered(number // 10_000))
        if self._profile.end_office_id:
            found = found.fill_null(self._profile.end_office_id)
        elif "end_office" not in self._layout.fields:
            found = found.fill_null(self._only_offices(trunk_and_cic(calls)))
        # An office that is named and unknown is a fault, not something to find another way.
        return named.zip_with(is_filled(records["end_office"]), found)

    def _only_office(self, key: int) -> int | None:
        return self._network.only_office_for(**self.route_names(key))

    def route_names(self, key: int) -> dict[str, str]:
        """Undoes `trunk_and_cic`."""
        trunk, cic = divmod(key, 10_001)
        return {"trunk_group": self.trunk_groups[trunk], "cic": f"{cic - 1:04d}" if cic else ""}

    def _local(self, starts: pl.DataFrame, office_id: pl.Series) -> pl.Series:
        if not self._profile.time_zone and not starts["is_utc"].any():
            return starts["start"]
        zones = self._zones(office_id)
        if self._zone_without_office:
            zones = zones.fill_null(self._zone_without_office)
        return in_local_time(starts, zones=zones, written_in=self._profile.time_zone)

    def _milliseconds(self, texts: pl.Series) -> pl.Series:
        quick = texts.cast(pl.Float64, strict=False).fill_nan(None) * self._profile.length_unit
        # A double holds any plausible length to far better than a millionth of a millisecond.
        lengths = (patched(quick, texts, self._lengths) + 0.500001).floor()
        if self._layout.delimiter != ";":
            return lengths
        ambiguous = tidied(texts).str.contains(cells.ONE_MARK)
        if ambiguous.any() and self._points_mark_decimals():
            ambiguous &= texts.str.contains(",", literal=True)
        return lengths.set(ambiguous.fill_null(False), None)

    def _spelled_length(self, cell: str) -> float | None:
        unit = 1000 if ":" in cell else self._profile.length_unit
        return float((cells.seconds(cell) * unit).to_integral_value(ROUND_HALF_UP))


def trunk_and_cic(calls: pl.DataFrame) -> pl.Series:
    """The two as one number, which is far quicker to look up than a pair."""
    return calls["trunk"].cast(pl.Int64) * 10_001 + (calls["cic"] + 1).fill_null(0)


def first_fault(faults: dict[Reason, pl.Series]) -> pl.Expr:
    found = [
        pl.when(faults[reason]).then(pl.lit(reason.value, REASON))
        for reason in Reason
        if reason in faults and faults[reason].any()
    ]
    return pl.coalesce(*found, pl.lit(None, REASON)).alias("reason")


def _of_cells(read: Callable[[str], Any], dtype: pl.DataType | type[pl.DataType]) -> Lookup:
    return Lookup(lambda text: read(cell) if (cell := tidy(text)) else None, dtype)


def _is_unread(values: pl.Series, texts: pl.Series) -> pl.Series:
    unread = values.is_null() & texts.is_not_null()
    return unread & is_filled(texts) if unread.any() else unread


def _same_number(one: str, other: str) -> bool:
    return one.isdigit() and other.isdigit() and one.lstrip("0") == other.lstrip("0")


def _read_ids(texts: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The ids, and which a spreadsheet has destroyed. It also drops a number's leading zeros."""
    number = texts.cast(pl.Int64, strict=False)
    if number.null_count() == texts.null_count():
        is_padded = cast("str", texts.min() or "1") < "1"
        return number.cast(pl.String) if is_padded else texts, number.is_null() & False
    ids = tidied(texts).str.replace(r"^0*([0-9]+)(?:\.0)?$", "$1")
    return ids, ids.str.contains(cells.ROUNDED_BY_SPREADSHEET)
