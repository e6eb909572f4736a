"""The billing office's forms for money."""

from decimal import Decimal

from django import forms

from billing.accounts.models import Office
from billing.common.forms import DayField
from billing.disputes.filing import lines_numbered
from billing.invoices.models import InvoiceLine
from billing.ledger.admin_parts import AccountForm, AmountField, ReversalForm, SeparateMatterField
from billing.payments.models import Deposit
from billing.tables import cells
from tariffs.errors import Refusal

_REFERENCE = "The check or transfer number."
_ESTIMATE = "Blank takes the average of the last six bills."


class _Received(AccountForm):
    received_on = DayField()
    amount = AmountField()
    reference = forms.CharField(max_length=100, help_text=_REFERENCE)


class PaymentForm(_Received):
    invoices = forms.CharField(
        label="Invoices it names",
        required=False,
        widget=forms.Textarea(attrs={"rows": 3}),
        help_text="One invoice number; or a number and an amount on each line. "
        "Whatever names no invoice goes to the one due first.",
    )

    def clean_invoices(self) -> list[tuple[str, Decimal | None]]:
        rows = filter(None, map(str.split, self.cleaned_data["invoices"].splitlines()))
        try:
            return [(name, cells.money("".join(rest)) if rest else None) for name, *rest in rows]
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None


class AdvanceForm(_Received):
    monthly_estimate = AmountField(required=False, help_text=_ESTIMATE)
    installation_charges = AmountField(required=False)
    construction_charges = AmountField(label="Special construction", required=False)


class DepositForm(_Received):
    monthly_estimate = AmountField(required=False, help_text=_ESTIMATE)
    minimum_period_charges = AmountField(
        required=False,
        help_text="All the charges of services whose minimum period is over a month. "
        "Leave those out of the monthly estimate.",
    )
    termination_charges = AmountField(required=False)


class ReleaseForm(forms.Form):
    how = forms.TypedChoiceField(choices=Deposit.Release.choices, coerce=Deposit.Release)
    on = DayField(label="Date")


class ReturnForm(ReversalForm):
    charge_fee = forms.BooleanField(
        label="Charge the tariff's fee, if it has one", required=False, initial=True
    )


class RefundForm(AccountForm):
    paid_on = DayField()
    amount = AmountField()
    reference = forms.CharField(max_length=100, help_text=_REFERENCE)


class EstimateForm(AccountForm):
    end_office = forms.ModelChoiceField(Office.objects.all())
    first_day = DayField()
    last_day = DayField()


class AdjustmentForm(AccountForm):
    made_on = DayField()
    is_credit = forms.TypedChoiceField(
        label="Kind",
        choices=(("credit", "Credit"), ("charge", "Charge")),
        coerce=lambda kind: kind == "credit",
    )
    amount = AmountField()
    reason = forms.CharField(max_length=200, help_text="Printed on the bill.")
    bill_date = DayField(required=False, help_text="Of the bill that a credit is for, if any.")
    lines = forms.CharField(
        required=False,
        help_text="Line numbers on that invoice, such as 2 3. Their tax is returned on top. "
        "A credit that names no line includes its tax.",
    )
    separate_matter = SeparateMatterField()

    def clean_lines(self) -> list[InvoiceLine]:
        values = self.cleaned_data
        if not (numbers := values["lines"].replace(",", " ").split()) or "account" not in values:
            return []
        invoices = values["account"].invoices.filter(voided_on=None)
        if not (invoice := invoices.filter(bill_date=values.get("bill_date")).first()):
            raise forms.ValidationError("Give the bill date of the invoice that has these lines.")
        try:
            return lines_numbered(invoice, [cells.whole(number) for number in numbers])
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
