"""A usage rate on a date: a number, mileage bands, or a word that says why there is no number."""

from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Final, Literal, Self

from pydantic import Discriminator, Field, RootModel, Tag, field_validator, model_validator

from tariffs.schema.base import Amount, Dated, Section
from tariffs.schema.conditions import When
from tariffs.terms import Direction


class NoNumber(StrEnum):
    NOT_CHARGED = "not_charged"
    UNPRICED = "unpriced"
    AS_INTERSTATE = "as_interstate"


class Band(Section):
    """More than `over` miles and at most `to`. The first band includes zero."""

    over: int = Field(ge=0)
    to: int | None = None
    rate: Amount

    def __str__(self) -> str:
        if self.to is None:
            return f"over {self.over} miles"
        return f"over {self.over} to {self.to} miles" if self.over else f"0 to {self.to} miles"


class Bands(RootModel[tuple[Band, ...]]):
    @model_validator(mode="after")
    def _no_gap_or_overlap(self) -> Self:
        if not self.root:
            raise ValueError("needs at least one band")
        reached: int | None = 0
        for band in self.root:
            if reached is None or band.over < reached:
                raise ValueError(f"the band {band} overlaps the one before it")
            if band.over > reached:
                raise ValueError(f"the bands leave a gap from {reached} to {band.over} miles")
            if band.to is not None and band.to <= band.over:
                raise ValueError(f"the band {band} is empty")
            reached = band.to
        return self

    def covering(self, miles: int) -> Band | None:
        return next((band for band in self.root if band.to is None or miles <= band.to), None)


def _form_of_price(value: object) -> str:
    if isinstance(value, list | tuple | Bands):
        return "(bands)"
    return "(word)" if isinstance(value, str) and value[:1].isalpha() else "(number)"


Price = Annotated[
    Annotated[Amount, Tag("(number)")]
    | Annotated[Bands, Tag("(bands)")]
    | Annotated[NoNumber, Tag("(word)")],
    Discriminator(_form_of_price),
]


ENDED: Final = "ended"


def _form_of_rate(value: object) -> str:
    return "(ended)" if value == ENDED else "(price)"


_PriceOrEnd = Annotated[
    Annotated[Price, Tag("(price)")] | Annotated[Literal["ended"], Tag("(ended)")],
    Discriminator(_form_of_rate),
]


class Rate(Dated):
    when: When | None = None
    rate: _PriceOrEnd | None = None
    originating: Price | None = None
    terminating: Price | None = None
    per_mile: bool = False

    @field_validator("originating", "terminating", mode="before")
    @classmethod
    def _ends_in_both_directions(cls, price: object) -> object:
        if price == ENDED:
            raise ValueError("one direction cannot end alone: write 'rate: ended', or give a rate")
        return price

    @model_validator(mode="after")
    def _prices_both_directions_once(self) -> Self:
        given = [price is not None for price in (self.rate, self.originating, self.terminating)]
        if given not in ([True, False, False], [False, True, True]):
            raise ValueError("give either 'rate', or both 'originating' and 'terminating'")
        if self.is_end and self.when is None:
            raise ValueError(
                "only a rate with a 'when' can be ended: write not_charged or unpriced"
            )
        return self

    @property
    def is_end(self) -> bool:
        return self.rate == ENDED

    def price(self, direction: Direction) -> Decimal | Bands | NoNumber:
        own = self.originating if direction is Direction.ORIGINATING else self.terminating
        price = self.rate if own is None else own
        assert isinstance(price, Decimal | Bands | NoNumber)
        return price
