"""Finds the calls that have both ends in one state, which is not their route's."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import Sum

from billing.accounts.models import Account, Route
from tariffs.periods import Period


@dataclass(frozen=True, kw_only=True)
class StrayCalls:
    route: Route
    calls: int
    seconds: Decimal

    def __str__(self) -> str:
        return f"{self.route}: {self.calls:,}"


def calls_in_other_states(
    account: Account, period: Period, batch_ids: Collection[int]
) -> list[StrayCalls]:
    usage = account.daily_usage.filter(
        in_other_state=True, batch_id__in=batch_ids, day__gte=period.start, day__lt=period.end
    )
    sums = usage.values_list("route_id").annotate(Sum("calls"), Sum("milliseconds"))
    return [
        StrayCalls(route=account.routes.get(pk=pk), calls=calls, seconds=Decimal(length) / 1000)
        for pk, calls, length in sums.order_by("route_id")
    ]
