"""What a bill charges while its issuer has the status of access stimulation."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from tariffs.ceilings.filed import filed_charges
from tariffs.ceilings.findings import Finding
from tariffs.ceilings.limits import federal_limits, uses_own_end_office
from tariffs.ceilings.stimulation import Stimulation, interstate_minutes, interstate_terminating
from tariffs.money import ZERO, to_cents
from tariffs.rating.results import Line, Rating
from tariffs.schema.elements import ElementClass
from tariffs.terms import Direction


def stimulation_on(rating: Rating, met: Sequence[Stimulation]) -> list[Stimulation]:
    """Gives the latest test met by each office where the bill's interstate calls end.

    Its amount is what the bill charges for those calls.
    """
    found = []
    for office, minutes in sorted(interstate_minutes(rating.pools).items()):
        own = [each for each in met if each.end_office == office]
        if own and minutes.terminating:
            amount = _under_status(interstate_terminating(rating.lines, office), own)
            found.append(replace(own[-1], amount=amount))
    return found


def as_finding(stimulation: Stimulation) -> Finding:
    message = (
        f"At {stimulation.end_office} in {stimulation.month:%B %Y}, all carriers together: "
        f"{stimulation.cause}. The status lasts at least through {stimulation.status.last_day}."
    )
    return Finding("Access stimulation", message, stimulation.amount)


def barred_transport(lines: Iterable[Line], met: Sequence[Stimulation]) -> Iterator[Finding]:
    """The bar is on the carrier, so it reaches each of its end offices, in any jurisdiction."""
    rule = federal_limits().stimulation_bars_transport
    barred = [
        line
        for charge in filed_charges(lines)
        if charge.element_class is ElementClass.TANDEM_TRANSPORT
        and charge.call.direction is Direction.TERMINATING
        and uses_own_end_office(charge.call)
        for line in charge.lines
    ]
    if amount := _under_status(barred, met, since=rule.starts_on):
        offices = ", ".join(sorted({each.end_office for each in met}))
        message = (
            f"The billing company meets a test of access stimulation at {offices}, so it may not "
            f"bill terminating tandem switching or transport ({rule.cite})."
        )
        yield Finding("Transport billed during access stimulation", message, amount)


def _under_status(
    lines: Iterable[Line], met: Sequence[Stimulation], *, since: date = date.min
) -> Decimal:
    """Where the status covers some of a line's days, its calls are taken as evenly spread."""
    held = {day for each in met for day in each.status.each_day() if day >= since}
    amount = ZERO
    for line in lines:
        days = line.split.pool.rate_period
        amount += line.amount * len(held.intersection(days.each_day())) / days.days
    return to_cents(amount)
