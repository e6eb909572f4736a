from typing import Any

from billing.common.commands import BillingCommand
from billing.operations.snapshot import database_snapshot
from billing.operations.verifying.checks import CHECKS
from billing.operations.verifying.redrafting import accounts_not_billed_again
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
        if waiting := accounts_not_billed_again():
            self.stdout.write(
                "These accounts have changed since their last invoice, so their lines were checked "
                f"only against the inputs that they kept: {', '.join(a.ban for a in waiting)}"
            )
        if faults:
            raise Refusal(f"Faults found: {faults}")
