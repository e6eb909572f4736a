from datetime import date
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from billing.common.migration_state import applied_migrations, known_migrations
from billing.common.tenancy import all_carriers
from billing.tables import cells
from tariffs.errors import Refusal


class BillingCommand(BaseCommand):
    """Works across all carriers, and reports a refusal with no traceback."""

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            with all_carriers():
                self.check_database()
                return super().execute(*args, **options)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None

    def check_database(self) -> None:
        applied, known = applied_migrations(), known_migrations()
        if not applied:
            raise CommandError("The database is not set up yet. Run the migrate command first.")
        ours = {app for app, _ in known}
        if any(app in ours for app, _ in applied - known):
            raise CommandError("A later release of Meetpoint has migrated this database. Use that.")
        if known - applied:
            raise CommandError(
                "The database is from an earlier release. Back up, then run migrate."
            )


def date_option(text: str) -> date:
    try:
        return cells.day(text)
    except Refusal as refusal:
        raise CommandError(str(refusal)) from None
