"""Adds up suspended calls by trunk and CIC."""

from collections.abc import Iterable, Iterator
from typing import Any

import polars as pl

from billing.usage.frames import parts
from billing.usage.models import SuspenseGroup
from billing.usage.reasons import Reason

# `is_side` marks the trunk that a call came in or left on.
_KEY = ("trunk", "cic", "office_id", "is_side")


def tally(groups: Iterable[SuspenseGroup], *, most: int) -> list[dict[str, Any]]:
    """Rows of _KEY, `calls` and `milliseconds`."""
    sums = pl.concat(each for group in groups for each in _sums(group)).group_by(_KEY).sum()
    known = sums.with_columns(pl.when(pl.col("untimed") == 0).then("milliseconds"))
    return known.sort(-pl.col("calls"), *_KEY).head(most).to_dicts()


def _sums(group: SuspenseGroup) -> Iterator[pl.DataFrame]:
    with parts.scan(group.file) as records:
        if group.reason == Reason.UNKNOWN_TRUNK:
            ingress, egress = _name("ingress_trunk"), _name("egress_trunk")
            for trunk, counts in ((ingress, True), (egress, egress != ingress)):
                named = records.filter((trunk != "") & counts)
                yield _added_up(named, trunk=trunk, cic=pl.lit(""), is_side=True)
        else:
            cic = pl.when(_name("cic").str.strip_chars("0") != "").then(_name("cic").str.zfill(4))
            yield _added_up(
                records, trunk=_name("trunk_group"), cic=cic.fill_null(""), is_side=False
            )


def _name(column: str) -> pl.Expr:
    return pl.col(column).str.strip_chars().str.to_uppercase().fill_null("")


def _added_up(
    records: pl.LazyFrame, *, trunk: pl.Expr, cic: pl.Expr, is_side: bool
) -> pl.DataFrame:
    milliseconds = pl.col("milliseconds").cast(pl.Int64)
    return (
        records.with_columns(trunk=trunk, cic=cic, is_side=is_side)
        .group_by(_KEY)
        .agg(milliseconds.sum(), calls=pl.len().cast(pl.Int64), untimed=milliseconds.null_count())
        .collect(engine="streaming")
    )
