from typing import Any

from billing.common.commands import BillingCommand
from billing.usage.misread_files import ADVICE, list_misread_files


class Command(BillingCommand):
    help = "List the call files from the first release whose calls would now go elsewhere."

    def handle(self, *args: Any, **options: Any) -> None:
        is_any_listed = False
        for sentence in list_misread_files():
            self.stdout.write(sentence)
            is_any_listed = True
        self.stdout.write(
            ADVICE
            if is_any_listed
            else "No call file of the first release would be read otherwise now."
        )
