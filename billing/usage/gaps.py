"""What may be missing from a period's usage."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date

from django.db.models import Q, QuerySet

from billing.accounts.models import Account, Route
from billing.usage.call_store import accepted_parts
from billing.usage.models import SuspenseGroup, UsageFile
from billing.usage.models.calls import UNDATED
from tariffs.periods import Period


@dataclass(frozen=True)
class Suspended:
    reason: str
    records: int


def silent_days(period: Period, account: Account | None = None) -> dict[str, list[date]]:
    """By CLLI, the days on which an end office had a route in service and no call was accepted."""
    parts = accepted_parts().filter(day__gte=period.start, day__lt=period.end)
    heard = {(pk, day) for day, ids in parts.values_list("day", "office_ids") for pk in ids}
    routes = Route.objects.filter(Q(account=account) if account else Q())
    silent: dict[str, set[date]] = defaultdict(set)
    for route in routes.select_related("account", "end_office"):
        for day in filter(route.serves_on, period.each_day()):
            if route.account.is_open_on(day) and (route.end_office_id, day) not in heard:
                silent[route.end_office.clli].add(day)
    return {clli: sorted(days) for clli, days in sorted(silent.items())}


def suspended_in(period: Period | None, account: Account | None = None) -> list[Suspended]:
    """Records in suspense that could belong on the account's bill for the period, or for any."""
    groups = SuspenseGroup.objects.filter(state=SuspenseGroup.State.OPEN)
    if period:
        groups = groups.filter(first_day__lt=period.end, last_day__gte=period.start)
    counts: Counter[str] = Counter()
    for group in groups:
        if account is None or group.account_ids is None or account.pk in group.account_ids:
            counts[group.get_reason_display()] += sum(
                count
                for day, count in group.records_by_day.items()
                if period is None or day == UNDATED or date.fromisoformat(day) in period
            )
    return [Suspended(reason, records) for reason, records in counts.most_common() if records]


def files_not_imported() -> QuerySet[UsageFile]:
    """Those that wait, and those refused that staff have not yet withdrawn."""
    return UsageFile.objects.filter(state__in=(UsageFile.State.WAITING, UsageFile.State.REFUSED))
