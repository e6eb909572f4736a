"""Finds the end office and the route, and so the account, that a call belongs to."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date, timedelta
from enum import Enum

from billing.accounts.models import Office, Route
from billing.usage.models import LocalTrunk, OfficeNumber
from billing.usage.reasons import Reason

NO_CIC = "0000"


class TrunkKind(Enum):
    UNKNOWN = 0
    ROUTE = 1
    LOCAL = 2


class Network:
    """The offices and routes as they stand now. Once made, it needs no database."""

    def __init__(self) -> None:
        self.offices = {office.pk: office for office in Office.objects.all()}
        self.office_ids = {office.clli: pk for pk, office in self.offices.items()}
        self.office_numbers = dict(OfficeNumber.objects.values_list("number", "end_office_id"))
        self.routes = list(Route.objects.select_related("account"))
        self._by_office: dict[int, list[Route]] = defaultdict(list)
        self._by_trunk: dict[str, list[Route]] = defaultdict(list)
        for route in self.routes:
            self._by_office[route.end_office_id].append(route)
            if route.trunk_group:
                self._by_trunk[route.trunk_group].append(route)
        # The states among which a call's local party may have to choose its route.
        served = ({route.state for route in routes} for routes in self._by_office.values())
        self.shared_states = sorted(
            {state for states in served if len(states) > 1 for state in states}
        )
        self.cics = {route.cic for route in self.routes} - {"", NO_CIC}
        self._local_at: dict[str, set[int | None]] = defaultdict(set)
        for name, office_id in LocalTrunk.objects.values_list("name", "end_office_id"):
            self._local_at[name].add(office_id)

    def trunk_names(self) -> set[str]:
        return {*self._by_trunk, *self._local_at}

    def trunk_on_file(self, name: str) -> str | None:
        """EMI pads a number with zeros, and a spreadsheet drops them, so 0101 finds 101."""
        names = self.trunk_names()
        if name in names:
            return name
        numbers = filter(str.isdigit, names if name.isdigit() else ())
        alike = [known for known in numbers if known.lstrip("0") == name.lstrip("0")]
        return alike[0] if len(alike) == 1 else None

    def trunk_kind(self, name: str, *, office_id: int | None, day: date) -> TrunkKind:
        """With no office, a route or a mark at any office counts. A route outranks a mark."""
        routes = self._by_trunk.get(name, ())
        if any(r.serves_on(day) and office_id in (None, r.end_office_id) for r in routes):
            return TrunkKind.ROUTE
        marks = self._local_at.get(name, set())
        is_local = bool(marks) and (office_id is None or not marks.isdisjoint((None, office_id)))
        return TrunkKind.LOCAL if is_local else TrunkKind.UNKNOWN

    def has_route_naming(self, *, trunk_group: str, cic: str) -> bool:
        return trunk_group in self._by_trunk or cic in self.cics

    def days_of_change(self) -> list[date]:
        """From one of these to the next, `route_for` gives the same answers on every day."""
        firsts = {day for r in self.routes for day in (r.starts_on, r.account.opened_on) if day}
        lasts = {day for r in self.routes for day in (r.ends_on, r.account.closed_on) if day}
        after_lasts = {day + timedelta(days=1) for day in lasts - {date.max}}
        return sorted({date.min} | firsts | after_lasts)

    def only_office_for(self, *, trunk_group: str, cic: str) -> int | None:
        """Where the trunk group, or else the CIC, has routes at just one end office."""
        routes = [
            route for route in self.routes if trunk_group and route.trunk_group == trunk_group
        ]
        routes = routes or [route for route in self.routes if cic and route.cic == cic]
        offices = {route.end_office_id for route in routes}
        return offices.pop() if len(offices) == 1 else None

    def route_for(
        self,
        *,
        office_id: int,
        trunk_group: str,
        cic: str,
        day: date,
        local_state: str = "",
        without: Collection[Route] = (),
    ) -> Route | Reason:
        """Carriers may share a trunk group, so a route that names another CIC never fits."""
        cic = "" if cic == NO_CIC else cic
        routes = [
            route
            for route in self._by_office.get(office_id, ())
            if route.serves_on(day)
            and route not in without
            and (not cic or route.cic in (cic, "", NO_CIC))
        ]
        on_trunk = [route for route in routes if trunk_group and route.trunk_group == trunk_group]
        of_cic = [route for route in on_trunk or routes if cic and route.cic == cic]
        if len({route.cic for route in on_trunk}) == 1:
            matches = on_trunk
        elif on_trunk:
            matches = of_cic or [route for route in on_trunk if not route.cic]
        else:
            matches = [route for route in of_cic if not route.trunk_group] or of_cic
        if len(matches) > 1:
            matches = _for_state(matches, local_state, self.offices[office_id].state)
        open_matches = [route for route in matches if route.account.is_open_on(day)]
        if len(open_matches) == 1:
            return open_matches[0]
        if open_matches:
            return Reason.AMBIGUOUS_ROUTE
        return Reason.ACCOUNT_NOT_OPEN if matches else Reason.UNKNOWN_CIC


def _for_state(routes: list[Route], local_state: str, office_state: str) -> list[Route]:
    """Of routes that differ only by state, keeps the local party's, or else the office's."""

    def is_kept(route: Route) -> bool:
        states = {route.state} | {r.state for r in routes if r.differs_only_by_state(route)}
        wanted = local_state if local_state in states else office_state
        return route.state == wanted or wanted not in states

    return list(filter(is_kept, routes))
