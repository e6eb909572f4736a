"""The layout that making and restoring a backup share."""

from datetime import datetime
from typing import Literal

from django.apps.registry import Apps
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from pydantic import BaseModel, ValidationError

from billing.common.migration_state import Migration
from tariffs.errors import Refusal

MANIFEST = "manifest.json"
MADE_BY_LATER_RELEASE = "A later version of Meetpoint made this backup. Upgrade, then restore it."


class Table(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: Literal["meetpoint-backup-1"] = "meetpoint-backup-1"
    made_at: datetime
    migrations: list[Migration]
    tables: dict[str, Table]
    files: int

    def __str__(self) -> str:
        rows = sum(table.rows for table in self.tables.values())
        return f"{rows:,} rows and {self.files:,} files, as of {self.made_at:%Y-%m-%d %H:%M} UTC"


def table_models(apps: Apps) -> dict[str, type[Model]]:
    return {
        model._meta.label_lower: model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def table_entry(label: str) -> str:
    return f"tables/{label}.jsonl"


def file_entry(path: str) -> str:
    return f"files/{path}"


def schema_at(migrations: list[Migration]) -> Apps:
    """The models as they were after these migrations."""
    schema: Apps = MigrationLoader(None).graph.make_state(nodes=migrations).apps
    return schema


def read_manifest(text: bytes) -> Manifest:
    try:
        return Manifest.model_validate_json(text)
    except ValidationError as invalid:
        if any(error["loc"] == ("format",) for error in invalid.errors()):
            raise Refusal(MADE_BY_LATER_RELEASE) from None
        raise
