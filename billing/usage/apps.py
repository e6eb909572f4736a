from collections.abc import Sequence
from io import StringIO
from typing import Any

from django.apps import AppConfig
from django.core.management import call_command
from django.db import connection
from django.db.models.signals import post_migrate

_NEW_READING = ("usage", "0003_first_release_calls")


class UsageConfig(AppConfig):
    name = "billing.usage"
    verbose_name = "Usage"

    def ready(self) -> None:
        post_migrate.connect(_install_starter_profiles, sender=self)
        post_migrate.connect(_list_misread_files, sender=self)


def _install_starter_profiles(**_: Any) -> None:
    from billing.usage.models import ProfileRule
    from billing.usage.starter_profiles import install_starter_profiles

    if ProfileRule._meta.db_table in connection.introspection.table_names():
        install_starter_profiles()


def _list_misread_files(*, plan: Sequence[Any] = (), verbosity: int = 1, **signal: Any) -> None:
    """It runs once, after the upgrade that changed how call files are read."""
    from django.db.migrations.executor import MigrationExecutor

    from billing.usage.models import UsageFile

    if not any((step.app_label, step.name) == _NEW_READING and not undone for step, undone in plan):
        return
    executor = MigrationExecutor(connection)
    is_up_to_date = not executor.migration_plan(executor.loader.graph.leaf_nodes())
    if is_up_to_date and UsageFile.objects.filter(read_by_first_release=True).exists():
        call_command("list_misread_files", stdout=signal.get("stdout") if verbosity else StringIO())
