"""Imports a call file, whole or not at all: at once from a path, or later from the store."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import IO

from django.utils import timezone

from billing.accounts.date_order import company_date_order
from billing.files.models import StoredFile
from billing.files.store import (
    StoreFailure,
    checksum,
    delete_file,
    local_path,
    put_file,
    store_file,
)
from billing.tables.limits import CALL_LIMITS
from billing.tables.paths import opened
from billing.tables.unpacking import check_size
from billing.usage.call_store import Entry, changing_books, prepare_then_record, record_entry
from billing.usage.misreading import note_warnings
from billing.usage.models import ImportProfile, SuspenseGroup, UsageFile
from billing.usage.suspense import release
from tariffs.errors import FaultyFile, Problem, Refusal

ORIGINALS = "usage/originals"
Progress = Callable[[float], None]


def profile_named(name: str) -> ImportProfile:
    if profile := ImportProfile.objects.filter(name__iexact=name).first():
        return profile
    names = ", ".join(ImportProfile.objects.values_list("name", flat=True))
    raise Refusal(f"There is no import profile named '{name}'. The profiles are: {names}.")


def import_usage(
    path: Path,
    *,
    profile: ImportProfile | None = None,
    date_order: str = "",
    on_progress: Progress | None = None,
) -> UsageFile:
    """A file that is refused leaves nothing behind."""
    with opened(path) as content, ThreadPoolExecutor(1) as thread:
        as_found = _size_and_time(path)
        usage_file = UsageFile(
            name=path.name[-255:],
            size=as_found[0],
            profile=profile,
            date_order=date_order,
            received_from="the command line",
        )
        if UsageFile.objects.filter(size=usage_file.size, state=UsageFile.State.IMPORTED).exists():
            usage_file.sha256 = checksum(content)
        original: list[Future[StoredFile]] = []

        def start_keeping() -> None:
            if not original:
                original.append(thread.submit(put_file, content, folder=ORIGINALS, name=path.name))

        def prepare() -> Entry:
            entry = _read(usage_file, path, str(path), on_progress, once_readable=start_keeping)
            with entry.discarded_on_failure():
                if original:
                    usage_file.original = original[0].result()
                    usage_file.sha256 = usage_file.original.sha256
                if _size_and_time(path) != as_found:
                    cause = "the file changed while it was read; import it once it is complete"
                    raise FaultyFile([Problem(file=str(path), cause=cause)])
            return entry

        try:
            prepare_then_record(prepare, lambda entry: _record(usage_file, entry))
        except BaseException:
            if original and not original[0].exception():
                delete_file(StoredFile(path=original[0].result().path))
            raise
    _retry_first_copy(usage_file)
    return usage_file


def receive_file(
    content: IO[bytes],
    *,
    name: str,
    received_from: str,
    profile: ImportProfile | None = None,
    date_order: str = "",
) -> UsageFile:
    """Keeps the file, to wait for `import_waiting`."""
    check_size(content, CALL_LIMITS)
    original = store_file(content, folder=ORIGINALS, name=name)
    return UsageFile.objects.create(
        name=original.name,
        size=original.size,
        sha256=original.sha256,
        original=original,
        profile=profile,
        date_order=date_order,
        received_from=received_from,
        queued_at=timezone.now(),
    )


def wait_again(usage_file: UsageFile, *, profile: ImportProfile | None, date_order: str) -> None:
    """For a file that was refused, once its profile is mended or another is chosen."""
    refused = UsageFile.objects.filter(pk=usage_file.pk, state=UsageFile.State.REFUSED)
    if not refused.exclude(original=None).update(
        state=UsageFile.State.WAITING,
        note="",
        profile=profile,
        date_order=date_order,
        queued_at=timezone.now(),
    ):
        raise Refusal("Only a refused file that is still kept can be tried again.")


def import_waiting(usage_file_id: int) -> None:
    waiting = UsageFile.objects.filter(pk=usage_file_id, state=UsageFile.State.WAITING)
    usage_file = waiting.first()
    if usage_file is None or usage_file.original is None:
        return

    def record(entry: Entry) -> None:
        if waiting.exists():
            _record(usage_file, entry)
        else:
            entry.discard()

    try:
        with local_path(usage_file.original) as path:
            prepare_then_record(lambda: _read(usage_file, path, usage_file.name), record)
    except StoreFailure:
        raise  # The file goes on waiting, and is queued again.
    except Refusal as refusal:
        with changing_books():
            waiting.update(state=UsageFile.State.REFUSED, note=str(refusal))
    else:
        _retry_first_copy(usage_file)


def _size_and_time(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def _first_copy(usage_file: UsageFile) -> UsageFile | None:
    return UsageFile.objects.filter(
        sha256=usage_file.sha256, state=UsageFile.State.IMPORTED, repeat_of=None
    ).first()


def _read(
    usage_file: UsageFile,
    path: Path,
    name: str,
    on_progress: Progress | None = None,
    once_readable: Callable[[], None] = lambda: None,
) -> Entry:
    if _first_copy(usage_file):
        return Entry()
    from billing.usage.frames.intake import take_in
    from billing.usage.frames.reading import CallFile

    file = CallFile(
        path,
        name=name,
        profile=usage_file.profile,
        date_order=usage_file.date_order,
        usual_order=company_date_order(),
    )
    once_readable()
    usage_file.read_with, usage_file.opening_sha256 = file.settings(), file.opening_sha256
    return take_in(file, file.cells(on_progress), parse=file.parse)


def _record(usage_file: UsageFile, entry: Entry) -> None:
    first = _first_copy(usage_file)
    if first and usage_file.profile_id not in (None, first.profile_id):
        if first.suspended < first.read:
            # Read another way, the same calls might not be known for duplicates.
            how = f"with profile {first.profile}" if first.profile else "with no profile"
            cause = f"this file was imported before, as {first.name} {how}; withdraw that first"
            raise FaultyFile([Problem(file=usage_file.name, cause=cause)])
        first.profile = usage_file.profile
        first.save()
    spare = usage_file.original if first else None
    if first:
        usage_file.original, usage_file.repeat_of = None, first
        usage_file.first_day, usage_file.last_day = first.first_day, first.last_day
        usage_file.read = usage_file.duplicate = first.read
    elif usage_file.original:
        usage_file.original.save()
    usage_file.state = UsageFile.State.IMPORTED
    usage_file.save()
    if first is None:
        usage_file.read = entry.read
        record_entry(usage_file, entry)
        note_warnings(usage_file)
    elif spare:
        entry.discard()
        delete_file(spare)


def _retry_first_copy(usage_file: UsageFile) -> None:
    """Whoever sends a file again has often just mended what kept its records in suspense."""
    if first := usage_file.repeat_of:
        groups = list(first.suspense.filter(state=SuspenseGroup.State.OPEN))
        if groups:
            release(groups, by=usage_file.received_from, date_order=usage_file.date_order)
