"""The columns of the stored Parquet files. Each file names its shape's version in its metadata."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from billing.usage.formats import CORRECTABLE, PLACING_COLUMNS
from tariffs.errors import Refusal
from tariffs.terms import Direction, Placement, Service

DIRECTION = pl.Enum([direction.value for direction in Direction])
SERVICE = pl.Enum([service.value for service in Service])
PLACEMENT = pl.Enum([placement.value for placement in Placement])
PLACING_FIELD = pl.Enum(PLACING_COLUMNS)
MOMENT = pl.Datetime("ms")

# What is kept of a record's text, from which it can be parsed again.
TEXTS = (*CORRECTABLE, "not_access")
_VERSION_KEY = "meetpoint.version"


@dataclass(frozen=True, kw_only=True)
class ParquetShape:
    version: int
    columns: Mapping[str, pl.DataType | type[pl.DataType]]

    @property
    def metadata(self) -> dict[str, str]:
        return {_VERSION_KEY: str(self.version)}

    def scan(self, path: Path) -> pl.LazyFrame:
        """In today's columns. One that an older file lacks is null."""
        # The first release wrote no version.
        if int(pl.read_parquet_metadata(path).get(_VERSION_KEY, 1)) > self.version:
            raise Refusal("A later release of Meetpoint stored these calls. Upgrade first.")
        stored = pl.scan_parquet(path, glob=False, hive_partitioning=False)
        held = stored.collect_schema()
        return stored.select(
            (pl.col(name) if name in held else pl.lit(None)).cast(dtype).alias(name)
            for name, dtype in self.columns.items()
        )


CALLS = ParquetShape(
    version=2,
    columns={
        "line": pl.UInt32,
        "call_id": pl.String,
        "direction": DIRECTION,
        "calling": pl.Int64,
        "called": pl.Int64,
        "calling_other": pl.String,
        "called_other": pl.String,
        "cic": pl.Int16,
        "service": SERVICE,
        "voip": pl.Boolean,
        "office_id": pl.Int32,
        "start": MOMENT,
        "milliseconds": pl.Int32,
        "route_id": pl.Int32,
        "account_id": pl.Int32,
        "placement": PLACEMENT,
        # Version 2 added the rest. The trunk group is the record's, whether or not a route has it.
        "trunk_group": pl.String,
        "charge_number": pl.Int64,
        "jip": pl.Int32,
        "calling_lrn": pl.Int64,
        "called_lrn": pl.Int64,
        # The field that placed each end, where the end's own number did not.
        "calling_placed_by": PLACING_FIELD,
        "called_placed_by": PLACING_FIELD,
        "in_other_state": pl.Boolean,
    },
)
SUSPENDED_RECORDS = ParquetShape(
    version=2,
    columns={
        "line": pl.UInt32,
        **dict.fromkeys(TEXTS, pl.String),
        "corrected": pl.Boolean,
        # Version 2 added FURTHER_COLUMNS and these two, which are null if they are not known.
        "milliseconds": pl.Int32,
        "office_id": pl.Int32,
    },
)
