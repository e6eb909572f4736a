"""Walks a tariff without knowing its sections, so that what shows or compares one misses none."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from pydantic import BaseModel, RootModel

from tariffs.schema.base import Dated, History
from tariffs.schema.conditions import When
from tariffs.schema.prices import Band, Rate
from tariffs.schema.rate_histories import RateHistories

# The keys that lead to a value in the file.
Place = tuple[str, ...]


def outline(section: object, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    """Each dated history, and each value that stands outside one."""
    if isinstance(section, BaseModel) and not isinstance(section, RootModel):
        section = fields_of(section)
    if isinstance(section, Mapping):
        for key, value in section.items():
            yield from outline(value, (*place, str(key)))
    elif section is not None:
        yield place, section


def histories(section: object, place: Place = ()) -> dict[Place, History[Any]]:
    return {at: value for at, value in outline(section, place) if isinstance(value, History)}


def by_condition(history: History[Any] | None) -> Mapping[When | None, History[Any]]:
    """Parts a usage element's entries by their `when`. Any other history has just the one part."""
    if isinstance(history, RateHistories):
        return history.by_condition
    return {None: history} if history else {}


def fields_of(section: BaseModel) -> dict[str, Any]:
    """By their keys in the file, less those that are at their default."""
    return {
        field.alias or name: getattr(section, name)
        for name, field in type(section).model_fields.items()
        if getattr(section, name) != field.get_default(call_default_factory=True)
    }


def terms_of(entry: Dated) -> dict[str, Any]:
    """Gives what an entry provides, without its date, condition or citation."""
    beside = ("from", "when", "cite") if isinstance(entry, Rate) else ("from", "cite")
    return {key: value for key, value in fields_of(entry).items() if key not in beside}


def in_words(value: object) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case Decimal():
            return f"{value:f}"
        case Band():
            return f"{value}: {value.rate:f}"
        case RootModel():
            return in_words(value.root)
        case BaseModel():
            return in_words(fields_of(value))
        case Mapping():
            return ", ".join(f"{key}: {_nested(part)}" for key, part in value.items())
        case frozenset() | set():
            return ", ".join(sorted(map(in_words, value))) or "none"
        case tuple() | list():
            return "; ".join(map(in_words, value)) or "none"
    return str(value)


def _nested(value: object) -> str:
    words = in_words(value)
    has_parts = isinstance(value, BaseModel | Mapping | frozenset | tuple)
    return f"({words})" if has_parts and any(mark in words for mark in ",;:") else words
