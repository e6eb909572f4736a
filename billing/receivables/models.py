from decimal import Decimal
from typing import ClassVar

from django.core.exceptions import ValidationError
from django.core.validators import DecimalValidator, MaxValueValidator, MinValueValidator
from django.db import models
from simple_history.models import HistoricalRecords

from billing.accounts.models import Account, Issuer
from billing.common.fields import ExactDecimalField, MoneyField
from billing.common.tenancy import TenantModel
from billing.invoices.line_kinds import TAX_KINDS
from billing.ledger.records import Reversible
from tariffs.errors import Refusal
from tariffs.terms import Jurisdiction

_PERCENT = (MinValueValidator(Decimal(0)), MaxValueValidator(Decimal(100)), DecimalValidator(9, 6))


def tax_kinds(typed: str) -> str:
    """Gives the kinds of charge in one spelling and order, however they were typed."""
    words = typed.lower().replace("non-recurring", "nonrecurring").replace(",", " ").split()
    for word in words:
        if word not in TAX_KINDS:
            raise Refusal(f"'{word}' is not one of: {', '.join(TAX_KINDS)}")
    return " ".join(kind for kind in TAX_KINDS if kind in words)


class OpeningBalance(Reversible):
    """What was still owed on one bill from an earlier system. A credit is negative."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="opening_balances")
    bill_date = models.DateField()
    due_on = models.DateField()
    reference = models.CharField(max_length=100, blank=True, help_text="The old invoice number.")
    late_charges = MoneyField(default=0, help_text="The part of the amount that is late charges.")

    class Meta:
        ordering = ("account", "bill_date")
        constraints = (
            models.UniqueConstraint(
                fields=["account", "bill_date"],
                condition=models.Q(reversed_on=None),
                name="one_opening_balance_per_bill",
            ),
        )

    def __str__(self) -> str:
        return f"Opening balance, {self.reference or f'bill of {self.bill_date}'}"


class InterestRate(models.Model):
    """A rate that the tariff leaves to the issuer or to the law. It holds until the next."""

    class Kind(models.TextChoices):
        DEPOSIT = "deposit", "Paid on deposits"
        LEGAL_LIMIT = "legal_limit", "The legal limit on late charges"

    issuer = models.ForeignKey(Issuer, models.PROTECT, related_name="interest_rates")
    kind = models.CharField(max_length=12, choices=Kind.choices)
    starts_on = models.DateField()
    percent_a_year = ExactDecimalField(validators=_PERCENT)
    history = HistoricalRecords()

    class Meta:
        ordering = ("issuer", "kind", "starts_on")
        constraints = (
            models.UniqueConstraint(fields=["issuer", "kind", "starts_on"], name="one_rate_a_day"),
        )

    def __str__(self) -> str:
        return f"{self.get_kind_display()} from {self.starts_on}"


class Tax(models.Model):
    """A tax or surcharge on service charges, by the date of the bill.

    An edit is a correction, and reprices the past. For a new percent, add another of the same name,
    which ends this one.
    """

    issuer = models.ForeignKey(Issuer, models.PROTECT, related_name="taxes")
    name = models.CharField(max_length=100, help_text="Printed on the bill.")
    percent = ExactDecimalField(validators=_PERCENT)
    is_gross_receipts = models.BooleanField("gross receipts surcharge", default=False)
    jurisdiction = models.CharField(
        max_length=10, blank=True, choices=Jurisdiction.choices(), help_text="Blank is all charges."
    )
    kinds = models.CharField(
        "kinds of charge",
        max_length=60,
        blank=True,
        help_text="Any of usage, recurring and nonrecurring, with spaces between. Blank is all.",
    )
    authority = models.CharField(max_length=200, blank=True, help_text="The law that imposes it.")
    starts_on = models.DateField(help_text="Bills already issued from this date are corrected.")
    ends_on = models.DateField(null=True, blank=True, help_text="The last bill date that it holds.")
    only_accounts = models.ManyToManyField(
        Account, blank=True, related_name="+", help_text="For a local tax. None is every account."
    )
    ends_earlier = models.BooleanField(
        default=True,
        editable=False,
        help_text="It ends earlier taxes of its name. Those of the first release did not.",
    )
    history = HistoricalRecords(m2m_fields=[only_accounts])

    class Meta:
        ordering = ("name", "starts_on")
        verbose_name = "tax or surcharge"
        verbose_name_plural = "taxes and surcharges"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.starts_on and self.ends_on and self.ends_on < self.starts_on:
            raise ValidationError({"ends_on": "This is before the tax starts."})
        try:
            self.kinds = tax_kinds(self.kinds)
        except Refusal as refusal:
            raise ValidationError({"kinds": str(refusal)}) from None
        if self.ends_earlier and self.issuer_id and self.starts_on:
            twins = Tax.objects.filter(
                issuer=self.issuer_id, name__iexact=self.name, starts_on=self.starts_on
            )
            # Local taxes for different accounts may share a name and a day.
            if twins.filter(only_accounts=None).exclude(pk=self.pk).exists():
                cause = "A tax of this name already starts on this day. Edit that one."
                raise ValidationError({"starts_on": cause})

    def ends(self, other: "Tax") -> bool:
        """Whether this takes the other's place, from its own first day."""
        same = self.name.casefold() == other.name.casefold()
        return self.ends_earlier and same and other.starts_on < self.starts_on


