"""Splits a block of delimited lines into a frame of text, with exactly one row for each line."""

import csv
import io
import re

import polars as pl

from billing.tables.splitting import BREAK_IN_CELL, split_at

# Holds whatever a line has beyond the table's width.
OVERFLOW = "overflow"
OPEN_QUOTE = "an open quotation mark"


def cell_name(position: int) -> str:
    return f"cell_{position + 1}"


def split_block(block: bytes, *, delimiter: str, width: int) -> pl.DataFrame:
    has_quotes = b'"' in block
    return pl.read_csv(
        _well_formed(block, delimiter, width) if has_quotes else block,
        has_header=False,
        separator=delimiter,
        quote_char='"' if has_quotes else None,
        schema=dict.fromkeys([*map(cell_name, range(width)), OVERFLOW], pl.String),
        truncate_ragged_lines=True,
        missing_columns="insert",
        extra_columns="ignore",
        raise_if_empty=False,
    )


def _well_formed(block: bytes, delimiter: str, width: int) -> bytes:
    """Polars would let one stray quote swallow the lines after it, so odd lines are rewritten."""
    mark = f"\\x{ord(delimiter):02x}"
    cell = f'(?:"(?:[^"]|"")*"|[^"{mark}]*)'
    is_sound = pl.read_lines(block).to_series().str.contains(f"^{cell}(?:{mark}{cell})*$")
    if is_sound.all():
        return block
    lines, done = block.decode().split("\n"), 0
    for index in (~is_sound).arg_true():
        if index >= done:
            cells, taken = split_at(lines, index, delimiter, width=width)
            if cells is None:
                cells = [*lines[index].replace('"', "").split(delimiter), *[""] * width]
                cells[width] = OPEN_QUOTE
            done = index + taken
            lines[index:done] = [_as_line(cells, delimiter), *[""] * (taken - 1)]
    return "\n".join(lines).encode()


def _as_line(cells: list[str], delimiter: str) -> str:
    line = io.StringIO()
    writer = csv.writer(line, delimiter=delimiter, lineterminator="")
    writer.writerow(re.sub("\n", BREAK_IN_CELL, cell) for cell in cells)
    return line.getvalue()
