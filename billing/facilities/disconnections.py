"""Taking a service out, and what is owed for the rest of its term."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.common.validation import save_valid
from billing.facilities.checks import check_last_day, check_year
from billing.facilities.invoice_lines import Chargeable, Priced, Worth
from billing.facilities.models import Circuit, CircuitService, Disconnection
from billing.facilities.monthly import describe, minimum_days
from billing.facilities.outage_credits import right_to_cancel
from billing.facilities.pricing import Pricer
from billing.invoices.line_kinds import LineKind
from tariffs.calendar import DAY
from tariffs.errors import Refusal
from tariffs.facilities.shares import Share, total_rate
from tariffs.facilities.termination import Remaining, discount_percent, liability, remaining_term
from tariffs.money import to_cents
from tariffs.periods import Period
from tariffs.rating.quotes import NoRate
from tariffs.schema.facility_rules import Cost, TerminationRule


@transaction.atomic
def disconnect(
    service: CircuitService,
    *,
    last_day: date,
    units: int | None = None,
    for_cause: bool = False,
    waiver: str = "",
) -> Disconnection:
    """All the units that are left, unless a number is given."""
    lock_account(service.circuit.account_id)
    service = CircuitService.objects.get(pk=service.pk)
    units = units_to_disconnect(service, last_day=last_day, units=units)
    disconnection = service.disconnections.create(
        units=units, last_day=last_day, for_cause=for_cause, waiver=waiver
    )
    leaving = list(service.disconnections.all())
    if sum(each.units for each in leaving) == service.quantity:
        service.ended_on = max(each.last_day for each in leaving)
        service.save()
    return disconnection


@transaction.atomic
def disconnect_for_cause(circuit: Circuit, *, last_day: date) -> list[Disconnection]:
    """Whether to cut a carrier off is a person's decision. This records it."""
    lock_account(circuit.account_id)
    live = [service for service in circuit.services_on(last_day) if units_left(service)]
    if not live:
        raise Refusal(f"{circuit} is not in service on {last_day}.", "last_day")
    return [disconnect(service, last_day=last_day, for_cause=True) for service in live]


@transaction.atomic
def waive_termination(disconnection: Disconnection, *, reason: str) -> None:
    """If it has been billed, the next bill takes it back."""
    lock_account(disconnection.service.circuit.account_id)
    disconnection.refresh_from_db()
    if disconnection.waiver:
        raise Refusal("This charge is already waived.")
    disconnection.waiver = reason
    disconnection.save()


@transaction.atomic
def undo_disconnection(disconnection: Disconnection) -> CircuitService:
    """For one that never took place. The next bill charges the months between."""
    lock_account(disconnection.service.circuit.account_id)
    service = CircuitService.objects.get(pk=disconnection.service_id)
    if not units_left(service):
        service.ended_on = None
    service.disconnections.filter(pk=disconnection.pk).delete()
    return save_valid(service)


def units_left(service: CircuitService) -> int:
    return service.quantity - sum(each.units for each in service.disconnections.all())


def units_to_disconnect(service: CircuitService, *, last_day: date, units: int | None) -> int:
    left = units_left(service)
    check_year(last_day, "last_day")
    if last_day < service.started_on:
        raise Refusal(f"The service starts later, on {service.started_on}.", "last_day")
    check_last_day(service.circuit.account, last_day, "last_day")
    if not left or (service.last_day and service.last_day < last_day):
        raise Refusal(f"The last day of this service is already {service.last_day}.", "last_day")
    if units is not None and not 1 <= units <= left:
        raise Refusal(f"Give from 1 to {left}, the number in service.", "quantity")
    return units or left


@dataclass(frozen=True, kw_only=True)
class TerminationQuote:
    last_day: date
    units: int
    charge: Priced
    # Why it is free, though the term is not over.
    waiver: str
    notes: tuple[str, ...]


