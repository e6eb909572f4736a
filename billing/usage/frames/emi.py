"""EMI category 11: records of 210 characters, whose fields are known by position."""

import re

import polars as pl

RECORD_LENGTH = 210
# First and last position, counted from 1.
POSITIONS = {
    "record_id": (1, 6),
    "date": (7, 12),
    "from_number": (15, 24),
    "to_number": (30, 39),
    "direction": (40, 40),
    "trunk_group": (41, 44),
    "cic": (46, 49),
    "connect_time": (55, 60),
    "billable_time": (61, 67),
    "ip": (91, 91),
    "settlement": (149, 149),
    "originating_lrn": (157, 166),
    "originating_ocn": (167, 170),
    "terminating_lrn": (172, 181),
    "terminating_ocn": (182, 185),
    "record": (1, RECORD_LENGTH),
}
_CALL, _SUMMARY, _TOLL_FREE = "1101", "1150", ["110105", "110125"]
_ENDS = ("originating", "terminating")
_NOT_ACCESS = {"6": "local call", "7": "extended area service call"}
_LAST_NEEDED = POSITIONS["billable_time"][1]


def looks_like_emi(lines: list[str]) -> bool:
    first = next((line for line in lines if line.strip() and not line.startswith("20")), "")
    if not first:
        return bool(lines) and re.match(r"20240[12][^,;\t|]{6}", lines[0]) is not None
    return re.match(rf"\d{{12}}[^,;\t|]{{{_LAST_NEEDED - 12}}}", first) is not None


def split_block(block: bytes) -> pl.DataFrame:
    line = pl.first()
    return pl.read_lines(block).select(
        line.str.slice(first - 1, last - first + 1).alias(name)
        for name, (first, last) in POSITIONS.items()
    )


def is_filler() -> pl.Expr:
    """A blank line, or a pack's header or trailer."""
    return pl.col("record").str.contains(r"^(20240[12]|\s*$)")


def is_unreadable() -> pl.Expr:
    # Editors drop the blanks that end a record, so only the fields that a bill needs must be there.
    return (pl.col("record").str.len_bytes() < _LAST_NEEDED) | ~pl.col("record_id").str.contains(
        "^[0-9]{6}$"
    )


def fields() -> dict[str, pl.Expr]:
    record_id, originating = pl.col("record_id"), pl.col("direction") == "1"
    is_summary = record_id.str.starts_with(_SUMMARY)
    calling_lrn, called_lrn = (_unless_empty(pl.col(f"{end}_lrn")) for end in _ENDS)
    return {
        "start": pl.when(~is_filler()).then(_start(pl.col("date"), pl.col("connect_time"))),
        "seconds": _seconds(pl.col("billable_time")),
        "direction": pl.col("direction").replace({"1": "O", "2": "T"}),
        "calling": _unless_empty(pl.col("from_number")),
        "called": _unless_empty(pl.col("to_number")),
        "cic": _unless_empty(pl.col("cic")),
        "trunk_group": _unless_empty(pl.col("trunk_group")),
        "calling_lrn": calling_lrn,
        "called_lrn": called_lrn,
        "routing_number": pl.when(originating).then(calling_lrn).otherwise(called_lrn),
        "service": pl.when(record_id.is_in(_TOLL_FREE) & originating).then(pl.lit("toll_free")),
        "voip": pl.when(pl.col("ip") == "9").then(pl.lit("yes")),
        "unbilled_type": pl.when(is_summary).then(pl.lit("EMI summary record ") + record_id),
        "not_access": pl.when(record_id.str.starts_with(_CALL))
        .then(pl.col("settlement").replace_strict(_NOT_ACCESS, default=None))
        .when(~is_summary)
        .then(pl.lit("EMI record ") + record_id),
    }


def _start(day: pl.Expr, clock: pl.Expr) -> pl.Expr:
    century = pl.when(day >= "84").then(pl.lit("19")).otherwise(pl.lit("20"))
    pairs = [field.str.slice(at, 2) for field in (day, clock) for at in (0, 2, 4)]
    return pl.format("{}{}-{}-{} {}:{}:{}", century, *pairs)


def _unless_empty(field: pl.Expr) -> pl.Expr:
    return pl.when(field.str.strip_chars("0 ") != "").then(field)


def _seconds(field: pl.Expr) -> pl.Expr:
    """MMMMSST. Some writers put plain seconds here, which shows when SS is over 59."""
    number = field.cast(pl.Int64, strict=False)
    tenths = number // 1000 * 600 + number % 1000
    return (
        pl.when((number >= 0) & (number % 1000 < 600))
        .then(pl.format("{}.{}", tenths // 10, tenths % 10))
        .otherwise(field + pl.lit(" is not MMMMSST"))
    )
