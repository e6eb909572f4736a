"""An element's rate entries: one history for each `when`, and the choice among them."""

from collections import defaultdict
from datetime import date
from functools import cached_property
from itertools import combinations, pairwise
from typing import Self

from pydantic import model_validator

from tariffs.schema.base import FaultAt, History
from tariffs.schema.conditions import CallKind, When
from tariffs.schema.prices import Rate


class RateHistories(History[Rate]):
    """`entries` and `change_days` cover every history. `on` reads the one with no `when`."""

    @model_validator(mode="after")
    def _one_value_a_day(self) -> Self:
        """Replaces the check of a single history, since entries of different ones may mix."""
        if not self.root:
            raise ValueError("needs at least one dated entry")
        for when, entries in self._entries_by_condition().items():
            for earlier, later in pairwise(entries):
                if earlier.starts_on == later.starts_on:
                    cause = f"has two values for {later.starts_on}"
                elif earlier.starts_on > later.starts_on:
                    cause = f"lists {later.starts_on} after {earlier.starts_on}: oldest first"
                else:
                    continue
                raise (
                    self._fault(f"the rate for {when} {cause}", later)
                    if when
                    else ValueError(cause)
                )
            if entries[0].is_end:
                raise self._fault(
                    f"no earlier entry is for {when}, so there is none to end", entries[0]
                )
        self._refuse_ties()
        return self

    @cached_property
    def by_condition(self) -> dict[When | None, History[Rate]]:
        """The histories are in the order of the file."""
        grouped = self._entries_by_condition().items()
        return {when: History[Rate](tuple(entries)) for when, entries in grouped}

    def on(self, day: date) -> Rate | None:
        return _holding(self.by_condition.get(None), day)

    def for_call(self, call: CallKind, day: date) -> Rate | None:
        """Gives the entry of the highest-ranking history that matches and holds on the day."""
        for when, history in self._ranked:
            if when.matches(call) and (entry := _holding(history, day)):
                return entry
        return self.on(day)

    def position_of(self, entry: Rate) -> int:
        return next(index for index, each in enumerate(self.root) if each is entry)

    @cached_property
    def _ranked(self) -> list[tuple[When, History[Rate]]]:
        conditional = [(when, history) for when, history in self.by_condition.items() if when]
        return sorted(conditional, key=lambda pair: pair[0].rank, reverse=True)

    def _entries_by_condition(self) -> dict[When | None, list[Rate]]:
        grouped = defaultdict(list)
        for entry in self.root:
            grouped[entry.when].append(entry)
        return grouped

    def _refuse_ties(self) -> None:
        for (first, one), (second, other) in combinations(self._ranked, 2):
            if first.rank != second.rank or not first.overlaps(second):
                continue
            for day in sorted(one.change_days | other.change_days):
                if _holding(one, day) and (entry := _holding(other, day)):
                    cause = (
                        f"from {day} one call could match both '{first}' and '{second}', and "
                        "neither outranks the other: narrow one, or end it first"
                    )
                    raise self._fault(cause, entry)

    def _fault(self, cause: str, entry: Rate) -> FaultAt:
        return FaultAt(cause, self.position_of(entry))


def _holding(history: History[Rate] | None, day: date) -> Rate | None:
    entry = history.on(day) if history else None
    return None if entry is None or entry.is_end else entry
