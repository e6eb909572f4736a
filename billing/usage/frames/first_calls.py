"""The first calls of a file as they are read, those with faults included."""

from typing import Any

from billing.usage.call_store import purged_days
from billing.usage.frames.checking import Checker
from billing.usage.frames.listing import as_written
from billing.usage.frames.reading import CallFile


def first_calls(file: CallFile, count: int) -> list[dict[str, Any]]:
    checker = Checker(parser=file.parser, network=file.network, purged_days=purged_days())
    for cells in file.cells():
        _, calls, faults = file.parse(cells)
        if calls.height:
            first = checker.check(calls, faults).head(count)
            return first.with_columns(
                calling=as_written("calling"), called=as_written("called")
            ).to_dicts()
    return []
