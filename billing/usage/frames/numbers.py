"""Telephone numbers, however they are written."""

import polars as pl

from billing.tables.cells import ROUNDED_BY_SPREADSHEET
from billing.usage.frames.lookups import tidied

_NORTH_AMERICAN = r"^(?:\+?1)?([2-9][0-9]{9})$"
_CARRIER_PREFIX = r"^101([0-9]{4})([0-9+]{10,})$"
# A SIP address may follow a display name, which may itself hold a number.
_IN_ADDRESS = r"^(?:.*<)?(?i:tel|sips?):([^@;>]*).*$"
_SCHEMA = {"number": pl.Int64, "other": pl.String, "cic": pl.Int16, "destroyed": pl.Boolean}


def read_numbers(texts: pl.Series) -> pl.DataFrame:
    """`number` is ten North American digits; anything else is kept in `other`.

    `cic` is the carrier that a 101XXXX prefix dialled.
    """
    number = texts.cast(pl.Int64, strict=False)
    is_plain = (texts.str.len_bytes() == 10) & (number >= 2 * 10**9)
    numbers = pl.DataFrame(schema=_SCHEMA).clear(len(texts)).with_columns(number=number)
    rows = (~is_plain.fill_null(False) & texts.is_not_null()).arg_true()
    if rows.is_empty():
        return numbers
    spelled = _read_spelled(tidied(texts.gather(rows)))
    if len(rows) == len(texts):
        return spelled
    return pl.DataFrame([numbers[name].scatter(rows, spelled[name]) for name in _SCHEMA])


def north_american(texts: pl.Series) -> pl.Series:
    """Ten digits, or null."""
    if texts.null_count() == len(texts):
        return texts.cast(pl.Int64)
    return read_numbers(texts)["number"]


def read_jips(texts: pl.Series) -> pl.Series:
    """A JIP is an NPA-NXX. Some switches write a whole number in its place."""
    if texts.null_count() == len(texts):
        return texts.cast(pl.Int32)
    digits = tidied(texts).str.replace_all("[ -]", "")
    return digits.str.extract(r"^([2-9][0-9]{5})(?:[0-9]{4}|\.0)?$").cast(pl.Int32)


def _read_spelled(texts: pl.Series) -> pl.DataFrame:
    text, digits = pl.col("text"), pl.col("digits")
    bare = text.str.replace(rf"{_IN_ADDRESS}|^([0-9]+)\.0+$", "$1$2")
    prefixed = texts.to_frame("text").with_columns(
        digits=bare.str.replace_all(r"[\s(),./\p{Pd}]", "")
    )
    dialled = prefixed.with_columns(
        cic=digits.str.extract(_CARRIER_PREFIX, 1).cast(pl.Int16),
        digits=pl.coalesce(digits.str.extract(_CARRIER_PREFIX, 2), digits),
    ).with_columns(number=digits.str.extract(_NORTH_AMERICAN).cast(pl.Int64))
    # A spreadsheet turns a missing number's zeros into one zero.
    is_other = pl.col("number").is_null() & (digits.str.strip_chars("0") != "")
    return dialled.select(
        "number",
        other=pl.when(is_other).then(digits.str.replace("^011", "+").str.to_lowercase()),
        cic="cic",
        destroyed=text.str.contains(ROUNDED_BY_SPREADSHEET),
    )
