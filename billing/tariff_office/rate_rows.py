"""Dated rates as rows: one from a form, or many from a spreadsheet, into a tariff's text."""

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import IO, Any

from pydantic import ValidationError

from billing.accounts.date_order import company_date_order
from billing.tables import cells
from billing.tables.layouts import Layout, Row
from billing.tables.rows import apply_rows
from tariffs.editing import trial_with_entry, with_entries, with_entry
from tariffs.errors import FaultyFile, Refusal
from tariffs.outline import Place, by_condition, fields_of, in_words, terms_of
from tariffs.parsing import parse_tariff
from tariffs.rate_lists import RateListName, rate_histories
from tariffs.schema.base import History
from tariffs.schema.conditions import CONDITIONS, When
from tariffs.schema.prices import ENDED, Bands, Rate
from tariffs.schema.tariff import Tariff
from tariffs.terms import Routing, Service, Term

_PRICES = ("rate", "originating", "terminating")
# Of monthly and one-time rates: each column, and its key in the tariff file.
_EXTRAS = {
    "additional": "additional",
    "mileage_fixed": "mileage_fixed",
    "mileage_rate": "per_mile",
    "most": "most",
}
_BAND = re.compile(r"\s*([0-9]+)\s*-\s*([0-9]*)\s*:\s*(\S+)\s*")

RATE_COLUMNS = ("list", "element", "from", *_PRICES, "per_mile", *_EXTRAS, "cite", *CONDITIONS)


def read_price(cell: str) -> str | list[dict[str, str]]:
    """A number, a word such as not_charged, or bands written like `0-25: .005; 25-: .007`."""
    if ":" not in cell:
        return cell.lower().replace(" ", "_") if cell[0].isalpha() else _read_amount(cell)
    bands = []
    for part in cell.strip("; ").split(";"):
        if not (match := _BAND.fullmatch(part)):
            raise Refusal(f"'{part.strip()}' is not a band; write it like 1-25: 0.0073")
        over, to, rate = match.groups()
        bands.append({"over": over, **({"to": to} if to else {}), "rate": _read_amount(rate)})
    return bands


def _read_amount(cell: str) -> str:
    amount = cells.number(cell.removeprefix("$"))
    if amount < 0:
        raise Refusal(f"a rate cannot be negative, as {cell} is")
    return f"{amount:f}"


def _several(terms: type[Term]) -> Callable[[str], list[str]]:
    read = cells.one_of(terms)
    return lambda cell: [read(part.strip()) for part in re.split("[,;]", cell) if part.strip()]


def _refuse_when(cell: str) -> None:
    """If it were passed over, a rate for some calls would replace the rate for them all."""
    raise Refusal(f"give each condition in its own column: {', '.join(CONDITIONS)}")


_Change = tuple[Place, dict[str, Any]]
_LAYOUT = Layout(
    required={"element": str.lower, "from": cells.day, "cite": cells.text},
    optional={
        "list": cells.one_of(RateListName),
        **dict.fromkeys(_PRICES, read_price),
        "per_mile": cells.yes_no,
        **dict.fromkeys(_EXTRAS, _read_amount),
        "toll_free": cells.yes_no,
        "service": _several(Service),
        "third_party": cells.yes_no,
        "routing": _several(Routing),
        "zone": cells.text,
        "state": cells.code,
        "when": _refuse_when,
    },
)


def with_rate(text: str, row: Mapping[str, Any]) -> str:
    """`row` is keyed by RATE_COLUMNS. A rate that the tariff already has changes nothing."""
    change = _change(text, row)
    return with_entry(text, *change) if change else text


