import json
import zlib
from itertools import islice
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.apps import apps
from django.apps.registry import Apps
from django.conf import settings
from django.core.files import File
from django.core.files.storage import storages
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model
from pydantic import ValidationError

from billing.common import guards
from billing.common.migration_state import applied_migrations, known_migrations
from billing.operations.backups.archive import (
    MADE_BY_LATER_RELEASE,
    MANIFEST,
    Manifest,
    Table,
    file_entry,
    read_manifest,
    schema_at,
    table_entry,
    table_models,
)
from tariffs.errors import Refusal

_SIGNS_OF_USE = ("accounts.carrier", "files.storedfile", settings.AUTH_USER_MODEL.lower())


def restore_backup(source: Path) -> Manifest:
    """Into a database that has not been used. If it is interrupted, it can be run again."""
    try:
        with ZipFile(source) as archive:
            manifest = read_manifest(archive.read(MANIFEST))
            if damaged := archive.testzip():
                raise BadZipFile(f"{damaged} is damaged")
            _refuse_unless_restorable(manifest)
            schema = _migrate_to(manifest)
            _restore_files(archive)
            _restore_tables(archive, manifest, table_models(schema))
    except (BadZipFile, KeyError, ValidationError, zlib.error) as error:
        raise Refusal(f"{source} is not a whole Meetpoint backup: {error}") from None
    except OSError as error:
        raise Refusal(f"{source} could not be restored: {error}") from None
    call_command("migrate", verbosity=0)
    return manifest


def _refuse_unless_restorable(manifest: Manifest) -> None:
    if not set(manifest.migrations) <= known_migrations():
        raise Refusal(MADE_BY_LATER_RELEASE)
    tables = connection.introspection.table_names()
    models = table_models(apps)
    for model in (models[label] for label in _SIGNS_OF_USE):
        if model._meta.db_table in tables and model._base_manager.exists():
            raise Refusal("This database is in use. Restore into a new, empty one.")
    if not applied_migrations() <= set(manifest.migrations):
        raise Refusal(
            "This database is migrated past the backup. Restore into a new, empty one, "
            "without running migrate first."
        )


def _migrate_to(manifest: Manifest) -> Apps:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    wanted = set(manifest.migrations) - applied_migrations()
    whole_plan = executor.migration_plan(graph.leaf_nodes(), clean_start=True)
    executor.migrate(
        [], plan=[(m, False) for m, _ in whole_plan if (m.app_label, m.name) in wanted]
    )
    return schema_at(manifest.migrations)


def _restore_files(archive: ZipFile) -> None:
    storage, prefix = storages["default"], file_entry("")
    for entry in archive.infolist():
        if entry.filename.startswith(prefix):
            path = entry.filename.removeprefix(prefix)
            with archive.open(entry) as content:
                # The store may be the very one that was backed up: leave what is already right.
                if storage.exists(path):
                    if _checksum(path) == entry.CRC:
                        continue
                    storage.delete(path)
                storage.save(path, File(content))


def _checksum(path: str) -> int:
    crc = 0
    with storages["default"].open(path, "rb") as stored:
        for block in stored.chunks(2**20):
            crc = zlib.crc32(block, crc)
    return crc


@transaction.atomic
def _restore_tables(archive: ZipFile, manifest: Manifest, models: dict[str, type[Model]]) -> None:
    # An unused database may still hold what migrate seeds, under other ids than the backup's.
    guards.remove_guards()
    tables = [model._meta.db_table for model in models.values()]
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables))
    for label, table in manifest.tables.items():
        _restore_table(archive, label, table, models[label])
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


def _restore_table(archive: ZipFile, label: str, table: Table, model: type[Model]) -> None:
    """In SQL, because saving a model would stamp its automatic dates anew."""
    by_column = {field.attname: field for field in model._meta.local_concrete_fields}
    fields = [by_column[column] for column in table.columns]
    quote = connection.ops.quote_name
    insert = (
        f"INSERT INTO {quote(model._meta.db_table)} "  # noqa: S608
        f"({', '.join(quote(str(field.column)) for field in fields)}) "
        f"VALUES ({', '.join(['%s'] * len(fields))})"
    )
    with archive.open(table_entry(label)) as lines, connection.cursor() as cursor:
        rows = (
            [
                None if value is None else field.get_db_prep_save(field.to_python(value), cursor.db)
                for field, value in zip(fields, json.loads(line), strict=True)
            ]
            for line in lines
        )
        while batch := list(islice(rows, 2000)):
            cursor.executemany(insert, batch)
    if model._base_manager.count() != table.rows:
        raise BadZipFile(f"{label} should have {table.rows} rows")
