"""Turns any upload into blocks of whole lines in UTF-8, each ended by a line feed."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import IO

from billing.tables.limits import LONGEST_LINE_BYTES, Limits
from billing.tables.splitting import MOST_LINES_IN_A_RECORD
from billing.tables.unpacking import SheetTest, unpacked_chunks
from tariffs.errors import FaultyFile, Problem, Refusal

_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Padding, and the end-of-file mark of DOS.
_FILLER = (b"\x00", b"\x1a")


class _LongLine(Exception):
    def __init__(self, lines_before_in_block: int) -> None:
        self.lines_before_in_block = lines_before_in_block


def text_blocks(
    source: IO[bytes],
    *,
    name: str,
    limits: Limits,
    is_wanted: SheetTest,
    decode: Callable[[Iterator[bytes]], Iterator[bytes]] | None = None,
) -> Iterator[bytes]:
    """`decode` takes the place of `narrowed`, for a kind of file with encodings of its own."""

    def blocks() -> Iterator[bytes]:
        return _whole_lines((decode or narrowed)(unpacked_chunks(source, limits, is_wanted)))

    try:
        yield from map(_as_utf8, blocks())
    except Refusal as refusal:
        raise FaultyFile([Problem(file=name, cause=str(refusal))]) from None
    except _LongLine as long:
        # Counting lines is slow, so it waits until a message needs the number.
        line = long.lines_before_in_block + 1
        with suppress(_LongLine):
            for block in blocks():
                line += block.count(b"\n")
        cause = f"the line is longer than the limit of {LONGEST_LINE_BYTES:,} bytes"
        raise FaultyFile([Problem(file=name, line=line, cause=cause)]) from None


def narrowed(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """UTF-16 and UTF-32 become UTF-8, in which a line feed is one byte."""
    first = next(chunks, b"")
    encoding = _wide_encoding(first[:200])
    chunks = chain([first], chunks)
    del first
    if encoding is None:
        yield from chunks
        return
    try:
        for text in codecs.iterdecode(chunks, encoding):
            yield text.encode()
    except UnicodeError:
        raise Refusal(f"the {encoding.upper()} text is damaged or cut short") from None


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in _WIDE_MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = (half.count(0) > len(start) / 4 for half in (start[::2], start[1::2]))
    return None if even == odd else "utf-16-be" if even else "utf-16-le"


def _whole_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    rest = b""
    for chunk in chunks:
        # A carriage return at the very end may be the first half of a line ending.
        undecided = b"\r" if chunk.endswith(b"\r") else b""
        block = _with_line_feeds((rest + chunk).removesuffix(undecided))
        _check_line_lengths(block)
        end = _end_of_last_record(block)
        block, rest = block[:end], block[end:] + undecided
        if block:
            yield block
    if rest:
        yield _with_line_feeds(rest).removesuffix(b"\n") + b"\n"


def _with_line_feeds(block: bytes) -> bytes:
    return block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block


def _check_line_lengths(block: bytes) -> None:
    start = 0
    while len(block) - start > LONGEST_LINE_BYTES:
        end = block.rfind(b"\n", start, start + LONGEST_LINE_BYTES + 1)
        if end < 0:
            raise _LongLine(block.count(b"\n", 0, start))
        start = end + 1


def _end_of_last_record(block: bytes) -> int:
    """A quoted cell may run over several lines, which must stay in one block."""
    end = start = block.rfind(b"\n") + 1
    if b'"' in block and block.count(b'"', 0, end) % 2:
        for _ in range(MOST_LINES_IN_A_RECORD):
            start = block.rfind(b"\n", 0, max(start - 1, 0)) + 1
            if block.count(b'"', start, end) % 2:
                return start
    return end


def _as_utf8(block: bytes) -> bytes:
    for filler in _FILLER:
        if filler in block:
            block = block.replace(filler, b"")
    if block.isascii():
        return block
    block = block.replace(codecs.BOM_UTF8, b"")
    try:
        block.decode()
    except UnicodeDecodeError:
        return b"\n".join(map(_line_as_utf8, block.split(b"\n")))
    return block


def _line_as_utf8(line: bytes) -> bytes:
    try:
        line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace").encode()
    return line
