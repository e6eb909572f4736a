"""Makes lines of text from a call file's bytes, or says what kind of file it is instead."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from billing.tables.limits import LONGEST_LINE_BYTES
from billing.tables.text import narrowed
from billing.usage.frames.emi import RECORD_LENGTH
from tariffs.errors import Refusal

_LOOKED_AT = 4096
# A BAF record has its length, two zeros, the mark AA, and a structure code in packed decimal.
_AMA = re.compile(rb"(?:^|\x00\x00)[\xaa\xab][\x00-\x99]{2}[\x0c\x1c,<L\\l|\x8c\x9c]")
_XML = re.compile(rb"\s*<(?:\?xml|!DOCTYPE|!--|[A-Za-z][\w:.-]*(?:\s+[\w:]+=|\s*>\s*<))")
_EBCDIC_RECORD_ID = re.compile(rb"[\xf0-\xf9]{6}")
_EMI_START = re.compile(rb"\s*[0-9]{6}[^,;\t|]{61}")
_RECORD_ID = re.compile(rb"(?:01|10|11)01[0-9]{2}|1150[0-9]{2}|20240[12]")
_LINE_WIDTHS = (RECORD_LENGTH + len("\n"), RECORD_LENGTH + len("\r\n"))
_PADDING = b" \x00\x1a"
_NOT_WHOLE = (
    f"these EMI records have no line ends, and do not divide into records of {RECORD_LENGTH} "
    "bytes; the file may be cut short, so ask for it again"
)


def decoded(chunks: Iterator[bytes]) -> Iterator[bytes]:
    start, chunks = _peek(chunks)
    if _AMA.search(start):
        raise Refusal(
            "this is a binary AMA (BAF) file; export its calls from the switch or its mediation "
            "system as EMI category 11 or as CSV"
        )
    start, chunks = _peek(
        _from_ebcdic(chunks) if _EBCDIC_RECORD_ID.match(start) else narrowed(chunks)
    )
    start = start.removeprefix(codecs.BOM_UTF8)
    if _XML.match(start):
        raise Refusal("this is an XML file; export its calls as CSV, with one call on each line")
    return _one_record_a_line(chunks) if _EMI_START.match(start) else chunks


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    first = next(chunks, b"")
    return first[:_LOOKED_AT], chain(iter([first]), chunks)


def _from_ebcdic(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Each byte becomes one byte, so that every field keeps its position."""
    table = bytearray(bytes(range(256)).decode("cp037").encode("ascii", errors="replace"))
    # The mainframe's own line end, and the one that a transfer adds.
    table[0x15] = table[0x0A] = ord("\n")
    table[0x00] = table[0x1A] = ord(" ")
    return (chunk.translate(table) for chunk in chunks)


def _one_record_a_line(chunks: Iterator[bytes]) -> Iterator[bytes]:
    rest, is_in_run = b"", False
    for chunk in chunks:
        text = (rest + chunk).removeprefix(codecs.BOM_UTF8)
        end = max(text.rfind(b"\n"), text.rfind(b"\r")) + 1
        if end:
            yield _with_runs_divided(text[:end], starts_in_run=is_in_run)
        rest = text[end:]
        is_in_run = (is_in_run and not end) or _is_run(rest)
        if is_in_run:
            # Some of the line is kept back, so that its end is seen to be a run's.
            end = max(0, len(rest) // RECORD_LENGTH - 1) * RECORD_LENGTH
            yield _divided(rest[:end]) + b"\n" if end else b""
            rest = rest[end:]
        elif len(rest) > LONGEST_LINE_BYTES:
            yield rest  # The line will be refused, and must not be gathered first.
            rest = b""
    yield _with_runs_divided(rest, starts_in_run=is_in_run)


def _is_run(line: bytes) -> bool:
    return _RECORD_ID.match(line, RECORD_LENGTH) is not None


def _with_runs_divided(text: bytes, *, starts_in_run: bool) -> bytes:
    if not starts_in_run and _has_only_bare_records(text):
        return text
    lines = text.splitlines(keepends=True)
    for at, line in enumerate(lines):
        if _is_run(line) or (starts_in_run and not at):
            run = line.rstrip(b"\r\n")
            lines[at] = _divided(run) + line[len(run) :]
    return b"".join(lines)


def _has_only_bare_records(text: bytes) -> bool:
    """Whether lines end wherever records do, which is so of most files and quick to see."""
    return any(
        not text[width - 1 :: width].strip(b"\n")
        for width in _LINE_WIDTHS
        if len(text) % width == 0
    )


def _divided(run: bytes) -> bytes:
    end = len(run) - len(run) % RECORD_LENGTH
    if run[end:].strip(_PADDING):
        raise Refusal(_NOT_WHOLE)
    return b"\n".join([run[at : at + RECORD_LENGTH] for at in range(0, end, RECORD_LENGTH)])
