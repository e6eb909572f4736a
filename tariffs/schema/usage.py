"""Usage rates, and the rules that turn seconds into charged minutes."""

from datetime import date
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from tariffs.schema.base import Dated, History, Name, Section
from tariffs.schema.elements import STANDARD_ELEMENTS, Element
from tariffs.schema.rate_histories import RateHistories
from tariffs.terms import Direction, Service

RateList = dict[Name, RateHistories]


class Rounding(Dated):
    rule: Literal["up", "nearest"]


class VoipRule(Dated):
    priced_from: Literal["voip_rates", "interstate_tariff"]
    pvu: Literal["by_direction", "combined_or_default", "combined"]
    directions: frozenset[Direction] = frozenset(Direction)
    lower_intrastate_prevails: bool = False
    honours_call_flags: bool = False
    covers_facilities: bool = False


class Usage(Section):
    rounding: History[Rounding] | None = None
    elements: dict[Name, Element] = Field(default_factory=dict)
    rates: RateList
    voip: History[VoipRule] | None = None
    voip_rates: RateList = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _start_from_standard_elements(cls, section: Any) -> Any:
        if not isinstance(section, dict) or not isinstance(section.get("elements", {}), dict):
            return section
        elements = dict(STANDARD_ELEMENTS)
        for name, changes in section.get("elements", {}).items():
            elements[name] = _described(name, changes) if isinstance(changes, dict) else changes
        return {**section, "elements": elements}

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        for name in (*self.rates, *self.voip_rates):
            if name not in self.elements:
                raise ValueError(
                    f"'{name}' is not a standard element: check the spelling, "
                    "or describe it under 'elements'"
                )
        rules = self.voip.entries if self.voip else ()
        if not self.voip_rates and any(rule.priced_from == "voip_rates" for rule in rules):
            raise ValueError("a VoIP rule is priced from 'voip_rates', but there are none")
        return self

    @property
    def change_days(self) -> set[date]:
        histories = [*self.rates.values(), *self.voip_rates.values(), self.voip]
        return {day for history in histories if history for day in history.change_days}

    @property
    def zones(self) -> set[str]:
        """Gives the zones that any rate entry names."""
        histories = (*self.rates.values(), *self.voip_rates.values())
        return {when.zone for each in histories for when in each.by_condition if when and when.zone}

    def offers(self, service: Service) -> bool:
        return any(service in self.elements[name].services for name in self.rates)

    def voip_rule(self, day: date) -> VoipRule | None:
        return self.voip.on(day) if self.voip else None


def _described(name: str, changes: dict[str, Any]) -> dict[str, Any]:
    # A file from before this element was standard may describe its own, which must not change.
    if name == "joint_tandem_transport" and {"label", "services", "routings"} <= changes.keys():
        return changes
    return {**STANDARD_ELEMENTS.get(name, {}), **changes}
