"""Rate elements: which calls each is charged on, and what share of it each routing pays.

A tariff starts from `STANDARD_ELEMENTS` and may change one or add its own under `usage.elements`.
"""

from typing import Any, Literal

from pydantic import Field

from tariffs.schema.base import Section, Text
from tariffs.schema.conditions import CallKind
from tariffs.terms import Direction, Routing, Service, Term

Unit = Literal["minute", "call"]
Share = Literal["full", "billing_percent", "half_if_shared"]


class ElementClass(Term):
    """What an element pays for, which says what federal limits it is under (47 CFR 51.903)."""

    END_OFFICE = "end_office"
    TANDEM_TRANSPORT = "tandem_transport"
    QUERY = "query"
    OTHER = "other"


class Element(Section):
    label: Text
    unit: Unit = "minute"
    services: frozenset[Service]
    directions: frozenset[Direction] = frozenset(Direction)
    # A routing that is left out pays nothing.
    routings: dict[Routing, Share]
    per_termination: bool = False
    free_at_zero_miles: bool = False
    only_where_ordered: bool = False
    # An end office element is not charged on a tandem route to a third party's end office.
    at_end_office: bool = False
    # These services pay the terminating rate when originating, less the `ccl_toll_free` share.
    terminating_rate_for: frozenset[Service] = frozenset()
    # Only the federal checks read it, and they know the class of each standard element.
    element_class: ElementClass | None = Field(None, alias="class")
    cite: str = ""

    def share_on(self, call: CallKind) -> Share | None:
        """Gives None where the call's route does not use the element."""
        if self.at_end_office and call.third_party and call.routing is Routing.TANDEM:
            return None
        return self.routings.get(call.routing)

    def serves(self, call: CallKind) -> bool:
        return call.service in self.services and call.direction in self.directions


_TOLL_FREE = ["toll_free", "toll_free_complex"]
_TRANSIT = ["transit", "toll_free_transit"]
_SWITCHED = ["fgd", "fgb", *_TOLL_FREE, "500", "700", "900"]
_SWITCHED += ["operator_transfer", "directory_assistance"]

_OWN_TANDEM = {"tandem": "full"}
_ANY_TANDEM = {**_OWN_TANDEM, "meet_point": "full"}
_OWN_END_OFFICE = {**_ANY_TANDEM, "direct": "full"}
_EVERY_ROUTING = {**_OWN_END_OFFICE, "intermediate": "full"}
_MILES_SUPPLIED = {
    **_OWN_TANDEM,
    "meet_point": "billing_percent",
    "intermediate": "billing_percent",
}


def _per_minute(
    label: str, services: list[str], routings: dict[str, str], **more: object
) -> dict[str, Any]:
    return {"label": label, "services": services, "routings": routings, **more}


def _per_call(label: str, services: list[str], **more: object) -> dict[str, Any]:
    return _per_minute(label, services, _OWN_END_OFFICE, unit="call", **more)


STANDARD_ELEMENTS: dict[str, dict[str, Any]] = {
    "carrier_common_line": _per_minute(
        "Carrier common line", _SWITCHED, _OWN_END_OFFICE, at_end_office=True
    ),
    "local_switching": _per_minute(
        "Local switching", _SWITCHED, _OWN_END_OFFICE, at_end_office=True
    ),
    "shared_trunk_port": _per_minute(
        "Shared trunk port", _SWITCHED, _ANY_TANDEM, at_end_office=True
    ),
    "transport_termination": _per_minute(
        "Transport termination", _SWITCHED, _ANY_TANDEM, per_termination=True
    ),
    "transport_facility": _per_minute("Transport facility", _SWITCHED, _MILES_SUPPLIED),
    "tandem_switching": _per_minute("Tandem switching", _SWITCHED, _OWN_TANDEM),
    "joint_tandem_transport": _per_minute(
        "Joint tandem switched transport", _TOLL_FREE, _OWN_TANDEM, directions=["O"]
    ),
    "common_mux": _per_minute("Common multiplexing", _SWITCHED, _OWN_TANDEM),
    "interconnection": _per_minute("Interconnection", _SWITCHED, _OWN_END_OFFICE),
    "transit": _per_minute("Transit", _TRANSIT, _EVERY_ROUTING),
    "transit_switching": _per_minute("Transit switching", _TRANSIT, _EVERY_ROUTING),
    "transit_termination": _per_minute(
        "Transit termination", _TRANSIT, _EVERY_ROUTING, per_termination=True
    ),
    "transit_facility": _per_minute("Transit facility", _TRANSIT, _MILES_SUPPLIED),
    "cellular_1": _per_minute("Cellular type 1", ["cellular_1"], _EVERY_ROUTING),
    "cellular_2a": _per_minute("Cellular type 2A", ["cellular_2a"], _EVERY_ROUTING),
    "cellular_2b": _per_minute("Cellular type 2B", ["cellular_2b"], _EVERY_ROUTING),
    "toll_free_query": _per_call("Toll-free query", _TOLL_FREE, directions=["O"]),
    "toll_free_delivery": _per_call("Toll-free delivery", _TOLL_FREE, directions=["O"]),
    "call_handling": _per_call("Toll-free call handling", ["toll_free_complex"], directions=["O"]),
    "access_500": _per_call("500 access", ["500"], directions=["O"]),
    "operator_transfer": _per_call("Operator transfer", ["operator_transfer"]),
    "directory_assistance": _per_call("Directory assistance", ["directory_assistance"]),
    "lidb_transport": _per_call("LIDB query transport", ["lidb"]),
    "lidb_validation": _per_call("LIDB validation query", ["lidb"]),
    "carrier_id_parameter": _per_call(
        "Carrier identification parameter", _SWITCHED, directions=["O"], only_where_ordered=True
    ),
}
