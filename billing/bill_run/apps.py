import sys
from typing import IO, Any

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate

from billing.common.migration_state import is_migrated


class ReviewConfig(AppConfig):
    name = "billing.bill_run"
    label = "review"  # Its tables, permissions and admin routes were released under this label.
    verbose_name = "Bill review"

    def ready(self) -> None:
        from billing.bill_run.reductions import watch_for_reductions

        watch_for_reductions()
        # Signals go out in the order of the apps, so by then the shipped tariffs are refreshed.
        post_migrate.connect(_name_once_free_accounts, sender=apps.get_app_config("auth"))


def _name_once_free_accounts(*, plan: Any = (), stdout: IO[str] = sys.stdout, **_: Any) -> None:
    """Speaks once, in the upgrade that brings in rate conditions, however quiet `migrate` is."""
    from billing.bill_run.once_free import once_free_report
    from billing.common.tenancy import all_carriers

    if any(step.name.endswith("_rate_conditions") for step, _ in plan) and is_migrated():
        with all_carriers():
            for line in once_free_report():
                stdout.write(f"{line}\n")
