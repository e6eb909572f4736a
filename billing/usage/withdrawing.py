"""Takes a wrong file back. What was billed from it is corrected on the next invoice."""

from collections import defaultdict

from django.db.models import Q
from django.dispatch import Signal
from django.utils import timezone

from billing.files.store import delete_file
from billing.usage.call_store import changing_books, record_entry
from billing.usage.models import CallPart, SuspenseGroup, UsageFile
from tariffs.errors import Refusal

# Sent with `usage_file`, for those that price the change.
file_withdrawn = Signal()


def withdraw(usage_file: UsageFile, *, by: str, note: str) -> int:
    """Gives the number of other files' duplicates that now count in place of its calls."""
    if not note.strip():
        raise Refusal("Say why the file is withdrawn.", "note")
    with changing_books():
        usage_file.refresh_from_db()
        if usage_file.repeat_of:
            raise Refusal(f"This only repeats {usage_file.repeat_of}. Withdraw that instead.")
        if usage_file.state == UsageFile.State.WITHDRAWN:
            raise Refusal("This file is already withdrawn.")
        parts = CallPart.objects.filter(batch__usage_file=usage_file, holds_duplicates=False)
        duplicates = CallPart.objects.filter(
            holds_duplicates=True, batch__withdrawn_at=None, day__in=parts.values("day")
        ).exclude(batch__usage_file=usage_file)
        if duplicates.filter(spared_account_ids__isnull=False).exists():
            raise Refusal(
                "Other files may hold the same calls, and their detail has been purged. "
                "Correct the bills with an adjustment instead."
            )
        now = timezone.now()
        usage_file.batches.update(withdrawn_at=now)
        usage_file.suspense.filter(state=SuspenseGroup.State.OPEN).update(
            state=SuspenseGroup.State.WITHDRAWN, closed_by=by, closed_at=now
        )
        UsageFile.objects.filter(Q(pk=usage_file.pk) | Q(repeat_of=usage_file)).update(
            state=UsageFile.State.WITHDRAWN,
            note=f"{note.strip()} ({by}, {timezone.localdate(now)})\n{usage_file.note}".strip(),
        )
        file_withdrawn.send(UsageFile, usage_file=usage_file)
        by_file: dict[tuple[UsageFile, bool], list[CallPart]] = defaultdict(list)
        for part in duplicates.select_related("file", "batch__usage_file").order_by("id"):
            by_file[part.batch.usage_file, part.read_by_first_release].append(part)
        return sum(_reinstate(other, its_parts) for (other, _), its_parts in by_file.items())


def _reinstate(usage_file: UsageFile, duplicates: list[CallPart]) -> int:
    from billing.usage.frames.retrying import retry_duplicates

    entry = retry_duplicates(duplicates)
    if not (entry.accepted or entry.groups):
        entry.discard()
        return 0
    for part in duplicates:
        part.delete()
        assert part.file is not None
        delete_file(part.file)
    record_entry(usage_file, entry)
    return entry.accepted
