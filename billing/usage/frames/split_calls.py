"""Finds Asterisk calls that are already accepted as other rows, which cannot be joined to these.

A file that is copied between two rows of a call gives 60 seconds, and the next copy gives all 90.
They are not duplicates, and accepting both would bill 150.
"""

from datetime import date, timedelta

import polars as pl

from billing.usage.call_store import standing_parts
from billing.usage.frames import parts
from billing.usage.frames.duplicates import IDENTITY, Carriers, stored_before

_SAME_START = [column for column in IDENTITY if column != "milliseconds"]
# The id is the caller's channel's, which is the carrier's only if the call is terminating.
_SAME_CHANNEL = ["office_id", "direction", "call_id"]
_IS_TERMINATING = pl.col("direction") == "T"
_NAMES_CHANNEL = _IS_TERMINATING & pl.col("call_id").str.contains(r"[0-9]{9}\.[0-9]+$")
# A phone that only rang adds no time to a terminating call.
_BILLS_TIME = ~_IS_TERMINATING | (pl.col("milliseconds") > 0)


def lines_of_split_calls(calls: pl.DataFrame, *, day: date, carriers: Carriers) -> pl.Series:
    """The calls are of one day, but their other rows may be on either side of midnight."""
    standing = standing_parts(day)
    new = _compared(calls.lazy().filter(~stored_before(calls, standing, carriers)), carriers)
    new, lines = new.collect().lazy(), [calls["line"].clear()]
    beside = [part for days in (-1, 1) for part in standing_parts(day + timedelta(days))]
    for part in standing + beside:
        with parts.scan(part.file) as stored:
            lines.append(_lines_sharing(new, _compared(stored, carriers)))
    return pl.concat(lines)


def _compared(calls: pl.LazyFrame, carriers: Carriers) -> pl.LazyFrame:
    return calls.filter(_BILLS_TIME).select(
        "line", *_SAME_START, "trunk_group", carrier=carriers.carrier()
    )


def _lines_sharing(new: pl.LazyFrame, stored: pl.LazyFrame) -> pl.Series:
    same_trunk = pl.col("trunk_group") == pl.col("trunk_group_right")
    same_carrier = pl.col("carrier") == pl.col("carrier_right")
    by_start = new.join(stored, _SAME_START, nulls_equal=True)
    by_channel = new.filter(_NAMES_CHANNEL).join(stored, _SAME_CHANNEL)
    # The first release kept no trunk group, and may have given the channel to another carrier.
    pairs = (
        by_start.filter(same_trunk.fill_null(same_carrier)),
        by_channel.filter(same_trunk.fill_null(True)),
    )
    return pl.concat(each.select("line") for each in pairs).collect()["line"]
