"""What a tariff asks a carrier to report."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date

from tariffs.rating.factors import Traffic, scope_of
from tariffs.rating.inputs import Factor
from tariffs.schema.reporting import FactorKind, Scope
from tariffs.schema.tariff import Tariff
from tariffs.terms import Direction, FactorName, Service

USAGE_PIUS = (FactorName.PIU_ORIGINATING, FactorName.PIU_TERMINATING, FactorName.PIU_TOLL_FREE)
_PVU_BY_DIRECTION = {
    Direction.ORIGINATING: FactorName.PVU_ORIGINATING,
    Direction.TERMINATING: FactorName.PVU_TERMINATING,
}


@dataclass(frozen=True, kw_only=True)
class Question(Traffic):
    """One factor for one scope."""

    name: FactorName

    def __post_init__(self) -> None:
        # Places are kept in capitals, however they were typed.
        for place in ("lata", "end_office", "trunk_group"):
            object.__setattr__(self, place, getattr(self, place).strip().upper())

    @classmethod
    def answered_by(cls, factor: Factor) -> "Question":
        return cls(
            name=factor.name,
            end_office=factor.end_office,
            trunk_group=factor.trunk_group,
            lata=factor.lata,
            service=factor.service,
        )

    @staticmethod
    def is_key(text: str) -> bool:
        return text.partition(":")[0] in set(FactorName)

    @property
    def kind(self) -> FactorKind:
        return FactorKind.of(self.name)

    @property
    def key(self) -> str:
        """Names its field on a form, and the field of a refusal."""
        scope = scope_of(self)
        return ":".join((self.name, *scope)) if any(scope) else self.name.value

    @property
    def scope(self) -> str:
        parts = (
            self.lata and f"LATA {self.lata}",
            self.end_office and f"end office {self.end_office}",
            self.trunk_group and f"trunk group {self.trunk_group}",
            self.service and Service(self.service).label,
        )
        return ", ".join(filter(None, parts))

    @property
    def label(self) -> str:
        return f"{self.name.label}, {self.scope}" if self.scope else self.name.label

    @property
    def order(self) -> tuple[object, ...]:
        return list(FactorName).index(self.name), *scope_of(self)


def main_questions(
    tariff: Tariff,
    routes: Collection[Traffic],
    *,
    on: date,
    voip_excluded: bool,
    primary: Tariff | None = None,
) -> list[Question]:
    """The VoIP and common line questions come from `primary`, where that is another tariff."""
    rule, usage = tariff.reporting_on(on), (primary or tariff).usage
    questions = list(_usage_pius(rule.piu_by[0], routes)) or list(_usage_pius("account", routes))
    questions += [
        replace(question, service=service.value)
        for question in questions
        if question.name is FactorName.PIU_ORIGINATING
        for service in rule.separate_services
    ]
    names = [FactorName.PIU_FACILITIES] if rule.facilities_piu else []
    if (voip := usage.voip_rule(on)) and not voip_excluded:
        by_direction = [_PVU_BY_DIRECTION[direction] for direction in voip.directions]
        names += by_direction if voip.pvu == "by_direction" else [FactorName.PVU]
    if any(
        element.terminating_rate_for
        for element in (*usage.elements.values(), *tariff.usage.elements.values())
    ):
        names.append(FactorName.CCL_TOLL_FREE)
    return sorted([*questions, *(Question(name=name) for name in names)], key=lambda q: q.order)


def narrower_questions(tariff: Tariff, routes: Collection[Traffic], *, on: date) -> list[Question]:
    return [q for scope in tariff.reporting_on(on).piu_by[1:] for q in _usage_pius(scope, routes)]


def company_names(tariff: Tariff) -> set[FactorName]:
    """The PVUs that the issuer supplies under any of the tariff's VoIP rules."""
    rules = tariff.usage.voip.entries if tariff.usage.voip else ()
    names = {FactorName.PVU_COMPANY for rule in rules if rule.pvu != "by_direction"}
    return names | {FactorName.PVU_DEFAULT for rule in rules if rule.pvu != "combined"}


def _usage_pius(scope: Scope, routes: Collection[Traffic]) -> Iterator[Question]:
    if scope == "account":
        yield from (Question(name=name) for name in USAGE_PIUS)
        return
    for place in sorted({getattr(route, scope) for route in routes} - {""}):
        yield from (Question(name=name, **{scope: place}) for name in USAGE_PIUS)
