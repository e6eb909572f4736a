from typing import ClassVar

from django.db import models

from billing.accounts.models import Account, Office
from billing.ledger.records import Posted, Reversible


class Payment(Reversible):
    """One check or transfer, or the part of it that names one bill."""

    append_only_except = (*Reversible.append_only_except, "returned")

    account = models.ForeignKey(Account, models.PROTECT, related_name="payments")
    received_on = models.DateField()
    reference = models.CharField(max_length=100, help_text="The check or transfer number.")
    bill_date = models.DateField(null=True, blank=True, help_text="Of the invoice that it names.")
    is_advance = models.BooleanField("advance payment", default=False)
    returned = models.BooleanField("returned by the bank", null=True, blank=True)

    class Meta:
        ordering = ("-received_on", "-id")
        constraints = (
            models.UniqueConstraint(
                fields=["account", "reference", "received_on", "amount", "bill_date"],
                name="one_payment_per_bill",
            ),
            models.UniqueConstraint(
                fields=["account", "reference", "received_on", "amount"],
                condition=models.Q(bill_date=None),
                name="one_payment_on_account",
            ),
        )

    def __str__(self) -> str:
        return f"{'Advance payment' if self.is_advance else 'Payment'} {self.reference}"

    @property
    def state(self) -> str:
        if self.reversed_on:
            return "returned" if self.returned else "reversed"
        return "received"


class Refund(Reversible):
    account = models.ForeignKey(Account, models.PROTECT, related_name="refunds")
    paid_on = models.DateField()
    reference = models.CharField(max_length=100, help_text="The check or transfer number.")

    class Meta:
        ordering = ("-paid_on", "-id")

    def __str__(self) -> str:
        return f"Refund {self.reference}"


class Adjustment(Reversible):
    """A charge, or if negative a credit, that goes on the next bill."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="adjustments")
    made_on = models.DateField()
    reason = models.CharField(max_length=200, help_text="Printed on the bill.")
    bill_date = models.DateField(null=True, blank=True, help_text="Of the invoice that it credits.")
    # For an estimate: the day and the end office whose call records were lost.
    estimated_day = models.DateField(null=True, blank=True)
    estimated_office = models.ForeignKey(
        Office, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ("-made_on", "-id")

    def __str__(self) -> str:
        return self.reason


class Deposit(Posted):
    class Release(models.TextChoices):
        CREDITED = "credited", "Credited to the account"
        REFUNDED = "refunded", "Paid back"
        MISTAKE = "mistake", "Entered by mistake"

    append_only_except: ClassVar[tuple[str, ...]] = ("released_on", "release")

    account = models.ForeignKey(Account, models.PROTECT, related_name="deposits")
    received_on = models.DateField()
    reference = models.CharField(max_length=100, help_text="The check or transfer number.")
    limit_working = models.TextField(help_text="How the tariff's limit was worked out.")
    released_on = models.DateField(null=True, blank=True)
    release = models.CharField(max_length=10, choices=Release.choices, null=True, blank=True)  # noqa: DJ001

    class Meta:
        ordering = ("-received_on", "-id")

    def __str__(self) -> str:
        return f"Deposit {self.reference}"
