"""Circuits as a carrier sees them: what is on each, its monthly cost and its term."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from billing.accounts.models import Account
from billing.facilities.invoice_lines import Priced
from billing.facilities.models import Circuit, CircuitService
from billing.facilities.monthly import monthly_cost
from billing.facilities.outage_credits import OutageResult, outage_results, right_to_cancel
from billing.facilities.pricing import Pricer
from tariffs.terms import Term


class ServiceState(Term):
    STARTING = "starting"
    IN_SERVICE = "in_service"
    ENDED = "ended"


@dataclass(frozen=True, kw_only=True)
class ServiceOverview:
    service: CircuitService
    label: str
    state: ServiceState
    # Today's, or the first day's or the last.
    units: int
    monthly: Priced

    @property
    def is_live(self) -> bool:
        return self.state is not ServiceState.ENDED


@dataclass(frozen=True, kw_only=True)
class CircuitOverview:
    circuit: Circuit
    services: list[ServiceOverview]
    outages: list[OutageResult]
    right_to_cancel: str

    @property
    def live_services(self) -> list[ServiceOverview]:
        return [each for each in self.services if each.is_live]

    @property
    def current_services(self) -> list[ServiceOverview]:
        """For a circuit that has ended, the last that it had."""
        return self.live_services or self.services[-1:]

    @property
    def in_service(self) -> bool:
        return any(each.state is ServiceState.IN_SERVICE for each in self.services)

    @property
    def is_down(self) -> bool:
        return any(each.outage.restored_at is None for each in self.outages)

    @property
    def monthly(self) -> Priced:
        return Priced.of_all(each.monthly for each in self.live_services)


def overviews(circuits: Iterable[Circuit]) -> list[CircuitOverview]:
    """Give circuits from `circuits_in_full`. Each is shown as of its issuer's today."""
    pricers: dict[Account, Pricer] = {}
    shown = []
    for circuit in circuits:
        account = circuit.account
        if account not in pricers:
            pricers[account] = Pricer.today(account)
        shown.append(_overview(pricers[account], circuit))
    return shown


def _overview(pricer: Pricer, circuit: Circuit) -> CircuitOverview:
    services = [_service(pricer, each, pricer.known_on) for each in circuit.services.all()]
    live = any(each.is_live for each in services)
    return CircuitOverview(
        circuit=circuit,
        services=services,
        outages=outage_results(pricer, circuit),
        right_to_cancel=right_to_cancel(pricer, circuit, on=pricer.known_on) if live else "",
    )


def _service(pricer: Pricer, service: CircuitService, today: date) -> ServiceOverview:
    day, state = today, ServiceState.IN_SERVICE
    if service.last_day and service.last_day < today:
        day, state = service.last_day, ServiceState.ENDED
    elif today < service.started_on:
        day, state = service.started_on, ServiceState.STARTING
    units = service.units_on(day)
    return ServiceOverview(
        service=service,
        label=pricer.label_for(service, "monthly", day),
        state=state,
        units=units,
        monthly=monthly_cost(pricer, service, units=units, on=day),
    )
