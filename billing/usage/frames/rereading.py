"""Compares what the first release made of a file with what today's rules make of it."""

from collections import Counter

import polars as pl
from django.db.models import Q

from billing.usage.frames import parts
from billing.usage.frames.checking import Checker
from billing.usage.frames.duplicates import Carriers
from billing.usage.frames.earlier_readings import counted_calls
from billing.usage.frames.reading import kept_original
from billing.usage.models import CallPart, SuspenseGroup, UsageFile
from billing.usage.reasons import Reason

_BILLED_BY = ("route_id", "start", "direction", "milliseconds", "service", "voip")
_STORED = {"line": pl.UInt32, "old_account_id": pl.Int32, "old_reading": pl.UInt64}


def differences(usage_file: UsageFile) -> Counter[str]:
    """How many records would be `moved`, `unbilled`, `changed` or newly `billed`."""
    stored, in_staff_hands = _stored(usage_file), _lines_in_staff_hands(usage_file).implode()
    account, old_account = pl.col("account_id"), pl.col("old_account_id")
    is_call = pl.col("reason").is_null()
    difference = (
        pl.when(old_account.is_null())
        .then(pl.when(is_call).then(pl.lit("billed")))
        .when(~is_call)
        .then(pl.lit("unbilled"))
        .when(account != old_account)
        .then(pl.lit("moved"))
        .when(pl.col("reading") != pl.col("old_reading"))
        .then(pl.lit("changed"))
    )
    counts: Counter[str] = Counter()
    with kept_original(usage_file) as file:
        checker = Checker(parser=file.parser, network=file.network, purged_days=())
        for cells in file.cells():
            _, calls, faults = file.parse(cells)
            calls = checker.check(calls, faults).filter(~pl.col("line").is_in(in_staff_hands))
            near = stored.filter(
                pl.col("line").is_between(calls["line"].min(), calls["line"].max())
            )
            both = calls.with_columns(reading=_reading(calls)).join(near, "line", how="left")
            counts.update(
                dict(both.select(difference).to_series().drop_nulls().value_counts().rows())
            )
    return counts


def _reading(calls: pl.DataFrame) -> pl.Series:
    return calls.select(pl.col(_BILLED_BY).to_physical()).hash_rows()


def _stored(usage_file: UsageFile) -> pl.DataFrame:
    own = CallPart.objects.filter(batch__usage_file=usage_file, batch__withdrawn_at=None)
    carriers = Carriers()
    frames = [pl.DataFrame(schema=_STORED)]
    for part in own.exclude(file=None).select_related("file"):
        calls = counted_calls(part, carriers)
        frames.append(
            calls.select("line", old_account_id="account_id", old_reading=_reading(calls))
        )
    return pl.concat(frames, rechunk=True)


def _lines_in_staff_hands(usage_file: UsageFile) -> pl.Series:
    """Records that are in suspense, or that staff have corrected, accepted or written off."""
    state = SuspenseGroup.State
    groups = usage_file.suspense.filter(
        Q(state=state.OPEN)
        | (Q(state=state.WRITTEN_OFF) & ~Q(closed_by=""))
        | Q(corrections__isnull=False)
        | Q(reason=Reason.IMPLAUSIBLE_LENGTH)
    )
    lines = [pl.Series(dtype=pl.UInt32)]
    for group in groups.exclude(file=None).select_related("file"):
        with parts.scan(group.file) as records:
            lines.append(records.select("line").collect().to_series())
    return pl.concat(lines)
