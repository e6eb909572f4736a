"""The shape of `federal.yaml`."""

from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import Field

from tariffs.parsing import parse_yaml
from tariffs.schema.base import Amount, Dated, History, Name, Section, Text
from tariffs.schema.conditions import CallKind
from tariffs.schema.elements import ElementClass
from tariffs.terms import TOLL_FREE_SERVICES, Direction, Routing, Service, Term

_TRANSIT = frozenset({Service.TRANSIT, Service.TOLL_FREE_TRANSIT})


class Area(Term):
    """How the incumbent telephone company of an area is regulated."""

    PRICE_CAP = "price_cap"
    RATE_OF_RETURN = "rate_of_return"


class CarrierType(Term):
    COMPETITIVE = "competitive"
    INCUMBENT = "incumbent"


def uses_own_end_office(call: CallKind) -> bool:
    """Tells whether the issuer or an affiliate serves the call's local party."""
    return not call.third_party and call.service not in _TRANSIT


def is_terminating_access(call: CallKind) -> bool:
    return call.direction is Direction.TERMINATING and call.service not in _TRANSIT


class Limit(Dated):
    rate: Amount


class Ceiling(Section):
    label: Text
    # None is both kinds.
    area: Area | None = None
    direction: Direction
    toll_free_only: bool = False
    routings: frozenset[Routing] = frozenset(Routing)
    own_end_office_only: bool = False
    unit: Literal["minute", "call"] = "minute"
    element_class: ElementClass = Field(alias="class")
    limits: History[Limit]

    @property
    def elements(self) -> frozenset[str]:
        """Gives the standard elements of its class."""
        return federal_limits().classes[self.element_class]

    def covers(self, direction: Direction, service: Service, routing: Routing) -> bool:
        return self.covers_call(CallKind(direction=direction, service=service, routing=routing))

    def covers_call(self, call: CallKind) -> bool:
        return (
            call.direction is self.direction
            and call.routing in self.routings
            and (call.service in TOLL_FREE_SERVICES or not self.toll_free_only)
            and (uses_own_end_office(call) or not self.own_end_office_only)
        )


class StimulationRatio(Dated):
    ratio: Amount


class RateOfReturnStimulation(StimulationRatio):
    """Both the ratio and the minutes are averaged over the months."""

    minutes_a_month: int
    months: int


class RevenueSharingStimulation(StimulationRatio):
    growth_percent: int


class TimeToSue(Section):
    months: int
    cite: Text


class FederalLimits(Section):
    classes: dict[ElementClass, frozenset[Name]]
    ceilings: tuple[Ceiling, ...]
    parity: Dated
    one_query_a_call: Dated
    stimulation: History[StimulationRatio]
    rate_of_return_stimulation: History[RateOfReturnStimulation]
    revenue_sharing_stimulation: History[RevenueSharingStimulation]
    stimulation_lasts_months: int
    stimulation_bars_transport: Dated
    time_to_sue: TimeToSue

    def ceilings_in(self, area: Area) -> list[Ceiling]:
        return [ceiling for ceiling in self.ceilings if ceiling.area in (None, area)]

    def class_of(self, element: str, given: ElementClass | None) -> ElementClass | None:
        """`given` is the class in the tariff, which comes first."""
        return given or next((c for c, names in self.classes.items() if element in names), None)


@cache
def federal_limits() -> FederalLimits:
    path = Path(__file__).with_name("federal.yaml")
    return parse_yaml(FederalLimits, path.read_text("utf-8"), file=path.name)
