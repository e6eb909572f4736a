"""Checks the stored call detail against the counts and totals in the database."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from billing.files.store import damage_to
from billing.usage.call_store import LIKE_CALLS, counts_held
from billing.usage.models import CallPart, DailyUsage, UsageFile


def verify_call_detail(*, since: date = date.min) -> Iterator[str]:
    """A sentence for each fault. It reads every stored call of files with calls since the date."""
    files = UsageFile.objects.filter(repeat_of=None).exclude(last_day__lt=since)
    for usage_file in files.order_by("id"):
        for fault in _faults(usage_file):
            yield f"Call file {usage_file.pk} ({usage_file.name}): {fault}."


def _faults(usage_file: UsageFile) -> Iterator[str]:
    for name, held in counts_held(usage_file).items():
        if held != (counted := getattr(usage_file, name)):
            yield f"{counted} records are counted as {name.replace('_', ' ')}, and {held} are held"
    by_batch_and_day: dict[tuple[int, date], list[CallPart]] = defaultdict(list)
    for part in CallPart.objects.filter(batch__usage_file=usage_file).select_related("file"):
        by_batch_and_day[part.batch_id, part.day].append(part)
    totals = DailyUsage.objects.filter(batch__usage_file=usage_file)
    for _, day in set(totals.values_list("batch_id", "day").distinct()) - set(by_batch_and_day):
        yield f"{day} has totals and no calls"
    for (batch_id, day), parts in by_batch_and_day.items():
        if any(damage_to(part.file) for part in parts if part.file):
            yield f"the calls of {day} cannot be counted, since a file of them is damaged"
        else:
            rows = totals.filter(batch_id=batch_id, day=day)
            yield from _differences(
                parts, list(rows.values_list(*LIKE_CALLS, "milliseconds", "calls"))
            )


def _differences(parts: list[CallPart], totals: list[tuple[Any, ...]]) -> Iterator[str]:
    from billing.usage.frames.parts import contents

    accepted = [part for part in parts if not part.holds_duplicates]
    if sum(part.calls for part in accepted) != sum(calls for *_, calls in totals):
        yield f"the totals of {parts[0].day} count other calls than were accepted"
    stored = []
    for part in (part for part in parts if part.file):
        calls, sums = contents(part.file)
        stored += [] if part.holds_duplicates else sums
        if part.spared_account_ids is None and calls != part.calls:
            yield f"a part of {part.day} holds {calls} calls, not {part.calls}"
    if _added_up(stored, accepted) != _added_up(totals, accepted):
        yield f"the totals of {parts[0].day} differ from its stored calls"


def _added_up(rows: list[tuple[Any, ...]], parts: list[CallPart]) -> Counter[tuple[object, ...]]:
    sums: Counter[tuple[object, ...]] = Counter()
    for account_id, *like, milliseconds, calls in rows:
        if not any(part.has_purged(account_id) for part in parts):
            sums[account_id, *like, "milliseconds"] += milliseconds
            sums[account_id, *like, "calls"] += calls
    return sums
