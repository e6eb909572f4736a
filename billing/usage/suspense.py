"""Releases suspended records, or writes them off."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import IO

from django.db.models import QuerySet
from django.utils import timezone

from billing.accounts.date_order import company_date_order
from billing.files.store import local_path, store_file
from billing.tables import cells
from billing.tables.layouts import Layout
from billing.tables.rows import apply_rows
from billing.usage.call_store import (
    Entry,
    changing_books,
    prepare_then_record,
    record_entry,
    recount,
)
from billing.usage.formats import COLUMNS, CORRECTABLE
from billing.usage.misreading import note_warnings
from billing.usage.models import SuspenseGroup, UsageFile
from tariffs.errors import Refusal

_LAST_LINE = 2**32 - 1


@dataclass(frozen=True, kw_only=True)
class Released:
    accepted: int = 0
    duplicate: int = 0
    suspended: int = 0
    written_off: int = 0

    def __add__(self, other: "Released") -> "Released":
        return Released(
            accepted=self.accepted + other.accepted,
            duplicate=self.duplicate + other.duplicate,
            suspended=self.suspended + other.suspended,
            written_off=self.written_off + other.written_off,
        )

    def __str__(self) -> str:
        written_off = f"{self.written_off:,} written off, " if self.written_off else ""
        return (
            f"{self.accepted:,} accepted, {self.duplicate:,} duplicate, {written_off}"
            f"{self.suspended:,} still set aside"
        )

    @property
    def report(self) -> str:
        released = self.accepted + self.duplicate + self.written_off
        tried = released + self.suspended
        return f"Records released from suspense: {released:,} of {tried:,} ({self})."


def release(
    groups: Sequence[SuspenseGroup],
    *,
    by: str,
    corrections: tuple[str, IO[bytes]] | None = None,
    date_order: str = "",
    accept_long_calls: bool = False,
    accept_purged_days: bool = False,
) -> Released:
    """Tries groups of one file again. What is still faulty goes into new groups.

    `corrections` names a table of records that replace those with the same `line`.
    """
    from billing.usage.frames.reading import CallFile
    from billing.usage.frames.retrying import retry_suspended

    (file_id,) = {group.usage_file_id for group in groups}
    corrected = _read_corrections(*corrections) if corrections else []

    def prepare() -> Entry:
        _still_open(groups)
        usage_file = UsageFile.objects.get(pk=file_id)
        assert usage_file.original is not None, "a purge spares files with open suspense"
        with local_path(usage_file.original) as path:
            order = date_order or usage_file.date_order
            return retry_suspended(
                CallFile(
                    path,
                    name=usage_file.name,
                    profile=usage_file.profile,
                    date_order=order,
                    usual_order=company_date_order(),
                ),
                groups,
                corrections=corrected,
                corrections_name=corrections[0] if corrections else "",
                accept_long_calls=accept_long_calls,
                accept_purged_days=accept_purged_days,
            )

    def record(entry: Entry) -> Released:
        if entry.read != sum(group.records for group in groups):
            raise Refusal("The profile no longer reads these lines. Withdraw the file instead.")
        outcome = Released(
            accepted=entry.accepted,
            duplicate=entry.duplicate,
            suspended=entry.suspended,
            written_off=entry.written_off,
        )
        if not corrected and _causes(entry.groups) == _causes(groups):
            entry.discard()
            return outcome
        kept = None
        if corrections:
            kept = store_file(corrections[1], folder="usage/corrections", name=corrections[0])
        note = outcome.report
        if len(groups) > 1:
            note = f"{len(groups)} groups of this file were reprocessed together. {note}"
        _close(groups, SuspenseGroup.State.RELEASED, by=by, note=note, corrections=kept)
        usage_file = UsageFile.objects.get(pk=file_id)
        usage_file.date_order = date_order or usage_file.date_order
        record_entry(usage_file, entry)
        if entry.accepted:
            note_warnings(usage_file)
        return outcome

    return prepare_then_record(prepare, record)


def reprocess_all(*, by: str) -> Released:
    """Tries every suspended record again, with today's offices, routes and profiles."""
    groups = SuspenseGroup.objects.filter(state=SuspenseGroup.State.OPEN).order_by("usage_file_id")
    by_file = groupby(groups, lambda group: group.usage_file_id)
    return sum((release(list(of_file), by=by) for _, of_file in by_file), Released())


def write_off(groups: Sequence[SuspenseGroup], *, by: str, note: str) -> int:
    if not note.strip():
        raise Refusal("Say why these records will not be billed.", "note")
    with changing_books():
        _close(groups, SuspenseGroup.State.WRITTEN_OFF, by=by, note=note.strip())
        for usage_file in UsageFile.objects.filter(pk__in={g.usage_file_id for g in groups}):
            recount(usage_file)
    return sum(group.records for group in groups)


def reopen(group: SuspenseGroup) -> None:
    """Undoes a write-off."""
    with changing_books():
        group.refresh_from_db()
        if not can_reopen(group):
            raise Refusal("Only written-off records whose file is still kept can be reopened.")
        group.state, group.note, group.closed_by = SuspenseGroup.State.OPEN, "", ""
        group.closed_at = None
        group.save()
        recount(UsageFile.objects.get(pk=group.usage_file_id))


def can_reopen(group: SuspenseGroup) -> bool:
    usage_file = group.usage_file
    is_kept = usage_file.state == UsageFile.State.IMPORTED and usage_file.original_id is not None
    return is_kept and group.state == SuspenseGroup.State.WRITTEN_OFF


def records_as_csv(group: SuspenseGroup) -> Iterator[bytes]:
    """In the form that `release` takes back as corrections."""
    from billing.usage.frames.listing import suspended_as_csv

    if group.file is None:
        raise Refusal("These records have been purged.")
    return suspended_as_csv(group)


def _still_open(groups: Sequence[SuspenseGroup]) -> QuerySet[SuspenseGroup]:
    found = SuspenseGroup.objects.filter(
        pk__in=[group.pk for group in groups], state=SuspenseGroup.State.OPEN
    )
    if found.count() != len(groups):
        raise Refusal("Some of these records are no longer in suspense.")
    return found


def _close(groups: Sequence[SuspenseGroup], state: str, *, by: str, **values: object) -> None:
    _still_open(groups).update(state=state, closed_by=by, closed_at=timezone.now(), **values)


def _causes(groups: Sequence[SuspenseGroup]) -> list[tuple[str, str, int]]:
    return sorted((group.reason, group.subject, group.records) for group in groups)


def _line(cell: str) -> int:
    if not 0 < cells.whole(cell) <= _LAST_LINE:
        raise Refusal(f"'{cell}' is not a line number")
    return cells.whole(cell)


def _read_corrections(name: str, content: IO[bytes]) -> list[dict[str, object]]:
    columns = dict.fromkeys(CORRECTABLE, str)
    layout = Layout(required={"line": _line}, optional=columns, key=("line",))

    def whole_record(row: dict[str, object]) -> dict[str, object]:
        if missing := [column for column in COLUMNS if column not in row]:
            raise Refusal("the header lacks this column; keep all those downloaded", missing[0])
        return dict(row)

    return apply_rows(content, name=name, layout=layout, apply=whole_record)
