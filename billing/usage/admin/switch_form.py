"""The form in which staff say what each column of a sample holds."""

import hashlib
from pathlib import PurePath
from typing import Any

from django import forms
from django.utils.text import Truncator, slugify

from billing.usage.formats import PLACING_COLUMNS, Field
from billing.usage.models import ImportProfile
from billing.usage.samples import Sample
from billing.usage.suggesting import suggest
from billing.usage.switch_setup import Choices

_SETTINGS = ("name", "end_office", "time_zone", "date_order", "time_format", "length_unit")
_SECTIONS = {
    "The file": ("name", "has_header"),
    "When, and for how long": (
        *("start", "start_date", "start_time", "answer", "end", "seconds", "length_unit"),
        *("time_zone", "date_order"),
    ),
    "The numbers": ("calling", "called"),
    "Whose call it is": (
        *("ingress_trunk", "egress_trunk", "direction", "originating_values"),
        *("terminating_values", "trunk_group", "cic", "end_office", "default_office"),
    ),
    "Less common": (
        *("call_id", "not_access", "not_access_values", "service", "voip"),
        *(*PLACING_COLUMNS, "time_format"),
    ),
}
_PICKED = [name for names in _SECTIONS.values() for name in names if name in Field.values]
_PICKED.remove("time_zone")
_LABELS = {"seconds": "Duration", "direction": "Direction", "not_access": "Write off by column"}
_HELP = {
    "start": "The date and time in one column. If they are apart, pick the next two instead.",
    "seconds": "Leave it out to work it out from the answer and end times.",
    "ingress_trunk": "With both trunks, a call needs no direction, trunk group or CIC.",
    "call_id": "Only an id that is the same each time that the switch writes the call.",
}


def _values(label: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=80, help_text=help_text)


class SwitchForm(forms.Form):
    has_header = forms.BooleanField(label="The first row is a header", required=False)
    originating_values = _values(
        "Originating is written as",
        "Only for codes such as 1 and 2. O, T, in, out and the like are understood.",
    )
    terminating_values = _values("Terminating is written as")
    not_access_values = _values(
        "Write off these values", "Such as LOCAL, INTERNAL. Those rows are not access calls."
    )

    def __init__(self, *args: Any, sample: Sample, file_name: str) -> None:
        super().__init__(*args)
        self.has_header_row = "has_header" in self.data if self.is_bound else sample.seems_headed
        settings = forms.fields_for_model(ImportProfile, _SETTINGS)
        settings["default_office"] = settings.pop("end_office")
        settings["default_office"].label = "Default end office"
        settings["length_unit"].label = "Unit of duration"
        settings["length_unit"].help_text = "For durations that are plain numbers."
        self.fields.update(settings)
        choices = [("", "Not in the file"), *enumerate(self._column_labels(sample))]
        for name in _PICKED:
            self.fields[name] = forms.TypedChoiceField(
                label=_LABELS.get(name, Field(name).label),
                help_text=_HELP.get(name, ""),
                choices=choices,
                coerce=int,
                empty_value=None,
                required=False,
            )
        if not self.is_bound:
            suggestion = suggest(sample, fields=[name for name in _PICKED if name != "not_access"])
            self.initial = {
                **suggestion.columns,
                "length_unit": suggestion.length_unit,
                "has_header": sample.seems_headed,
                "name": slugify(PurePath(file_name).stem)[:50],
            }

    def sections(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in _SECTIONS.items()]

    def choices(self) -> Choices:
        values = self.cleaned_data
        settings = {name: values[name] for name in _SETTINGS}
        return Choices(
            has_header=values["has_header"],
            columns={name: values[name] for name in _PICKED if values[name] is not None},
            settings=settings | {"end_office": values["default_office"]},
            directions={
                "O": _listed(values["originating_values"]),
                "T": _listed(values["terminating_values"]),
            },
            not_access=_listed(values["not_access_values"]),
        )

    def digest(self) -> str:
        """It changes with anything that could change how calls are read."""
        reading = sorted(item for item in self.cleaned_data.items() if item[0] != "name")
        return hashlib.sha256(repr(reading).encode()).hexdigest()

    def _column_labels(self, sample: Sample) -> list[str]:
        records = sample.records(has_header=self.has_header_row)
        labels = []
        for at, heading in enumerate(sample.headings(has_header=self.has_header_row)):
            example = next((record[at] for record in records if record[at]), "empty")
            text = f"{heading} ({example})" if heading else example
            labels.append(f"{at + 1}: {Truncator(text).chars(44)}")
        return labels


def _listed(text: str) -> list[str]:
    return [word for part in text.split(",") if (word := part.strip())]
