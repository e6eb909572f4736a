"""Deletes old call detail. Totals stay, so bills can still be explained and corrected."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.core.files.storage import storages
from django.db.models import Min, Q
from django.db.models.functions import Coalesce, TruncDate

from billing.files.models import StoredFile
from billing.files.store import delete_file
from billing.usage.call_store import changing_books
from billing.usage.models import CallPart, DailyUsage, SuspenseGroup, UsageFile
from tariffs.periods import Period

# Far longer than any import runs between storing a file and saving its row.
_LEFT_OVER_AFTER = timedelta(days=2)

Spared = Collection[tuple[int, Period]]


@dataclass(frozen=True, kw_only=True)
class Purged:
    calls: int
    originals: int


def purge_call_detail(*, before: date, spare: Spared = ()) -> Purged:
    """`spare` holds account ids, each with days whose calls must stay. It can be run again.

    A call that later arrives for a purged day is suspended, since it may be a repeat.
    """
    parts = CallPart.objects.filter(day__lt=before).exclude(file=None)
    calls = sum(_purge_part(pk, spare) for pk in list(parts.values_list("pk", flat=True)))
    files = (
        UsageFile.objects.alias(newest=Coalesce("last_day", TruncDate("received_at")))
        .filter(newest__lt=before)
        .exclude(original=None)
    )
    originals = sum(_purge_original(pk, spare) for pk in list(files.values_list("pk", flat=True)))
    return Purged(calls=calls, originals=originals)


def _purge_part(part_id: int, spare: Spared) -> int:
    from billing.usage.frames.parts import put_calls_of

    with changing_books():
        part = CallPart.objects.filter(pk=part_id).select_related("file").first()
        if part is None or (old := part.file) is None:
            return 0
        spared = {account_id for account_id, days in spare if part.day in days}
        spared = {account_id for account_id in spared if not part.has_purged(account_id)}
        kept, removed = put_calls_of(spared, source=old, day=part.day)
        if removed:
            if kept:
                kept.save()
            part.file, part.spared_account_ids = kept, sorted(spared)
            part.save()
            delete_file(old)
        return removed


def _purge_original(usage_file_id: int, spare: Spared) -> bool:
    """An original holds every carrier's calls, so it stays while any of them is needed."""
    needed = Q(pk__in=())
    for account_id, days in spare:
        needed |= Q(account_id=account_id, day__gte=days.start, day__lt=days.end)
    with changing_books():
        usage_file = UsageFile.objects.get(pk=usage_file_id)
        if (
            usage_file.original is None
            or usage_file.state == UsageFile.State.WAITING
            or usage_file.suspense.filter(state=SuspenseGroup.State.OPEN).exists()
            or DailyUsage.objects.filter(needed, batch__usage_file=usage_file).exists()
        ):
            return False
        groups = usage_file.suspense.select_related("file", "corrections")
        files = {usage_file.original} | {f for g in groups for f in (g.file, g.corrections) if f}
        groups.update(file=None, corrections=None, example="")
        usage_file.original = None
        usage_file.save()
        for file in files:
            delete_file(file)
    return True


def delete_leftovers(*, now: datetime) -> int:
    """Removes what killed imports put in the store and never recorded."""
    storage, deleted = storages["default"], 0
    # What is older than this database is another's: say one that has yet to be restored.
    since = StoredFile.objects.aggregate(first=Min("stored_at"))["first"] or now
    for folder, names in _walk("usage"):
        recorded = StoredFile.objects.filter(path__startswith=f"{folder}/")
        for path in {f"{folder}/{name}" for name in names} - {file.path for file in recorded}:
            if since < storage.get_modified_time(path) < now - _LEFT_OVER_AFTER:
                storage.delete(path)
                deleted += 1
    return deleted


def _walk(folder: str) -> Iterator[tuple[str, list[str]]]:
    try:
        folders, names = storages["default"].listdir(folder)
    except FileNotFoundError:
        return
    if names:
        yield folder, names
    for inner in folders:
        yield from _walk(f"{folder}/{inner}")
