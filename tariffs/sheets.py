"""A tariff as people read it: its rates and terms on one day, each with its history."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

from tariffs.money import plain
from tariffs.outline import Place, by_condition, fields_of, histories, in_words, outline, terms_of
from tariffs.rate_lists import RateListName, rate_histories
from tariffs.schema.base import Dated, History
from tariffs.schema.facility_prices import PriceRow, VolumeRow
from tariffs.schema.payment import Deadline, DueDate
from tariffs.schema.prices import Bands, NoNumber, Rate
from tariffs.schema.tariff import Tariff

_NAMES = {
    "piu": "Percent interstate use (PIU)",
    "pvu": "Percent VoIP use (PVU)",
    "voip": "VoIP",
    "icb": "Case by case",
    "unpriced": "No rate on file",
    "unidentified_floor": "Floor on unidentified calls, percent",
}
_CAPITALS = {"piu": "PIU", "pvu": "PVU", "voip": "VoIP", "O": "originating", "T": "terminating"}


@dataclass(frozen=True, kw_only=True)
class Entry:
    starts_on: date
    lines: tuple[str, ...]
    terms: dict[str, Any]
    cite: str


@dataclass(frozen=True, kw_only=True)
class Subject:
    """A rate element or a rule."""

    name: str
    label: str
    unit: str
    # None before its first date.
    current: Entry | None
    history: tuple[Entry, ...]
    # In words, the condition of a usage rate that has one. Each condition is a subject of its own.
    when: str = ""


@dataclass(frozen=True, kw_only=True)
class Sheet:
    tariff: Tariff
    day: date
    rate_lists: dict[RateListName, list[Subject]]
    rules: list[Subject]

    @property
    def has_conditions(self) -> bool:
        return any(subject.when for subjects in self.rate_lists.values() for subject in subjects)

    @property
    def in_force(self) -> bool:
        return self.day in self.tariff.in_force


def tariff_sheet(tariff: Tariff, day: date) -> Sheet:
    values, rates = dict(outline(tariff)), rate_histories(tariff)
    rate_lists: dict[RateListName, list[Subject]] = {}
    for (listed, name), history in rates.items():
        if listed.is_usage:
            element = tariff.usage.elements[name]
            label, unit = element.label, str(element.unit)
        else:
            item = listed.place(name)[:-1]
            label = values[*item, "label"]
            unit = values.get((*item, "unit"), "month" if listed == "monthly" else "unit")
        parts = by_condition(history)
        rate_lists.setdefault(listed, []).extend(
            replace(_subject(name, label, unit, parts[when], day), when=str(when or ""))
            for when in sorted(parts, key=lambda when: when.rank if when else ())
        )
    rate_places = {listed.place(name) for listed, name in rates}
    rules = [
        _subject(".".join(place), _rule_label(place), "", history, day)
        for place, history in histories(tariff).items()
        if place not in rate_places
    ]
    return Sheet(tariff=tariff, day=day, rate_lists=rate_lists, rules=rules)


def _subject(name: str, label: str, unit: str, history: History[Any], day: date) -> Subject:
    entries = tuple(
        Entry(
            starts_on=entry.starts_on,
            lines=tuple(_lines(entry)),
            terms=entry.model_dump(mode="json", exclude={"starts_on", "cite"}, exclude_none=True),
            cite=entry.cite,
        )
        for entry in reversed(history.entries)
    )
    current = next((entry for entry in entries if entry.starts_on <= day), None)
    return Subject(name=name, label=label, unit=unit, current=current, history=entries)


def _rule_label(place: Place) -> str:
    if place[0] == "facilities":
        return f"Facilities: {_spelled(place[-1])}"
    return _heading(place[-1])


def _lines(entry: Dated) -> Iterator[str]:
    per_mile = " a mile" if isinstance(entry, Rate) and entry.per_mile else ""
    for key, value in terms_of(entry).items():
        lead = "" if key == "rate" else f"{_heading(key)}: "
        if isinstance(value, Bands):
            yield from (f"{lead}{_price(band.rate)}{per_mile}, {band}" for band in value.root)
        elif isinstance(value, tuple) and value and isinstance(value[0], PriceRow | VolumeRow):
            yield from map(_price_row, value)
        elif isinstance(value, tuple) and value and isinstance(value[0], BaseModel):
            yield from (lead + _term(row) for row in value)
        elif "rate" in type(entry).model_fields and isinstance(value, Decimal):
            yield lead + _price(value) + per_mile
        elif key == "rate" or isinstance(value, NoNumber):
            yield lead + _heading(value)
        elif not per_mile:
            yield lead + _term(value)


def _price(rate: Decimal) -> str:
    return f"${plain(rate, places=2)}"


def _price_row(row: PriceRow | VolumeRow) -> str:
    """Gives the price and then its conditions, such as "$480.00, 36-month term"."""
    parts = [_price(row.rate)]
    for key, value in fields_of(row).items():
        if key == "term":
            parts.append(f"{value}-month term")
        elif key != "rate":
            shown = _price(value) if isinstance(value, Decimal) else _term(value)
            parts.append(f"{_spelled(key)} {shown}")
    return ", ".join(parts)


def _term(value: object) -> str:
    match value:
        case DueDate():
            earlier = ", or the next bill date if earlier" * value.or_next_bill_date
            moved = (
                f"; if we are closed, the {_spelled(value.if_closed)}" if value.if_closed else ""
            )
            return f"{value.days} days after {_spelled(value.after)}{earlier}{moved}"
        case Deadline():
            return f"{value.days} days after {_spelled(value.after)}"
        case BaseModel():
            parts = fields_of(value)
            cite = parts.pop("cite", "")
            words = ", ".join(
                _spelled(key) if part is True else f"{_spelled(key)}: {_term(part)}"
                for key, part in parts.items()
            )
            return f"{words or 'yes'} ({cite})" if cite else words or "yes"
        case dict():
            return "; ".join(map(_term, value.values()))
        case tuple():
            return ", ".join(map(_term, value)) or "none"
        case frozenset():
            return _term(tuple(sorted(value)))
    return _spelled(in_words(value))


def _spelled(key: str) -> str:
    return " ".join(_CAPITALS.get(word, word) for word in key.split("_"))


def _heading(key: str) -> str:
    words = _NAMES.get(key) or _spelled(key)
    return words[0].upper() + words[1:]
