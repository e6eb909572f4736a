"""Changes values in a tariff file, and keeps its comments and the digits of every number.

Each change is made twice: to the data, and to the text. ruamel.yaml does not read or write every
layout as `parsing` does, so where the two disagree the file is written afresh from the data.
"""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from io import StringIO
from typing import Any

import yaml as pyyaml
from pydantic import ValidationError
from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import CommentMark, YAMLError
from ruamel.yaml.resolver import VersionedResolver
from ruamel.yaml.tokens import CommentToken

from tariffs.comments import with_comments_of
from tariffs.errors import FaultyFile, Refusal
from tariffs.outline import Place
from tariffs.parsing import compose, plain_data
from tariffs.schema.conditions import When

_FILE = "tariff"
_FIRST_LIST = re.compile(r"^( *)\w+: *(?:#.*)?\n(?: *(?:#.*)?\n)*( *)- ", re.MULTILINE)


class _AllText(VersionedResolver):
    """Reads every value as text, so that no rate passes through a float."""

    @property
    def versioned_resolver(self) -> dict[Any, Any]:
        return {}


class _PlainDumper(pyyaml.SafeDumper):
    """Values are all read as text, so a number or a date needs no quotation marks."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012


def with_value(text: str, key: str, value: object) -> str:
    """Sets a top-level key, or with None takes it away."""
    wanted = _data(text)
    if value is None:
        wanted.pop(key, None)
    else:
        wanted[key] = _as_text(value)
    return _edited(text, wanted, lambda document: _set(document, key, value))


def with_commission(text: str, commission: str) -> str:
    """Names the state commission in every entry of the payment terms, or with a blank in none."""

    def change(document: Any) -> None:
        for terms in document.get("payment", ()):
            if commission:
                terms.setdefault("disputes", {"cite": terms["cite"]})["commission"] = commission
            else:
                terms.get("disputes", {}).pop("commission", None)

    change(wanted := _data(text))
    return _edited(text, wanted, change)


def with_entry(text: str, place: Place, entry: Mapping[str, object]) -> str:
    """Puts a dated entry in its history, in place of any for the same date and `when`."""
    return with_entries(text, [(place, entry)])


def with_entries(text: str, entries: Iterable[tuple[Place, Mapping[str, object]]]) -> str:
    listed = list(entries)
    return _edited(text, _data_with(text, listed), lambda document: _add(document, listed))


def trial_with_entry(text: str, place: Place, entry: Mapping[str, object]) -> str:
    """Means the same as `with_entry` in a fraction of the time, but keeps no comment or layout."""
    return json.dumps(_data_with(text, [(place, entry)]), ensure_ascii=False, indent=1)


def _edited(text: str, wanted: object, change: Callable[[CommentedMap], None]) -> str:
    # The AttributeError is ruamel.yaml's, on some of the comments that it has itself read.
    with suppress(YAMLError, AttributeError, FaultyFile):
        change(document := _yaml().load(text))
        edited = with_comments_of(text, _written(document, text))
        if _data(edited) == wanted:
            return edited
    afresh = pyyaml.dump(
        wanted, Dumper=_PlainDumper, allow_unicode=True, sort_keys=False, default_flow_style=None
    )
    edited = with_comments_of(text, afresh)
    if _data(edited) != wanted:
        raise Refusal("A value has a control character that a tariff file cannot keep. Remove it.")
    return edited


def _data(text: str) -> Any:
    return plain_data(compose(text, _FILE), _FILE)


def _data_with(text: str, entries: Iterable[tuple[Place, Mapping[str, object]]]) -> Any:
    data = _data(text)
    for place, entry in entries:
        section = data
        for key in place[:-1]:
            section = section.setdefault(key, {})
        _put(section.setdefault(place[-1], []), _as_text(entry))
    return data


def _as_text(value: object) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _as_text(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_as_text(each) for each in value]
    return str(value).lower() if isinstance(value, bool) else str(value)


def _set(document: CommentedMap, key: str, value: object) -> None:
    if value is not None:
        document[key] = _on_one_line(_as_text(value))
    elif key in document:
        keys = list(document)
        below = _take_comments_below(document, key)
        del document[key]
        if later := keys[keys.index(key) + 1 :]:
            document.yaml_set_comment_before_after_key(later[0])
            before = document.ca.items[later[0]]
            before[1] = below + (before[1] or [])


def _add(document: CommentedMap, entries: Iterable[tuple[Place, Mapping[str, object]]]) -> None:
    for place, entry in entries:
        history, below = _history(document, place)
        _put(history, _on_one_line(_as_text(entry)))
        if below:
            history.ca.comment = history.ca.comment or [None, None]
            history.ca.end = below + (history.ca.end or [])


def _put(history: list[Any], entry: Mapping[str, Any]) -> None:
    """A list of usage rates holds a history for each `when`. Only the entry's own changes."""
    when = _condition_of(entry)
    days = {at: each["from"] for at, each in enumerate(history) if _condition_of(each) == when}
    at = next((at for at, day in days.items() if day >= entry["from"]), None)
    if at is None:
        history.insert(max(days, default=len(history) - 1) + 1, entry)
    elif days[at] == entry["from"]:
        history[at] = entry
    else:
        history.insert(at, entry)


