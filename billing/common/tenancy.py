"""Keeps each carrier's rows from every other.

A query on a `TenantModel` fails unless `carrier_scope` or `all_carriers` is open. django-scopes
alone would treat a scope of None as every carrier, and would not check writes; this does both.
"""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import reduce
from typing import Any, ClassVar, Self, TypeVar, cast

from django.db import models
from django_scopes import ScopeError, get_scope, scope, scopes_disabled
from django_scopes.manager import DisabledQuerySet

_M = TypeVar("_M", bound="TenantModel")
_first_row: ContextVar[list["TenantModel"] | None] = ContextVar("first_row", default=None)


def carrier_scope(carrier_ids: Iterable[int]) -> AbstractContextManager[None]:
    return cast("AbstractContextManager[None]", scope(carrier=tuple(carrier_ids)))


def all_carriers() -> AbstractContextManager[None]:
    """For staff, commands and tasks."""
    return cast("AbstractContextManager[None]", scopes_disabled())


@contextmanager
def first_row_read() -> Iterator[list["TenantModel"]]:
    """Yields a list that gets the first row read. It was released, and is kept for scripts."""
    rows: list[TenantModel] = []
    token = _first_row.set(rows)
    try:
        yield rows
    finally:
        _first_row.reset(token)


def _unrestricted() -> bool:
    return not get_scope().get("_enabled", True)


def _carrier_ids() -> tuple[int, ...] | None:
    ids = get_scope().get("carrier")
    return ids if isinstance(ids, tuple) else None


def _check_write(row: "TenantModel") -> None:
    if not _unrestricted() and row.owning_carrier_id not in (_carrier_ids() or ()):
        raise ScopeError(f"This {row._meta.verbose_name} belongs to a carrier outside the scope.")


class TenantManager(models.Manager[_M]):
    def get_queryset(self) -> models.QuerySet[_M]:
        if _unrestricted():
            return super().get_queryset()
        ids = _carrier_ids()
        if ids is None:
            disabled = DisabledQuerySet(self.model, using=self._db, missing_scopes={"carrier"})
            return cast("models.QuerySet[_M]", disabled)
        return super().get_queryset().filter(**{f"{self.model.carrier_path}__in": ids})

    def bulk_create(self, objs: Iterable[_M], *args: Any, **kwargs: Any) -> list[_M]:
        rows = list(objs)
        for row in rows:
            _check_write(row)
        return super().bulk_create(rows, *args, **kwargs)


class TenantModel(models.Model):
    carrier_path: ClassVar[str] = "account__carrier_id"

    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        _check_write(self)
        super().save(*args, **kwargs)

    @classmethod
    def from_db(cls, *args: Any, **kwargs: Any) -> Self:
        row = super().from_db(*args, **kwargs)
        if (rows := _first_row.get()) == []:
            rows.append(row)
        return row

    @property
    def owning_carrier_id(self) -> int:
        return cast("int", reduce(getattr, self.carrier_path.split("__"), self))
