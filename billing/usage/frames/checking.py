"""Gives each call its route, service and place, or the reason why it cannot be billed."""

from collections.abc import Collection
from datetime import date

import polars as pl

from billing.usage.area_codes import TOLL_FREE_CODES
from billing.usage.frames.lookups import Lookup
from billing.usage.frames.parsing import REASON, Parser, first_fault, trunk_and_cic
from billing.usage.frames.placing import Placer
from billing.usage.frames.schemas import SERVICE
from billing.usage.frames.starts import DAY_MS
from billing.usage.reasons import LONGEST_CALL_DAYS, Reason
from billing.usage.routing import Network
from tariffs.terms import Service

_ROUTED = pl.Struct({"route_id": pl.Int32, "account_id": pl.Int32, "fault": REASON})
_DIALLED = dict.fromkeys(TOLL_FREE_CODES, "toll_free") | {c: c for c in ("500", "700", "900")}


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
        self._placer = Placer(network)
        self._dialled = pl.Series(
            [_DIALLED.get(str(code), "fgd") for code in range(1000)], dtype=SERVICE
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
            .pipe(self._placer.place)
        )

    def _is_stranger(self, calls: pl.DataFrame, names_no_office: pl.Series) -> pl.Series:
        """Where no route has a call's trunk group or CIC, that is why its office is not found."""
        if not names_no_office.any():
            return names_no_office
        return names_no_office & ~self._has_route(trunk_and_cic(calls))

    def _route_keys(self, calls: pl.DataFrame, day: pl.Series) -> pl.Series:
        key = trunk_and_cic(calls) * self._office_span + calls["office_id"]
        if self._network.shared_states:
            local_state = calls.select(self._placer.local_state()).to_series()
            key = key * len(self._placer.local_states) + local_state
        return key * (len(self._eras) + 1) + self._parser.trunks.eras(day)

    def _route(self, key: int) -> dict[str, object]:
        key, era = divmod(key, len(self._eras) + 1)
        key, state = divmod(key, len(self._placer.local_states))
        key, office_id = divmod(key, self._office_span)
        names = self._parser.route_names(key)
        found = self._network.route_for(
            office_id=office_id,
            day=self._eras[era - 1],
            local_state=self._placer.local_states[state],
            trunk_group=names["trunk_group"],
            cic=names["cic"],
        )
        if isinstance(found, Reason):
            return {"fault": found.value}
        return {"route_id": found.pk, "account_id": found.account_id}
