"""Runs the federal checks on a bill that has been drafted. They change nothing."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from billing.accounts.models import Issuer, Office, Route
from billing.bill_run.office_minutes import OfficeMinutes
from billing.bill_run.time_to_sue import balances_near_the_limit
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import LineKind
from billing.invoices.stored_ratings import stored_usage
from billing.invoices.usage_lines import usage_subject
from billing.usage.local_parties import other_numbers_in
from tariffs.ceilings import contested, elements, stimulated_charges
from tariffs.ceilings.checks import CeilingPassed, ceilings_passed
from tariffs.ceilings.contested import RatedPeriod
from tariffs.ceilings.findings import Finding
from tariffs.ceilings.limits import Area, CarrierType
from tariffs.ceilings.parity import charges_above_interstate
from tariffs.ceilings.stimulation import LocalCarrier, Stimulation, stimulation_during
from tariffs.rating.mileage import airline_miles
from tariffs.rating.usage import rate_usage
from tariffs.terms import Direction, Routing


def federal_findings(draft: Draft) -> Iterator[Finding]:
    for rated in _periods_to_check(draft):
        period = rated.usage.period
        for check in (_rates, _stimulation, _other_numbers, _miles, _pius):
            for found in check(draft, rated):
                which = f"For all the usage of {period.start} to {period.last_day}: "
                own = period == draft.period
                yield found if own else replace(found, message=which + found.message)
    yield from balances_near_the_limit(draft)


def ceilings_passed_by(draft: Draft) -> list[CeilingPassed]:
    lines = [line for rated in _periods_to_check(draft) for line in rated.rating.lines]
    return ceilings_passed(lines, Area(draft.account.issuer.area))


def stimulation_behind(draft: Draft) -> list[tuple[Stimulation, Decimal]]:
    """Gives each stimulated office, with the draft's interstate terminating charges there."""
    return [
        (office, office.amount)
        for rated in _periods_to_check(draft)
        for office in stimulated_charges.stimulation_on(rated.rating, _tests_met(draft, rated))
    ]


def local_carrier(issuer: Issuer) -> LocalCarrier:
    return LocalCarrier(
        carrier_type=CarrierType(issuer.carrier_type),
        area=Area(issuer.area),
        shares_revenue=issuer.shares_revenue,
    )


def _periods_to_check(draft: Draft) -> Iterator[RatedPeriod]:
    """These are the draft's own period, and any other for which it bills more."""
    added: dict[str, Decimal] = defaultdict(Decimal)
    for line in draft.lines:
        if line.kind in (LineKind.USAGE, LineKind.USAGE_ADJUSTMENT):
            added[line.subject] += line.amount
    for rating in draft.usage_ratings:
        if rating.period == draft.period or added[usage_subject(rating.period)] > 0:
            usage = stored_usage(rating)
            yield RatedPeriod(usage, draft.plan, rate_usage(usage, draft.plan))


def _rates(draft: Draft, rated: RatedPeriod) -> Iterator[Finding]:
    lines, area = rated.rating.lines, Area(draft.account.issuer.area)
    for passed in ceilings_passed(lines, area):
        yield Finding("Above a federal ceiling", f"{passed}.", passed.amount)
    yield from charges_above_interstate(lines, rated.plan, area)
    yield from elements.second_queries(lines)
    yield from elements.third_parties_end_offices(lines)
    yield from elements.charges_with_no_class(lines)


def _stimulation(draft: Draft, rated: RatedPeriod) -> Iterator[Finding]:
    if met := _tests_met(draft, rated):
        offices = stimulated_charges.stimulation_on(rated.rating, met)
        yield from map(stimulated_charges.as_finding, offices)
        yield from stimulated_charges.barred_transport(rated.rating.lines, met)


def _tests_met(draft: Draft, rated: RatedPeriod) -> list[Stimulation]:
    if all(total.direction is Direction.ORIGINATING for total in rated.usage.totals):
        return []
    issuer = draft.account.issuer
    return stimulation_during(
        rated.usage.period,
        local_carrier(issuer),
        OfficeMinutes(issuer).in_month,
        known_on=draft.bill_date,
    )


def _other_numbers(draft: Draft, rated: RatedPeriod) -> Iterator[Finding]:
    charges = contested.end_office_charges(rated.rating.lines)
    offices = {line.split.pool.route.end_office for line in charges}
    percent = draft.account.issuer.other_numbers_percent
    if offices and percent < 100:
        others = other_numbers_in(rated.usage.period, offices)
        yield from contested.charges_on_other_numbers(rated, others, percent=percent)


def _miles(draft: Draft, rated: RatedPeriod) -> Iterator[Finding]:
    measured = [route for route in rated.usage.routes if route.miles]
    if not measured:
        return
    issuer, period = draft.account.issuer, rated.usage.period
    far_offices = Office.objects.filter(clli__in={route.far_office for route in measured})
    in_service = (
        Route.objects.filter(
            account__issuer=issuer,
            end_office__clli__in={route.end_office for route in measured},
            far_office__isnull=False,
        )
        .exclude(routing=Routing.DIRECT)
        .exclude(starts_on__gte=period.end)
        .exclude(ends_on__lt=period.start)
    )
    places = ("end_office__v", "end_office__h", "far_office__v", "far_office__h")
    miles_at: dict[str, dict[int, int]] = defaultdict(dict)
    for pk, clli, v, h, far_v, far_h in in_service.values_list("pk", "end_office__clli", *places):
        miles_at[clli][pk] = airline_miles((v, h), (far_v, far_h))
    yield from contested.long_transport(
        rated,
        dict(far_offices.values_list("clli", "lata")),
        miles_at,
        times=issuer.long_route_times,
        extra_miles=issuer.long_route_miles,
    )


def _pius(draft: Draft, rated: RatedPeriod) -> Iterator[Finding]:
    issuer = draft.account.issuer
    return contested.unlikely_pius(
        rated, points=issuer.piu_gap_points, least_minutes=issuer.piu_gap_minutes
    )
