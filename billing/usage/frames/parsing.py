"""Turns the text of records into the values of calls, column by column."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP
from typing import cast

import polars as pl

from billing.tables import cells
from billing.tables.times import DateOrder
from billing.usage.formats import TRUNK_COLUMNS
from billing.usage.frames.carriers import CarrierFinder
from billing.usage.frames.channels import CHANNELS, as_whole_calls
from billing.usage.frames.durations import billed_lengths, read_times
from billing.usage.frames.layouts import CallLayout
from billing.usage.frames.lookups import (
    Lookup,
    is_filled,
    is_unread,
    of_cells,
    optional,
    patched,
    tidied,
)
from billing.usage.frames.numbers import north_american, read_jips, read_numbers
from billing.usage.frames.starts import StartReader, in_local_time
from billing.usage.frames.zones import RecordZones
from billing.usage.models import ImportProfile
from billing.usage.reasons import Reason
from billing.usage.routing import Network
from tariffs.terms import Direction

REASON = pl.Enum(Reason.values)

_LONGEST_MS = 2**31 - 1
_CIC_SPAN = 10_001
OWN_LENGTHS = {direction: f"{direction.label.lower()}_seconds" for direction in Direction}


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
        finds_carriers: bool = True,
    ) -> None:
        """A carrier's own file names its own trunks, so for that `finds_carriers` is false."""
        self._finds_carriers = finds_carriers
        self._unit = layout.length_unit or profile.length_unit
        self._points_mark_decimals = points_mark_decimals
        self._layout, self._profile, self._network = layout, profile, network
        self._zone_without_office = zone_without_office
        self._starts = StartReader(time_format=profile.time_format, date_order=date_order)
        self._carriers = CarrierFinder(network, checks_cics=finds_carriers)
        self.trunks = self._carriers.trunks
        self.trunk_groups = self.trunks.names
        self._flags = of_cells(cells.yes_no, pl.Boolean)
        self._record_zones = RecordZones(profile_zone=profile.time_zone)
        self._offices = of_cells(lambda cell: network.office_ids.get(cell.upper()), pl.Int32)
        self._numbered = Lookup(lambda n: network.office_numbers.get(str(n)), pl.Int32)
        self._only_offices = Lookup(self._only_office, pl.Int32)
        self._zones = Lookup({pk: o.time_zone for pk, o in network.offices.items()}.get, pl.String)
        self._lengths = of_cells(self._spelled_length, pl.Float64)

    def with_chosen_lengths(self, records: pl.DataFrame) -> pl.DataFrame:
        """Where a layout has a length for each direction, `seconds` becomes the one that counts."""
        if set(OWN_LENGTHS.values()).isdisjoint(records.columns):
            return records
        seconds, _ = _chosen_lengths(records, self._carriers.directions(records["direction"]))
        return records.with_columns(seconds=seconds)

    def parse(self, records: pl.DataFrame) -> tuple[pl.DataFrame, dict[Reason, pl.Series]]:
        """The calls, and which of them have each fault. A null in a fault means no."""
        calling, called = read_numbers(records["calling"]), read_numbers(records["called"])
        call_id, id_destroyed = _read_ids(records["call_id"])
        calls = pl.DataFrame(
            {
                "line": records["line"],
                "call_id": call_id,
                "calling": calling["number"],
                "called": called["number"],
                "calling_other": calling["other"],
                "called_other": called["other"],
                "voip": self._flags(records["voip"]),
                "charge_number": north_american(records["charge_number"]),
                "jip": read_jips(records["jip"]),
                "calling_lrn": north_american(records["calling_lrn"]),
                "called_lrn": north_american(records["called_lrn"]),
            }
        )
        written = self._starts.read(records["start"])
        starts, time_faults = self._record_zones.apply(records, written)
        stated_office = self._stated_offices(records)
        stated = self._carriers.stated(records, dialled_cic=called["cic"])
        sides = self._sides(records, stated, starts, stated_office)
        carriers, carrier_faults = self._carriers.settle(records, stated, sides)
        calls = calls.hstack(carriers)
        is_local = carrier_faults.get(Reason.NOT_ACCESS, False)
        faults = time_faults | carrier_faults
        faults |= {
            Reason.UNREADABLE: records["unreadable"],
            Reason.NOT_ACCESS: records["not_access"].is_not_null() | is_local,
            Reason.UNBILLED_TYPE: optional(records, "unbilled_type").is_not_null(),
            Reason.DESTROYED_NUMBER: calling["destroyed"] | called["destroyed"] | id_destroyed,
            Reason.BAD_VOIP_FLAG: is_unread(calls["voip"], records["voip"]),
        }
        office_id = self._office_ids(records, calls, stated_office)
        length, faults[Reason.LENGTH_MISMATCH] = self._billed_lengths(
            records, calls, written, office_id
        )
        faults[Reason.BAD_LENGTH] = length.is_null()
        faults[Reason.IMPLAUSIBLE_LENGTH] = ~length.is_between(0, _LONGEST_MS)
        calls = calls.with_columns(
            pl.col("voip").fill_null(False),
            office_id=office_id,
            names_office=self._names_office(records, office_id),
            start=self._local(starts, office_id),
            milliseconds=length.cast(pl.Int32, strict=False),
        )
        if self._finds_carriers and CHANNELS[0] in records:
            spans = self._milliseconds(optional(records, OWN_LENGTHS[Direction.ORIGINATING]))
            is_sound = calls.with_columns(first_fault(faults))["reason"].is_null()
            calls = as_whole_calls(calls, records, spans=spans, is_sound=is_sound)
        return calls, faults

    def _sides(
        self,
        records: pl.DataFrame,
        stated: pl.DataFrame,
        starts: pl.DataFrame,
        office_id: pl.Series,
    ) -> pl.DataFrame | None:
        if not self._finds_carriers or self._layout.fields.keys().isdisjoint(TRUNK_COLUMNS):
            return None
        if self._profile.end_office_id and not self._network.office_numbers:
            office_id = office_id.fill_null(self._profile.end_office_id)
        era = self.trunks.eras(starts["start"].dt.date(), leeway=1)
        if not isinstance(era, int):
            # Routes change among these calls, so it matters on which local day each one falls.
            likely = office_id
            for side in TRUNK_COLUMNS:
                keys = self.trunks.numbers(records[side]).cast(pl.Int64) * _CIC_SPAN
                likely = likely.fill_null(self._only_offices(keys))
            likely = likely.fill_null(
                self._profile.end_office_id or min(self._network.offices, default=0)
            )
            era = self.trunks.eras(self._local(starts, likely).dt.date())
        return self.trunks.choose(records, stated, office_id=office_id, era=era)

    def _billed_lengths(
        self, records: pl.DataFrame, calls: pl.DataFrame, starts: pl.DataFrame, office_id: pl.Series
    ) -> tuple[pl.Series, pl.Series]:
        """The lengths, and which of them the record's own times contradict."""
        texts, is_final = _chosen_lengths(records, calls["direction"])
        stated, fields = self._milliseconds(texts), self._layout.fields
        if fields.keys().isdisjoint(("answer", "end")):
            return stated, stated.is_null() & False
        zones = self._record_zones.named(records)
        zones = zones.fill_null(self._profile.time_zone or self._zones(office_id))
        times = read_times(records, starts, zones=zones, reader=self._starts).with_columns(
            stated=stated,
            is_blank=stated.is_null() & ~is_unread(stated, texts),
            is_final=is_final,
            is_originating=calls["direction"].eq_missing("O"),
        )
        if "hundredths_until_answer" in fields:
            hundredths = tidied(records["hundredths_until_answer"])
            ringing = hundredths.cast(pl.Float64, strict=False).cast(pl.Int64, strict=False) * 10
            # Staff who correct the record give an answer time instead.
            ringing = times["ringing"].fill_null(ringing)
            times = times.with_columns(ringing=ringing, is_unanswered=ringing.is_null())
        elif "answer" not in fields:
            # Nothing shows how long it rang, so a length is only held to fit within the call.
            times = times.with_columns(
                ringing=pl.when("is_blank").then(0),
                is_unanswered=False,
                is_final=~pl.col("is_blank"),
            )
        return billed_lengths(
            times, is_timed_from_answer=self._layout.is_timed_from_answer, unit=self._unit
        )

    def _stated_offices(self, records: pl.DataFrame) -> pl.Series:
        """From a record's end office, or else its routing number."""
        named = self._offices(records["end_office"])
        if not named.has_nulls():
            return named
        lrn = north_american(records["routing_number"])
        found = self._numbered(lrn).fill_null(self._numbered(lrn // 10_000))
        return named.zip_with(is_filled(records["end_office"]), found)

    def _office_ids(
        self, records: pl.DataFrame, calls: pl.DataFrame, found: pl.Series
    ) -> pl.Series:
        if not found.has_nulls():
            return found
        if self._network.office_numbers:
            near = calls["calling"].zip_with(calls["direction"].eq_missing("O"), calls["called"])
            found = found.fill_null(self._numbered(near // 10_000))
        if self._profile.end_office_id:
            found = found.fill_null(self._profile.end_office_id)
        elif "end_office" not in self._layout.fields:
            found = found.fill_null(self._only_offices(trunk_and_cic(calls)))
        # An office that is named and unknown is a fault, not something to find another way.
        return self._offices(records["end_office"]).zip_with(
            is_filled(records["end_office"]), found
        )

    def _names_office(self, records: pl.DataFrame, office_id: pl.Series) -> pl.Series:
        """Whether the record should name its office. If not, a route would have given it."""
        if "end_office" in self._layout.fields or not office_id.has_nulls():
            return pl.repeat(True, records.height, eager=True)
        return is_filled(records["end_office"])

    def _only_office(self, key: int) -> int | None:
        return self._network.only_office_for(**self.route_names(key))

    def route_names(self, key: int) -> dict[str, str]:
        """Undoes `trunk_and_cic`."""
        trunk, cic = divmod(key, _CIC_SPAN)
        return {"trunk_group": self.trunk_groups[trunk], "cic": f"{cic - 1:04d}" if cic else ""}

    def _local(self, starts: pl.DataFrame, office_id: pl.Series) -> pl.Series:
        if not self._profile.time_zone and not starts["is_utc"].any():
            return starts["start"]
        zones = self._zones(office_id)
        if self._zone_without_office:
            zones = zones.fill_null(self._zone_without_office)
        return in_local_time(starts, zones=zones, written_in=self._profile.time_zone)

    def _milliseconds(self, texts: pl.Series) -> pl.Series:
        quick = texts.cast(pl.Float64, strict=False).fill_nan(None) * self._unit
        # A double holds any plausible length to far better than a millionth of a millisecond.
        lengths = (patched(quick, texts, self._lengths) + 0.500001).floor()
        if self._layout.delimiter != ";":
            return lengths
        ambiguous = tidied(texts).str.contains(cells.ONE_MARK)
        if ambiguous.any() and self._points_mark_decimals():
            ambiguous &= texts.str.contains(",", literal=True)
        return lengths.set(ambiguous.fill_null(False), None)

    def _spelled_length(self, cell: str) -> float | None:
        unit = 1000 if ":" in cell else self._unit
        return float((cells.seconds(cell) * unit).to_integral_value(ROUND_HALF_UP))


def trunk_and_cic(calls: pl.DataFrame) -> pl.Series:
    """The two as one number, which is far quicker to look up than a pair."""
    return calls["trunk"].cast(pl.Int64) * _CIC_SPAN + (calls["cic"] + 1).fill_null(0)


def first_fault(faults: dict[Reason, pl.Series]) -> pl.Expr:
    found = [
        pl.when(faults[reason]).then(pl.lit(reason.value, REASON))
        for reason in Reason
        if reason in faults and faults[reason].any()
    ]
    return pl.coalesce(*found, pl.lit(None, REASON)).alias("reason")


def _chosen_lengths(records: pl.DataFrame, directions: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The text of each length, and whether it is one that the layout has for that direction."""
    texts, is_own = records["seconds"], pl.repeat(False, records.height, eager=True)
    for direction, column in OWN_LENGTHS.items():
        if column in records:
            applies = directions.eq_missing(direction.value)
            texts, is_own = records[column].zip_with(applies, texts), is_own | applies
    return texts, is_own


def _read_ids(texts: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The ids, and which a spreadsheet has destroyed. It also drops a number's leading zeros."""
    number = texts.cast(pl.Int64, strict=False)
    if number.null_count() == texts.null_count():
        is_padded = cast("str", texts.min() or "1") < "1"
        return number.cast(pl.String) if is_padded else texts, number.is_null() & False
    ids = tidied(texts).str.replace(r"^0*([0-9]+)(?:\.0)?$", "$1")
    return ids, ids.str.contains(cells.ROUNDED_BY_SPREADSHEET)
