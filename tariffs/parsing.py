"""Reads a tariff file, and says where and why one is wrong."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

import yaml
from charset_normalizer import from_bytes
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from tariffs.errors import FaultyFile, Problem
from tariffs.schema.base import FaultAt
from tariffs.schema.tariff import Tariff

LARGEST_FILE = 5 * 2**20
DEEPEST_NESTING = 20
SHIPPED = Path(__file__).parent / "shipped"

_Shape = TypeVar("_Shape", bound=BaseModel)

# The base loader keeps every value as text, so no rate ever passes through a float.
_Loader: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def decode_tariff(content: bytes, *, file: str) -> str:
    if len(content) > LARGEST_FILE:
        raise FaultyFile([Problem(file=file, cause="a tariff file can be at most 5 MB")])
    best = from_bytes(content, cp_isolation=["utf_8", "utf_16", "cp1252"], threshold=1).best()
    if best is None:
        raise FaultyFile([Problem(file=file, cause="this is not a text file")])
    return str(best).removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def parse_tariff(text: str, *, file: str) -> Tariff:
    return parse_yaml(Tariff, text, file=file)


def parse_yaml(shape: type[_Shape], text: str, *, file: str) -> _Shape:
    root = compose(text, file)
    try:
        return shape.model_validate(plain_data(root, file))
    except ValidationError as invalid:
        raise FaultyFile(_problem(error, root, file) for error in invalid.errors()) from None


def shipped_texts() -> dict[str, str]:
    """Each shipped tariff is a folder with a file for each subject, joined into one document."""
    return {
        folder.name: "\n".join(part.read_text("utf-8") for part in sorted(folder.glob("*.yaml")))
        for folder in sorted(SHIPPED.iterdir())
        if folder.is_dir()
    }


def compose(text: str, file: str) -> yaml.Node:
    try:
        _refuse_aliases_and_depth(text, file)
        root: yaml.Node | None = yaml.compose(text, Loader=_Loader)
    except yaml.MarkedYAMLError as error:
        cause = f"this is not valid YAML: {error.problem}"
        raise FaultyFile([_at(error.problem_mark, file, cause)]) from None
    except yaml.YAMLError as error:
        raise FaultyFile([Problem(file=file, cause=f"this is not valid YAML: {error}")]) from None
    if root is None:
        raise FaultyFile([Problem(file=file, cause="the file is empty")])
    return root


def _refuse_aliases_and_depth(text: str, file: str) -> None:
    """Either lets a few lines grow into more than the process can hold."""
    depth = 0
    for event in yaml.parse(text, Loader=_Loader):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if isinstance(event, yaml.AliasEvent):
            raise FaultyFile([_at(event.start_mark, file, "write the value out: no aliases")])
        if depth > DEEPEST_NESTING:
            raise FaultyFile([_at(event.start_mark, file, "this is nested too deeply")])


def plain_data(node: yaml.Node, file: str) -> Any:
    if isinstance(node, yaml.SequenceNode):
        return [plain_data(item, file) for item in node.value]
    if not isinstance(node, yaml.MappingNode):
        return node.value
    mapping = {}
    for key, value in node.value:
        if not isinstance(key, yaml.ScalarNode):
            raise FaultyFile([_at(key.start_mark, file, "a key must be a plain word")])
        if key.value in mapping:
            raise FaultyFile([_at(key.start_mark, file, f"'{key.value}' is given twice")])
        mapping[key.value] = plain_data(value, file)
    return mapping


def problem_at(location: Sequence[int | str], cause: str, *, root: yaml.Node, file: str) -> Problem:
    """Gives a cause the line and the keys of its place in the file."""
    path, node = _follow(location, root)
    return _at(node.start_mark, file, f"{path}: {cause}" if path else cause)


def _problem(error: ErrorDetails, root: yaml.Node, file: str) -> Problem:
    fault = error.get("ctx", {}).get("error")
    location = (*error["loc"], *(fault.steps if isinstance(fault, FaultAt) else ()))
    cause = error["msg"].removeprefix("Value error, ")
    if error["type"] == "missing":
        cause = f"'{error['loc'][-1]}' is missing"
    elif error["type"] == "extra_forbidden":
        cause = "this is not a known key"
    elif error["type"] != "value_error" and isinstance(error["input"], str):
        cause = f"{cause}, not '{error['input']}'"
    return problem_at(location, cause, root=root, file=file)


def _follow(location: Sequence[int | str], node: yaml.Node) -> tuple[str, yaml.Node]:
    """The deepest place on pydantic's path that is in the file."""
    path = ""
    for step in location:
        if isinstance(node, yaml.MappingNode):
            children = {key.value: value for key, value in node.value}
            if step in children:
                path, node = f"{path}.{step}", children[step]
        elif isinstance(node, yaml.SequenceNode) and isinstance(step, int):
            path, node = f"{path}[{step + 1}]", node.value[step]
    return path.lstrip("."), node


def _at(mark: Any, file: str, cause: str) -> Problem:
    return Problem(file=file, line=mark.line + 1, column=str(mark.column + 1), cause=cause)
