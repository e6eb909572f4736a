"""An account's tariffs and routes, in the form that the rating core takes."""

from datetime import date
from decimal import Decimal
from typing import Any, NotRequired, TypedDict

from pydantic import TypeAdapter

from billing.accounts.models import Account, ContractRate, Route, ZoneChange
from billing.accounts.tariff_spans import tariff_spans
from tariffs.models import TariffVersion
from tariffs.periods import Period
from tariffs.rating import inputs
from tariffs.rating.mileage import airline_miles
from tariffs.schema.tariff import Tariff
from tariffs.terms import Direction, Jurisdiction, Routing, TariffKind

_CONTRACT_RATES = TypeAdapter(tuple[inputs.ContractRate, ...])
_ZONE_CHANGES = TypeAdapter(tuple[inputs.ZoneChange, ...])


class CoverageReference(TypedDict):
    """A coverage by version ids, kept with each rating so that it can be worked out again."""

    starts_on: str
    tariff_version: int | None
    interstate_version: int | None
    # By value, since staff can correct a contract.
    contract_rates: list[dict[str, Any]]
    # Its first day, and the day after its last.
    voip_exclusion: NotRequired[list[str]]
    zone_changes: NotRequired[list[dict[str, Any]]]
    # Left out for the intrastate terms.
    terms_from: NotRequired[str]


def plan_references(account: Account) -> list[CoverageReference]:
    spans = tariff_spans(account, account.tariff_moves.all())
    tariff_ids = {id_ for span in spans for id_ in (span.tariff_id, span.interstate_id)}
    versions = TariffVersion.objects.filter(tariff__in=tariff_ids)
    current = dict(versions.order_by("number").values_list("tariff_id", "pk"))
    contract_rates = tuple(map(_rating_contract, account.contract_rates.all()))
    references: list[CoverageReference] = [
        {
            "starts_on": span.starts_on.isoformat(),
            "tariff_version": current[span.tariff_id] if span.tariff_id else None,
            "interstate_version": current[span.interstate_id] if span.interstate_id else None,
            "contract_rates": _CONTRACT_RATES.dump_python(contract_rates, mode="json"),
        }
        for span in spans
    ]
    for reference, span in zip(references, spans, strict=True):
        if span.terms_from is TariffKind.INTERSTATE:
            reference["terms_from"] = span.terms_from.value
    if excluded := account.voip_exclusion:
        for reference in references:
            reference["voip_exclusion"] = [excluded.start.isoformat(), excluded.end.isoformat()]
    if changes := _zone_changes(account):
        for reference in references:
            reference["zone_changes"] = _ZONE_CHANGES.dump_python(changes, mode="json")
    return references


def plan_from(references: list[CoverageReference]) -> inputs.TariffPlan:
    return inputs.TariffPlan(
        tuple(
            inputs.Coverage(
                starts_on=date.fromisoformat(reference["starts_on"]),
                tariff=_document(id_) if (id_ := reference["tariff_version"]) else None,
                interstate=_document(id_) if (id_ := reference["interstate_version"]) else None,
                contract_rates=_CONTRACT_RATES.validate_python(reference["contract_rates"]),
                voip_exclusion=_period(reference.get("voip_exclusion")),
                zone_changes=_ZONE_CHANGES.validate_python(reference.get("zone_changes", ())),
                terms_from=TariffKind(reference.get("terms_from", TariffKind.INTRASTATE)),
            )
            for reference in references
        )
    )


def essentials_of(reference: CoverageReference) -> dict[str, object]:
    """Without what is blank or at its default, so that a new field changes no fingerprint."""
    contracts = _CONTRACT_RATES.validate_python(reference["contract_rates"])
    dumped = _CONTRACT_RATES.dump_python(contracts, mode="json", exclude_defaults=True)
    return {key: value for key, value in {**reference, "contract_rates": dumped}.items() if value}


def tariff_plan(account: Account) -> inputs.TariffPlan:
    return plan_from(plan_references(account))


def tariff_on(account: Account, day: date) -> Tariff:
    """Gives the tariff whose terms the account takes on the day."""
    return tariff_plan(account).on(day).terms


def rating_routes(account: Account) -> tuple[inputs.Route, ...]:
    return tuple(map(_rating_route, account.routes.select_related("end_office", "far_office")))


def _zone_changes(account: Account) -> tuple[inputs.ZoneChange, ...]:
    changes = ZoneChange.objects.filter(office__routes__account=account).select_related("office")
    return tuple(
        inputs.ZoneChange(
            end_office=each.office.clli, starts_on=each.starts_on, zone=each.rate_zone
        )
        for each in changes.distinct()
    )


def _period(days: list[str] | None) -> Period | None:
    return Period(*map(date.fromisoformat, days)) if days else None


def _document(version_id: int) -> Tariff:
    return TariffVersion.objects.get(pk=version_id).document


def _rating_contract(contract: ContractRate) -> inputs.ContractRate:
    return inputs.ContractRate(
        reference=contract.reference,
        jurisdiction=Jurisdiction(contract.jurisdiction),
        element=contract.element,
        direction=Direction(contract.direction) if contract.direction else None,
        rate=contract.rate,
        per_mile=contract.per_mile,
        starts_on=contract.starts_on,
        ends_on=contract.ends_on,
    )


def _rating_route(route: Route) -> inputs.Route:
    near, far = route.end_office, route.far_office
    return inputs.Route(
        id=route.pk,
        end_office=near.clli,
        lata=near.lata,
        routing=Routing(route.routing),
        trunk_group=route.trunk_group,
        cic=route.cic,
        far_office=far.clli if far else "",
        miles=airline_miles((near.v, near.h), (far.v, far.h)) if far else None,
        billing_percent=Decimal(100) if route.billing_percent is None else route.billing_percent,
        terminations=route.terminations,
        ordered_elements=tuple(route.ordered_elements.split()),
        third_party=route.third_party,
        zone=near.rate_zone,
        state=route.state,
    )