def _condition_of(entry: Mapping[str, Any]) -> object:
    """Two spellings of one condition are equal. A faulty one is left for the parser to refuse."""
    if "when" not in entry:
        return None
    try:
        return When.model_validate(entry["when"])
    except ValidationError:
        return entry["when"]


def _history(document: CommentedMap, place: Place) -> tuple[CommentedSeq, list[CommentToken]]:
    """Finds or makes the history, and lifts the comments that must stay below what is added."""
    node: Any = document
    below = []
    for depth, key in enumerate(place, 1):
        if key not in node:
            below += _take_comments_below(node, next(reversed(node), None))
            node[key] = CommentedSeq() if depth == len(place) else CommentedMap()
        node = node[key]
    return node, _take_comments_below(node, len(node) - 1 if node else None) + below


def _take_comments_below(parent: Any, key: object) -> list[CommentToken]:
    """ruamel.yaml ties the comments above a key to the end of whatever comes before that key."""
    if key is None:
        return []
    child, taken = parent[key], []
    notes = [parent.ca.items.get(key) or []]
    if isinstance(child, CommentedMap | CommentedSeq) and child:
        last = len(child) - 1 if isinstance(child, CommentedSeq) else next(reversed(child))
        taken = _take_comments_below(child, last) + (child.ca.end or [])
        child.ca.end = []
        notes.append(child.ca.comment or [])
    after_value = {id(note): note for each in notes for note in each[::2] if note}
    for note in after_value.values():
        if not isinstance(child, CommentedMap | CommentedSeq) or child.fa.flow_style():
            own_line, _, others = note.value.partition("\n")
            note.value = own_line + "\n"
            taken += [CommentToken(line, CommentMark(0)) for line in others.splitlines(True)]
    return taken


def _on_one_line(value: object) -> Any:
    flow: CommentedMap | CommentedSeq
    if isinstance(value, Mapping):
        flow = CommentedMap((key, _on_one_line(each)) for key, each in value.items())
    elif isinstance(value, list):
        flow = CommentedSeq(map(_on_one_line, value))
    else:
        return value
    flow.fa.set_flow_style()
    return flow


def _yaml() -> YAML:
    yaml = YAML()
    yaml.Resolver, yaml.preserve_quotes, yaml.width = _AllText, True, 2**30
    return yaml


def _written(document: CommentedMap, original: str) -> str:
    first_list = _FIRST_LIST.search(original)
    offset = max(len(first_list[2]) - len(first_list[1]), 0) if first_list else 2
    yaml, written = _yaml(), StringIO()
    yaml.indent(mapping=offset or 2, sequence=offset + 2, offset=offset)
    yaml.dump(document, written)
    return written.getvalue()
