"""Applies a use case to each row of a small table, and reports every fault with its place."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import IO, Any, TypeVar

from django.db import transaction

from billing.tables.cells import ONE_MARK
from billing.tables.headers import Header, find_header, match_columns, positions_of
from billing.tables.layouts import CellReader, Layout, Row
from billing.tables.limits import TABLE_LIMITS
from billing.tables.splitting import Record, is_filler, split_records, tidy
from billing.tables.text import text_blocks
from billing.tables.times import AmbiguousDate, DateOrder, proven_order, with_iso_date
from tariffs.errors import FaultyFile, Problem, Refusal

_Result = TypeVar("_Result")
_MOST_PROBLEMS = 1000


@dataclass(frozen=True, kw_only=True)
class Table:
    name: str
    layout: Layout
    header: Header
    positions: dict[str, int]
    records: list[Record]

    def cells(self) -> Iterator[str]:
        used = set(self.positions.values())
        for record in self.records:
            yield from (cell for at, cell in enumerate(record.cells or ()) if at in used)


def apply_rows(
    source: IO[bytes],
    *,
    name: str,
    layout: Layout,
    apply: Callable[[Row], _Result],
    usual_order: DateOrder | None = None,
) -> list[_Result]:
    """All or nothing. A `Refusal` from `apply` names the column in its `field`.

    `usual_order` is for a table whose own dates do not show their order.
    """
    table = read_table(source, name=name, layout=layout)
    return apply_table(table, apply=apply, date_order=proven_order(table.cells()) or usual_order)


def read_table(source: IO[bytes], *, name: str, layout: Layout) -> Table:
    def has_the_columns(sheet: bytes) -> bool:
        names = find_header(sheet, layout.columns).names
        return all(positions_of(column, names, layout.columns) for column in layout.required)

    text = b"".join(text_blocks(source, name=name, limits=TABLE_LIMITS, is_wanted=has_the_columns))
    header = find_header(text, layout.columns)
    positions = match_columns(header, required=layout.required, optional=layout.optional, file=name)
    lines = text.decode().split("\n")[header.line :]
    records = [
        Record(header.line + 1 + index, cells and [tidy(cell) for cell in cells])
        for index, cells in split_records(lines, header.delimiter, width=len(header.names))
        if cells is None or (any(cells) and not is_filler(cells, header.names))
    ]
    return Table(name=name, layout=layout, header=header, positions=positions, records=records)


@transaction.atomic
def apply_table(
    table: Table, *, apply: Callable[[Row], _Result], date_order: DateOrder | None
) -> list[_Result]:
    results: list[_Result] = []
    problems: list[Problem] = []
    seen: dict[tuple[object, ...], Row] = {}
    for record in table.records:
        try:
            row = _read_row(table, record, date_order)
            _refuse_disagreement(row, seen, table.layout)
            with transaction.atomic():
                results.append(apply(row))
        except Refusal as refusal:
            problems.append(
                Problem(file=table.name, line=record.line, column=refusal.field, cause=str(refusal))
            )
            if len(problems) == _MOST_PROBLEMS:
                break
    if problems:
        raise FaultyFile(problems)
    return results


def _refuse_disagreement(row: Row, seen: dict[tuple[object, ...], Row], layout: Layout) -> None:
    """Rows about one thing must agree, except in what they give for different dates."""
    key = tuple(map(row.get, layout.key))
    of_its_date = (*key, *map(row.get, layout.dated[:1]))
    for subject, columns in ((key, row.keys() - layout.dated), (of_its_date, set(layout.dated))):
        first = seen.setdefault(subject, row)
        if key and any(first.get(column) != row.get(column) for column in columns):
            raise Refusal(f"line {first.line} gives other values for this", layout.key[0])


def _read_row(table: Table, record: Record, date_order: DateOrder | None) -> Row:
    if record.cells is None:
        raise Refusal("a quotation mark is opened and never closed")
    if any(record.cells[len(table.header.names) :]):
        raise Refusal(
            f"there are more cells than the header's {len(table.header.names)}; "
            f"put quotation marks around a cell that holds {table.header.delimiter!r}"
        )
    row = Row()
    row.line = record.line
    for column, at in table.positions.items():
        cell = record.cells[at] if at < len(record.cells) else ""
        if not cell and column in table.layout.required and column not in table.layout.may_be_blank:
            raise Refusal("this must not be blank", column)
        try:
            read = table.layout.columns[column]
            row[column] = _read_cell(read, cell, table.header, date_order) if cell else None
        except Refusal as refusal:
            raise Refusal(str(refusal), column) from None
    return row


def _read_cell(read: CellReader, cell: str, header: Header, date_order: DateOrder | None) -> Any:
    if "\ufffd" in cell:
        raise Refusal(f"'{cell}' has a damaged character; save the file as UTF-8")
    try:
        value = read(cell)
    except AmbiguousDate:
        if date_order is None:
            raise
        return read(with_iso_date(cell, date_order))
    is_figure = isinstance(value, Decimal | int) and "$" not in cell
    if is_figure and header.delimiter == ";" and _has_two_readings(read, cell):
        mark = "comma" if "," in cell else "point"
        raise Refusal(f"'{cell}' is ambiguous: the {mark} could mark thousands or decimals")
    return value


def _has_two_readings(read: CellReader, cell: str) -> bool:
    if not re.match(ONE_MARK, cell):
        return False
    try:
        read(cell.replace(".", ""))
    except Refusal:
        return False  # A percent of 33.333 cannot be thousands.
    return True
