from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

CellReader = Callable[[str], Any]


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A table's columns, each with the function that reads its cells."""

    required: Mapping[str, CellReader]
    optional: Mapping[str, CellReader] = field(default_factory=dict)
    # Two rows that agree in these columns are about one thing, so they must agree in the rest.
    key: tuple[str, ...] = ()
    # A date column, and the columns that it dates. One thing may have a row for each date.
    dated: tuple[str, ...] = ()
    # Required columns whose cells may be blank.
    may_be_blank: tuple[str, ...] = ()

    @property
    def columns(self) -> dict[str, CellReader]:
        return {**self.required, **self.optional}


class Row(dict[str, Any]):
    """Values by column. An optional column is None when blank, and absent if the file lacks it."""

    line: int

    def given(self, *columns: str, blank: object = None) -> dict[str, Any]:
        """Those of the columns that the file has."""
        return {c: blank if self[c] is None else self[c] for c in columns if c in self}
