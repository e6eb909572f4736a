"""The trunks and CICs whose calls are in suspense for want of a route."""

from dataclasses import dataclass
from decimal import Decimal

from billing.accounts.models import Office, Route
from billing.usage.models import LocalTrunk, SuspenseGroup
from billing.usage.reasons import Reason

NEED_A_ROUTE = (Reason.UNKNOWN_TRUNK, Reason.UNKNOWN_CIC)
# A column that has slipped would otherwise give a row for every record.
_MOST_LISTED = 500


@dataclass(frozen=True, kw_only=True)
class Unknown:
    trunk: str
    cic: str
    end_office: Office | None
    calls: int
    # None if any call's duration is not known.
    minutes: Decimal | None
    # Only a call that names both its trunks can be found to be local.
    may_be_local: bool
    is_local: bool
    # One that has been added since, or that did not serve the calls' days.
    route: Route | None


def unknowns_in_suspense() -> list[Unknown]:
    """Those with the most calls come first."""
    groups = SuspenseGroup.objects.filter(state=SuspenseGroup.State.OPEN, reason__in=NEED_A_ROUTE)
    if not groups:
        return []
    from billing.usage.frames.unknown_trunks import tally

    offices, routes = Office.objects.in_bulk(), list(Route.objects.select_related("account"))
    local = set(LocalTrunk.objects.values_list("name", "end_office_id"))
    unknowns = []
    for row in tally(groups.select_related("file"), most=_MOST_LISTED):
        trunk, cic, office_id = row["trunk"], row["cic"], row["office_id"]
        named = (
            route
            for route in reversed(routes)
            if office_id in (None, route.end_office_id)
            and (route.cic == cic if cic else trunk and route.trunk_group == trunk)
        )
        milliseconds = row["milliseconds"]
        unknowns.append(
            Unknown(
                trunk=trunk,
                cic=cic,
                end_office=offices.get(office_id),
                calls=row["calls"],
                minutes=None if milliseconds is None else round(Decimal(milliseconds) / 60_000, 1),
                may_be_local=row["is_side"],
                is_local=row["is_side"] and bool(local & {(trunk, None), (trunk, office_id)}),
                route=next(named, None),
            )
        )
    return unknowns
