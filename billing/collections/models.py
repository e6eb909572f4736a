from datetime import date
from decimal import Decimal

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from simple_history.models import HistoricalRecords

from billing.accounts.models import Account, Issuer
from billing.common.fields import MoneyField
from billing.common.tenancy import TenantModel
from billing.invoices.schedule import bill_date_after
from billing.notices.models import Notice
from tariffs.money import to_cents

_DAYS = (MinValueValidator(1), MaxValueValidator(365))


class CollectionPolicy(models.Model):
    """When notices go out by themselves. An issuer without one has these defaults."""

    issuer = models.OneToOneField(Issuer, models.CASCADE, related_name="+")
    remind_after_days = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        default=5,
        validators=_DAYS,
        help_text="Past the due date. Blank leaves reminders to staff.",
    )
    notice_after_days = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        default=15,
        validators=_DAYS,
        help_text="From the reminder to the cut-off notice. Blank leaves notices to staff.",
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name_plural = "collection policies"

    def __str__(self) -> str:
        return str(self.issuer)


class Reminder(TenantModel):
    """A bill that the carrier was told is past due."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="reminders")
    bill_date = models.DateField()
    sent_on = models.DateField()
    amount = MoneyField()
    cleared_on = models.DateField(
        null=True, blank=True, help_text="When it was no longer past due."
    )

    class Meta:
        ordering = ("-sent_on", "-id")
        constraints = (
            models.UniqueConstraint(
                fields=["account", "bill_date"],
                condition=models.Q(cleared_on=None),
                name="one_standing_reminder_per_bill",
            ),
        )

    def __str__(self) -> str:
        return f"{self.account}, bill of {self.bill_date}"


class CutOffNotice(TenantModel):
    class State(models.TextChoices):
        RUNNING = "running", "Running"
        LAPSED = "lapsed", "Lapsed"
        WITHDRAWN = "withdrawn", "Withdrawn"
        CUT_OFF = "cut_off", "Service cut off"

    account = models.ForeignKey(Account, models.PROTECT, related_name="cut_off_notices")
    given_on = models.DateField()
    amount = MoneyField()
    bill_dates = models.JSONField(help_text="Of the bills that it names.")
    by_post = models.BooleanField(default=False)
    at_once = models.BooleanField(default=False)
    notice_days = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="The period that the carrier was given."
    )
    cut_off_on = models.DateField("first day for cut-off")
    message = models.ForeignKey(Notice, models.PROTECT, null=True, blank=True, related_name="+")
    last_reminder = models.ForeignKey(
        Notice, models.PROTECT, null=True, blank=True, related_name="+"
    )
    state = models.CharField(max_length=10, choices=State.choices, default=State.RUNNING)
    ended_on = models.DateField(null=True, blank=True)
    outcome = models.CharField(max_length=300, blank=True)
    ended_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ("-given_on", "-id")
        verbose_name = "cut-off notice"
        constraints = (
            models.UniqueConstraint(
                fields=["account"],
                condition=models.Q(state="running"),
                name="one_running_cut_off_notice",
            ),
        )

    def __str__(self) -> str:
        return f"Cut-off notice of {self.given_on} to {self.account}"

    def names(self, bill_date: date) -> bool:
        return bill_date.isoformat() in self.bill_dates


class RepaymentPlan(TenantModel):
    account = models.ForeignKey(Account, models.PROTECT, related_name="repayment_plans")
    agreed_on = models.DateField()
    arrears = MoneyField()
    months = models.PositiveSmallIntegerField()
    citation = models.TextField()
    agreed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    ended_on = models.DateField(null=True, blank=True, help_text="When nothing was past due.")

    class Meta:
        ordering = ("-agreed_on", "-id")

    def __str__(self) -> str:
        return f"Repayment plan of {self.agreed_on} for {self.account}"

    @property
    def instalments(self) -> list[tuple[date, Decimal]]:
        """Monthly, and adding up to the arrears to the cent."""
        schedule, day = [], self.agreed_on
        for month in range(self.months):
            day = bill_date_after(day, bill_day=self.agreed_on.day)
            before, after = (to_cents(self.arrears * n / self.months) for n in (month, month + 1))
            schedule.append((day, after - before))
        return schedule
