"""Finds the calls whose local party is not one of their end office's numbers."""

from collections.abc import Iterable, Mapping

import polars as pl

from billing.files.models import StoredFile
from billing.usage.area_codes import TOLL_FREE_CODES
from billing.usage.frames import parts
from tariffs.terms import Direction

_GROUP = ("route_id", "direction", "service")


def milliseconds_of_other_numbers(
    files: Iterable[StoredFile | None], offices: Mapping[str, int]
) -> dict[tuple[int, str, str], int]:
    """Sums them by route, direction and service. `offices` has each number's end office id."""
    is_other, sums = _is_other_number(offices), []
    for file in files:
        with parts.scan(file) as calls:
            others = calls.filter(is_other).group_by(_GROUP)
            sums.append(others.agg(pl.col("milliseconds").cast(pl.Int64).sum()).collect())
    summed = pl.concat(sums).group_by(_GROUP).sum().rows() if sums else []
    return {(route, direction, service): length for route, direction, service, length in summed}


def _is_other_number(offices: Mapping[str, int]) -> pl.Expr:
    """A ported number is the office's by its LRN or JIP. A call with no local number passes."""
    # An NPA-NXX and a whole number never collide, so one table serves both.
    numbers, office_ids = pl.Series(map(int, offices)), pl.Series(offices.values(), dtype=pl.Int32)

    def names_the_office(value: pl.Expr) -> pl.Expr:
        owner = value.replace_strict(numbers, office_ids, default=None)
        return owner.eq_missing(pl.col("office_id"))

    inward = pl.col("direction") == Direction.TERMINATING.value
    local = pl.when(inward).then("called").otherwise("calling")
    lrn = pl.when(inward).then("called_lrn").otherwise("calling_lrn")
    charged, jip = pl.when(~inward).then("charge_number"), pl.when(~inward).then("jip")
    clues = (local // 10**4, local, lrn // 10**4, lrn, charged // 10**4, jip.cast(pl.Int64))
    with_blocks = {office_id for number, office_id in offices.items() if len(number) == 6}
    return (
        pl.col("office_id").is_in(with_blocks)
        & ~(local // 10**7).is_in(list(map(int, TOLL_FREE_CODES)))
        & ~pl.any_horizontal(map(names_the_office, clues))
    )
