"""Records changes to the stored calls, one at a time and whole or not at all.

Files reach the store first and their rows follow in one transaction, so a process that is killed
leaves only files that nothing refers to. `retention.delete_leftovers` removes those.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from itertools import chain, islice
from typing import Any, TypeVar

from django.db import connection, transaction
from django.db.models import F, Q, QuerySet, Sum
from django.utils import timezone

from billing.files.models import StoredFile
from billing.files.store import delete_file
from billing.usage.models import BooksVersion, CallPart, DailyUsage, SuspenseGroup, UsageFile
from billing.usage.models.calls import UNDATED
from billing.usage.reasons import Reason

_Result = TypeVar("_Result")
LIKE_CALLS = (
    "account_id",
    "route_id",
    "direction",
    "service",
    "placement",
    "voip",
    "in_other_state",
)
TOTAL_COLUMNS = ("day", *LIKE_CALLS, "milliseconds", "calls")
_ROWS_A_STATEMENT = 100  # An old SQLite takes 999 values at most.


@dataclass(kw_only=True)
class Entry:
    """What became of some records. The files are in the store, and no row is saved yet."""

    read: int = 0
    parts: list[CallPart] = field(default_factory=list)
    groups: list[SuspenseGroup] = field(default_factory=list)
    # Gives rows of TOTAL_COLUMNS.
    totals: Callable[[], Iterable[tuple[object, ...]]] = tuple

    @property
    def accepted(self) -> int:
        return sum(part.calls for part in self.parts if not part.holds_duplicates)

    @property
    def duplicate(self) -> int:
        return sum(part.calls for part in self.parts if part.holds_duplicates)

    @property
    def written_off(self) -> int:
        return sum(group.records for group in self.groups if group.reason == Reason.NOT_ACCESS)

    @property
    def suspended(self) -> int:
        return sum(group.records for group in self.groups) - self.written_off

    def files(self) -> list[StoredFile]:
        files = [part.file for part in self.parts] + [group.file for group in self.groups]
        return [file for file in files if file]

    def discard(self) -> None:
        for file in self.files():
            delete_file(StoredFile(path=file.path))

    @contextmanager
    def discarded_on_failure(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self.discard()
            raise


@contextmanager
def changing_books() -> Iterator[int]:
    """Waits for any other change to end. Gives the version that this change starts from."""
    with transaction.atomic():
        version, _ = BooksVersion.objects.select_for_update().get_or_create(pk=1)
        yield version.number
        BooksVersion.objects.update(number=F("number") + 1)


def prepare_then_record(
    prepare: Callable[[], Entry], record: Callable[[Entry], _Result]
) -> _Result:
    """The slow part holds no lock, unless another change got in first and it must be done again."""
    seen = BooksVersion.objects.values_list("number", flat=True).first() or 0
    entry = prepare()
    with changing_books() as version:
        if version != seen:
            entry.discard()
            entry = prepare()
        with entry.discarded_on_failure():
            return record(entry)


def accepted_parts() -> QuerySet[CallPart]:
    return CallPart.objects.filter(holds_duplicates=False, batch__withdrawn_at=None)


def standing_parts(day: date) -> list[CallPart]:
    return list(accepted_parts().filter(day=day).exclude(file=None).select_related("file"))


def purged_days() -> set[date]:
    purged = accepted_parts().filter(spared_account_ids__isnull=False)
    return set(purged.values_list("day", flat=True).distinct())


def record_entry(usage_file: UsageFile, entry: Entry) -> None:
    """Call it inside `changing_books`. The database refuses counts that do not add up."""
    StoredFile.objects.bulk_create(entry.files())
    if entry.parts:
        batch = usage_file.batches.create()
        for part in entry.parts:
            part.batch = batch
        CallPart.objects.bulk_create(entry.parts)
        _insert_totals(batch.pk, entry.totals())
    days = [part.day for part in entry.parts] + [d for g in entry.groups for d in _days_of(g)]
    days += filter(None, (usage_file.first_day, usage_file.last_day))
    usage_file.first_day, usage_file.last_day = min(days, default=None), max(days, default=None)
    for group in entry.groups:
        own = days if UNDATED in group.records_by_day else _days_of(group)
        own = own or [timezone.localdate(usage_file.received_at)]
        group.usage_file, group.first_day, group.last_day = usage_file, min(own), max(own)
        if group.reason == Reason.NOT_ACCESS:
            group.state, group.note = SuspenseGroup.State.WRITTEN_OFF, Reason.NOT_ACCESS.advice
            group.closed_at = timezone.now()
    SuspenseGroup.objects.bulk_create(entry.groups)
    recount(usage_file)


def counts_held(usage_file: UsageFile) -> dict[str, int]:
    """A file's counts, from the parts and groups that hold its records."""
    state = SuspenseGroup.State
    return CallPart.objects.filter(
        batch__usage_file=usage_file, batch__is_replaced=False
    ).aggregate(
        accepted=Sum("calls", filter=Q(holds_duplicates=False), default=0),
        duplicate=Sum("calls", filter=Q(holds_duplicates=True), default=0),
    ) | usage_file.suspense.aggregate(
        suspended=Sum("records", filter=Q(state__in=(state.OPEN, state.WITHDRAWN)), default=0),
        written_off=Sum("records", filter=Q(state=state.WRITTEN_OFF), default=0),
    )


def recount(usage_file: UsageFile) -> None:
    for name, count in counts_held(usage_file).items():
        setattr(usage_file, name, count)
    usage_file.save()


def _days_of(group: SuspenseGroup) -> list[date]:
    return [date.fromisoformat(day) for day in group.records_by_day if day != UNDATED]


def _insert_totals(batch_id: int, rows: Iterable[tuple[Any, ...]]) -> None:
    """A month has some 100,000 totals, and the ORM would take longer over them than the import."""
    table, columns = DailyUsage._meta.db_table, ", ".join(TOTAL_COLUMNS)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {table} (batch_id, {columns}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row((batch_id, *row))
        else:
            insert = f"INSERT INTO {table} (batch_id, {columns}) VALUES "  # noqa: S608
            values, unwritten = f"({batch_id}{', %s' * len(TOTAL_COLUMNS)})", iter(rows)
            # Many rows to a statement take half the time of one each.
            while some := list(islice(unwritten, _ROWS_A_STATEMENT)):
                cursor.execute(insert + ", ".join([values] * len(some)), [*chain(*some)])
