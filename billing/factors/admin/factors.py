from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.template.defaultfilters import pluralize

from billing.accounts.forms import AccountField
from billing.common.admin import ReadOnlyAdmin, admin_step
from billing.common.forms import DayField
from billing.factors.company import set_company_pvu
from billing.factors.forms import PercentField
from billing.factors.models import CompanyPvu, Factor
from billing.factors.questions import Question
from billing.factors.staff_entries import backdate_first_pvu, record_order_factor
from tariffs.models import Tariff
from tariffs.schema.reporting import FactorKind
from tariffs.terms import FactorName, Service


def _name_field(*names: FactorName) -> forms.TypedChoiceField:
    choices = [(name.value, name.label) for name in names]
    return forms.TypedChoiceField(label="Factor", choices=choices, coerce=FactorName)


class CompanyPvuForm(forms.Form):
    tariff = forms.ModelChoiceField(Tariff.objects.filter(jurisdiction="intrastate"))
    name = _name_field(FactorName.PVU_COMPANY, FactorName.PVU_DEFAULT)
    percent = PercentField()
    set_on = DayField(help_text="The first bill after this day uses it.")
    applies_from = DayField(
        label="Or from the bills of", required=False, help_text="A past date corrects those bills."
    )


class OrderFactorForm(forms.Form):
    account = AccountField()
    name = _name_field(*(name for kind in FactorKind for name in kind.names))
    percent = PercentField()
    received_on = DayField(help_text="Bills after this day use it, and past ones are corrected.")
    lata = forms.CharField(label="LATA", required=False)
    end_office = forms.CharField(required=False)
    trunk_group = forms.CharField(required=False)
    service = forms.ChoiceField(choices=[("", "All"), *Service.choices()], required=False)


class FirstPvuForm(forms.Form):
    account = AccountField()
    name = _name_field(*FactorKind.PVU.names)
    percent = PercentField()
    received_on = DayField()


@admin.register(CompanyPvu)
class CompanyPvuAdmin(ReadOnlyAdmin[CompanyPvu]):
    list_display = ("tariff", "name", "percent", "set_on", "applies_from")
    list_filter = ("tariff", "name")

    @admin_step(
        "Set a PVU",
        form=CompanyPvuForm,
        on_list=True,
        permission="add",
        about="The company PVU is the VoIP share of the issuer's own end users, and the default "
        "is the state's. Each account under the tariff gets it, as does any opened later.",
    )
    def set_pvu(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        pvu = set_company_pvu(**values)
        count = pvu.copies.count()
        return f"{pvu} is set on {count} account{pluralize(count)}."


@admin.register(Factor)
class FactorAdmin(ReadOnlyAdmin[Factor]):
    list_display = ("account", "name", "scope", "percent", "source", "received_on", "applies_from")
    list_filter = ("name", "source")
    list_select_related = ("account", "end_office")
    search_fields = ("account__ban", "account__carrier__name")
    date_hierarchy = "received_on"

    @admin_step(
        "Enter a factor from an order",
        form=OrderFactorForm,
        on_list=True,
        permission="add",
        about="It holds until the carrier reports. Leave the scope blank for the whole account.",
    )
    def enter_ordered(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        places = {part: values[part] for part in ("lata", "end_office", "trunk_group")}
        factor = record_order_factor(
            values["account"],
            Question(name=values["name"], service=values["service"], **places),
            percent=values["percent"],
            received_on=values["received_on"],
        )
        return f"{factor} is on file."

    @admin_step(
        "Back-date a first PVU",
        form=FirstPvuForm,
        on_list=True,
        permission="add",
        about="Where the tariff lets a first PVU reach back to the start of its VoIP rates.",
    )
    def backdate_pvu(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        factor = backdate_first_pvu(**values)
        return f"{factor} is on file. The next bill corrects those from {factor.applies_from}."
