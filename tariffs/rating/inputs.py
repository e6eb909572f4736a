from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from tariffs.periods import Period
from tariffs.schema.conditions import CallKind
from tariffs.schema.tariff import Tariff
from tariffs.terms import (
    Direction,
    FactorName,
    FactorSource,
    Jurisdiction,
    Placement,
    Routing,
    Service,
    TariffKind,
)


@dataclass(frozen=True, kw_only=True)
class ContractRate:
    """One account's own rate for a usage element. It holds only while the tariff allows it."""

    reference: str
    jurisdiction: Jurisdiction
    element: str
    # None is both.
    direction: Direction | None = None
    rate: Decimal
    per_mile: bool = False
    starts_on: date
    ends_on: date | None = None

    def runs_on(self, day: date) -> bool:
        return self.starts_on <= day <= (self.ends_on or date.max)

    @property
    def change_days(self) -> set[date]:
        ends = self.ends_on and self.ends_on < date.max and self.ends_on + timedelta(days=1)
        return {self.starts_on, ends} if ends else {self.starts_on}


@dataclass(frozen=True, kw_only=True)
class ZoneChange:
    """From a date, an end office is in another rate zone. A blank zone is none."""

    end_office: str
    starts_on: date
    zone: str


@dataclass(frozen=True, kw_only=True)
class Coverage:
    """The tariffs that an account is under from a date."""

    starts_on: date
    # The intrastate tariff. An interstate-only account has none.
    tariff: Tariff | None
    interstate: Tariff | None = None
    contract_rates: tuple[ContractRate, ...] = ()
    # The days on which the account gets no VoIP rates.
    voip_exclusion: Period | None = None
    # Those of the account's end offices, oldest first.
    zone_changes: tuple[ZoneChange, ...] = ()
    terms_from: TariffKind = TariffKind.INTRASTATE

    @property
    def primary(self) -> Tariff:
        """The tariff whose VoIP, facility and back-billing rules hold: the intrastate, if any."""
        return self.tariffs[0]

    @property
    def terms(self) -> Tariff:
        """The tariff whose rounding, PIU, reporting and payment rules govern the whole bill."""
        if self.terms_from is TariffKind.INTERSTATE and self.interstate:
            return self.interstate
        return self.primary

    @property
    def tariffs(self) -> tuple[Tariff, ...]:
        return tuple(filter(None, (self.tariff, self.interstate)))

    def zone_of(self, route: "Route", day: date) -> str:
        own = (each for each in reversed(self.zone_changes) if each.end_office == route.end_office)
        return next((change.zone for change in own if change.starts_on <= day), route.zone)

    def excludes_voip_on(self, day: date) -> bool:
        return self.voip_exclusion is not None and day in self.voip_exclusion

    @property
    def voip_exclusion_change_days(self) -> set[date]:
        """The exclusion changes no price on a day when the tariff has no VoIP rule."""
        span = self.voip_exclusion
        return set(filter(self.primary.usage.voip_rule, (span.start, span.end) if span else ()))

    def governing(self, jurisdiction: Jurisdiction) -> Tariff | None:
        return self.interstate if jurisdiction is Jurisdiction.INTERSTATE else self.tariff

    def contracts_on(self, day: date) -> dict[ContractRate, str]:
        """The contract rates that hold on the day, each with its citation."""
        return {
            contract: f"Contract {contract.reference}, under {tariff.citation(rule.cite)}"
            for contract in self.contract_rates
            if contract.runs_on(day)
            and (tariff := self.governing(contract.jurisdiction))
            and (rule := tariff.contract_rule(contract.element, day))
        }

    @property
    def change_days(self) -> set[date]:
        days = self.primary.usage_change_days | self.voip_exclusion_change_days
        if self.interstate:
            days |= self.interstate.usage_change_days
        if self.zone_changes and any(tariff.usage.zones for tariff in self.tariffs):
            days |= {change.starts_on for change in self.zone_changes}
        for contract in self.contract_rates:
            days |= contract.change_days
            tariff = self.governing(contract.jurisdiction)
            if tariff and tariff.contract_rates:
                days |= set(filter(contract.runs_on, tariff.contract_rates.change_days))
        return days


@dataclass(frozen=True)
class TariffPlan:
    """An account's coverages, oldest first."""

    coverages: tuple[Coverage, ...]

    def on(self, day: date) -> Coverage:
        started = [coverage for coverage in self.coverages if coverage.starts_on <= day]
        return started[-1] if started else self.coverages[0]

    def rate_periods(self, period: Period) -> list[Period]:
        """Cut wherever one of the account's usage rates, VoIP rules or zones changes."""
        parts = []
        for part in period.split_at(coverage.starts_on for coverage in self.coverages[1:]):
            parts += part.split_at(self.on(part.start).change_days)
        return parts


@dataclass(frozen=True, kw_only=True)
class Route:
    id: int
    end_office: str
    lata: str
    routing: Routing
    trunk_group: str = ""
    cic: str = ""
    far_office: str = ""
    miles: int | None = None
    billing_percent: Decimal = Decimal(100)
    terminations: int = 1
    ordered_elements: tuple[str, ...] = ()
    third_party: bool = False
    # The end office's rate zone, before any of the coverage's `zone_changes`.
    zone: str = ""
    # Blank, as in the first release's ratings, is the state of the account's tariff.
    state: str = ""

    def call(self, direction: Direction, service: Service) -> CallKind:
        return CallKind(
            direction=direction,
            service=service,
            routing=self.routing,
            third_party=self.third_party,
            zone=self.zone,
            state=self.state,
        )


@dataclass(frozen=True, kw_only=True)
class UsageTotal:
    """Like calls added up. `day` may be any day of their rate period."""

    route_id: int
    day: date
    direction: Direction
    service: Service = Service.FGD
    placement: Placement = Placement.UNKNOWN
    voip: bool = False
    calls: int
    milliseconds: int


@dataclass(frozen=True, kw_only=True)
class Factor:
    """A percent on file. A blank part of its scope matches everything."""

    id: int
    name: FactorName
    percent: int
    source: FactorSource
    received_on: date
    end_office: str = ""
    trunk_group: str = ""
    lata: str = ""
    service: str = ""
    # Bill dates, where staff set them in place of the tariff's calendar.
    applies_from: date | None = None
    applies_through: date | None = None


@dataclass(frozen=True, kw_only=True)
class PeriodUsage:
    """All that rating needs besides the tariffs."""

    period: Period
    routes: tuple[Route, ...]
    totals: tuple[UsageTotal, ...]
    factors: tuple[Factor, ...] = ()
    # For the whole period, whatever the plan says. The first release's ratings hold it here.
    voip_excluded: bool = False
