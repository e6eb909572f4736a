from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from billing.accounts.admin import SetupAdmin
from billing.bill_run.repricing_admin import RepricingAdmin
from billing.bill_run.upgrade_credits import decide_upgrade_credit, list_all_upgrade_credits
from billing.common.admin import ReadOnlyAdmin, admin_step
from billing.common.forms import DayField
from billing.ledger.admin_parts import AccountForm, AmountField, UploadForm, columns_of, load_upload
from billing.payments.admin import ReversibleAdmin
from billing.receivables.models import (
    InterestRate,
    OpeningBalance,
    Tax,
    TaxExemption,
    UpgradeCredit,
    UpgradeReview,
)
from billing.receivables.opening_balances import enter_opening_balance
from billing.receivables.setup_files import OPENING_BALANCES, TAXES, load_opening_balance
from tariffs.calendar import DAY
from tariffs.money import dollars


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
class TaxAdmin(SetupAdmin[Tax]):
    setup_file = TAXES
    list_display = ("name", "issuer", "percent", "jurisdiction", "kinds", "starts_on", "last_day")
    filter_horizontal = ("only_accounts",)

    @admin.display(description="Ends on")
    def last_day(self, tax: Tax) -> date | None:
        """Gives its own last day, or the day before a later tax ends it for every account."""
        others = Tax.objects.filter(issuer=tax.issuer_id, only_accounts=None)
        ends = [other.starts_on - DAY for other in others if other.ends(tax)]
        return min(filter(None, (tax.ends_on, *ends)), default=None)


@admin.register(TaxExemption)
class TaxExemptionAdmin(RepricingAdmin[TaxExemption]):
    list_display = ("account", "tax", "certificate", "starts_on", "ends_on")
    search_fields = ("account__ban", "certificate")


def _is_waiting(credit: UpgradeCredit) -> bool:
    return credit.state == UpgradeCredit.State.WAITING


@admin.register(UpgradeCredit)
class UpgradeCreditAdmin(ReadOnlyAdmin[UpgradeCredit]):
    list_display = ("account", "cause", "amount", "calculation", "state")
    list_filter = ("state", "cause")
    list_select_related = ("account",)
    search_fields = ("account__ban", "account__carrier__name")

    @admin_step(
        "Work out the list",
        on_list=True,
        when=lambda _: UpgradeReview.objects.exists(),
        about="Does now what each account's first bill after the upgrade does. It credits nothing.",
    )
    def work_out(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        list_all_upgrade_credits()
        return "The list is complete."

    @admin_step("Approve", when=_is_waiting, about="The next invoice shows it as a credit.")
    def approve(self, request: HttpRequest, credit: UpgradeCredit, values: dict[str, Any]) -> str:
        today = credit.account.issuer.today()
        decide_upgrade_credit(credit, approved=True, on=today, by_id=request.user.pk)
        return f"{dollars(credit.amount)} is posted, and will be on the next invoice."

    @admin_step("Decline", when=_is_waiting, about="For one that was already put right by hand.")
    def decline(self, request: HttpRequest, credit: UpgradeCredit, values: dict[str, Any]) -> str:
        decide_upgrade_credit(credit, approved=False, on=credit.account.issuer.today())
        return "Nothing is credited."
