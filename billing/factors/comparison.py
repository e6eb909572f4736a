"""Each PIU that a carrier gave, beside what its call detail shows."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from datetime import date
from decimal import Decimal

from pydantic import TypeAdapter

from billing.accounts.models import Account
from billing.factors.questions import Question
from billing.factors.reporting_status import Standing, covering, standings
from billing.factors.repricing import latest_ratings, worth_with
from billing.invoices.models import UsageRating
from tariffs.money import ZERO
from tariffs.periods import Period
from tariffs.rating.factors import Traffic
from tariffs.rating.inputs import Factor, PeriodUsage
from tariffs.rating.piu import measured_percent, piu_factor_name
from tariffs.terms import Placement

PERIODS_COMPARED = 3
_INPUTS = TypeAdapter(PeriodUsage)


@dataclass(frozen=True, kw_only=True)
class Comparison:
    account: Account
    question: Question
    factor: Factor
    period: Period
    minutes: int
    placeable_minutes: int
    # None where no call could be placed, as with toll-free calls.
    measured: int | None
    # What the periods are worth at the measured PIU, less their worth at the carrier's.
    at_stake: Decimal
    # Usage with no rate counts for nothing, which overstates what moving it is worth.
    has_unpriced: bool


def compare_with_call_detail(*, on: date) -> list[Comparison]:
    """The PIUs for each open account's next bill, on its last three bills. Largest stake first."""
    accounts = list(Account.objects.exclude(closed_on__lt=on).select_related("carrier"))
    ratings = latest_ratings(accounts, through=on, count=PERIODS_COMPARED)
    rows: list[Comparison] = []
    for standing in standings(accounts, on=on):
        rows += _compare(standing, ratings[standing.account.pk])
    return sorted(rows, key=lambda row: (-abs(row.at_stake), row.account.ban, row.question.order))


def _compare(standing: Standing, ratings: list[UsageRating]) -> Iterator[Comparison]:
    usages = [_INPUTS.validate_python(rating.inputs) for rating in ratings]
    factors = standing.factors_for(standing.next_bill_on)

    def worth(tried: tuple[Factor, ...]) -> Decimal:
        return sum((worth_with(usage, standing.plan, tried) for usage in usages), ZERO)

    as_given = worth(factors)
    for factor, placed in _milliseconds_under(factors, usages).items():
        placeable = placed[Placement.INTERSTATE] + placed[Placement.INTRASTATE]
        measured = measured_percent(interstate=placed[Placement.INTERSTATE], placeable=placeable)
        at_stake = ZERO
        if measured is not None and measured != factor.percent:
            tried = tuple(replace(f, percent=measured) if f is factor else f for f in factors)
            at_stake = worth(tried) - as_given
        yield Comparison(
            account=standing.account,
            question=Question.answered_by(factor),
            factor=factor,
            period=Period(usages[0].period.start, usages[-1].period.end),
            minutes=placed.total() // 60_000,
            placeable_minutes=placeable // 60_000,
            measured=measured,
            at_stake=at_stake,
            has_unpriced=any(rating.has_unpriced for rating in ratings),
        )


def _milliseconds_under(
    factors: tuple[Factor, ...], usages: list[PeriodUsage]
) -> dict[Factor, Counter[Placement]]:
    placed: dict[Factor, Counter[Placement]] = defaultdict(Counter)
    for usage in usages:
        routes = {route.id: route for route in usage.routes}
        for total in usage.totals:
            traffic = Traffic.on_route(routes[total.route_id], total.service)
            name = piu_factor_name(total.direction, total.service)
            if factor := covering(Question(name=name, **asdict(traffic)), factors):
                placed[factor][total.placement] += total.milliseconds
    return placed
