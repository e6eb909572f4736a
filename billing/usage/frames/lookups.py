from collections.abc import Callable
from threading import Lock
from typing import Any

import polars as pl

from billing.tables.splitting import tidy
from tariffs.errors import Refusal

_MOST_KEPT = 300_000


class Lookup:
    """Applies a Python function to a column, once for each different value.

    Most columns of a call file have few values, so the cell readers of small tables serve them too.
    Blank, or a refusal, gives null.
    """

    def __init__(self, read: Callable[[Any], Any], dtype: pl.DataType | type[pl.DataType]) -> None:
        self._read, self._dtype, self._lock = read, dtype, Lock()
        self._known: tuple[pl.Series, pl.Series] | None = None

    def __call__(self, keys: pl.Series) -> pl.Series:
        if keys.null_count() == len(keys):
            return pl.Series(keys.name, dtype=self._dtype).clear(len(keys))
        known, results = self._known or self._learn(keys)
        positions = _positions(keys, known)
        if positions.null_count() > keys.null_count():
            known, results = self._learn(keys)
            positions = _positions(keys, known)
        return results.gather(positions).alias(keys.name)

    def _learn(self, keys: pl.Series) -> tuple[pl.Series, pl.Series]:
        with self._lock:
            known, results = keys.clear(), pl.Series(dtype=self._dtype)
            if self._known and len(self._known[0]) < _MOST_KEPT:
                known, results = self._known
            new = keys.drop_nulls().unique()
            new = new.filter(~new.is_in(known.implode()))
            read = pl.Series([self._result(key) for key in new], dtype=self._dtype)
            self._known = (
                pl.concat([known, new], rechunk=True),
                pl.concat([results, read], rechunk=True),
            )
            return self._known

    def _result(self, key: Any) -> Any:
        try:
            return self._read(key)
        except Refusal:
            return None


def of_cells(read: Callable[[str], Any], dtype: pl.DataType | type[pl.DataType]) -> Lookup:
    return Lookup(lambda text: read(cell) if (cell := tidy(text)) else None, dtype)


def optional(records: pl.DataFrame, field: str) -> pl.Series:
    """The text of a field that only some layouts have."""
    return (
        records[field]
        if field in records
        else pl.Series(field, dtype=pl.String).clear(records.height)
    )


def _positions(keys: pl.Series, known: pl.Series) -> pl.Series:
    if keys.dtype == pl.String:
        return keys.cast(pl.Enum(known), strict=False).to_physical()
    return keys.replace_strict(known, pl.int_range(len(known), eager=True), default=None)


def tidied(texts: pl.Series) -> pl.Series:
    """What `splitting.tidy` does for one cell. Blank becomes null."""
    plain = texts.str.replace_all("\u200b", "", literal=True).str.strip_chars()
    return plain.str.replace(r"^(?:=\"(.*)\"|'([-+=@0-9][^']*))$", "$1$2").replace("", None)


def is_filled(texts: pl.Series) -> pl.Series:
    if texts.null_count() == len(texts):
        return texts.is_not_null()
    return tidied(texts).is_not_null()


def is_unread(values: pl.Series, texts: pl.Series) -> pl.Series:
    """Which texts hold something from which no value was read."""
    unread = values.is_null() & texts.is_not_null()
    return unread & is_filled(texts) if unread.any() else unread


def patched(
    values: pl.Series, texts: pl.Series, read: Callable[[pl.Series], pl.Series]
) -> pl.Series:
    """Fills the nulls that a quick reading left with a slower reading of just those texts."""
    if values.null_count() == texts.null_count():
        return values
    rows = (values.is_null() & texts.is_not_null()).arg_true()
    return values.clone().scatter(rows, read(texts.gather(rows)))
