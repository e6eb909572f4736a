"""Makes an import profile from the columns that staff pick in a sample."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction

from billing.common.validation import save_valid
from billing.files.models import StoredFile
from billing.files.store import delete_file, local_path
from billing.tables.column_names import plain_name
from billing.usage.formats import CallFormat, Field
from billing.usage.models import ImportProfile, ProfileRule
from billing.usage.previewing import FilePreview, preview_file
from billing.usage.samples import Sample, read_sample
from tariffs.errors import Refusal


@dataclass(frozen=True, kw_only=True)
class Choices:
    has_header: bool
    # The column of each field, counted from 0.
    columns: Mapping[str, int]
    # The profile's name, and any other of its own fields.
    settings: Mapping[str, Any]
    # The switch's own words: for O and for T, and for the rows that are not access calls.
    directions: Mapping[str, Sequence[str]] = field(default_factory=dict)
    not_access: Sequence[str] = ()


def preview_profile(stored: StoredFile, choices: Choices) -> FilePreview:
    """Reads the sample as the profile would, and saves nothing."""
    with transaction.atomic(), local_path(stored) as path:
        profile = _save(read_sample(stored), choices)
        preview = preview_file(path, name=stored.name, profile=profile)
        transaction.set_rollback(True)
    return preview


@transaction.atomic
def save_profile(stored: StoredFile, choices: Choices) -> ImportProfile:
    """The sample is deleted, and none of its calls is imported."""
    profile = _save(read_sample(stored), choices)
    delete_file(stored)
    return profile


def _save(sample: Sample, choices: Choices) -> ImportProfile:
    _check(choices)
    if ImportProfile.objects.filter(name__iexact=choices.settings["name"]).exists():
        raise Refusal("Another import profile has this name.", "name")
    profile = ImportProfile(
        format=CallFormat.HEADED if choices.has_header else CallFormat.HEADLESS,
        # The profile's own form would strip a tab, and one is found without being named.
        delimiter=sample.delimiter.strip(),
        **choices.settings,
    )
    save_valid(profile)
    for position, rule in enumerate(_rules(sample, choices), start=1):
        rule.profile, rule.position = profile, position
        save_valid(rule)
    return profile


def _check(choices: Choices) -> None:
    picked = choices.columns.keys()
    start_parts = picked & {Field.START_DATE, Field.START_TIME}
    if len(start_parts) != (0 if Field.START in picked else 2):
        raise Refusal("Pick either the start, or both its date and its time of day.", Field.START)
    if not picked & {Field.SECONDS, Field.END}:
        raise Refusal("Pick the duration, or an end time to work it out from.", Field.SECONDS)
    for number in (Field.CALLING, Field.CALLED):
        if number not in picked:
            raise Refusal("Pick both numbers, since they give the jurisdiction.", number)
    if not picked & {Field.INGRESS_TRUNK, Field.EGRESS_TRUNK} and Field.DIRECTION not in picked:
        raise Refusal(
            "Pick the direction, or the trunks that a call came in and left on.", Field.DIRECTION
        )
    if any(choices.directions.values()) and Field.DIRECTION not in picked:
        raise Refusal("Pick the column that holds these values.", Field.DIRECTION)
    if bool(choices.not_access) != (Field.NOT_ACCESS in picked):
        raise Refusal("Give both the column and its values, or neither.", Field.NOT_ACCESS)
    if choices.columns[Field.CALLING] == choices.columns[Field.CALLED]:
        raise Refusal("This is the calling number's column.", Field.CALLED)


def _rules(sample: Sample, choices: Choices) -> Iterator[ProfileRule]:
    headings = sample.headings(has_header=choices.has_header)
    for name, at in choices.columns.items():
        column = _reference_to(at, headings)
        if name == Field.NOT_ACCESS:
            yield ProfileRule(field=name, column=column, pattern=_one_of(choices.not_access))
            continue
        for direction, words in choices.directions.items():
            if name == Field.DIRECTION and words:
                yield ProfileRule(
                    field=name, column=column, pattern=_one_of(words), value=direction
                )
        yield ProfileRule(field=name, column=column)


def _reference_to(at: int, headings: Sequence[str]) -> str:
    """A heading still finds its column if the columns move, so a number is the last resort."""
    names = list(map(plain_name, headings))
    is_distinct = names[at] and not names[at].isdigit() and names.count(names[at]) == 1
    return headings[at] if is_distinct and len(headings[at]) <= 100 else str(at + 1)


def _one_of(words: Sequence[str]) -> str:
    escaped = (re.sub(r"[\\.+*?()|\[\]{}^$]", r"\\\g<0>", word) for word in words)
    return f"(?i)^(?:{'|'.join(escaped)})$"
