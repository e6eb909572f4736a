from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from billing.bill_run.repricing import Repricing
from billing.bill_run.route_changes import MoveEffect
from billing.common.commands import BillingCommand
from billing.common.validation import Change
from billing.setup.loading import load_setup
from billing.tables.times import DateOrder


class Command(BillingCommand):
    help = "Load set-up files, from a folder or one by one. All or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("paths", nargs="+", type=Path, metavar="PATH")
        parser.add_argument(
            "--dates", choices=list(map(str, DateOrder)), help="How to read 03/04/2026."
        )
        parser.add_argument(
            "--move-calls",
            action="store_true",
            help="Let a route change move calls that are already imported. Without this, such a "
            "change is refused, and its dollars are shown.",
        )

    def handle(self, *args: Any, paths: list[Path], **options: Any) -> None:
        date_order = DateOrder(options["dates"]) if options["dates"] else None
        repriced: dict[Path, Repricing] = {}
        moves: list[MoveEffect] = []
        notes: list[str] = []
        loaded = load_setup(
            paths,
            date_order=date_order,
            on_repricing=repriced.__setitem__,
            move_calls=options["move_calls"],
            on_move=moves.append,
            on_note=notes.append,
        )
        for path, changes in loaded:
            counts = ", ".join(f"{changes[change]} {change}" for change in Change)
            self.stdout.write(f"{path}: {counts}")
            for account in repriced[path].accounts:
                self.stdout.write(f"  {account}")
        for effect in moves:
            self.stdout.write("\n".join(["The calls are moved.", *effect.lines()]))
        for note in notes:
            self.stdout.write(note)
