from argparse import ArgumentParser
from datetime import date, timedelta
from typing import Any

from django.utils import timezone

from billing.bill_run.run import run_billing
from billing.common.commands import BillingCommand, date_option
from tariffs.errors import Refusal
from tariffs.money import dollars


class Command(BillingCommand):
    help = "Issue every bill due up to a date, oldest first. Running it again changes nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--through", required=True, type=date_option, metavar="DATE")
        parser.add_argument(
            "--far-ahead", action="store_true", help="Allow a date more than a year from now."
        )

    def handle(self, *args: Any, through: date, far_ahead: bool, **options: Any) -> None:
        # Invoices cannot be deleted, so a mistyped year would be costly.
        if through > timezone.localdate() + timedelta(days=366) and not far_ahead:
            raise Refusal(f"{through} is over a year away. If you mean it, add --far-ahead.")
        run = run_billing(through=through)
        for invoice in run.issued:
            self.stdout.write(
                f"{invoice}  {invoice.account}  {invoice.bill_date}  "
                f"{dollars(invoice.current_charges)} charged, {dollars(invoice.amount_due)} due"
            )
        for held in run.on_hold:
            self.stdout.write(
                f"Not issued: {held.account} is on hold from {held.bill_date} ({held.held_because})"
            )
        self.stdout.write(f"Invoices issued: {len(run.issued)}")
        if run.failures:
            raise Refusal("\n".join(f"{account}: {why}" for account, why in run.failures.items()))