def quote_termination(
    pricer: Pricer, service: CircuitService, *, last_day: date, units: int | None = None
) -> TerminationQuote:
    """What `disconnect` would cost the carrier."""
    leaving = Disconnection(
        service=service,
        units=units_to_disconnect(service, last_day=last_day, units=units),
        last_day=last_day,
    )
    charge = termination_worth(pricer, leaving).priced()
    waiver = right_to_cancel(pricer, service.circuit, on=last_day) if charge else ""
    rule, notes = pricer.facilities_on(last_day).termination_on(last_day), []
    if last_day < (through := _minimum_through(pricer, service)):
        notes.append(f"The minimum period is charged whole: it runs to {through}.")
    if waiver:
        charge = Priced()
        notes.append(f"Nothing is owed for the rest of the term. {waiver}.")
    if charge and rule and rule.discount == "prime":
        day = _prime_day(pricer, rule, last_day)
        notes.append(f"The charge will be discounted at the prime rate of {day}.")
    if charge and rule and rule.due_days is not None:
        notes.append(f"The charge is payable by {last_day + timedelta(days=rule.due_days)}.")
    return TerminationQuote(
        last_day=last_day, units=leaving.units, charge=charge, waiver=waiver, notes=tuple(notes)
    )


def termination_worth(pricer: Pricer, leaving: Disconnection) -> Worth:
    """For a disconnection that is saved, or one that is only being considered."""
    worth, service, day = Worth(), leaving.service, leaving.last_day
    rule, remaining = pricer.facilities_on(day).termination_on(day), _remaining(pricer, leaving)
    if rule is None or leaving.waiver or not remaining:
        return worth
    what = Chargeable(
        kind=LineKind.NONRECURRING,
        subject=f"termination/{leaving.pk}",
        description=f"Early termination: {describe(pricer, service, day)}",
        element="termination",
        period=Period(day + DAY, (service.term_ends_on or day) + DAY),
        quantity=Fraction(1),
        unit="charge",
        end_office=service.traffic.end_office,
        circuit=service.circuit.name,
    )
    shares = pricer.shares_on(service, day)
    # A service that is split between jurisdictions leaves as one charge, in none of them.
    share = shares[0] if len(shares) == 1 else None
    # A share for which nothing is filed waits by itself, and does not hold up the others.
    filed = [each for each in shares if not each.nothing_filed] or shares
    for each in shares:
        if each not in filed:
            worth.add_unpriced(what, each.unpriced_reason, share=each)
    try:
        amount, working = _liability(pricer, leaving, rule, remaining, filed)
    except NoRate as missing:
        worth.add_unpriced(what, str(missing), share=share)
    else:
        citation = pricer.tariff_on(day).citation(rule.cite)
        worth.add_line(
            what, amount=amount, rate=amount, working=working, citation=citation, share=share
        )
    return worth


def _remaining(pricer: Pricer, leaving: Disconnection) -> Remaining:
    service = leaving.service
    # The minimum period is billed with the monthly charges, so it is not owed again.
    return remaining_term(
        started_on=service.term_starts_on,
        term_months=service.term_months or 0,
        paid_through=max(leaving.last_day, _minimum_through(pricer, service)),
    )


def _minimum_through(pricer: Pricer, service: CircuitService) -> date:
    return service.started_on + timedelta(days=minimum_days(pricer, service) - 1)


def _prime_day(pricer: Pricer, rule: TerminationRule, last_day: date) -> date:
    return pricer.business_days.after(last_day, rule.prime_business_days)


def _liability(
    pricer: Pricer,
    leaving: Disconnection,
    rule: TerminationRule,
    remaining: Remaining,
    shares: list[Share],
) -> tuple[Decimal, str]:
    service, day = leaving.service, leaving.last_day
    if reason := next((s.unpriced_reason for s in shares if s.unpriced_reason), ""):
        raise NoRate(reason)
    item = pricer.facilities_for(service, day).monthly.get(service.element)
    prime = pricer.prime_on(_prime_day(pricer, rule, day))
    whole: dict[Cost, Decimal] = {
        "one_time": service.one_time_costs,
        "third_party": service.third_party_costs,
        "assumed_contract": service.assumed_contract_costs,
        "avoided": service.avoided_costs,
    }
    return liability(
        rule,
        monthly=to_cents(total_rate(shares) * leaving.units),
        remaining=remaining,
        yearly_percent=discount_percent(
            rule,
            dedicated=bool(item and item.dedicated),
            for_cause=leaving.for_cause,
            prime=prime.percent if prime else None,
        ),
        costs={
            name: to_cents(cost * leaving.units / service.quantity) for name, cost in whole.items()
        },
    )
