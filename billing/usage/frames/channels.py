"""Asterisk writes a row for each phone that a call rings or is passed to. This joins them."""

from collections.abc import Iterable, Iterator

import polars as pl

from billing.usage.frames.lookups import optional

CHANNELS = ("ingress_channel", "egress_channel")
# The number that ends a SIP channel's name is used again only after a restart.
_NUMBERED = "-[0-9a-f]{8}$"
_CHANNEL = ("direction", "channel", "caller")
_LONGEST_GAP_MS = 5000
_MOST_ROWS_CARRIED = 50_000


def with_whole_calls(
    blocks: Iterable[pl.DataFrame], fields: dict[str, pl.Expr]
) -> Iterator[pl.DataFrame]:
    """Moves rows on to the next block where that has more rows of their channel."""
    held, channels = None, [fields[name].replace("", None) for name in CHANNELS]
    for block in blocks:
        if held is not None:
            goes_on = _sharing(held, block, channels)
            goes_on |= _sharing(held, held.filter(goes_on), channels)
            goes_on &= pl.int_range(held.height, 0, -1, eager=True) <= _MOST_ROWS_CARRIED
            yield held.filter(~goes_on)
            block = pl.concat([held.filter(goes_on), block])
        held = block
    if held is not None:
        yield held


def _sharing(rows: pl.DataFrame, others: pl.DataFrame, channels: list[pl.Expr]) -> pl.Series:
    shared = [c.is_in(others.select(c).to_series().implode()).fill_null(False) for c in channels]
    return rows.select(pl.any_horizontal(shared)).to_series()


def as_whole_calls(
    calls: pl.DataFrame, records: pl.DataFrame, *, spans: pl.Series, is_sound: pl.Series
) -> pl.DataFrame:
    """Each row of a carrier-side channel becomes the whole call, so all but one are duplicates.

    A row lasts for its span from its start, and the time that it bills is the last of that. Rows
    that bill seconds 10 to 70, 10 to 40 and 70 to 100 make one call of 90 seconds.
    """
    terminating = pl.col("direction") == "T"
    channel = pl.when(terminating).then("ingress_channel").otherwise("egress_channel")
    start, length = pl.col("start").to_physical(), pl.col("milliseconds").cast(pl.Int64)
    end = start + pl.max_horizontal(spans.cast(pl.Int64, strict=False), length)
    rows = (
        calls.with_columns(optional(records, name) for name in CHANNELS)
        .select(
            "direction",
            "call_id",
            row=pl.int_range(pl.len(), dtype=pl.UInt32),
            channel=channel,
            # A transfer gives an outgoing channel's rows different ids.
            caller=pl.when(terminating | ~channel.str.contains(_NUMBERED)).then(
                pl.coalesce("call_id", pl.format("{} {}", "calling", "called"))
            ),
            start=start,
            since=end - length,
            end=end,
        )
        .filter(is_sound, pl.col("channel") != "", pl.col("direction").is_not_null())
        .filter(pl.len().over(_CHANNEL) > 1)
    )
    if rows.is_empty():
        return calls
    joined = _joined(rows)
    source = pl.int_range(calls.height, dtype=pl.UInt32, eager=True).scatter(
        joined["row"], joined["first_row"]
    )
    lengths = (
        calls["milliseconds"].clone().scatter(joined["row"], joined["length"].clip(0, 2**31 - 1))
    )
    return calls[source].with_columns(calls["line"], lengths)


def _joined(rows: pl.DataFrame) -> pl.DataFrame:
    """For each row, its call's `first_row` and `length`."""
    reached = pl.col("end").cum_max().shift()
    follows = (pl.col("start") <= reached + _LONGEST_GAP_MS) | (
        pl.col("call_id") == pl.col("call_id").shift()
    )
    added = (pl.col("end") - pl.max_horizontal("since", reached)).clip(0)
    return (
        rows.sort(*_CHANNEL, "start", "row")
        .with_columns(call=(~follows.over(_CHANNEL).fill_null(False)).cum_sum())
        .with_columns(first_row=pl.col("row").first().over("call"))
        .sort("call", "since")
        .select("row", "first_row", length=added.sum().over("call"))
    )
