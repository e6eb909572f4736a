"""How one version of a tariff differs from another, in meaning and not in layout."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from tariffs.outline import Place, by_condition, in_words, outline, terms_of
from tariffs.schema.base import Dated, History
from tariffs.schema.conditions import When
from tariffs.schema.elements import STANDARD_ELEMENTS
from tariffs.schema.tariff import Tariff


@dataclass(frozen=True, kw_only=True)
class Difference:
    place: Place
    # None for a value that has no date.
    starts_on: date | None
    # What held on that day, or blank for nothing.
    before: str
    after: str
    kind: str  # added, changed or removed
    # In words, the condition of a usage rate that has one.
    when: str = ""

    @property
    def key(self) -> str:
        return ".".join(self.place)


def differences(old: Tariff | None, new: Tariff) -> list[Difference]:
    before, after = dict(outline(old)), dict(outline(new))
    found = []
    for place in after | before:
        was, now = before.get(place), after.get(place)
        if was == now or (old is None and _is_standard_element(place)):
            continue
        if isinstance(was, History) or isinstance(now, History):
            old_parts, new_parts = by_condition(was), by_condition(now)
            for when in {**new_parts, **old_parts}:
                found += _dated_differences(place, when, old_parts.get(when), new_parts.get(when))
        else:
            found.append(
                Difference(
                    place=place,
                    starts_on=None,
                    before="" if was is None else in_words(was),
                    after="" if now is None else in_words(now),
                    kind=_kind(was, now),
                )
            )
    return found


def _dated_differences(
    place: Place, when: When | None, was: History[Any] | None, now: History[Any] | None
) -> list[Difference]:
    old, new = ({e.starts_on: e for e in side.entries} if side else {} for side in (was, now))
    return [
        Difference(
            place=place,
            starts_on=day,
            before=_entry_in_words(was.on(day) if was else None),
            after=_entry_in_words(now.on(day) if now else None),
            kind=_kind(old.get(day), new.get(day)),
            when=str(when or ""),
        )
        for day in sorted(old | new)
        if old.get(day) != new.get(day)
    ]


def _entry_in_words(entry: Dated | None) -> str:
    return f"{in_words(terms_of(entry))} ({entry.cite})".lstrip() if entry else ""


def _kind(was: object, now: object) -> str:
    if was is None:
        return "added"
    return "removed" if now is None else "changed"


def _is_standard_element(place: Place) -> bool:
    return place[:2] == ("usage", "elements") and place[2] in STANDARD_ELEMENTS
