"""Keeps the first rows of a new switch's file while staff set up its profile."""

import io
import re
from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import IO

from django.db.models import QuerySet

from billing.files.models import StoredFile
from billing.files.store import delete_file, open_file, store_file
from billing.tables.headers import DELIMITERS, first_lines
from billing.tables.limits import CALL_LIMITS, MOST_COLUMNS
from billing.tables.splitting import split_records, tidy
from billing.tables.text import text_blocks
from tariffs.errors import Refusal

MOST_LINES = 20_000
_FOLDER = "usage/samples"
_KEPT_FOR = timedelta(days=2)
_FEWEST_COLUMNS = 3


@dataclass(frozen=True, kw_only=True)
class Sample:
    """A file's first rows, all of one width. The first may be a header."""

    delimiter: str
    rows: list[list[str]]

    @property
    def width(self) -> int:
        return len(self.rows[0])

    @property
    def seems_headed(self) -> bool:
        """A call has a date, a time or a telephone number, and a header has none."""
        return not any(re.search(r"\d{5}|\d[-/:]\d", cell) for cell in self.rows[0])

    def headings(self, *, has_header: bool) -> list[str]:
        return self.rows[0] if has_header else [""] * self.width

    def records(self, *, has_header: bool) -> list[list[str]]:
        return self.rows[1:] if has_header else self.rows


def keep_sample(content: IO[bytes], *, name: str) -> StoredFile:
    """Keeps the first lines as plain text, whatever the file's packing and encoding."""
    from billing.usage.frames.emi import looks_like_emi

    text = b""
    blocks = text_blocks(content, name=name, limits=CALL_LIMITS, is_wanted=lambda sheet: True)
    for block in blocks:
        if (text := text + block).count(b"\n") >= MOST_LINES:
            break
    text = b"".join(line + b"\n" for line in text.split(b"\n", MOST_LINES)[:-1])
    if looks_like_emi(first_lines(text)):
        raise Refusal(
            "This is an EMI file, which needs no setup. Upload it as a call file.", "file"
        )
    _split(text)
    return store_file(io.BytesIO(text), folder=_FOLDER, name=name)


def kept_samples() -> QuerySet[StoredFile]:
    return StoredFile.objects.filter(path__startswith=f"{_FOLDER}/")


def read_sample(stored: StoredFile) -> Sample:
    with open_file(stored) as content:
        return _split(content.read())


def delete_old_samples(*, now: datetime) -> None:
    for stored in kept_samples().filter(stored_at__lt=now - _KEPT_FOR):
        delete_file(stored)


def _split(text: bytes) -> Sample:
    lines = [line for line in first_lines(text) if line.strip()]
    delimiter = max(DELIMITERS, key=lambda mark: _commonest_width(_rows(lines, mark)))
    rows = _rows(lines, delimiter)
    usual = _commonest_width(rows)
    if usual < _FEWEST_COLUMNS:
        raise Refusal(
            "No rows of columns were found. The columns must be separated by commas, semicolons, "
            "tabs or pipes, or be in an Excel workbook.",
            "file",
        )
    # Titles and totals fill few cells.
    filled = [
        row for row in rows if sum(map(bool, row)) >= _FEWEST_COLUMNS and len(row) > usual / 2
    ]
    if not filled:
        raise Refusal("The file's first rows are nearly empty, so it shows no calls.", "file")
    width = max(map(len, filled))
    if width > MOST_COLUMNS:
        raise Refusal(f"There are more columns than the limit of {MOST_COLUMNS}.", "file")
    return Sample(delimiter=delimiter, rows=[row + [""] * (width - len(row)) for row in filled])


def _rows(lines: list[str], delimiter: str) -> list[list[str]]:
    return [list(map(tidy, cells)) for _, cells in split_records(lines, delimiter) if cells]


def _commonest_width(rows: list[list[str]]) -> int:
    widths = Counter(map(len, rows))
    return max(widths, key=lambda width: (widths[width], width), default=0)
