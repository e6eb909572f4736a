"""Keeps faulty records, with their text and line, in one Parquet file for each cause."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from billing.files.store import put_file
from billing.usage.formats import TRUNK_COLUMNS
from billing.usage.frames.lookups import optional
from billing.usage.frames.schemas import SUSPENDED_RECORDS, TEXTS
from billing.usage.frames.spill_buffer import Holding
from billing.usage.models import SuspenseGroup
from billing.usage.models.calls import UNDATED
from billing.usage.reasons import Reason

FOLDER = "usage/suspense"
# A column that has slipped would otherwise give a group for every record.
_MOST_SUBJECTS, _OTHERS = 200, "various"
_OF_ROUTES = [Reason.UNKNOWN_CIC.value, Reason.AMBIGUOUS_ROUTE.value, Reason.ACCOUNT_NOT_OPEN.value]
_FAULTY_TEXT = {
    Reason.AMBIGUOUS_DATE: ("start",),
    Reason.BAD_TIME: ("start",),
    Reason.BAD_CIC: ("cic",),
    Reason.ZONE_CONFLICT: ("start", "call_id"),
    Reason.LENGTH_MISMATCH: ("seconds", "start", "answer", "end"),
    Reason.BAD_LENGTH: ("seconds",),
    Reason.IMPLAUSIBLE_LENGTH: ("seconds",),
    Reason.DESTROYED_NUMBER: ("calling", "called", "call_id"),
    Reason.ACCOUNT_NOT_OPEN: ("start",),
    Reason.PURGED_DAY: ("start",),
}


def faulty_records(
    records: pl.DataFrame, calls: pl.DataFrame, cllis: dict[int, str]
) -> pl.DataFrame:
    """`records` and `calls` are row for row. `corrected` marks text that staff have supplied."""
    is_faulty = calls["reason"].is_not_null()
    calls = calls.filter(is_faulty)
    records = records.filter(is_faulty).with_columns(
        calls["reason"],
        calls["day"],
        calls["milliseconds"],
        calls["office_id"],
        pl.col("cic").fill_null(calls["cic"].cast(pl.String).str.zfill(4)),
        pl.col("trunk_group").fill_null(
            pl.when(calls["reason"].is_in(_OF_ROUTES)).then(calls["trunk_group"])
        ),
        optional(records, "unbilled_type").filter(is_faulty),
        optional(records, "time_zone").filter(is_faulty),
        calls["account_id"].set(calls["day"].is_null(), None),
        office=calls["office_id"].replace_strict(cllis, default=None, return_dtype=pl.String),
    )
    corrected = pl.col("corrected") if "corrected" in records else pl.lit(False)
    return records.select(
        "line",
        *TEXTS,
        "milliseconds",
        "office_id",
        "reason",
        "day",
        "account_id",
        corrected=corrected,
        subject=_subject(),
    )


def _subject() -> pl.Expr:
    def shown(column: str, label: str = "") -> pl.Expr:
        text = pl.col(column).str.strip_chars().str.head(40)
        return pl.when(text != "").then(pl.lit(label) + text)

    route = pl.concat_str(
        "office",
        shown("cic", "CIC ").fill_null("no CIC"),
        shown("trunk_group", "trunk group "),
        separator=", ",
        ignore_nulls=True,
    )
    ingress, egress = (
        shown(side).str.to_uppercase().fill_null("no trunk") for side in TRUNK_COLUMNS
    )
    trunks = pl.format("in on {}, out on {}", ingress, egress)
    subjects = {
        Reason.NOT_ACCESS: pl.col("not_access").str.head(200).fill_null("between local trunks"),
        Reason.UNBILLED_TYPE: pl.col("unbilled_type"),
        Reason.UNKNOWN_TRUNK: trunks,
        Reason.BETWEEN_ROUTES: trunks,
        Reason.BAD_TIME: shown("time_zone", "in zone "),
        Reason.UNKNOWN_OFFICE: pl.coalesce(shown("end_office"), shown("routing_number", "LRN ")),
        Reason.BAD_DIRECTION: shown("direction"),
        Reason.UNKNOWN_SERVICE: shown("service"),
        Reason.BAD_VOIP_FLAG: shown("voip"),
        Reason.UNKNOWN_CIC: route,
        Reason.AMBIGUOUS_ROUTE: route,
        Reason.ACCOUNT_NOT_OPEN: route,
    }
    chosen = (pl.when(pl.col("reason") == r.value).then(text) for r, text in subjects.items())
    return pl.coalesce(*chosen, pl.lit(""))


class Suspense:
    def __init__(self) -> None:
        self._held: Holding[tuple[str, str]] = Holding(most_rows=300_000)

    def add(self, faulty: pl.DataFrame) -> None:
        known = [subject for _, subject in self._held.rows]
        subjects = faulty["subject"].unique(maintain_order=True)
        new = subjects.filter(~subjects.is_in(known)).head(max(0, _MOST_SUBJECTS - len(known)))
        is_named = pl.col("subject").is_in(["", *known, *new])
        faulty = faulty.with_columns(pl.when(is_named).then("subject").otherwise(pl.lit(_OTHERS)))
        for (reason, subject), records in faulty.group_by("reason", "subject", maintain_order=True):
            self._held.add((str(reason), str(subject)), records)
        self._held.make_room()

    def groups(self) -> Iterator[SuspenseGroup]:
        """Unsaved, and with no days yet if any record is undated."""
        for reason, subject in list(self._held.rows):
            with TemporaryDirectory() as folder:
                for number, records in enumerate(self._held.take((reason, subject))):
                    records.write_parquet(Path(folder, f"{number:09d}"))
                records_in_order = pl.scan_parquet(sorted(Path(folder).iterdir()), glob=False)
                group = _described(records_in_order, Reason(reason), subject)
                whole = Path(folder, "whole")
                records_in_order.select(*SUSPENDED_RECORDS.columns).sink_parquet(
                    whole, metadata=SUSPENDED_RECORDS.metadata
                )
                with whole.open("rb") as content:
                    group.file = put_file(content, folder=FOLDER, name=f"{reason}.parquet")
            yield group

    def close(self) -> None:
        self._held.close()


def _described(records: pl.LazyFrame, reason: Reason, subject: str) -> SuspenseGroup:
    by_day: Counter[date | None] = Counter()
    accounts = set()
    counts = records.group_by("day", "account_id").len().collect(engine="streaming")
    for day, account_id, count in counts.iter_rows():
        by_day[day] += count
        accounts.add(account_id)
    first = records.head(1).collect().row(0, named=True)
    texts = [first[column] or "" for column in _FAULTY_TEXT.get(reason, ())]
    return SuspenseGroup(
        reason=reason,
        subject=subject,
        records=by_day.total(),
        records_by_day={str(day or UNDATED): count for day, count in by_day.items()},
        first_line=first["line"],
        example=", ".join(filter(None, texts))[:200],
        account_ids=None if None in accounts else sorted(accounts),
    )
