import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from django.db import transaction

from billing.accounts.date_order import company_date_order
from billing.accounts.models import Account
from billing.accounts.setup_files import TERMS_FILES
from billing.accounts.unused_terms import unused_terms
from billing.bill_run.repricing import Repricing, watch_prices
from billing.bill_run.route_changes import MoveEffect, changing_routes
from billing.common.setup_files import SetupFile
from billing.common.validation import Change
from billing.setup.kinds import SETUP_FILES
from billing.tables.column_names import plain_name
from billing.tables.paths import opened
from billing.tables.rows import Table, apply_table, read_table
from billing.tables.times import DateOrder, proven_order
from tariffs.errors import FaultyFile, Problem

_ENDINGS = {"csv", "tsv", "psv", "txt", "xlsx", "xlsm", "xls", "gz", "zip"}


@transaction.atomic
def load_setup(
    paths: Sequence[Path],
    *,
    date_order: DateOrder | None = None,
    on_repricing: Callable[[Path, Repricing], None] = lambda path, repricing: None,
    move_calls: bool = False,
    on_move: Callable[[MoveEffect], None] = lambda effect: None,
    on_note: Callable[[str], None] = lambda note: None,
) -> list[tuple[Path, Counter[Change]]]:
    """`on_repricing` is told what each file does to periods that are already billed.

    Without `move_calls`, a route change that moves calls is refused, with its dollars.
    """
    advice = "To go ahead, load again with --move-calls."
    with changing_routes(agrees=lambda effect: move_calls, advice=advice) as change:
        loaded = _load(paths, date_order, on_repricing)
    if change.effect:
        on_move(change.effect)
    for note in change.notes:
        on_note(note)
    if any(_kind_of(path) in TERMS_FILES for path, _ in loaded):
        for sentence in unused_terms(Account.objects.select_related("issuer")):
            on_note(f"Warning: {sentence}")
    return loaded


def _load(
    paths: Sequence[Path],
    date_order: DateOrder | None,
    on_repricing: Callable[[Path, Repricing], None],
) -> list[tuple[Path, Counter[Change]]]:
    found = [pair for path in paths for pair in _setup_files_at(path)]
    found.sort(key=lambda pair: SETUP_FILES.index(pair[0]))
    tables = [_read(kind, path) for kind, path in found]
    # Files that are loaded together were written alike, so one's dates can settle another's.
    shared_order = proven_order(cell for table in tables for cell in table.cells())
    loaded = []
    for (kind, path), table in zip(found, tables, strict=True):
        order = date_order or proven_order(table.cells()) or shared_order or company_date_order()
        with watch_prices() as watch:
            loaded.append((path, Counter(apply_table(table, apply=kind.apply, date_order=order))))
            on_repricing(path, watch.repricing())
    return loaded


def _read(kind: SetupFile, path: Path) -> Table:
    with opened(path) as source:
        return read_table(source, name=str(path), layout=kind.layout)


def _setup_files_at(path: Path) -> list[tuple[SetupFile, Path]]:
    if not path.exists():
        raise _faulty(path, "there is no such file or folder")
    candidates = sorted(filter(Path.is_file, path.iterdir())) if path.is_dir() else [path]
    found: dict[str, tuple[SetupFile, Path]] = {}
    for file in candidates:
        if (kind := _kind_of(file)) is None:
            continue
        if kind.name in found:
            twin = found[kind.name][1].name
            raise _faulty(path, f"both {twin} and {file.name} are here; keep one, or name it")
        found[kind.name] = kind, file
    if not found:
        names = ", ".join(f"{kind.name}.csv" for kind in SETUP_FILES)
        raise _faulty(path, f"a set-up file is named one of: {names}")
    return list(found.values())


def _kind_of(file: Path) -> SetupFile | None:
    stem, *endings = file.name.lower().split(".")
    # Excel's lock file for an open workbook has the workbook's name after a tilde.
    if not endings or not _ENDINGS.issuperset(endings) or stem.startswith("~"):
        return None
    # NANPA's report is often saved with its date in the name.
    stem = re.sub(r"(?<=npa_report)[-_ \d()]+$", "", stem)
    return next((kind for kind in SETUP_FILES if plain_name(kind.name) == plain_name(stem)), None)


def _faulty(path: Path, cause: str) -> FaultyFile:
    return FaultyFile([Problem(file=str(path), cause=cause)])
