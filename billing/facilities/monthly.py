"""What a service is worth in each bill month."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import partial

from billing.facilities.invoice_lines import Chargeable, Priced, Worth
from billing.facilities.models import CircuitService
from billing.facilities.pricing import Pricer
from billing.invoices.line_kinds import LineKind
from tariffs.calendar import DAY
from tariffs.facilities.prices import Price
from tariffs.facilities.proration import MONTH, Served, served_by_month
from tariffs.periods import Period

# So many units, and the part of a month that they were in service.
_Batch = tuple[int, Served]


def monthly_worth(
    pricer: Pricer, service: CircuitService, months: Sequence[Period], *, since: date = date.min
) -> Worth:
    """An end that is still to come is ignored: the month ahead is billed whole."""
    if service.started_on > pricer.known_on:
        return Worth()
    first_day = service.billed_here_from
    ends = [
        (units, last_day if last_day and last_day < pricer.known_on else None)
        for units, last_day in service.units_by_last_day()
    ]
    minimum = _minimum_left(pricer, service, first_day)
    serve = partial(served_by_month, months, first_day=first_day, minimum_days=minimum)
    served = [(units, serve(last_day=last, since=service.unbroken_since)) for units, last in ends]
    left_early: Counter[date] = Counter()
    for units, last_day in ends:
        if last_day and last_day < first_day and service.billed_through:
            left_early[last_day] += units
    settled = [_left_early(pricer, service, units, day) for day, units in left_early.items()]
    monthly = (
        _month_worth(pricer, service, batches)
        for month in months
        if month.end > since
        and not (service.in_arrears and month.start >= pricer.known_on)
        and (
            batches := [(units, by_month[month]) for units, by_month in served if month in by_month]
        )
    )
    return Worth.of_all((*settled, *monthly))


def monthly_cost(pricer: Pricer, service: CircuitService, *, units: int, on: date) -> Priced:
    """A whole month at one day's rates."""
    worth, months = Worth(), Fraction(units)
    what = replace(
        _chargeable(pricer, service, Period(on, on + DAY), months),
        description=pricer.label_for(service, "monthly", on),
    )
    worth.add_shares(what, pricer.shares_on(service, on), partial(_cost, months, str(units)))
    return worth.priced()


def minimum_days(pricer: Pricer, service: CircuitService) -> int:
    """What was left of the minimum period when billing began."""
    start = service.started_on
    months = pricer.facilities_on(start).orders_on(start).minimum_months
    return max(0, months * MONTH - max(0, (start - service.term_starts_on).days))


def describe(pricer: Pricer, service: CircuitService, day: date) -> str:
    return f"{pricer.label_for(service, 'monthly', day)}, circuit {service.circuit}"


def _minimum_left(pricer: Pricer, service: CircuitService, day: date) -> int:
    return max(0, minimum_days(pricer, service) - (day - service.started_on).days)


def _left_early(pricer: Pricer, service: CircuitService, units: int, last_day: date) -> Worth:
    """Settles units that left within the days which an earlier system billed ahead.

    The unused days are refunded, less any that make up the minimum period.
    """
    first_day = max(service.started_on, pricer.account.opened_on)
    months = [Period(start := pricer.month_start(first_day), pricer.first_bill(start + DAY))]
    while (start := months[-1].end) <= service.billed_here_from:
        months.append(Period(start, pricer.first_bill(start + DAY)))

    def days_through(day: date | None) -> int:
        served = served_by_month(months, first_day=first_day, last_day=day, minimum_days=0)
        return sum(each.days for each in served.values())

    owed = max(days_through(last_day), _minimum_left(pricer, service, first_day))
    days, worth = owed - days_through(service.billed_through), Worth()
    if days:
        unused = Period(last_day + DAY, max(service.billed_here_from, last_day + 2 * DAY))
        part = Fraction(units * days, MONTH)
        why = "billed ahead by the earlier system" if days < 0 else "to make up the minimum period"
        what = replace(_chargeable(pricer, service, unused, part), key=f"left/{last_day}")
        shares = pricer.shares_on(service, unused.start)
        worth.add_shares(what, shares, partial(_cost, part, f"{units} × {days}/30 month ({why})"))
    return worth


def _month_worth(pricer: Pricer, service: CircuitService, batches: list[_Batch]) -> Worth:
    worth = Worth()
    span = max(served.period for _, served in batches)
    for part, shares in pricer.shares_through(service, span):
        units_by_days: Counter[tuple[int, int]] = Counter()
        for units, served in batches:
            if days := served.days_in(part):
                units_by_days[days, served.top_up if served.period.last_day in part else 0] += units
        months = Fraction(sum(units * days for (days, _), units in units_by_days.items()), MONTH)
        if months:
            what = _chargeable(pricer, service, part, months)
            worth.add_shares(what, shares, partial(_cost, months, _spell(units_by_days)))
    return worth


def _chargeable(
    pricer: Pricer, service: CircuitService, period: Period, months: Fraction
) -> Chargeable:
    return Chargeable(
        kind=LineKind.RECURRING,
        subject=f"service/{service.pk}",
        key=str(period.start),
        description=describe(pricer, service, period.start),
        element=service.element,
        period=period,
        quantity=months,
        unit="month",
        end_office=service.traffic.end_office,
        circuit=service.circuit.name,
    )


def _cost(months: Fraction, spelled: str, price: Price) -> tuple[Fraction, str]:
    return months * Fraction(price.rate), f"{spelled} × {price}"


def _spell(units_by_days: Counter[tuple[int, int]]) -> str:
    terms = []
    for (days, top_up), units in units_by_days.items():
        term = (
            f"{units} × 1 month" if days == MONTH and not top_up else f"{units} × {days}/30 month"
        )
        if top_up:
            term += f" ({days - top_up} days in service, {top_up} to make up the minimum period)"
        terms.append(term)
    return terms[0] if len(terms) == 1 else f"({' + '.join(terms)})"
