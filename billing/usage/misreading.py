"""Warns of call files that look misread. A warning never changes what is imported."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import timedelta

from django.db.models import Q, QuerySet

from billing.usage.call_store import accepted_parts
from billing.usage.models import CallPart, UsageFile
from billing.usage.traffic import FEWEST_CALLS, signs_of_misreading

# These bound the calls that are read, so that a large file or a long history costs little.
_ENOUGH_CALLS, _MOST_EARLIER_FILES = 20_000, 8
_HISTORY = timedelta(days=92)
_IN_DOUBT = ~Q(warnings=[]) & Q(confirmed_by="")


def warnings_about(parts: Sequence[CallPart], *, usage_file: UsageFile | None = None) -> list[str]:
    """`parts` hold a file's accepted calls, and need not be saved."""
    if sum(part.calls for part in parts) < FEWEST_CALLS:
        return []
    from billing.usage.frames.measuring import traffic_in

    offices = {office_id for part in parts for office_id in part.office_ids}
    days = [part.day for part in parts]
    trusted = (
        accepted_parts()
        .filter(
            spared_account_ids__isnull=True, day__range=(min(days) - _HISTORY, max(days) + _HISTORY)
        )
        .exclude(batch__usage_file__in=files_in_doubt())
        .exclude(batch__usage_file=usage_file)
    )
    by_file = defaultdict(list)
    for part in trusted.select_related("file", "batch").order_by("-batch__usage_file_id"):
        if offices.intersection(part.office_ids):
            by_file[part.batch.usage_file_id].append(part)
    earlier = [
        traffic_in(_some_days(of_file), offices)
        for of_file in list(by_file.values())[:_MOST_EARLIER_FILES]
    ]
    return signs_of_misreading(traffic_in(_some_days(parts), offices), earlier)


def note_warnings(usage_file: UsageFile) -> None:
    """Call it whenever calls of the file have been accepted."""
    parts = accepted_parts().filter(batch__usage_file=usage_file, spared_account_ids__isnull=True)
    warnings = warnings_about(list(parts.select_related("file")), usage_file=usage_file)
    if warnings != usage_file.warnings:
        usage_file.warnings, usage_file.confirmed_by = warnings, ""
        usage_file.save(update_fields=["warnings", "confirmed_by"])


def confirm_reading(usage_file: UsageFile, *, by: str) -> None:
    """The file stops flagging drafts, and counts as history for later files."""
    UsageFile.objects.filter(pk=usage_file.pk).update(confirmed_by=by)


def files_in_doubt() -> QuerySet[UsageFile]:
    return UsageFile.objects.filter(_IN_DOUBT, state=UsageFile.State.IMPORTED)


def doubts_about(batch_ids: Collection[int]) -> QuerySet[UsageFile]:
    return files_in_doubt().filter(batches__in=batch_ids).distinct().order_by("id")


def _some_days(parts: Sequence[CallPart]) -> list[CallPart]:
    """Whole days, the busiest first, since part of a day would distort the pattern of hours."""
    by_day = defaultdict(list)
    for part in parts:
        by_day[part.day].append(part)
    days = sorted(by_day.values(), key=lambda of_day: -sum(part.calls for part in of_day))
    chosen: list[CallPart] = []
    for count, of_day in enumerate(days, start=1):
        chosen += of_day
        if count >= 2 and sum(part.calls for part in chosen) >= _ENOUGH_CALLS:
            break
    return chosen
