from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from billing.bill_run.repricing_admin import RepricingAdmin
from billing.common.admin import admin_step
from billing.common.forms import DayField
from billing.ledger.admin_parts import AccountForm, AmountField, UploadForm, columns_of, load_upload
from billing.payments.admin import ReversibleAdmin
from billing.receivables.models import InterestRate, OpeningBalance, Tax, TaxExemption
from billing.receivables.opening_balances import enter_opening_balance
from billing.receivables.setup_files import OPENING_BALANCES, load_opening_balance


class OpeningBalanceForm(AccountForm):
    bill_date = DayField(help_text="Of the old bill. It is on or before the account's opening day.")
    amount = AmountField(min_value=None, help_text="What is still owed. A credit is negative.")
    due_on = DayField(required=False, help_text="Blank follows the tariff.")
    late_charges = AmountField(required=False, help_text="The part that is late charges.")
    reference = forms.CharField(label="Old invoice number", max_length=100, required=False)


@admin.register(OpeningBalance)
class OpeningBalanceAdmin(ReversibleAdmin[OpeningBalance]):
    list_display = ("account", "bill_date", "reference", "due_on", "amount", "reversed_on")

    @admin_step("Enter a balance", form=OpeningBalanceForm, on_list=True, permission="add")
    def enter(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        _opening, is_new = enter_opening_balance(**values, by_id=request.user.pk)
        return "The balance is posted." if is_new else "This balance was already on file."

    @admin_step(
        "Upload balances",
        form=UploadForm,
        on_list=True,
        permission="add",
        about=f"One row for each unpaid bill. {columns_of(OPENING_BALANCES)}",
    )
    def upload(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        return load_upload(request, values, OPENING_BALANCES, load_opening_balance)


@admin.register(InterestRate)
class InterestRateAdmin(RepricingAdmin[InterestRate]):
    list_display = ("issuer", "kind", "starts_on", "percent_a_year")


@admin.register(Tax)
class TaxAdmin(RepricingAdmin[Tax]):
    list_display = ("name", "issuer", "percent", "jurisdiction", "starts_on", "ends_on")
    filter_horizontal = ("only_accounts",)


@admin.register(TaxExemption)
class TaxExemptionAdmin(RepricingAdmin[TaxExemption]):
    list_display = ("account", "tax", "certificate", "starts_on", "ends_on")
    search_fields = ("account__ban", "certificate")
