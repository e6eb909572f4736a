from django import forms

from billing.accounts.models import Office
from billing.tables.times import DateOrder
from billing.usage.models import ImportProfile
from billing.usage.samples import MOST_LINES


def _date_order() -> forms.ChoiceField:
    return forms.ChoiceField(
        label="Dates",
        required=False,
        choices=[("", "As the file shows, or else the company's order"), *DateOrder.choices()],
        help_text="Whether 03/04/2026 has the month or the day first.",
    )


class ReadingForm(forms.Form):
    profile = forms.ModelChoiceField(
        ImportProfile.objects.all(),
        required=False,
        empty_label="None: a table with a header, or EMI",
    )
    date_order = _date_order()


class UploadForm(ReadingForm):
    file = forms.FileField(help_text="CSV or other delimited text, EMI, xlsx, gz or zip.")
    field_order = ("file",)


class TableForm(forms.Form):
    file = forms.FileField()


class NoteForm(forms.Form):
    note = forms.CharField(label="Why", max_length=2000, widget=forms.Textarea({"rows": 3}))


class ReleaseForm(forms.Form):
    corrections = forms.FileField(
        required=False,
        help_text="Where the records themselves are wrong: download them, correct them, and give "
        "the file here. Keep the line column as it is.",
    )
    date_order = _date_order()
    accept_long_calls = forms.BooleanField(label="The long calls are real", required=False)
    accept_purged_days = forms.BooleanField(label="These were never imported", required=False)


class LocalTrunkForm(forms.Form):
    name = forms.CharField()
    end_office = forms.ModelChoiceField(Office.objects.all(), required=False)


class SampleForm(forms.Form):
    file = forms.FileField(
        label="Sample",
        help_text="CSV or other delimited text, xlsx, gz or zip. "
        f"Its first {MOST_LINES:,} lines are used.",
    )
