"""Lets files, pages and admin share the rules that a model's own validation holds."""

from enum import StrEnum
from typing import Any, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import Model

from tariffs.errors import Refusal

_M = TypeVar("_M", bound=Model)


class Change(StrEnum):
    ADDED = "added"
    UPDATED = "updated"
    UNCHANGED = "unchanged"


def save_valid(row: _M) -> _M:
    try:
        row.full_clean()
    except ValidationError as invalid:
        field, messages = next(iter(invalid.message_dict.items()))
        raise Refusal(messages[0], None if field == NON_FIELD_ERRORS else field) from None
    row.save()
    return row


def add_or_update(model: type[_M], key: dict[str, Any], values: dict[str, Any]) -> Change:
    row = model._default_manager.filter(**key).first()
    if row is None:
        save_valid(model(**key, **values))
        return Change.ADDED
    if all(getattr(row, name) == value for name, value in values.items()):
        return Change.UNCHANGED
    for name, value in values.items():
        setattr(row, name, value)
    save_valid(row)
    return Change.UPDATED


def changed_fields(saved: _M, edited: _M) -> set[str]:
    fields = saved._meta.concrete_fields
    return {f.name for f in fields if f.value_from_object(saved) != f.value_from_object(edited)}
