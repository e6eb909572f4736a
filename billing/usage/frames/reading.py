"""Reads a call file in blocks, without importing it."""

import json
from collections.abc import Callable, Collection, Generator, Iterator
from contextlib import closing, contextmanager
from functools import cache
from hashlib import sha256
from itertools import chain
from pathlib import Path
from threading import Lock

import polars as pl
from django.forms import model_to_dict

from billing.accounts.date_order import company_date_order
from billing.files.store import local_path
from billing.tables.cells import ONE_MARK
from billing.tables.headers import find_header, positions_of
from billing.tables.limits import CALL_LIMITS, Limits
from billing.tables.paths import opened
from billing.tables.text import text_blocks
from billing.tables.times import NUMBERED_DATE, DateOrder, proven_order
from billing.usage.formats import REQUIRED
from billing.usage.frames.channels import CHANNELS, with_whole_calls
from billing.usage.frames.decoding import decoded
from billing.usage.frames.layouts import find_layout, headings
from billing.usage.frames.lookups import tidied
from billing.usage.frames.parsing import Parser, first_fault
from billing.usage.frames.schemas import TEXTS
from billing.usage.models import ImportProfile, UsageFile
from billing.usage.reasons import Reason
from billing.usage.routing import Network

Decode = Callable[[Iterator[bytes]], Iterator[bytes]]


class CallFile:
    def __init__(
        self,
        path: Path,
        *,
        name: str,
        profile: ImportProfile | None = None,
        date_order: str = "",
        usual_order: DateOrder | None = None,
        required: Collection[str] = REQUIRED,
        limits: Limits = CALL_LIMITS,
        zone_without_office: str | None = None,
    ) -> None:
        """Refuses a file whose columns cannot be found. An unsaved profile has no rules."""
        self._path, self._name, self._limits = path, name, limits
        self._rules = list(profile.rules.all()) if profile and profile.pk else []
        self._given_order = date_order or (profile.date_order if profile else "")
        self._proven_order = cache(lambda: self._prove_order() or usual_order)
        self._order_lock = Lock()
        self._profile, self._usual_order = profile or ImportProfile(), usual_order
        with closing(self._blocks(path)) as blocks:
            first_block = next(blocks, b"")
        self.layout = find_layout(
            first_block, name=name, profile=profile, rules=self._rules, required=required
        )
        # Appending to a file leaves this as it was. The first line alone may be only a header.
        self.opening_sha256 = sha256(b"".join(first_block[:4096].splitlines()[:2])).hexdigest()
        self.profile_id = profile.pk if profile else None
        self.network = Network()
        self.parser = Parser(
            layout=self.layout,
            profile=self._profile,
            network=self.network,
            date_order=self._date_order,
            points_mark_decimals=cache(self._points_mark_decimals),
            zone_without_office=zone_without_office,
            finds_carriers="direction" in required,
        )

    def settings(self) -> dict[str, str]:
        """Everything outside the file that decides a record's time, duration and direction."""
        profile = model_to_dict(self._profile, exclude=("id", "name", "description"))
        rules = [(rule.field, rule.column, rule.pattern, rule.value) for rule in self._rules]
        return {
            **{name: str(value) for name, value in profile.items()},
            "rules": sha256(json.dumps(rules).encode()).hexdigest(),
            "date_order": str(self._given_order or self._usual_order or ""),
            **{f"office {pk}": office.time_zone for pk, office in self.network.offices.items()},
        }

    def cells(self, on_progress: Callable[[float], None] | None = None) -> Iterator[pl.DataFrame]:
        """The lines below the header, each with its `line` number."""
        below_header = (
            cells.slice(int((cells["line"] <= self.layout.header_line).sum()))
            for cells in self.cells_of(self._path, on_progress)
        )
        if CHANNELS[0] in self.layout.fields:
            return with_whole_calls(below_header, self.layout.fields)
        return below_header

    def cells_of(
        self,
        path: Path,
        on_progress: Callable[[float], None] | None = None,
        *,
        decode: Decode = decoded,
    ) -> Iterator[pl.DataFrame]:
        """Every line of any file, split as this file's lines are."""
        first_line = 1
        for block in self._blocks(path, on_progress, decode=decode):
            cells = self.layout.split(block).with_row_index("line", first_line)
            first_line += cells.height
            yield cells

    def records(self, cells: pl.DataFrame) -> pl.DataFrame:
        """The text of each field."""
        blanks = dict.fromkeys(TEXTS, pl.lit(None, pl.String))
        records = cells.select(
            "line", **(blanks | self.layout.fields), unreadable=self.layout.unreadable
        )
        return self.parser.with_chosen_lengths(records)

    def parse(
        self, cells: pl.DataFrame
    ) -> tuple[pl.DataFrame, pl.DataFrame, dict[Reason, pl.Series]]:
        """Records, calls and faults, row for row, without the lines that hold no record."""
        records = self.records(cells)
        calls, faults = self.parser.parse(records)
        undated = faults[Reason.BAD_TIME].arg_true()
        fillers = undated.filter(self.layout.fillers(cells[undated])) if len(undated) else undated
        if fillers.is_empty():
            return records, calls, faults
        kept = pl.repeat(True, cells.height, eager=True).scatter(fillers, False)
        faults = {reason: rows.filter(kept) for reason, rows in faults.items()}
        return records.filter(kept), calls.filter(kept), faults

    def calls(self, on_progress: Callable[[float], None] | None = None) -> Iterator[pl.DataFrame]:
        """A call that could not be read has a `reason`. Routes and duplicates are not looked at."""
        for cells in self.cells(on_progress):
            _, calls, faults = self.parse(cells)
            yield calls.with_columns(first_fault(faults))

    def _blocks(
        self,
        path: Path,
        on_progress: Callable[[float], None] | None = None,
        *,
        decode: Decode = decoded,
    ) -> Generator[bytes, None, None]:
        with opened(path) as source:
            size = path.stat().st_size
            for block in text_blocks(
                source,
                name=self._name,
                limits=self._limits,
                is_wanted=self._holds_calls,
                decode=decode,
            ):
                yield block
                if on_progress:
                    on_progress(source.tell() / size)

    def _holds_calls(self, sheet: bytes) -> bool:
        columns = headings(self._rules)
        names = find_header(sheet, columns).names
        return sum(bool(positions_of(column, names, columns)) for column in columns) >= 4

    def _date_order(self) -> DateOrder | None:
        with self._order_lock:
            return DateOrder(self._given_order) if self._given_order else self._proven_order()

    def _prove_order(self) -> DateOrder | None:
        """The date that settles it may be anywhere in the file, so this reads it all."""
        starts = (
            tidied(self.records(cells)["start"].str.head(16).unique()) for cells in self.cells()
        )
        dates = (start.str.extract(NUMBERED_DATE, 0).drop_nulls().unique() for start in starts)
        return proven_order(chain.from_iterable(dates))

    def _points_mark_decimals(self) -> bool:
        """A length such as 12.5, anywhere in the file, shows how to read 1.234."""
        lengths = (tidied(self.records(cells)["seconds"]) for cells in self.cells())
        return any(
            (each.str.contains(r"^[0-9]*\.[0-9]+$") & ~each.str.contains(ONE_MARK)).any()
            for each in lengths
        )


@contextmanager
def kept_original(usage_file: UsageFile) -> Iterator[CallFile]:
    """An imported file, to be read again with its own profile and date order."""
    assert usage_file.original is not None
    with local_path(usage_file.original) as path:
        yield CallFile(
            path,
            name=usage_file.name,
            profile=usage_file.profile,
            date_order=usage_file.date_order,
            usual_order=company_date_order(),
        )
