"""Finds the end offices whose zone a tariff with zones does not know."""

from dataclasses import dataclass
from datetime import date

from tariffs.rating.inputs import PeriodUsage, TariffPlan
from tariffs.schema.tariff import Tariff


@dataclass(frozen=True, kw_only=True)
class UnnamedZone:
    end_office: str
    # Blank where the office has none.
    zone: str
    tariff: str
    named: tuple[str, ...]

    def __str__(self) -> str:
        has = f"is in the zone '{self.zone}'" if self.zone else "has no rate zone"
        return (
            f"{self.end_office} {has}, and {self.tariff} names only {', '.join(self.named)}. "
            "Its calls take the rates that have no zone, where there are any"
        )


def unnamed_zones(usage: PeriodUsage, plan: TariffPlan) -> list[UnnamedZone]:
    """Only offices with calls count, and only on days when the tariff has a rate for a zone."""
    routes = {route.id: route for route in usage.routes}
    found = []
    for route_id, day in sorted({(total.route_id, total.day) for total in usage.totals}):
        route, coverage = routes[route_id], plan.on(day)
        zone = coverage.zone_of(route, day)
        found += [
            UnnamedZone(
                end_office=route.end_office,
                zone=zone,
                tariff=tariff.label,
                named=tuple(sorted(tariff.usage.zones)),
            )
            for tariff in coverage.tariffs
            if zone not in tariff.usage.zones and _has_zones_on(tariff, day)
        ]
    return list(dict.fromkeys(found))


def _has_zones_on(tariff: Tariff, day: date) -> bool:
    return any(
        when and when.zone and (entry := history.on(day)) and not entry.is_end
        for histories in (*tariff.usage.rates.values(), *tariff.usage.voip_rates.values())
        for when, history in histories.by_condition.items()
    )
