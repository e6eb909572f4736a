from decimal import Decimal

from django.conf import settings
from django.db import models

from billing.accounts.models import Account
from billing.common.fields import MoneyField
from billing.common.stored_shapes import version_field
from billing.common.tenancy import TenantModel
from billing.invoices.minute_sums import MINUTE_SUM, MinuteSum
from billing.invoices.models import BillCycle
from tariffs.periods import Period


class DraftBill(TenantModel):
    """What staff see of a bill before it goes. The invoice itself is always worked out afresh."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="draft_bills")
    period_start = models.DateField()
    bill_date = models.DateField()
    outcome = models.CharField(max_length=10, choices=BillCycle.Outcome.choices)
    balance_forward = MoneyField()
    current_charges = MoneyField()
    lines = models.JSONField()
    flags = models.JSONField()
    minutes = models.JSONField(default=list, help_text="A sum for each period that it rates.")
    minutes_version = version_field(MINUTE_SUM)
    is_clean = models.BooleanField("clean")
    digest = models.CharField(max_length=64, help_text="Changes when anything shown does.")
    drafted_at = models.DateTimeField()
    held_because = models.TextField(blank=True)
    cycle = models.OneToOneField(
        BillCycle, models.PROTECT, null=True, blank=True, related_name="draft_bill"
    )
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ("bill_date", "id")
        constraints = (
            models.UniqueConstraint(
                fields=["account"], condition=models.Q(cycle=None), name="one_open_draft"
            ),
        )

    def __str__(self) -> str:
        return f"Draft for {self.account}, {self.bill_date}"

    @property
    def period(self) -> Period:
        return Period(self.period_start, self.bill_date)

    @property
    def minute_sums(self) -> list[MinuteSum]:
        return [MINUTE_SUM.read(stored, self.minutes_version) for stored in self.minutes]

    @property
    def amount_due(self) -> Decimal:
        return self.balance_forward + self.current_charges

    @property
    def is_open(self) -> bool:
        return self.cycle_id is None


def open_drafts() -> models.QuerySet[DraftBill]:
    return DraftBill.objects.filter(cycle=None)
