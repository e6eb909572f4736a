from argparse import ArgumentParser
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import astuple
from pathlib import Path
from typing import Any

from billing.common.commands import BillingCommand
from billing.tables.times import DateOrder
from billing.usage.importing import import_usage, profile_named
from billing.usage.models import SuspenseGroup, UsageFile
from billing.usage.previewing import FilePreview, preview_file
from tariffs.errors import FaultyFile, Problem

_MOST_GROUPS_SHOWN = 20
_CALL_HEADINGS = (
    "Line",
    "Local time",
    "Seconds",
    "Direction",
    "Calling",
    "Called",
    "Account",
    "Jurisdiction, or why not billed",
)
_SUBTOTAL_HEADINGS = ("Account", "Direction", "Jurisdiction", "Calls", "Minutes")


class Command(BillingCommand):
    help = "Import call files. Each is imported whole or not at all."
    # They load every page of the site, which takes longer than importing a million calls.
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--profile", help="The import profile with which to read the files.")
        parser.add_argument(
            "--dates", choices=list(map(str, DateOrder)), help="How to read 03/04/2026."
        )
        parser.add_argument(
            "--dry-run",
            action="store_true",
            help="Show how the calls would be read. Import nothing.",
        )

    def handle(self, *args: Any, files: list[Path], **options: Any) -> None:
        profile = profile_named(options["profile"]) if options["profile"] else None
        reading: dict[str, Any] = {"profile": profile, "date_order": options["dates"] or ""}
        problems: list[Problem] = []
        for path in files:
            try:
                if options["dry_run"]:
                    self._show(path, preview_file(path, name=str(path), **reading))
                else:
                    with self._progress_bar(path) as show:
                        done = import_usage(path, on_progress=show, **reading)
                    self._report(path, done)
            except FaultyFile as faulty:
                problems += faulty.problems
        if problems:
            raise FaultyFile(problems)

    @contextmanager
    def _progress_bar(self, path: Path) -> Iterator[Callable[[float], None] | None]:
        if not self.stderr.isatty():
            yield None
            return
        from rich.console import Console
        from rich.markup import escape
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(escape(path.name), total=1)
            yield lambda share: bar.update(task, completed=share)

    def _report(self, path: Path, done: UsageFile) -> None:
        self.stdout.write(f"{path}: {_counts(done)}")
        if done.repeat_of_id:
            done = UsageFile.objects.get(pk=done.repeat_of_id)
            self.stdout.write(f"  This is {done.name} again, which now stands at {_counts(done)}.")
            if done.read_by_first_release and done.note:
                self.stdout.write(f"  {done.note} To have it read anew, withdraw it first.")
        groups = list(done.suspense.filter(state=SuspenseGroup.State.OPEN).order_by("first_line"))
        self._list_causes(groups, rest="The other causes are in the admin site, under Suspense.")
        self._warn([] if done.confirmed_by else done.warnings)

    def _show(self, path: Path, preview: FilePreview) -> None:
        self.stdout.write(f"{path}: {_counts(preview)}. This is a dry run: nothing was imported.")
        if preview.repeat_of:
            self.stdout.write(
                f"  This is {preview.repeat_of} again, so an import would count only duplicates."
            )
        self._list_causes(preview.set_aside, rest="There are other causes too.")
        self._warn(preview.warnings)
        self._table(_CALL_HEADINGS, [astuple(call) for call in preview.first_calls])
        self._table(_SUBTOTAL_HEADINGS, [astuple(subtotal) for subtotal in preview.subtotals])

    def _table(self, headings: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
        if not rows:
            return
        texts = [["" if cell is None else _printable(str(cell)) for cell in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(headings, *texts, strict=True)]
        self.stdout.write("")
        for row in (headings, *texts):
            self.stdout.write(f"  {'  '.join(map(str.ljust, row, widths))}".rstrip())

    def _warn(self, warnings: Sequence[str]) -> None:
        for warning in warnings:
            self.stdout.write(f"  Warning: the file may be misread. {warning}")

    def _list_causes(self, groups: Sequence[SuspenseGroup], *, rest: str) -> None:
        for group in groups[:_MOST_GROUPS_SHOWN]:
            more = f" and {group.records - 1} more" if group.records > 1 else ""
            example = f" ('{group.example}')" if group.example else ""
            cause = _printable(f"{group}{example}")
            self.stdout.write(f"  line {group.first_line}{more}: {cause}. {group.advice}")
        if len(groups) > _MOST_GROUPS_SHOWN:
            self.stdout.write(f"  {rest}")


def _printable(text: str) -> str:
    """A file's own text must not steer the terminal."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


def _counts(done: UsageFile | FilePreview) -> str:
    counts = (
        f"{done.read} read, {done.accepted} accepted, "
        f"{done.duplicate} duplicate, {done.suspended} suspended"
    )
    return f"{counts}, {done.written_off} written off" if done.written_off else counts
