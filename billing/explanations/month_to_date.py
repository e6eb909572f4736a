"""What the calls of the open bill period are worth so far. Nothing is saved."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Max

from billing.accounts.models import Account
from billing.accounts.plans import rating_routes, tariff_plan
from billing.factors.in_force import factors_in_force, factors_on_file
from billing.invoices.schedule import unbilled_periods
from billing.usage.totals import usage_totals
from tariffs.periods import Period
from tariffs.rating.inputs import PeriodUsage
from tariffs.rating.usage import rate_usage

_NEAR = timedelta(days=60)


@dataclass(frozen=True, kw_only=True)
class SoFar:
    account: Account
    period: Period
    # The last day for which calls have arrived.
    through: date | None
    calls: int
    minutes: int
    usage_charges: Decimal
    has_unpriced: bool
    # The days on which a usage rate or VoIP rule changed lately, or soon will. Latest first.
    rate_changes: list[date]


def month_so_far(account: Account, *, on: date) -> SoFar | None:
    """At the rates and factors that the bill would take today. None once the account has closed."""
    period = next(period for period in unbilled_periods(account) if on < period.end)
    if account.closed_on and account.closed_on < period.start:
        return None
    days = account.daily_usage.filter(
        batch__withdrawn_at=None, day__gte=period.start, day__lt=period.end
    )
    last_days = dict(days.values_list("batch_id").annotate(last=Max("day")).order_by())
    plan = tariff_plan(account)
    usage = PeriodUsage(
        period=period,
        routes=rating_routes(account),
        totals=usage_totals(account, plan.rate_periods(period), list(last_days)),
        factors=factors_in_force(factors_on_file(account), plan, bill_date=period.end, known_on=on),
    )
    rating = rate_usage(usage, plan)
    start = max(on - _NEAR, min(account.opened_on, on))
    around = plan.rate_periods(Period(start, on + _NEAR))
    return SoFar(
        account=account,
        period=period,
        through=max(last_days.values(), default=None),
        calls=sum(split.pool.calls for split in rating.pools),
        minutes=sum(split.pool.minutes for split in rating.pools),
        usage_charges=rating.total,
        has_unpriced=bool(rating.unpriced),
        rate_changes=[part.start for part in reversed(around[1:])],
    )
