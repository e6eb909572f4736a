"""Works out, from a file's first lines and its profile, how its cells give a call's fields."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial

import polars as pl

from billing.tables.column_names import plain_name
from billing.tables.headers import DELIMITERS, Header, find_header, first_lines, match_columns
from billing.tables.limits import MOST_COLUMNS
from billing.tables.splitting import FILLER_START, is_filler, split_records
from billing.usage.formats import (
    BORDER_CONTROLLER_FIELDS,
    COLUMNS,
    FURTHER_COLUMNS,
    SWITCH_COLUMNS,
    SWITCH_FIELDS,
    TRUNK_COLUMNS,
    CallFormat,
    Field,
)
from billing.usage.frames import delimited, emi, switches
from billing.usage.frames.delimited import OPEN_QUOTE, OVERFLOW, cell_name
from billing.usage.frames.lookups import is_filled
from billing.usage.models import ImportProfile, ProfileRule
from billing.usage.starter_profiles import is_shipped
from tariffs.errors import FaultyFile, Problem

HEADINGS = (*COLUMNS, *FURTHER_COLUMNS, "start_date", "start_time")
# Cisco's second header row names each column's type.
_TYPE_ROW = (
    r"(?i)^(?:\s*(?:(?:big|small)?int(?:eger)?|n?(?:var)?char\(\d+\)|uniqueidentifier)){4,}\s*$"
)
_GIVEN_BY = {
    "start": {"start_date", "start_time"},
    "seconds": {"originating_seconds", "terminating_seconds"},
}


@dataclass(frozen=True, kw_only=True)
class CallLayout:
    split: Callable[[bytes], pl.DataFrame]
    fields: dict[str, pl.Expr]
    unreadable: pl.Expr
    # Which of some rows, all with no readable start, are not records at all.
    fillers: Callable[[pl.DataFrame], pl.Series]
    header_line: int = 0
    delimiter: str = ""
    # Milliseconds in the unit of its lengths, where the format settles that.
    length_unit: int | None = None
    is_timed_from_answer: bool = False


def find_layout(
    block: bytes,
    *,
    name: str,
    profile: ImportProfile | None,
    rules: Sequence[ProfileRule],
    required: Collection[str],
) -> CallLayout:
    call_format = CallFormat(profile.format if profile else CallFormat.HEADED)
    if call_format is CallFormat.HEADED and not rules and emi.looks_like_emi(first_lines(block)):
        call_format = CallFormat.EMI
    if call_format is CallFormat.EMI:
        return CallLayout(
            split=emi.split_block,
            fields=_with_rules(emi.fields(), rules, {c: c for c in emi.POSITIONS}, name),
            unreadable=emi.is_unreadable(),
            fillers=lambda cells: cells.select(emi.is_filler()).to_series(),
        )
    delimiters = (profile and profile.delimiter) or DELIMITERS
    if call_format is CallFormat.HEADED:
        header = find_header(block, headings(rules), delimiters=delimiters)
        # With a profile, an office number or the profile itself may give the end office.
        needed = [column for column in required if not (profile and column == "end_office")]
        positions = _headed_positions(header, rules, needed, name)
    else:
        header = _missing_header(block, call_format, delimiters)
        positions = _fixed_positions(call_format, header, rules)
    columns = {
        label: cell_name(at)
        for at, heading in enumerate(header.names)
        for label in (heading, str(at + 1))
    }
    fields = {field: pl.col(cell_name(at)) for field, at in positions.items()}
    fields |= switches.own_fields(call_format, lambda label: pl.col(columns[label]))
    fields = _with_rules(
        fields, [r for r in rules if not is_shipped(r, call_format)], columns, name
    )
    if shipped := [rule for rule in rules if is_shipped(rule, call_format)]:
        guesses = _with_rules({}, shipped, columns, name)
        fields |= {f"fallback_{field}": guess for field, guess in guesses.items()}
        fields = switches.without_guesses_at_extensions(fields)
    is_controller = call_format in BORDER_CONTROLLER_FIELDS
    has_own_length = is_controller and all(rule.field != Field.SECONDS for rule in rules)
    overflows = pl.col(OVERFLOW).str.strip_chars().fill_null("") != ""
    return CallLayout(
        split=partial(delimited.split_block, delimiter=header.delimiter, width=len(header.names)),
        fields=_with_whole_start(fields),
        # A controller's records grow wider with each release of its software.
        unreadable=pl.col(OVERFLOW).eq_missing(OPEN_QUOTE) if is_controller else overflows,
        fillers=partial(_fillers, header=header),
        header_line=header.line,
        delimiter=header.delimiter,
        length_unit=ImportProfile.Unit.HUNDREDTHS_OF_A_SECOND
        if has_own_length and call_format is CallFormat.RIBBON
        else None,
        is_timed_from_answer=has_own_length,
    )


def headings(rules: Sequence[ProfileRule]) -> list[str]:
    return [*HEADINGS, *(rule.column for rule in rules if rule.column)]


def _headed_positions(
    header: Header, rules: Sequence[ProfileRule], required: Collection[str], name: str
) -> dict[str, int]:
    ruled = {rule.field for rule in rules}
    # A rule with a pattern may not match, and then the column of the field's own name is used.
    settled = {rule.field for rule in rules if not rule.pattern}
    settled |= {field for field, parts in _GIVEN_BY.items() if parts <= ruled}
    settled |= _GIVEN_BY["start"] if "start" in settled else set()
    wanted = [column for column in HEADINGS if column not in settled]
    needed = [column for column in required if column in wanted and column not in ruled]
    match = partial(match_columns, header, file=name)
    found = match(required=(), optional=wanted).keys()
    spared = {"start"} if _GIVEN_BY["start"] & found else set()
    if (ruled | found) & set(TRUNK_COLUMNS):
        spared |= {"direction", "end_office"}
    if "end" in ruled | found:
        spared.add("seconds")
    needed = [column for column in needed if column not in spared]
    return match(required=needed, optional=[column for column in wanted if column not in needed])


def _missing_header(block: bytes, call_format: CallFormat, delimiters: str) -> Header:
    lines = first_lines(block)
    delimiter = max(delimiters, key=lambda mark: sum(line.count(mark) for line in lines))
    rows = [cells or [] for _, cells in split_records(lines, delimiter)]
    if call_format is CallFormat.ASTERISK:
        return Header(line=0, delimiter=delimiter, names=switches.asterisk_columns(rows))
    width = max([1, *map(len, rows), *BORDER_CONTROLLER_FIELDS.get(call_format, {}).values()])
    numbers = tuple(str(number + 1) for number in range(min(width, MOST_COLUMNS)))
    return Header(line=0, delimiter=delimiter, names=SWITCH_COLUMNS.get(call_format, numbers))


def _fixed_positions(
    call_format: CallFormat, header: Header, rules: Sequence[ProfileRule]
) -> dict[str, int]:
    named = SWITCH_FIELDS.get(call_format, {})
    numbered = BORDER_CONTROLLER_FIELDS.get(call_format, {})
    positions = {field: header.names.index(column) for field, column in named.items()}
    positions |= {field: number - 1 for field, number in numbered.items()}
    for rule in rules:
        for field in _GIVEN_BY.get(rule.field, ()) if not rule.pattern else ():
            positions.pop(field, None)
    return positions


def _with_rules(
    fields: dict[str, pl.Expr], rules: Sequence[ProfileRule], columns: dict[str, str], name: str
) -> dict[str, pl.Expr]:
    cells = {plain_name(label): cell for label, cell in columns.items()}
    fields = dict(fields)
    for rule in reversed(rules):
        if rule.column and plain_name(rule.column) not in cells:
            cause = f"profile {rule.profile} reads this column, and the file lacks it"
            raise FaultyFile([Problem(file=name, column=rule.column, cause=cause)])
        given = _given_by(rule, pl.col(cells[plain_name(rule.column)]) if rule.column else None)
        fields[rule.field] = (
            pl.coalesce(given, fields[rule.field]) if rule.field in fields else given
        )
    return fields


def _given_by(rule: ProfileRule, cell: pl.Expr | None) -> pl.Expr:
    if cell is None:
        return pl.lit(rule.value)
    cell = cell.str.strip_chars()
    matches = cell.str.contains(rule.pattern) if rule.pattern else cell != ""
    if rule.value:
        return pl.when(matches).then(pl.lit(rule.value))
    if rule.field == Field.NOT_ACCESS:
        return pl.when(matches).then(pl.lit(f"{rule.column} matches {rule.pattern or 'any text'}"))
    whole = pl.when(matches).then(cell)
    return pl.coalesce(cell.str.extract(rule.pattern), whole) if rule.pattern else whole


def _with_whole_start(fields: dict[str, pl.Expr]) -> dict[str, pl.Expr]:
    day, clock = fields.pop("start_date", None), fields.pop("start_time", None)
    if day is not None and clock is not None:
        if "start" not in fields or fields["start"].meta.eq(clock):
            # A workbook gives a date a time of midnight, and a time a date of its own.
            day = day.str.replace(r"[ T]00:00:00\s*$", "")
            fields["start"] = day + pl.lit(" ") + clock.str.replace(r"^.*[0-9][-/][0-9]+[ T]", "")
    elif (either := clock if day is None else day) is not None:
        fields.setdefault("start", either)
    return fields


def _fillers(cells: pl.DataFrame, *, header: Header) -> pl.Series:
    cells = cells.drop("line")
    text = cells.select(pl.concat_str(pl.all(), ignore_nulls=True)).to_series()
    filler = ~is_filled(text) | text.str.contains(_TYPE_ROW).fill_null(False)
    first_name = next((name for name in header.names if name), "")
    likely = text.str.contains(FILLER_START) | text.str.strip_chars().str.starts_with(first_name)
    rows = (likely & ~filler).arg_true()
    verdicts = [
        is_filler([cell or "" for cell in row], header.names) for row in cells[rows].iter_rows()
    ]
    return filler.scatter(rows, pl.Series(verdicts, dtype=pl.Boolean))
