"""Shows what importing a call file would do, and imports nothing."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from billing.accounts.date_order import company_date_order
from billing.accounts.models import Account
from billing.files.store import checksum
from billing.tables.paths import opened
from billing.usage.call_store import TOTAL_COLUMNS, Entry
from billing.usage.misreading import warnings_about
from billing.usage.models import ImportProfile, SuspenseGroup, UsageFile
from billing.usage.reasons import Reason
from tariffs.terms import Direction, Placement

CALLS_SHOWN = 20
_FIELD_NAMES = {
    "charge_number": "charge number",
    "jip": "JIP",
    "calling_lrn": "calling LRN",
    "called_lrn": "called LRN",
}


@dataclass(frozen=True, kw_only=True)
class CallAsRead:
    """What could not be read is None or blank."""

    line: int
    local_start: datetime | None
    seconds: Decimal | None
    direction: str
    calling: str
    called: str
    account: str
    # The jurisdiction, or why the call would not be billed.
    outcome: str


@dataclass(frozen=True, kw_only=True)
class Subtotal:
    account: str
    direction: str
    jurisdiction: str
    calls: int
    minutes: Decimal


@dataclass(frozen=True, kw_only=True)
class FilePreview:
    read: int
    accepted: int
    duplicate: int
    suspended: int
    written_off: int
    first_calls: list[CallAsRead]
    subtotals: list[Subtotal]
    # Unsaved, in the order of their first lines.
    set_aside: list[SuspenseGroup]
    warnings: list[str]
    # The file on record that this one repeats byte for byte. The figures are of a fresh reading.
    repeat_of: UsageFile | None


def preview_file(
    path: Path, *, name: str, profile: ImportProfile | None = None, date_order: str = ""
) -> FilePreview:
    """The file goes through the import's own steps, and all that they store is deleted again."""
    from billing.usage.frames.first_calls import first_calls
    from billing.usage.frames.intake import take_in
    from billing.usage.frames.reading import CallFile

    with opened(path) as content:
        same = UsageFile.objects.filter(sha256=checksum(content), repeat_of=None)
    file = CallFile(
        path, name=name, profile=profile, date_order=date_order, usual_order=company_date_order()
    )
    bans = dict(Account.objects.values_list("pk", "ban"))
    entry = take_in(file, file.cells(), parse=file.parse)
    try:
        warnings = warnings_about([part for part in entry.parts if not part.holds_duplicates])
    finally:
        entry.discard()
    return FilePreview(
        read=entry.read,
        accepted=entry.accepted,
        duplicate=entry.duplicate,
        suspended=entry.suspended,
        written_off=entry.written_off,
        first_calls=[_as_read(call, bans) for call in first_calls(file, CALLS_SHOWN)],
        subtotals=_subtotals(entry, bans),
        set_aside=sorted(entry.groups, key=lambda group: group.first_line),
        warnings=warnings,
        repeat_of=same.filter(state=UsageFile.State.IMPORTED).first(),
    )


def _as_read(call: dict[str, Any], bans: dict[int, str]) -> CallAsRead:
    if call["reason"]:
        fate = "Written off" if call["reason"] == Reason.NOT_ACCESS else "Suspended"
        outcome = f"{fate}: {Reason(call['reason']).label}"
    else:
        outcome = _jurisdiction(call["placement"]) + _grounds(call)
    return CallAsRead(
        line=call["line"],
        local_start=call["start"],
        seconds=None if call["milliseconds"] is None else Decimal(call["milliseconds"]) / 1000,
        direction=Direction(call["direction"]).label if call["direction"] else "",
        calling=call["calling"] or "",
        called=call["called"] or "",
        account=bans.get(call["account_id"], ""),
        outcome=outcome,
    )


def _grounds(call: dict[str, Any]) -> str:
    """Says nothing of a call that its own two numbers place."""
    if call["in_other_state"]:
        return ": both ends are in another state"
    fields = filter(None, (call["calling_placed_by"], call["called_placed_by"]))
    names = " and ".join(_FIELD_NAMES[field] for field in fields)
    return f", by {names}" if names and call["placement"] != Placement.UNKNOWN else ""


def _subtotals(entry: Entry, bans: dict[int, str]) -> list[Subtotal]:
    calls: Counter[tuple[str, str, str]] = Counter()
    milliseconds: Counter[tuple[str, str, str]] = Counter()
    for row in entry.totals():
        total: dict[str, Any] = dict(zip(TOTAL_COLUMNS, row, strict=True))
        key = bans[total["account_id"]], total["direction"], total["placement"]
        calls[key] += total["calls"]
        milliseconds[key] += total["milliseconds"]
    return [
        Subtotal(
            account=ban,
            direction=Direction(direction).label,
            jurisdiction=_jurisdiction(placement),
            calls=count,
            minutes=round(Decimal(milliseconds[ban, direction, placement]) / 60_000, 1),
        )
        for (ban, direction, placement), count in sorted(calls.items())
    ]


def _jurisdiction(placement: str) -> str:
    return "Unknown jurisdiction" if placement == Placement.UNKNOWN else Placement(placement).label
