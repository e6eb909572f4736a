"""The usage on an invoice that a carrier's records are compared with, and what it is worth."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from billing.invoices.line_kinds import LineKind
from billing.invoices.models import Invoice, UsageRating
from billing.invoices.stored_ratings import stored_inputs
from billing.invoices.usage_lines import usage_subject
from tariffs.errors import Refusal
from tariffs.interest import total
from tariffs.periods import Period
from tariffs.rating.inputs import UsageTotal
from tariffs.rating.usage import rate_usage


def first_ratings(invoice: Invoice) -> list[UsageRating]:
    """Its own period and any that were held for it, but not those that it only corrects."""
    subjects = set(invoice.lines.filter(kind=LineKind.USAGE).values_list("subject", flat=True))
    ratings = [
        rating
        for rating in invoice.usage_ratings.order_by("period_start")
        if rating.period == invoice.period or usage_subject(rating.period) in subjects
    ]
    if not ratings:
        raise Refusal(f"Invoice {invoice} bills no new calls, so there is nothing to compare.")
    return ratings


def pricing_notes(invoice: Invoice) -> dict[str, list[str]]:
    """By end office, lists the conditions and floors that a carrier needs to check the prices."""
    notes = defaultdict(list)
    for line in invoice.lines.filter(kind=LineKind.USAGE):
        if condition := line.working.get("condition"):
            notes[line.end_office].append(f"{line.description}: the rate for {condition}")
        if floor := line.working.get("floor"):
            notes[line.end_office].append(floor)
    return {office: list(dict.fromkeys(listed)) for office, listed in notes.items()}


def days_of(ratings: Sequence[UsageRating]) -> Period:
    return Period(ratings[0].period_start, ratings[-1].period_end)


def worth_less(ratings: Sequence[UsageRating], excess: Sequence[UsageTotal]) -> Decimal:
    """The usage rated again, by the same tariff and factors, with `excess` taken off."""
    return total(_worth_less(rating, excess) for rating in ratings)


def _worth_less(rating: UsageRating, excess: Iterable[UsageTotal]) -> Decimal:
    usage, plan = stored_inputs(rating)
    periods = plan.rate_periods(usage.period)
    rate_period = {day: period.start for period in periods for day in period.each_day()}

    def kind(each: UsageTotal) -> UsageTotal:
        return replace(each, day=rate_period[each.day], calls=0, milliseconds=0)

    totals = {kind(each): each for each in usage.totals}
    for each in excess:
        if each.day in usage.period:
            was = totals[kind(each)]
            totals[kind(each)] = replace(
                was, calls=was.calls - each.calls, milliseconds=was.milliseconds - each.milliseconds
            )
    left = tuple(each for each in totals.values() if each.calls)
    return rate_usage(replace(usage, totals=left), plan).total
