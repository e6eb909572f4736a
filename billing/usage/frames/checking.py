"""Gives each call its route, service and place, or the reason why it cannot be billed."""

from collections.abc import Collection
from datetime import date

import polars as pl

from billing.usage.area_codes import TOLL_FREE_CODES, area_code_places
from billing.usage.frames.lookups import Lookup
from billing.usage.frames.parsing import REASON, Parser, first_fault, trunk_and_cic
from billing.usage.frames.schemas import PLACEMENT, SERVICE
from billing.usage.frames.starts import DAY_MS
from billing.usage.reasons import LONGEST_CALL_DAYS, Reason
from billing.usage.routing import Network
from tariffs.terms import TOLL_FREE_SERVICES, Placement, Service

_ROUTED = pl.Struct({"route_id": pl.Int32, "account_id": pl.Int32, "fault": REASON})
_DIALLED = dict.fromkeys(TOLL_FREE_CODES, "toll_free") | {c: c for c in ("500", "700", "900")}
_ABROAD = -1


class Checker:
    """Once made, it needs no database and can serve several threads."""

    def __init__(
        self,
        *,
        parser: Parser,
        network: Network,
        purged_days: Collection[date],
        accept_long_calls: bool = False,
    ) -> None:
        self._parser, self._network = parser, network
        self._purged_days = pl.Series(list(purged_days), dtype=pl.Date)
        self._accept_long_calls = accept_long_calls
        self._eras = pl.Series(network.days_of_change())
        self._office_span = max(network.offices, default=0) + 1
        self._routes = Lookup(self._route, _ROUTED)
        self._has_route = Lookup(
            lambda key: network.has_route_naming(**parser.route_names(key)), pl.Boolean
        )
        places = area_code_places()
        numbers = {place: number for number, place in enumerate(set(places.values()))}
        codes = [str(code) for code in range(1000)]
        self._places = pl.Series([numbers.get(places.get(c, "")) for c in codes], dtype=pl.Int16)
        self._dialled = pl.Series([_DIALLED.get(code, "fgd") for code in codes], dtype=SERVICE)
        states = {pk: numbers.get(office.state) for pk, office in network.offices.items()}
        self._states = pl.Series(
            [states.get(pk) for pk in range(self._office_span)], dtype=pl.Int16
        )

    def check(self, calls: pl.DataFrame, faults: dict[Reason, pl.Series]) -> pl.DataFrame:
        day = (calls["start"].to_physical() // DAY_MS).cast(pl.Int32).cast(pl.Date)
        routed = self._routes(self._route_keys(calls, day)).struct.unnest()
        has_no_office = calls["office_id"].is_null()
        is_stranger = self._is_stranger(calls, has_no_office & ~calls["names_office"])
        faults = faults | {
            Reason.UNKNOWN_OFFICE: has_no_office & ~is_stranger,
            Reason.BAD_DIRECTION: calls["direction"].is_null(),
        }
        if not self._accept_long_calls:
            too_long = calls["milliseconds"] > LONGEST_CALL_DAYS * DAY_MS
            faults[Reason.IMPLAUSIBLE_LENGTH] = faults[Reason.IMPLAUSIBLE_LENGTH] | too_long
        for reason in routed["fault"].drop_nulls().unique():
            faults[Reason(reason)] = routed["fault"] == reason
        faults[Reason.UNKNOWN_CIC] = is_stranger | routed["fault"].eq_missing(
            Reason.UNKNOWN_CIC.value
        )
        if len(self._purged_days):
            faults[Reason.PURGED_DAY] = day.is_in(self._purged_days.implode())
        called_code = (calls["called"] // 10**7).cast(pl.UInt32)
        dialled = pl.when(pl.col("direction") == "O").then(self._dialled.gather(called_code))
        return (
            calls.drop("trunk", "names_office")
            .with_columns(
                first_fault(faults),
                routed["route_id"],
                routed["account_id"],
                day=day,
                service=pl.coalesce("service", dialled, pl.lit(Service.FGD.value, SERVICE)),
            )
            .with_columns(placement=self._placement(calls))
        )

    def _is_stranger(self, calls: pl.DataFrame, names_no_office: pl.Series) -> pl.Series:
        """Where no route has a call's trunk group or CIC, that is why its office is not found."""
        if not names_no_office.any():
            return names_no_office
        return names_no_office & ~self._has_route(trunk_and_cic(calls))

    def _route_keys(self, calls: pl.DataFrame, day: pl.Series) -> pl.Series:
        key = trunk_and_cic(calls) * self._office_span + calls["office_id"]
        return key * (len(self._eras) + 1) + self._parser.trunks.eras(day)

    def _route(self, key: int) -> dict[str, object]:
        key, era = divmod(key, len(self._eras) + 1)
        key, office_id = divmod(key, self._office_span)
        found = self._network.route_for(
            office_id=office_id, day=self._eras[era - 1], **self._parser.route_names(key)
        )
        if isinstance(found, Reason):
            return {"fault": found.value}
        return {"route_id": found.pk, "account_id": found.account_id}

    def _placement(self, calls: pl.DataFrame) -> pl.Expr:
        one, other = self._place(calls, "calling"), self._place(calls, "called")
        state = self._states.gather(calls["office_id"])
        is_toll_free = pl.col("service").is_in([service.value for service in TOLL_FREE_SERVICES])
        return (
            pl.when(~is_toll_free & (one == state) & (other == state))
            .then(pl.lit(Placement.INTRASTATE.value, PLACEMENT))
            .when(~is_toll_free & (one != other))
            .then(pl.lit(Placement.INTERSTATE.value, PLACEMENT))
            .otherwise(pl.lit(Placement.UNKNOWN.value, PLACEMENT))
        )

    def _place(self, calls: pl.DataFrame, end: str) -> pl.Series:
        place, other = self._places.gather(calls[end] // 10**7), calls[f"{end}_other"]
        if other.null_count() == len(other):
            return place
        return place.set(other.str.contains(r"^\+[2-9][0-9]{7,14}$").fill_null(False), _ABROAD)
