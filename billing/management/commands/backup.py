from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from billing.common.commands import BillingCommand
from billing.operations.backups.making import make_backup
from tariffs.errors import Refusal


class Command(BillingCommand):
    help = "Write the database and the stored files to one zip file. Meetpoint can keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def check_database(self) -> None:
        """It may be from an earlier release: that is when a backup matters most."""

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        warnings: list[str] = []
        manifest = make_backup(file, warn=warnings.append)
        self.stdout.write(f"{file} holds {manifest}.")
        if warnings:
            raise Refusal("\n".join(["It is written without these files:", *warnings]))
