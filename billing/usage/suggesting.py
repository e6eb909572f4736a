"""Suggests which column of a sample holds each field. Staff confirm every suggestion."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

from billing.accounts.models import Office, Route
from billing.tables.column_names import plain_name
from billing.tables.headers import positions_of
from billing.tables.times import DateOrder, read_date, split_moment
from billing.usage.formats import Field
from billing.usage.models import ImportProfile, LocalTrunk
from billing.usage.samples import Sample
from tariffs.errors import Refusal

# Words within a heading, for a field whose usual names it lacks.
_HEADING_HINTS = {
    Field.INGRESS_TRUNK: r"^(in|ingress|inbound|incoming|src|orig).*(trunk|trk|tg|realm)",
    Field.EGRESS_TRUNK: r"^(out|egress|dst|dest|term).*(trunk|trk|tg|realm)",
    Field.SECONDS: r"dur|elapsed|billsec|talk",
    Field.CALLING: r"^(calling|caller|orig).*(num|nbr|party|tn)",
    Field.CALLED: r"^(called|callee|dialed|dest|term).*(num|nbr|party|tn|digits)",
}
_TIMES = {
    1: (Field.START,),
    2: (Field.START, Field.END),
    3: (Field.START, Field.ANSWER, Field.END),
}
_TELEPHONE = r"(<?(sip|tel):)?\+?1?[ (]*[2-9]\d\d[-). ]*\d{3}[-. ]?\d{4}([@;].*)?"
_DIRECTION = r"(?i)o|t|(orig|term)\w*|(in|out)(bound)?|incoming|outgoing"


@dataclass(frozen=True, kw_only=True)
class Suggestion:
    # Columns count from 0.
    columns: dict[str, int]
    length_unit: int


def suggest(sample: Sample, *, fields: Collection[str]) -> Suggestion:
    """By the headings first, and then by what the remaining columns hold."""
    has_header = sample.seems_headed
    columns = _Columns(sample.records(has_header=has_header), sample.width)
    headings = sample.headings(has_header=has_header)
    for field in fields:
        columns.give(field, positions_of(field, headings, fields))
    for field, hint in _HEADING_HINTS.items():
        columns.give(field, [at for at, h in enumerate(headings) if re.search(hint, plain_name(h))])
    _suggest_times(columns)
    for field in (Field.CALLING, Field.CALLED):
        columns.give(field, columns.matching(_TELEPHONE))
    columns.give(Field.DIRECTION, columns.matching(_DIRECTION))
    _suggest_from_network(columns)
    unit = _suggest_duration(columns)
    return Suggestion(columns=columns.chosen, length_unit=unit)


class _Columns:
    def __init__(self, records: list[list[str]], width: int) -> None:
        self.cells = [[record[at] for record in records] for at in range(width)]
        self.chosen: dict[str, int] = {}

    def give(self, field: str, candidates: list[int]) -> None:
        """The field takes the first column that is free, unless it has one."""
        if free := [at for at in candidates if at not in self.chosen.values()]:
            self.chosen.setdefault(field, free[0])

    def where(self, test: Callable[[str], object], *, share: float = 0.5) -> list[int]:
        """The free columns in which more than this share of the filled cells pass."""
        return [
            at
            for at, cells in enumerate(self.cells)
            if at not in self.chosen.values()
            and sum(bool(cell and test(cell)) for cell in cells) > share * sum(map(bool, cells))
        ]

    def matching(self, pattern: str) -> list[int]:
        return self.where(lambda cell: re.fullmatch(pattern, cell))

    def moments(self, field: str) -> list[datetime | None]:
        return list(map(_moment, self.cells[self.chosen[field]])) if field in self.chosen else []


def _suggest_times(columns: _Columns) -> None:
    has_start = bool({Field.START, Field.START_DATE} & columns.chosen.keys())
    found = columns.where(_moment)
    if not (has_start or found):
        columns.give(Field.START_DATE, columns.matching(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}"))
        columns.give(Field.START_TIME, columns.matching(r"(?i)\d\d?:\d\d(:[\d.]+)?( ?[ap]m)?"))
    rows = zip(*(map(_moment, columns.cells[at]) for at in found), strict=True)
    if whole := next((row for row in rows if all(row)), None):
        found = [at for _, at in sorted(zip(whole, found, strict=True))]
    known = has_start + len({Field.ANSWER, Field.END} & columns.chosen.keys())
    for field in _TIMES.get(known + len(found), _TIMES[1]):
        if not (field is Field.START and has_start):
            columns.give(field, found)


def _suggest_from_network(columns: _Columns) -> None:
    def holding(names: Collection[str]) -> list[int]:
        return columns.where(lambda cell: cell.upper() in names, share=0.1)

    columns.give(Field.END_OFFICE, holding(set(Office.objects.values_list("clli", flat=True))))
    columns.give(Field.CIC, holding(set(Route.objects.values_list("cic", flat=True))))
    trunks = holding(
        {
            *Route.objects.values_list("trunk_group", flat=True),
            *LocalTrunk.objects.values_list("name", flat=True),
        }
    )
    if len(trunks) > 1:
        columns.give(Field.INGRESS_TRUNK, trunks)
        columns.give(Field.EGRESS_TRUNK, trunks)
    elif Field.DIRECTION in columns.chosen:
        columns.give(Field.TRUNK_GROUP, trunks)


def _suggest_duration(columns: _Columns) -> int:
    """Returns the unit. The column agrees with the records' times, or is the only number."""
    named = columns.chosen.get(Field.SECONDS)
    numbers = columns.matching(r"\d{1,8}(\.\d+)?") if named is None else [named]
    for since in (Field.ANSWER, Field.START):
        for at in numbers:
            for unit in _units_that_fit(columns, at, since):
                columns.give(Field.SECONDS, [at])
                return unit
    if len(numbers) == 1 and Field.END not in columns.chosen:
        columns.give(Field.SECONDS, numbers)
    return ImportProfile.Unit.SECONDS


def _units_that_fit(columns: _Columns, at: int, since: str) -> Iterator[int]:
    rows = zip(columns.cells[at], columns.moments(since), columns.moments(Field.END), strict=False)
    timed = [
        (float(cell), (end - start).total_seconds())
        for cell, start, end in rows
        if start and end and start < end and re.fullmatch(r"\d+(\.\d+)?", cell)
    ]
    for unit in ImportProfile.Unit:
        # Times are often cut to the second.
        fitting = sum(abs(number * unit / 1000 - seconds) <= 1 for number, seconds in timed)
        if fitting > len(timed) / 2:
            yield unit


def _moment(cell: str) -> datetime | None:
    """Only the order of a record's times matters here, so either date order will do."""
    if re.fullmatch(r"1\d{9}(\.\d+)?", cell):
        return datetime.fromtimestamp(float(cell), UTC).replace(tzinfo=None)
    for order in DateOrder:
        try:
            day, clock = split_moment(cell)
            return datetime.combine(read_date(day, order), clock, tzinfo=None) if clock else None
        except Refusal:
            continue
    return None
