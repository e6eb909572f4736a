"""What billing reads of the usage."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date

from django.db.models import Sum

from billing.accounts.models import Account
from tariffs.periods import Period
from tariffs.rating.inputs import UsageTotal
from tariffs.terms import Direction, Placement, Service

_LIKE_CALLS = ("route_id", "direction", "service", "placement", "voip")


def batches_by_day(account: Account, *, since: date = date.min) -> dict[date, set[int]]:
    """The batches that stand, on each day that has calls."""
    standing = account.daily_usage.filter(batch__withdrawn_at=None, day__gte=since)
    pairs = standing.values_list("day", "batch_id")
    batches = defaultdict(set)
    for day, batch_id in pairs.distinct():
        batches[day].add(batch_id)
    return dict(batches)


def usage_totals(
    account: Account, rate_periods: Iterable[Period], batch_ids: Collection[int]
) -> tuple[UsageTotal, ...]:
    usage = account.daily_usage.filter(batch_id__in=batch_ids)
    return tuple(
        UsageTotal(
            route_id=total["route_id"],
            day=period.start,
            direction=Direction(total["direction"]),
            service=Service(total["service"]),
            placement=Placement(total["placement"]),
            voip=total["voip"],
            calls=total["all_calls"],
            milliseconds=total["all_milliseconds"],
        )
        for period in rate_periods
        for total in usage.filter(day__gte=period.start, day__lt=period.end)
        .values(*_LIKE_CALLS)
        .annotate(all_calls=Sum("calls"), all_milliseconds=Sum("milliseconds"))
        .order_by(*_LIKE_CALLS)
    )
