"""What a circuit's outages earn."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from fractions import Fraction
from functools import partial

from billing.facilities.invoice_lines import Chargeable, Priced, Worth
from billing.facilities.models import Circuit, Outage
from billing.facilities.monthly import describe
from billing.facilities.pricing import Pricer
from billing.invoices.line_kinds import LineKind
from tariffs.calendar import DAY
from tariffs.facilities.outages import Credit, Interruption, credits_for, free_cancellation
from tariffs.facilities.prices import Price
from tariffs.facilities.proration import MONTH
from tariffs.periods import Period


@dataclass(frozen=True, kw_only=True)
class OutageResult:
    outage: Outage
    explanation: str
    # Outages that count as one have their credit on the first.
    credit: Priced


def circuit_credits(pricer: Pricer, circuit: Circuit, *, before: date = date.max) -> list[Credit]:
    """For the outages that were over before the day."""
    judged = (
        _judge(pricer, outage)
        for outage in circuit.outages.all()
        if outage.restored_at and outage.local(outage.restored_at).date() < before
    )
    return credits_for((j for j in judged if isinstance(j, Interruption)), pricer.month_start)


def credit_worth(pricer: Pricer, circuit: Circuit, credit: Credit) -> Worth:
    worth, first, last = Worth(), credit.first, credit.interruptions[-1]
    began_at = first.began_at.astimezone(circuit.account.issuer.zone)
    ended_at = (last.began_at + last.length).astimezone(began_at.tzinfo)
    name = "Surrender" if first.surrendered else "Outage"
    for service in circuit.services_on(first.day) if credit.days else ():
        units = service.units_on(first.day)
        what = Chargeable(
            kind=LineKind.OUTAGE_CREDIT,
            subject=f"outage/{first.id}",
            key=str(service.pk),
            description=f"{name} from {began_at:%H:%M %Z}: {describe(pricer, service, first.day)}",
            element=service.element,
            period=Period(first.day, ended_at.date() + DAY),
            quantity=-units * credit.days / MONTH,
            unit="month",
            end_office=service.traffic.end_office,
            circuit=circuit.name,
            citation=pricer.tariff_on(first.day).citation(first.rule.cite),
        )
        worth.add_shares(what, pricer.shares_on(service, first.day), partial(_cost, credit, units))
    return worth


def outage_results(pricer: Pricer, circuit: Circuit) -> list[OutageResult]:
    """Newest first."""
    credits = circuit_credits(pricer, circuit)
    credit_of = {each.id: credit for credit in credits for each in credit.interruptions}
    results = []
    for outage in circuit.outages.all():
        worth, credit = Worth(), credit_of.get(outage.pk)
        if credit is None:
            explanation = str(_judge(pricer, outage))
        elif credit.first.id == outage.pk:
            worth, explanation = credit_worth(pricer, circuit, credit), credit.working
        else:
            explanation = "Counted as one with the outage before it"
        results.append(OutageResult(outage=outage, explanation=explanation, credit=worth.priced()))
    return results


def result_of(pricer: Pricer, outage: Outage) -> OutageResult:
    return next(each for each in outage_results(pricer, outage.circuit) if each.outage == outage)


def right_to_cancel(pricer: Pricer, circuit: Circuit, *, on: date) -> str:
    """Why the circuit may be cancelled with no termination charge. Blank if it may not."""
    found = free_cancellation(circuit_credits(pricer, circuit, before=on + DAY))
    if found is None:
        return ""
    reason, right = found
    return f"{reason} ({right.cite})"


def _judge(pricer: Pricer, outage: Outage) -> Interruption | str:
    """The time that counts, or why none does."""
    day, length = outage.day, outage.length
    rule = pricer.facilities_on(day).outages_on(day)
    if length is None:
        return "Not yet restored"
    if rule is None:
        return "The tariff gives no credit for outages"
    if outage.cause and outage.excluded_minutes is None:
        return f"No credit. {rule.no_credit_causes.get(outage.cause, outage.cause)}"
    waited = (day - (outage.affected_on or day)).days
    if rule.report_within_days is not None and waited > rule.report_within_days:
        return f"No credit. Not reported within {rule.report_within_days} days"
    began_at = outage.reported_at.astimezone(UTC)
    length = min(length, _service_ends_at(outage.circuit) - began_at)
    return Interruption(
        id=outage.pk,
        began_at=began_at,
        length=max(timedelta(), length - timedelta(minutes=outage.excluded_minutes or 0)),
        day=day,
        rule=rule,
        surrendered=outage.surrendered,
    )


def _service_ends_at(circuit: Circuit) -> datetime:
    """Time that is not paid for is not credited."""
    last_day = max((s.last_day or date.max for s in circuit.services.all()), default=date.max)
    if last_day == date.max:
        return datetime.max.replace(tzinfo=UTC)
    return datetime.combine(last_day + DAY, time(), circuit.account.issuer.zone)


def _cost(credit: Credit, units: int, price: Price) -> tuple[Fraction, str]:
    working = f"{credit.working}: −{credit.part_of_month} × {units} × {price}"
    return -credit.days / MONTH * units * Fraction(price.rate), working
