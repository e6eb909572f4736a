"""The control report of a month: where each record dated in it went."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Q, Sum

from billing.usage.gaps import silent_days
from billing.usage.models import CallPart, SuspenseGroup, UsageFile
from billing.usage.models.calls import UNDATED
from tariffs.periods import Period

OUTCOMES = ("accepted", "duplicate", "suspended", "written_off")


@dataclass(frozen=True, kw_only=True)
class MonthReport:
    month: Period
    # Each has a count for `read` and for each of OUTCOMES.
    files: list[tuple[UsageFile, Counter[str]]]
    total: Counter[str]
    withdrawn: list[UsageFile]
    silent_days: dict[str, list[date]]


def month_of(day: date) -> Period:
    first = day.replace(day=1)
    return Period(first, (first + timedelta(days=31)).replace(day=1))


def month_report(day: date, *, today: date) -> MonthReport:
    """A record with no readable date counts in the month of its file's first call."""
    month = month_of(day)
    counts = _outcomes_by_file(month)
    files, withdrawn = [], []
    wanted = Q(pk__in=counts) | Q(repeat_of__in=counts)
    for usage_file in UsageFile.objects.filter(wanted).order_by("id"):
        own = counts[usage_file.pk]
        if usage_file.repeat_of_id:
            own = Counter(duplicate=sum(counts[usage_file.repeat_of_id][o] for o in OUTCOMES))
        if usage_file.state == UsageFile.State.WITHDRAWN:
            withdrawn.append(usage_file)
        else:
            files.append((usage_file, own + Counter(read=own.total())))
    return MonthReport(
        month=month,
        files=files,
        total=sum((own for _, own in files), Counter()),
        withdrawn=withdrawn,
        silent_days=silent_days(Period(month.start, min(month.end, today))),
    )


def _outcomes_by_file(month: Period) -> dict[int, Counter[str]]:
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    parts = CallPart.objects.filter(
        day__gte=month.start, day__lt=month.end, batch__is_replaced=False
    )
    sums = parts.values_list("batch__usage_file", "holds_duplicates").annotate(Sum("calls"))
    for file_id, are_duplicates, calls in sums:
        counts[file_id]["duplicate" if are_duplicates else "accepted"] += calls
    groups = SuspenseGroup.objects.filter(first_day__lt=month.end, last_day__gte=month.start)
    for group in groups.exclude(state=SuspenseGroup.State.RELEASED):
        outcome = "written_off" if group.state == SuspenseGroup.State.WRITTEN_OFF else "suspended"
        for day, records in group.records_by_day.items():
            if (group.first_day if day == UNDATED else date.fromisoformat(day)) in month:
                counts[group.usage_file_id][outcome] += records
    return counts
