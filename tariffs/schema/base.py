"""Dated, cited values: the stuff of every section."""

from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Generic, Self, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, RootModel, model_validator


def _iso_date(value: object) -> object:
    # Left alone, pydantic reads a bare number as seconds since 1970.
    if not isinstance(value, str):
        return value
    try:
        return date.fromisoformat(value)
    except ValueError:
        raise ValueError(f"'{value}' is not a date written as YYYY-MM-DD") from None


Day = Annotated[date, BeforeValidator(_iso_date)]
Amount = Annotated[Decimal, Field(ge=0, lt=10**9, decimal_places=10)]
Percent = Annotated[int, Field(ge=0, le=100)]
Days = Annotated[int, Field(ge=0, le=3660)]
Text = Annotated[str, Field(min_length=1)]
Name = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$", max_length=60)]
Code = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_-]*$", max_length=50)]


class FaultAt(ValueError):
    """A validator raises this to name the entry or key, within its own value, that is wrong."""

    def __init__(self, cause: str, *steps: int | str) -> None:
        super().__init__(cause)
        self.steps = steps


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Dated(Section):
    """Holds from its date until the next entry's."""

    starts_on: Day = Field(alias="from")
    cite: Text


EntryT = TypeVar("EntryT", bound=Dated)


class History(RootModel[tuple[EntryT, ...]], Generic[EntryT]):
    model_config = ConfigDict(frozen=True)

    @model_validator(mode="after")
    def _one_value_a_day(self) -> Self:
        if not self.root:
            raise ValueError("needs at least one dated entry")
        for earlier, later in pairwise(self.root):
            if earlier.starts_on == later.starts_on:
                raise ValueError(f"has two values for {later.starts_on}")
            if earlier.starts_on > later.starts_on:
                raise ValueError(f"lists {later.starts_on} after {earlier.starts_on}: oldest first")
        return self

    @property
    def entries(self) -> tuple[EntryT, ...]:
        return self.root

    @property
    def change_days(self) -> set[date]:
        return {entry.starts_on for entry in self.root}

    def on(self, day: date) -> EntryT | None:
        return next((entry for entry in reversed(self.root) if entry.starts_on <= day), None)

    def nearest(self, day: date) -> EntryT:
        """For terms, never for rates: a bill needs a due date even outside the tariff's dates."""
        return self.on(day) or self.root[0]
