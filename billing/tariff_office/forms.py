from typing import Any

from django import forms

from billing.common.forms import DateInput, SeenForm
from billing.tariff_office.rate_rows import read_price
from tariffs.errors import Refusal
from tariffs.models import Tariff
from tariffs.parsing import LARGEST_FILE, decode_tariff
from tariffs.rate_lists import RateListName, rate_histories
from tariffs.schema import tariff as schema
from tariffs.terms import STATES, Routing, Service


class UploadForm(forms.Form):
    file = forms.FileField(help_text="A tariff in YAML.")

    def clean_file(self) -> dict[str, str]:
        upload = self.cleaned_data["file"]
        try:
            text = decode_tariff(upload.read(LARGEST_FILE + 1), file=upload.name)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        return {"text": text, "file": upload.name}


class CopyForm(forms.Form):
    code = forms.RegexField(
        r"^[a-z0-9][a-z0-9_-]*\Z",
        max_length=50,
        error_messages={"invalid": "Use small letters, digits and hyphens."},
        help_text="The short name that files and commands use.",
    )
    title = forms.CharField(max_length=200, help_text="As invoices will cite it.")
    state = forms.ChoiceField(
        choices=[("", "As in the original"), *((state, state) for state in sorted(STATES))],
        required=False,
    )
    starts_on = forms.DateField(
        label="In force from",
        widget=DateInput,
        required=False,
        help_text="With no end. Blank keeps the original's dates, and its cancellation.",
    )
    commission = forms.CharField(
        required=False,
        help_text="The state commission's name and address, which notices give to carriers. "
        "The original's is not copied.",
    )


class PriceField(forms.CharField):
    def clean(self, value: Any) -> Any:
        try:
            return read_price(text) if (text := super().clean(value)) else None
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None


def _yes_no_or(blank: str, **options: Any) -> forms.NullBooleanField:
    choices = [("", blank), ("true", "Yes"), ("false", "No")]
    return forms.NullBooleanField(required=False, widget=forms.Select(choices=choices), **options)


class RateForm(forms.Form):
    element = forms.ChoiceField()
    starts_on = forms.DateField(
        label="From", widget=DateInput, help_text="A past date corrects bills already issued."
    )
    rate = PriceField(
        required=False,
        help_text="Dollars, a word such as not_charged or ended, "
        "or bands like 0-25: 0.005; 25-: 0.007",
    )
    originating = PriceField(required=False, help_text="In place of one rate for both directions.")
    terminating = PriceField(required=False)
    per_mile = _yes_no_or("As before")
    cite = forms.CharField(label="Section or page", help_text="Invoices cite it.")
    toll_free = _yes_no_or(
        "Any call",
        label="Toll-free",
        help_text="This and the fields below limit a usage rate to some calls. "
        "Where several rates match a call, the one with a condition higher on this page wins.",
    )
    service = forms.MultipleChoiceField(
        choices=Service.choices(), required=False, help_text="Choose none for every service."
    )
    third_party = _yes_no_or("Any route", label="Third party's end office")
    routing = forms.MultipleChoiceField(
        choices=Routing.choices(), required=False, help_text="Choose none for every routing."
    )
    zone = forms.CharField(max_length=60, required=False, help_text="The end office's rate zone.")
    state = forms.ChoiceField(
        choices=[("", "Any state"), *((state, state) for state in sorted(STATES))], required=False
    )

    def offer_elements_of(self, tariff: schema.Tariff) -> None:
        filed, field = rate_histories(tariff), self.fields["element"]
        groups = []
        for listed in RateListName:
            names = [name for of_list, name in filed if of_list is listed]
            if listed is RateListName.USAGE or (names and listed.is_usage):
                names = list(dict.fromkeys([*names, *tariff.usage.elements]))
            if names:
                groups.append((listed.label, [(f"{listed}/{name}", name) for name in names]))
        assert isinstance(field, forms.ChoiceField)
        field.choices = groups

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        listed, _, element = values.get("element", "").partition("/")
        return values | {"list": listed, "element": element, "from": values.get("starts_on")}


class RatesForm(forms.Form):
    file = forms.FileField(
        help_text="Columns: element, from, cite, and rate or both originating and terminating. "
        "A usage rate may have toll_free, service, third_party, routing, zone and state. "
        "The tariff's page has its present rates to download and add to."
    )


class TextForm(SeenForm):
    text = forms.CharField(
        strip=False, widget=forms.Textarea({"class": "source", "rows": 32, "spellcheck": "false"})
    )

    def clean_text(self) -> str:
        return str(self.cleaned_data["text"]).replace("\r\n", "\n")


class MoveForm(forms.Form):
    successor = forms.ModelChoiceField(Tariff.objects.all())
    starts_on = forms.DateField(label="From", widget=DateInput)


class DayForm(forms.Form):
    on = forms.DateField(label="As of", widget=DateInput, required=False)
