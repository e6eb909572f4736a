from typing import Any

from billing.common.commands import BillingCommand
from billing.operations.snapshot import database_snapshot
from billing.operations.verifying.checks import CHECKS
from tariffs.errors import Refusal


class Command(BillingCommand):
    help = "Check the ledger, balances, stored files and calls, and work out every line again."

    def handle(self, *args: Any, **options: Any) -> None:
        faults = 0
        for name, check in CHECKS.items():
            with database_snapshot():
                found = list(check())
            self.stdout.write(f"{name}: {'FAULTY' if found else 'sound'}")
            for fault in found:
                self.stdout.write(f"  {fault}")
            faults += len(found)
        if faults:
            raise Refusal(f"Faults found: {faults}")
