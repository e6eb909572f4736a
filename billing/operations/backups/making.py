import base64
import json
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import NamedTemporaryFile
from zipfile import ZIP_DEFLATED, ZipFile

from django.apps import apps
from django.db.models import Model
from django.utils import timezone

from billing.common.migration_state import applied_migrations, is_migrated, known_migrations
from billing.files.models import StoredFile
from billing.files.store import damage_to, open_file
from billing.operations.backups.archive import (
    MANIFEST,
    Manifest,
    Table,
    file_entry,
    schema_at,
    table_entry,
    table_models,
)
from billing.operations.snapshot import database_snapshot
from tariffs.errors import Refusal


def make_backup(target: Path, *, warn: Callable[[str], None]) -> Manifest:
    """Safe while Meetpoint runs: the tables are one snapshot, and stored files never change.

    A damaged file is warned of and left out. It does not stop a backup that is all the more needed.
    """
    migrations = sorted(applied_migrations())
    if not migrations:
        raise Refusal("The database is not set up yet, so there is nothing to back up.")
    if not set(migrations) <= known_migrations():
        raise Refusal("Back up with the version of Meetpoint that last migrated this database.")
    models = table_models(apps if is_migrated() else schema_at(migrations))
    with _new_archive(target) as archive:
        with database_snapshot():
            made_at = timezone.now()
            tables = {label: _write_table(archive, label, model) for label, model in models.items()}
            files = list(StoredFile.objects.order_by("pk"))
        manifest = Manifest(
            made_at=made_at,
            migrations=migrations,
            tables=tables,
            files=sum(_write_file(archive, stored, warn) for stored in files),
        )
        archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


@contextmanager
def _new_archive(target: Path) -> Iterator[ZipFile]:
    """Gets its name only once it is whole, and is readable by its owner alone."""
    if target.exists():
        raise Refusal(f"{target} already exists. Choose another name.")
    try:
        with NamedTemporaryFile(dir=target.parent, suffix=".partial", delete=False) as partial:
            try:
                with ZipFile(partial, "w", ZIP_DEFLATED, compresslevel=1) as archive:
                    yield archive
                partial.flush()
                os.fsync(partial.fileno())
                Path(partial.name).rename(target)
            finally:
                Path(partial.name).unlink(missing_ok=True)
    except OSError as error:
        raise Refusal(f"{target} could not be written: {error.strerror or error}") from None


def _write_table(archive: ZipFile, label: str, model: type[Model]) -> Table:
    columns = [f.attname for f in model._meta.local_concrete_fields if not f.generated]
    rows = 0
    with archive.open(table_entry(label), "w", force_zip64=True) as entry:
        for row in model._base_manager.order_by("pk").values_list(*columns).iterator():
            entry.write(json.dumps(row, default=_as_text).encode() + b"\n")
            rows += 1
    return Table(columns=columns, rows=rows)


def _as_text(value: object) -> str:
    """In the form that the value's field reads back, with nothing rounded."""
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return str(value)


def _write_file(archive: ZipFile, stored: StoredFile, warn: Callable[[str], None]) -> bool:
    if damage := damage_to(stored):
        warn(damage)
        return False
    with (
        open_file(stored) as source,
        archive.open(file_entry(stored.path), "w", force_zip64=True) as entry,
    ):
        shutil.copyfileobj(source, entry)
    return True
