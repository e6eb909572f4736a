"""The `when` of a usage rate: which calls it is for, and how it ranks against another."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from tariffs.schema.base import Section
from tariffs.terms import STATES, TOLL_FREE_SERVICES, Direction, Routing, Service


def zone_name(typed: str) -> str:
    """A zone is compared in small letters with single spaces, however it was typed."""
    name = " ".join(typed.lower().split())
    # An export writes zone 2 as 2.0 where the column also has blanks.
    return re.sub(r"^([0-9]+)\.0+$", r"\1", name)


def is_toll_free(direction: Direction, service: Service) -> bool:
    return direction is Direction.ORIGINATING and service in TOLL_FREE_SERVICES


@dataclass(frozen=True, kw_only=True)
class CallKind:
    """All that a condition can ask about a call."""

    direction: Direction
    service: Service
    routing: Routing
    third_party: bool = False
    zone: str = ""
    state: str = ""


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _in_order(values: tuple[Any, ...]) -> tuple[Any, ...]:
    if not values:
        raise ValueError("the list is empty, so it matches no call")
    return tuple(sorted(set(values)))


def _zone(typed: str) -> str:
    if not zone_name(typed):
        raise ValueError("name the zone")
    return zone_name(typed)


def _state(typed: str) -> str:
    if typed.upper() not in STATES:
        raise ValueError(f"'{typed}' is not the two-letter code of a state or territory")
    return typed.upper()


_Services = Annotated[tuple[Service, ...], BeforeValidator(_as_list), AfterValidator(_in_order)]
_Routings = Annotated[tuple[Routing, ...], BeforeValidator(_as_list), AfterValidator(_in_order)]


class When(Section):
    """Every condition that is given must match. The fields are in order of rank, highest first."""

    toll_free: bool | None = None
    service: _Services | None = None
    third_party: bool | None = None
    routing: _Routings | None = None
    zone: Annotated[str, Field(max_length=60), AfterValidator(_zone)] | None = None
    state: Annotated[str, AfterValidator(_state)] | None = None

    @model_validator(mode="after")
    def _has_a_condition(self) -> Self:
        if not any(self.rank):
            raise ValueError("give a condition, or leave 'when' out")
        return self

    def __str__(self) -> str:
        """Gives the conditions in words, such as "toll-free calls, zone north"."""
        third_party = "third-party end office" if self.third_party else "no third-party end office"
        words = (
            "toll-free calls" if self.toll_free else "calls that are not toll-free",
            "service " + " or ".join(each.label for each in self.service or ()),
            third_party,
            " or ".join(each.label.lower() for each in self.routing or ()) + " routing",
            f"zone {self.zone}",
            f"state {self.state}",
        )
        return ", ".join(part for part, given in zip(words, self.rank, strict=True) if given)

    @property
    def rank(self) -> tuple[bool, ...]:
        """The greater rank wins: `toll_free` alone beats `third_party` and `zone` together."""
        return tuple(getattr(self, name) is not None for name in CONDITIONS)

    def matches(self, call: CallKind) -> bool:
        return (
            self.zone in (None, call.zone)
            and self.state in (None, call.state)
            and self.third_party in (None, call.third_party)
            and (self.routing is None or call.routing in self.routing)
            and (self.service is None or call.service in self.service)
            and self.toll_free in (None, is_toll_free(call.direction, call.service))
        )

    def overlaps(self, other: "When") -> bool:
        """Tells whether one call could match both of two conditions that have the same rank."""
        same_place = (self.zone, self.state) == (other.zone, other.state)
        return same_place and any(map(other.matches, calls_matching(self)))


CONDITIONS = tuple(When.model_fields)


def calls_matching(when: When | None) -> list[CallKind]:
    """Lists each kind of call that matches. A zone or state that is not named stays blank."""
    zone, state = (when.zone or "", when.state or "") if when else ("", "")
    calls = (
        CallKind(
            direction=direction,
            service=service,
            routing=routing,
            third_party=third_party,
            zone=zone,
            state=state,
        )
        for direction, service, routing, third_party in product(
            Direction, Service, Routing, (False, True)
        )
    )
    return [call for call in calls if when is None or when.matches(call)]


def facts_asked_by(conditions: Iterable[When], call: CallKind) -> str:
    """Describes a call in the terms that the conditions use, to say why none of them matched."""
    facts: dict[str, Any] = {
        "toll_free": is_toll_free(call.direction, call.service),
        "service": (call.service,),
        "third_party": call.third_party,
        "routing": (call.routing,),
        "zone": call.zone or "not set",
        "state": call.state or "not set",
    }
    asked = {name for when in conditions for name in facts if getattr(when, name) is not None}
    return str(When.model_construct(None, **{name: facts[name] for name in asked}))
