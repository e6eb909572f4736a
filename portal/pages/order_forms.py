"""The order form, which asks only for what the kind of order and the account's tariff use."""

from datetime import date
from typing import Any

from django import forms

from billing.accounts.models import Account, Office
from billing.accounts.plans import tariff_plan
from billing.common.forms import DateInput
from billing.orders.choices import offices_for, regions_for
from billing.orders.models import OrderKind, listing_of
from tariffs.facilities.prices import offered_on
from tariffs.schema.facility_prices import Item
from tariffs.schema.tariff import Tariff
from tariffs.terms import TariffKind

_NEW_SERVICE = (
    *("element", "jurisdiction", "quantity", "wanted_on", "term_months", "end_office"),
    *("trunk_group", "piu", "region", "zone", "far_office", "miles"),
)
_FIELDS = {
    OrderKind.INSTALL: _NEW_SERVICE,
    OrderKind.CHANGE: _NEW_SERVICE,
    OrderKind.MOVE: ("quantity", "wanted_on"),
    OrderKind.RESTORE: ("quantity", "available_on", "wanted_on"),
    OrderKind.DISCONNECT: ("quantity", "wanted_on"),
    OrderKind.REQUEST: ("element", "jurisdiction", "quantity"),
}


class OrderForm(forms.Form):
    element = forms.ChoiceField(label="What you want")
    jurisdiction = forms.ChoiceField(
        choices=(
            ("", "Not stated"),
            (TariffKind.INTRASTATE.value, "Intrastate, or split by PIU"),
            (TariffKind.INTERSTATE.value, "Wholly interstate"),
        ),
        required=False,
        help_text="A dedicated line with over 10% interstate traffic is wholly interstate. "
        "If you state none, a change keeps its service's, and anything else is intrastate.",
    )
    quantity = forms.IntegerField(min_value=1)
    available_on = forms.DateField(
        label="The day on which the company could serve again", widget=DateInput
    )
    wanted_on = forms.DateField(
        label="Date wanted",
        widget=DateInput,
        required=False,
        help_text="Leave it blank for the tariff's earliest ordinary date.",
    )
    term_months = forms.IntegerField(
        label="Term in months", min_value=1, required=False, help_text="Blank is month to month."
    )
    end_office = forms.ModelChoiceField(Office.objects.none(), to_field_name="clli", required=False)
    trunk_group = forms.CharField(max_length=30, required=False)
    piu = forms.IntegerField(
        label="Percent interstate use (PIU)",
        min_value=0,
        max_value=100,
        required=False,
        help_text="Blank takes the account's.",
    )
    region = forms.ChoiceField(required=False)
    zone = forms.IntegerField(min_value=1, required=False)
    far_office = forms.ModelChoiceField(Office.objects.none(), to_field_name="clli", required=False)
    miles = forms.IntegerField(
        min_value=0, required=False, help_text="Blank measures between the two offices."
    )

    def __init__(
        self, *args: Any, account: Account, kind: OrderKind, today: date, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        coverage = tariff_plan(account).on(today)
        own, interstate = (
            _orderable(tariff, kind, today) for tariff in (coverage.tariff, coverage.interstate)
        )
        items = {name: item.label for name, item in own.items()}
        for name, item in interstate.items():
            items.setdefault(name, f"{item.label} (interstate only)")
        offered = (*own.values(), *interstate.values())
        entries = [entry for item in offered if (entry := item.rate_on(today))]
        rows = [row for entry in entries for row in entry.table]
        regions = regions_for(account, kind, on=today)
        by_distance = any(each.per_mile or each.mileage_fixed for each in (*entries, *rows))
        unused = {
            "region": not any(row.region for row in rows),
            "zone": not any(row.zone for row in rows),
            "far_office": not by_distance,
            "miles": not by_distance,
            "jurisdiction": not (coverage.tariff and interstate),
            "piu": not coverage.tariff,
        }
        fields: dict[str, Any] = self.fields
        fields["element"].choices = list(items.items())
        fields["region"].choices = [("", "Any"), *((name, name.upper()) for name in regions)]
        for name in ("end_office", "far_office"):
            fields[name].queryset = offices_for(account, name)
        if kind == OrderKind.DISCONNECT:
            fields["wanted_on"].label = "Last day of service"
        self.fields = {name: fields[name] for name in _FIELDS[kind] if not unused.get(name)}
        self.has_nothing_to_offer = "element" in self.fields and not items


def _orderable(tariff: Tariff | None, kind: OrderKind, day: date) -> dict[str, Item]:
    offered = offered_on(tariff, listing_of(kind), day) if tariff else {}
    return {name: item for name, item in offered.items() if item.orderable}


class SendForm(forms.Form):
    reference = forms.CharField(label="Your purchase order number", max_length=40)
    remarks = forms.CharField(
        widget=forms.Textarea(attrs={"rows": 3}),
        max_length=2000,
        required=False,
        help_text="Addresses, options, telephone numbers, and whom to contact.",
    )
