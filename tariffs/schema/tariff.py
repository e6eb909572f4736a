"""A whole tariff file."""

from datetime import date, timedelta
from functools import cache
from itertools import pairwise
from typing import Annotated, Any, Literal, Self
from zoneinfo import available_timezones

from pydantic import AfterValidator, Field, model_validator

from tariffs.schema.base import Code, Dated, Day, EntryT, History, Section, Text
from tariffs.schema.facilities import Facilities
from tariffs.schema.jurisdiction import PiuRule
from tariffs.schema.payment import PaymentTerms
from tariffs.schema.provisions import BackBilling, ContractRates
from tariffs.schema.reporting import ReportingRule
from tariffs.schema.usage import Rounding, Usage

_time_zones = cache(available_timezones)


def known_time_zone(name: str) -> str:
    if name not in _time_zones():
        raise ValueError(f"'{name}' is not a time zone; write it like America/Chicago")
    return name


class InForce(Section):
    starts_on: Day = Field(alias="from")
    through: Day | None = None

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.through and self.through < self.starts_on:
            raise ValueError("'through' is before 'from'")
        return self

    def __contains__(self, day: date) -> bool:
        return self.starts_on <= day and (self.through is None or day <= self.through)

    @property
    def change_days(self) -> set[date]:
        ends = {self.through + timedelta(days=1)} if self.through else set()
        return {self.starts_on, *ends}


class Filer(Dated):
    name: Text


class DefaultIssuer(Section):
    """Issues the bills of an account that names no issuer."""

    code: Code
    name: Annotated[str, Field(min_length=1, max_length=200)]
    time_zone: Annotated[str, AfterValidator(known_time_zone)]


class Tariff(Section):
    format: Literal["1"]
    code: Code
    title: Annotated[str, Field(min_length=1, max_length=200)]
    jurisdiction: Literal["intrastate", "interstate"]
    state: Annotated[str, Field(pattern="^[A-Z]{2}$")] | None = None
    illustrative: bool = False
    in_force: InForce
    filed_by: History[Filer] | None = None
    issuer: DefaultIssuer | None = None
    notes: tuple[Text, ...] = ()

    usage: Usage
    piu: History[PiuRule] | None = None
    reporting: History[ReportingRule] | None = None
    payment: History[PaymentTerms] | None = None
    facilities: Facilities | None = None
    back_billing: History[BackBilling] | None = None
    contract_rates: History[ContractRates] | None = None

    @model_validator(mode="after")
    def _intrastate_tariff_has_its_rules(self) -> Self:
        missing = [*([] if self.state else ["state"]), *self.missing_terms]
        if self.jurisdiction == "intrastate" and missing:
            raise ValueError(f"an intrastate tariff also needs: {', '.join(missing)}")
        return self

    @model_validator(mode="after")
    def _contracts_name_filed_elements(self) -> Self:
        for rule in self.contract_rates.entries if self.contract_rates else ():
            for name in sorted(rule.elements or ()):
                if name not in self.usage.rates and name not in self.usage.voip_rates:
                    raise ValueError(f"contract_rates names '{name}', which has no usage rate")
        return self

    @property
    def label(self) -> str:
        return f"{self.title} (illustrative)" if self.illustrative else self.title

    @property
    def term_sections(self) -> dict[str, History[Any] | None]:
        """The four sections that a tariff needs to govern a bill, by their keys in the file."""
        return {
            "usage.rounding": self.usage.rounding,
            "piu": self.piu,
            "reporting": self.reporting,
            "payment": self.payment,
        }

    @property
    def missing_terms(self) -> list[str]:
        return [name for name, section in self.term_sections.items() if section is None]

    def citation(self, cite: str) -> str:
        return f"{self.label}, {cite}"

    @property
    def usage_change_days(self) -> set[date]:
        rules = pairwise(self.piu.entries if self.piu else ())
        piu_days = {
            new.starts_on for old, new in rules if old.unidentified_terms != new.unidentified_terms
        }
        return self.in_force.change_days | self.usage.change_days | piu_days

    def rounding_on(self, day: date) -> Rounding:
        return self._required(self.usage.rounding).nearest(day)

    def piu_rule_on(self, day: date) -> PiuRule:
        return self._required(self.piu).nearest(day)

    def reporting_on(self, day: date) -> ReportingRule:
        return self._required(self.reporting).nearest(day)

    def payment_terms_on(self, day: date) -> PaymentTerms:
        return self._required(self.payment).nearest(day)

    def back_billing_on(self, day: date) -> BackBilling | None:
        return self.back_billing.on(day) if self.back_billing else None

    def contract_rule(self, element: str, day: date) -> ContractRates | None:
        """The provision that lets a contract price the element on the day, if there is one."""
        rule = self.contract_rates.on(day) if self.contract_rates else None
        return rule if rule and rule.covers(element) else None

    def _required(self, section: History[EntryT] | None) -> History[EntryT]:
        if section is None:
            raise LookupError(
                f"{self.code} supplies rates, not terms: it lacks {self.missing_terms}"
            )
        return section
