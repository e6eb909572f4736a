"""Which migrations this code has, and which of them the database has had."""

import pkgutil
from functools import cache
from pathlib import Path

from django.apps import apps
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

Migration = tuple[str, str]


@cache
def known_migrations() -> frozenset[Migration]:
    """By their file names. Every command asks, and importing them all would slow its start."""
    return frozenset(
        (app.label, module.name)
        for app in apps.get_app_configs()
        for module in pkgutil.iter_modules([str(Path(app.path, "migrations"))])
    )


def applied_migrations() -> frozenset[Migration]:
    return frozenset(MigrationRecorder(connection).applied_migrations())


def is_migrated() -> bool:
    return known_migrations() <= applied_migrations()
