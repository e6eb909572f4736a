"""Measures the traffic in stored parts."""

from collections.abc import Collection, Sequence
from contextlib import ExitStack
from datetime import timedelta

import polars as pl

from billing.usage.frames import parts
from billing.usage.models import CallPart
from billing.usage.traffic import Traffic


def traffic_in(stored: Sequence[CallPart], office_ids: Collection[int]) -> Traffic:
    start, milliseconds = pl.col("start"), pl.col("milliseconds")
    with ExitStack() as stack:
        hours = (
            pl.concat([stack.enter_context(parts.scan(part.file)) for part in stored])
            .filter(pl.col("office_id").is_in(list(office_ids)))
            .group_by(hour=start.dt.hour())
            .agg(
                calls=pl.len(),
                originating=(pl.col("direction") == "O").sum(),
                timed=(milliseconds > 0).sum(),
                milliseconds=milliseconds.cast(pl.Int64).sum(),
                first=start.min(),
                last=start.max(),
            )
            .collect(engine="streaming")
        )
    by_hour = dict(hours.select("hour", "calls").iter_rows())
    span = hours.select(pl.col("last").max() - pl.col("first").min()).item()
    return Traffic(
        by_hour=tuple(by_hour.get(hour, 0) for hour in range(24)),
        originating=int(hours["originating"].sum()),
        timed_calls=int(hours["timed"].sum()),
        milliseconds=int(hours["milliseconds"].sum()),
        span=span or timedelta(),
    )
