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
    sums = []
    for file in files:
        with parts.scan(file) as calls:
            others = _with_other_numbers(calls, offices).group_by(_GROUP)
        sums.append(others.agg(pl.col("milliseconds").cast(pl.Int64).sum()))
    summed = pl.concat(sums).group_by(_GROUP).sum().rows() if sums else []
    return {(route, direction, service): length for route, direction, service, length in summed}


def _with_other_numbers(calls: pl.LazyFrame, offices: Mapping[str, int]) -> pl.DataFrame:
    """A ported number is the office's by its LRN or JIP. A call with no local number passes."""
    # An office's id goes before the ten digits, so that one look-up tests both.
    known = pl.Series([id_ * 10**10 + int(number) for number, id_ in offices.items()]).implode()
    with_blocks = {id_ for number, id_ in offices.items() if len(number) == 6}
    inward, office = pl.col("direction") == Direction.TERMINATING.value, pl.col("office_id")
    local, lrn = pl.col("local"), pl.col("lrn")
    left = calls.select(
        *_GROUP,
        "milliseconds",
        office.cast(pl.Int64),
        local=pl.when(inward).then("called").otherwise("calling"),
        lrn=pl.when(inward).then("called_lrn").otherwise("calling_lrn"),
        charged=pl.when(~inward).then("charge_number"),
        jip=pl.when(~inward).then("jip"),
    ).collect()
    for column, clue in (
        ("local", local // 10**4),
        ("local", local),
        ("lrn", lrn // 10**4),
        ("lrn", lrn),
        ("charged", pl.col("charged") // 10**4),
        ("jip", pl.col("jip")),
    ):
        # The first clue clears most calls, and most switches give none of the last four.
        if left[column].null_count() < left.height:
            left = left.filter(~(office * 10**10 + clue).is_in(known).fill_null(False))
    toll_free = (local // 10**7).is_in(list(map(int, TOLL_FREE_CODES)))
    return left.filter(office.is_in(with_blocks), ~toll_free)