def _change(text: str, row: Mapping[str, Any]) -> _Change | None:
    """Where the row's entry goes, and what it says. None if the tariff already says so."""
    listed, element = _list_of(row), row["element"]
    before = parse_tariff(text, file="tariff")
    history = rate_histories(before).get((listed, element))
    when = _when_of(row)
    entry: dict[str, Any] = {"from": str(row["from"])}
    if when:
        entry["when"] = _as_written(when)
    entry |= {key: row[key] for key in _PRICES if row.get(key)}
    if listed.is_usage:
        if element not in before.usage.elements:
            raise Refusal(f"'{element}' is not a usage element of this tariff", "element")
        if extra := next(filter(row.get, _EXTRAS), None):
            raise Refusal("this is only for monthly and one-time rates", extra)
        per_mile = row.get("per_mile")
        if per_mile is None and row.get("rate") != ENDED:
            per_mile = _was_per_mile(history, when, row["from"])
        if per_mile:
            entry["per_mile"] = "true"
    else:
        if history is None:
            cause = f"'{element}' is not among the {listed.label.lower()}; add it to the text first"
            raise Refusal(cause, "element")
        if when:
            raise Refusal("only usage rates have conditions", next(iter(fields_of(when))))
        if row.get("per_mile"):
            raise Refusal("give the dollars for each mile under mileage_rate", "per_mile")
        entry |= {key: row[column] for column, key in _EXTRAS.items() if row.get(column)}
    change = listed.place(element), entry | {"cite": row["cite"]}
    try:
        after = parse_tariff(trial_with_entry(text, *change), file="tariff")
    except FaultyFile as faulty:
        causes = "; ".join(problem.cause for problem in faulty.problems)
        raise Refusal(causes, next(filter(row.get, _PRICES), "rate")) from None
    return None if after == before else change


def _when_of(row: Mapping[str, Any]) -> When | None:
    given = {name: row[name] for name in CONDITIONS if row.get(name) not in (None, "", [])}
    try:
        return When.model_validate(given) if given else None
    except ValidationError as invalid:
        error = invalid.errors()[0]
        raise Refusal(error["msg"].removeprefix("Value error, "), str(error["loc"][0])) from None


def _as_written(when: When) -> dict[str, object]:
    """A list of one service or routing is written as the one word."""
    return {
        name: value[0] if isinstance(value, tuple) and len(value) == 1 else value
        for name, value in fields_of(when).items()
    }


def _was_per_mile(history: History[Any] | None, when: When | None, day: date) -> bool:
    """A new condition follows the element's rate with no condition, or else its first rate."""
    parts = by_condition(history)
    like = parts.get(when) or parts.get(None) or next(iter(parts.values()), None)
    if like is None:
        return False
    rates = [entry for entry in like.entries if not entry.is_end]
    return bool(History[Rate](tuple(rates)).nearest(day).per_mile)


def with_rates(text: str, *, source: IO[bytes], name: str) -> str:
    """Every row of a spreadsheet, or none."""
    lines: dict[tuple[RateListName, str, When | None, date], int] = {}
    changes: list[_Change] = []
    trial = text

    def add(row: Row) -> None:
        nonlocal trial
        subject = _list_of(row), row["element"], _when_of(row), row["from"]
        first = lines.setdefault(subject, row.line)
        if first != row.line:
            raise Refusal(f"line {first} also gives {row['element']} for {row['from']}", "from")
        if change := _change(trial, row):
            changes.append(change)
            trial = trial_with_entry(trial, *change)

    apply_rows(source, name=name, layout=_LAYOUT, apply=add, usual_order=company_date_order())
    return with_entries(text, changes) if changes else text


def rate_rows(tariff: Tariff) -> Iterator[list[object]]:
    """Under RATE_COLUMNS. Tables by region, zone, term or volume fit no row, so are left out."""
    for (listed, element), history in rate_histories(tariff).items():
        for entry in history.entries:
            terms = terms_of(entry)
            if "table" in terms or "volume" in terms:
                continue
            yield [
                *(listed.value, element, entry.starts_on),
                *(_price_cell(terms.get(key)) for key in _PRICES),
                in_words(entry.per_mile) if listed.is_usage else None,
                *(None if listed.is_usage else terms.get(key) for key in _EXTRAS.values()),
                entry.cite,
                *_condition_cells(entry.when if listed.is_usage else None),
            ]


def _condition_cells(when: When | None) -> list[str | None]:
    given = fields_of(when) if when else {}
    return [in_words(given[name]) if name in given else None for name in CONDITIONS]


def _list_of(row: Mapping[str, Any]) -> RateListName:
    return RateListName(row.get("list") or RateListName.USAGE)


def _price_cell(price: Bands | Decimal | str | None) -> object:
    if isinstance(price, Bands):
        return "; ".join(f"{band.over}-{band.to or ''}: {band.rate:f}" for band in price.root)
    return str(price) if isinstance(price, str) else price
