"""The type and version of a value that is kept as JSON.

A field that is added with a default needs nothing more. Any other change adds an upgrade, which
raises the version. Rows keep the version that they were written in.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, TypeVar

from django.db import models
from pydantic import TypeAdapter, ValidationError

from tariffs.errors import Refusal

_T = TypeVar("_T")


class StoredShape(Generic[_T]):
    def __init__(self, name: str, type_: type[_T], *upgrades: Callable[[Any], Any]) -> None:
        """The first upgrade turns the JSON of version 1 into that of version 2, and so on."""
        self.name, self._type, self._upgrades = name, type_, upgrades

    @property
    def version(self) -> int:
        return len(self._upgrades) + 1

    def read(self, stored: Any, version: int) -> _T:
        if version > self.version:
            raise Refusal(f"A later release of Meetpoint stored this {self.name}. Upgrade first.")
        for upgrade in self._upgrades[version - 1 :]:
            stored = upgrade(stored)
        try:
            return self._adapter.validate_python(stored)
        except ValidationError as invalid:
            first = invalid.errors()[0]
            where = ".".join(map(str, first["loc"]))
            raise Refusal(f"This {self.name} cannot be read at {where}: {first['msg']}.") from None

    def dump(self, value: _T) -> Any:
        return self._adapter.dump_python(value, mode="json")

    def essentials(self, value: _T) -> Any:
        """Without the fields that are at their default, so that a new field changes nothing."""
        return self._adapter.dump_python(value, mode="json", exclude_defaults=True)

    @cached_property
    def _adapter(self) -> TypeAdapter[_T]:
        return TypeAdapter(self._type)


def version_field(shape: StoredShape[Any]) -> "models.PositiveSmallIntegerField[int, int]":
    return models.PositiveSmallIntegerField(default=shape.version, editable=False)
