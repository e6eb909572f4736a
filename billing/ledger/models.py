from decimal import Decimal
from typing import ClassVar

from django.db import models
from django.utils import timezone

from billing.accounts.models import Account
from billing.common.fields import MoneyField
from billing.common.gl_accounts import Book, EntryKind
from billing.common.tenancy import TenantModel
from billing.invoices.models import Invoice, InvoiceLine


class LedgerEntry(TenantModel):
    """One amount, debited to one book and credited to another, so the ledger cannot go out."""

    append_only_except: ClassVar[tuple[str, ...]] = ()

    account = models.ForeignKey(Account, models.PROTECT, related_name="ledger_entries")
    key = models.CharField(
        max_length=200, unique=True, help_text="Names the event, so that it is posted once."
    )
    kind = models.CharField(max_length=20, choices=EntryKind.choices)
    posted_on = models.DateField(db_index=True, help_text="Its date in the books.")
    value_on = models.DateField(
        "value date",
        help_text="When it counts toward what is owed. A correction may reach back.",
    )
    debit = models.CharField(max_length=20, choices=Book.choices)
    credit = models.CharField(max_length=20, choices=Book.choices)
    amount = MoneyField()
    memo = models.CharField(max_length=300)
    citation = models.TextField(blank=True)
    invoice = models.ForeignKey(
        Invoice,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="ledger_entries",
        help_text="That posted it.",
    )
    bill_date = models.DateField(
        null=True, blank=True, help_text="Of the bill that it is a part of, pays or credits."
    )
    due_on = models.DateField(null=True, blank=True)
    reaches_back = models.BooleanField(
        default=False, help_text="It reduces that bill, as if the bill had always been less."
    )
    credited_lines = models.ManyToManyField(
        InvoiceLine, blank=True, related_name="credits", help_text="That a credit names."
    )
    separate_matter = models.BooleanField(
        default=False, help_text="The credit is given as well as any correction of its charges."
    )
    reverses = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="reversal"
    )
    entered_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ("posted_on", "id")
        verbose_name_plural = "ledger entries"
        constraints = (
            models.CheckConstraint(condition=models.Q(amount__gt=0), name="entry_is_positive"),
            models.CheckConstraint(
                condition=~models.Q(debit=models.F("credit"))
                & models.Q(debit__in=Book.values, credit__in=Book.values),
                name="entry_joins_two_books",
            ),
        )

    def __str__(self) -> str:
        return self.memo

    def change_to(self, book: Book) -> Decimal:
        """A debit is positive."""
        return Decimal(self.amount * ((self.debit == book) - (self.credit == book)))