class TaxExemption(TenantModel):
    """It covers all the billing company's taxes of that name, so it lasts through a new percent."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="tax_exemptions")
    tax = models.ForeignKey(Tax, models.CASCADE, related_name="exemptions")
    certificate = models.CharField(max_length=100, help_text="Such as a resale certificate number.")
    starts_on = models.DateField()
    ends_on = models.DateField(null=True, blank=True, help_text="The last bill date that it holds.")
    one_tax_through = models.DateField(
        null=True,
        blank=True,
        editable=False,
        help_text="On the first release's bills, which ran to this date, it covered only its tax.",
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ("account", "starts_on")

    def __str__(self) -> str:
        return f"{self.account} from {self.tax}"


class PendingReduction(TenantModel):
    """What the next invoice will take off an earlier bill, as it was worked out on one day.

    Credits that wait in the ledger are not counted, so the amount is negative where a correction
    replaces one. A later row for the same bill takes this one's place.
    """

    append_only_except: ClassVar[tuple[str, ...]] = ()

    account = models.ForeignKey(Account, models.PROTECT, related_name="pending_reductions")
    bill_date = models.DateField()
    amount = MoneyField()
    noted_on = models.DateField()
    next_bill_date = models.DateField(help_text="It counts until an invoice of this date or later.")

    class Meta:
        ordering = ("id",)
        default_permissions = ()

    def __str__(self) -> str:
        return f"Reduction of the invoice of {self.bill_date}"


class UpgradeReview(TenantModel):
    """An account that the first release billed, until its bills are weighed by today's rules."""

    account = models.OneToOneField(Account, models.PROTECT, related_name="+")
    last_bill_date = models.DateField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.account} through {self.last_bill_date}"


class UpgradeCredit(TenantModel):
    """How much better than the first release today's rules would have treated a carrier."""

    class Cause(models.TextChoices):
        LATE_CHARGES = "late_charges", "Late charges on amounts that were later reduced"
        INTEREST = "interest", "Interest on overpayments"
        TAX = "tax", "Tax on corrected, credited or exempt charges"
        ESTIMATES = "estimates", "Estimates whose calls were also billed"

    class State(models.TextChoices):
        WAITING = "waiting"
        APPROVED = "approved"
        DECLINED = "declined"

    account = models.ForeignKey(Account, models.PROTECT, related_name="upgrade_credits")
    cause = models.CharField(max_length=12, choices=Cause.choices)
    amount = MoneyField()
    calculation = models.TextField()
    state = models.CharField(max_length=8, choices=State.choices, default=State.WAITING)

    class Meta:
        ordering = ("account", "cause")
        verbose_name = "credit proposed by the upgrade"
        verbose_name_plural = "credits proposed by the upgrade"
        constraints = (
            models.UniqueConstraint(fields=["account", "cause"], name="one_credit_per_cause"),
        )

    def __str__(self) -> str:
        return f"{self.account}: {self.get_cause_display()}"
