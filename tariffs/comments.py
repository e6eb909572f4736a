"""Finds the comments in a tariff file, and puts back those that an edit dropped."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

import yaml

from tariffs.parsing import compose

_FILE = "tariff"
# After each of YAML's line breaks, so that lines are counted as the parser counts them.
_LINE_END = re.compile("(?<=[\n\x85\u2028\u2029])|(?<=\r)(?!\n)")

_Path = tuple[str | int, ...]


def with_comments_of(original: str, edited: str) -> str:
    """Each missing comment goes above what it stood beside, or else above the next thing left."""
    before, after = compose(original, _FILE), compose(edited, _FILE)
    lost = _lost(_comments(original, before), _comments(edited, after))
    if not lost:
        return edited
    lines = _LINE_END.split(edited.removesuffix("\n") + "\n")
    line_now = dict(_starts(after))
    kept = [(line, line_now[path]) for path, line in _starts(before) if path in line_now]
    above: dict[int, list[str]] = defaultdict(list)
    for line, comment in lost:
        above[next((now for was, now in kept if was >= line), len(lines) - 1)].append(comment)
    for line, comments in above.items():
        margin = " " * (len(lines[line]) - len(lines[line].lstrip(" ")))
        lines[line] = "".join(f"{margin}{comment}\n" for comment in comments) + lines[line]
    return "".join(lines)


def _lost(
    before: dict[int, tuple[str, str]], after: dict[int, tuple[str, str]]
) -> list[tuple[int, str]]:
    """Of comments that read alike, one on a line that has changed is taken to be the lost one."""
    missing = Counter(c for _, c in before.values()) - Counter(c for _, c in after.values())
    unchanged, lost = set(after.values()), []
    for line in sorted(before, key=lambda line: before[line] in unchanged):
        if missing[comment := before[line][1]]:
            missing[comment] -= 1
            lost.append((line, comment))
    return sorted(lost)


def _comments(text: str, root: yaml.Node) -> dict[int, tuple[str, str]]:
    """By line number: what stands before the comment, and the comment."""
    values: dict[int, list[yaml.ScalarNode]] = defaultdict(list)
    for scalar in _scalars(root):
        # A block of text may have a comment on its first line, after the | or >.
        first = scalar.start_mark.line + (scalar.style in ("|", ">"))
        for line in range(first, scalar.end_mark.line + 1):
            values[line].append(scalar)
    found = {}
    for line, content in enumerate(_LINE_END.split(text)):
        for sign in re.finditer("#", content):
            if not any(_covers(scalar, line, sign.start()) for scalar in values[line]):
                found[line] = content[: sign.start()].strip(), content[sign.start() :].rstrip()
                break
    return found


def _covers(node: yaml.Node, line: int, column: int) -> bool:
    start, end = node.start_mark, node.end_mark
    return (start.line, start.column) <= (line, column) < (end.line, end.column)


def _scalars(node: yaml.Node) -> Iterator[yaml.ScalarNode]:
    if isinstance(node, yaml.ScalarNode):
        yield node
        return
    for child in node.value:
        for part in child if isinstance(node, yaml.MappingNode) else [child]:
            yield from _scalars(part)


def _starts(node: yaml.Node, path: _Path = ()) -> Iterator[tuple[_Path, int]]:
    """The line of each key and item. A dated entry is known by its date, since entries shift."""
    if isinstance(node, yaml.MappingNode):
        for key, child in node.value:
            yield (*path, key.value), key.start_mark.line
            yield from _starts(child, (*path, key.value))
    elif isinstance(node, yaml.SequenceNode):
        for index, child in enumerate(node.value):
            pairs = child.value if isinstance(child, yaml.MappingNode) else []
            name = next((str(day.value) for key, day in pairs if key.value == "from"), index)
            yield (*path, name), child.start_mark.line
            yield from _starts(child, (*path, name))
