"""The forms of the staff's steps."""

from datetime import datetime
from typing import Any

from django import forms
from django.db.models import Model

from billing.common.forms import DateInput
from billing.facilities.models import OneTimeCharge
from billing.tables import cells
from tariffs.errors import Refusal


class WrittenTime(forms.CharField):
    """Naive unless an offset is typed, since the zone is the issuer's and not the site's."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(help_text="In the issuer's time, as 2026-03-01 14:30.", **kwargs)

    def clean(self, value: Any) -> datetime:
        try:
            return cells.moment(super().clean(value))
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None


class OutageForm(forms.Form):
    reported_at = WrittenTime(label="Reported and released at")
    affected_on = forms.DateField(label="Trouble began on", widget=DateInput, required=False)
    description = forms.CharField(widget=forms.Textarea, max_length=2000, required=False)
    surrendered = forms.BooleanField(label="Surrendered at our request", required=False)


class RestorationForm(forms.Form):
    restored_at = WrittenTime()
    cause = forms.ChoiceField(label="Cause that earns no credit", required=False)
    excluded_minutes = forms.IntegerField(
        min_value=1,
        max_value=10**7,
        required=False,
        help_text="Where the cause accounts for only a part of the outage. The rest is credited.",
    )


class LastDayForm(forms.Form):
    last_day = forms.DateField(label="Last day of service", widget=DateInput)


class ReasonForm(forms.Form):
    reason = forms.CharField(max_length=200, widget=forms.TextInput(attrs={"size": 70}))


class PriceForm(forms.Form):
    agreed_price = forms.DecimalField(
        min_value=0, max_digits=11, decimal_places=2, help_text="For each unit."
    )


class RowForm(forms.Form):
    """A model's fields, without a model form's checks: the use case makes those."""

    model: type[Model]
    names: tuple[str, ...]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        dates: dict[str, Any] = {name: DateInput for name in self.names if name.endswith("_on")}
        self.fields = forms.fields_for_model(self.model, self.names, widgets=dates)


class ChargeForm(RowForm):
    model = OneTimeCharge
    names = (
        *("account", "element", "quantity", "charged_on", "agreed_price", "most"),
        *("reference", "note", "jurisdiction"),
        *("end_office", "piu", "region", "zone", "term_months", "ends", "wholly_intrastate"),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["element"].help_text = "As in the tariff: pic_change, pass_through."
