from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from billing.accounts.tariff_moves import accounts_ever_under
from billing.accounts.unused_terms import unused_terms
from billing.bill_run.repricing import watch_prices
from billing.common.commands import BillingCommand
from tariffs.errors import FaultyFile, Problem
from tariffs.idle_rates import idle_rates
from tariffs.library import publish_tariff
from tariffs.parsing import LARGEST_FILE, decode_tariff


class Command(BillingCommand):
    help = "Check a tariff file and publish it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            with file.open("rb") as source:
                content = source.read(LARGEST_FILE + 1)
        except OSError as error:
            raise FaultyFile([Problem(file=str(file), cause=str(error.strerror))]) from None
        text = decode_tariff(content, file=str(file))
        with watch_prices() as watch:
            version, is_new = publish_tariff(text, file=str(file))
            repricing = watch.repricing()
        self.stdout.write(f"{version}: {'published' if is_new else 'unchanged'}")
        for warning in idle_rates(text, file=str(file)):
            self.stdout.write(f"  Warning: {warning}")
        for sentence in unused_terms(accounts_ever_under(version.tariff)):
            self.stdout.write(f"  Warning: {sentence}")
        for account in repricing.accounts:
            self.stdout.write(f"  {account}")
