"""An issued invoice is a snapshot: it holds all that it shows, and none of it can change."""

from datetime import date, timedelta
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from billing.accounts.models import Account, Issuer
from billing.accounts.plans import CoverageReference
from billing.common.fields import ExactDecimalField, MoneyField
from billing.common.stored_shapes import version_field
from billing.common.tenancy import TenantManager, TenantModel
from billing.files.models import StoredFile
from billing.invoices.line_kinds import MEANINGS, Change, LineKind, Meaning
from billing.invoices.shapes import LETTERHEAD, RATING_INPUTS, WORKING, Letterhead, Working
from tariffs.periods import Period
from tariffs.terms import Jurisdiction


class _StandingCycles(TenantManager["BillCycle"]):
    """Voiding an invoice reopens its bill date, so the cycle no longer counts."""

    def get_queryset(self) -> models.QuerySet["BillCycle"]:
        return super().get_queryset().filter(voided_on=None)


class BillCycle(TenantModel):
    """A bill date that has been dealt with, whether or not it gave an invoice."""

    class Outcome(models.TextChoices):
        ISSUED = "issued", "Invoice issued"
        HELD = "held", "Held: below the tariff's smallest bill"
        NOTHING = "nothing", "Nothing to bill"

    append_only_except: ClassVar[tuple[str, ...]] = ("voided_on",)

    account = models.ForeignKey(Account, models.PROTECT, related_name="cycles")
    period_start = models.DateField()
    bill_date = models.DateField()
    outcome = models.CharField(max_length=10, choices=Outcome.choices)
    last_factor_id = models.PositiveBigIntegerField(
        help_text="The newest factor on file then. Reports entered later do not reprice the period."
    )
    closed_at = models.DateTimeField(default=timezone.now)
    voided_on = models.DateField(null=True, blank=True, editable=False)

    objects: ClassVar[TenantManager["BillCycle"]] = _StandingCycles()

    class Meta:
        ordering = ("bill_date",)
        constraints = (
            models.UniqueConstraint(
                fields=["account", "bill_date"],
                condition=models.Q(voided_on=None),
                name="one_cycle_per_date",
            ),
            models.UniqueConstraint(
                fields=["account", "period_start"],
                condition=models.Q(voided_on=None),
                name="one_cycle_per_start",
            ),
        )

    def __str__(self) -> str:
        return f"{self.account} {self.bill_date}"

    @property
    def period(self) -> Period:
        return Period(self.period_start, self.bill_date)


class Invoice(TenantModel):
    append_only_except: ClassVar[tuple[str, ...]] = ("pdf", "voided_on")

    account = models.ForeignKey(Account, models.PROTECT, related_name="invoices")
    cycle = models.ForeignKey(BillCycle, models.PROTECT, related_name="invoices")
    issuer = models.ForeignKey(Issuer, models.PROTECT, related_name="invoices")
    sequence = models.PositiveIntegerField(help_text="Counts each issuer's invoices, with no gap.")
    number = models.CharField(max_length=60, unique=True)
    period_start = models.DateField()
    bill_date = models.DateField()
    mailed_on = models.DateField()
    due_date = models.DateField()
    dispute_by = models.DateField("last day to dispute")
    previous_balance = MoneyField(help_text="The amount due on the invoice before.")
    balance_forward = MoneyField(help_text="What is left of it on the bill date.")
    last_entry_id = models.PositiveBigIntegerField(
        default=0, editable=False, help_text="The newest ledger entry that the balance could count."
    )
    current_charges = MoneyField()
    amount_due = MoneyField()
    letterhead: "models.Field[Letterhead, Letterhead]" = models.JSONField(
        help_text="Names, addresses and tariffs as they stood at issue."
    )
    letterhead_version = version_field(LETTERHEAD)
    issued_at = models.DateTimeField(default=timezone.now)
    pdf = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    voided_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ("-bill_date", "-id")
        constraints = (
            models.UniqueConstraint(
                fields=["account", "bill_date"],
                condition=models.Q(voided_on=None),
                name="one_live_invoice_per_date",
            ),
            models.UniqueConstraint(fields=["issuer", "sequence"], name="one_invoice_per_number"),
            models.CheckConstraint(
                condition=models.Q(
                    amount_due=models.F("balance_forward") + models.F("current_charges")
                ),
                name="amount_due_adds_up",
            ),
        )

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("invoice", args=[self.number])

    @property
    def period(self) -> Period:
        return Period(self.period_start, self.bill_date)

    @property
    def lines_in_full(self) -> "models.QuerySet[InvoiceLine]":
        """With the lines that they correct."""
        return self.lines.prefetch_related("corrects__invoice")


class CreditNote(TenantModel):
    """Takes back the whole of a voided invoice's current charges."""

    append_only_except: ClassVar[tuple[str, ...]] = ("pdf",)

    account = models.ForeignKey(Account, models.PROTECT, related_name="credit_notes")
    invoice = models.OneToOneField(Invoice, models.PROTECT, related_name="credit_note")
    number = models.CharField(max_length=70, unique=True)
    issued_on = models.DateField()
    amount = MoneyField()
    reason = models.TextField()
    issued_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    pdf = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ("-id",)

    def __str__(self) -> str:
        return self.number


class _Item(TenantModel):
    """What a charged line and an unpriced one have in common."""

    append_only_except: ClassVar[tuple[str, ...]] = ()

    subject = models.CharField(max_length=100, help_text="What was rated, such as a usage period.")
    description = models.CharField(max_length=300)
    element = models.CharField(max_length=60, blank=True)
    jurisdiction = models.CharField(max_length=10, blank=True, choices=Jurisdiction.choices())
    end_office = models.CharField(max_length=11, blank=True)
    period_start = models.DateField(null=True, blank=True)
    period_end = models.DateField(null=True, blank=True, help_text="The day after the last.")
    quantity = ExactDecimalField()
    unit = models.CharField(max_length=20, blank=True)
    working: "models.Field[Working, Working]" = models.JSONField(default=dict, blank=True)
    working_version = version_field(WORKING)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.description

    @property
    def last_day(self) -> date | None:
        return self.period_end - timedelta(days=1) if self.period_end else None


class InvoiceLine(_Item):
    account = models.ForeignKey(Account, models.PROTECT, related_name="lines", db_index=False)
    invoice = models.ForeignKey(Invoice, models.PROTECT, related_name="lines", db_index=False)
    position = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=LineKind.choices)
    key = models.CharField(max_length=200, help_text="Names the charge within its subject.")
    rate = ExactDecimalField()
    amount = MoneyField()
    citation = models.TextField(blank=True)
    arithmetic = models.TextField(help_text="How the amount was reached, in words and figures.")
    charge = models.CharField(
        max_length=310, help_text="The same on every line that bills or changes one charge."
    )
    change = models.CharField(max_length=10, blank=True, choices=Change.choices)
    corrects = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="corrections"
    )
    applies_to = models.DateField(
        help_text="The date of the bill that it is a part of: its own, or the one that it reduces."
    )
    taxed_on = models.DateField(
        null=True, blank=True, help_text="The date of the bill whose taxes it takes, if any."
    )
    is_netted = models.BooleanField(
        default=False, help_text="As in the first release, it counts only from its own invoice."
    )

    class Meta:
        ordering = ("invoice_id", "position")
        indexes = (
            models.Index(fields=["account", "subject"]),
            models.Index(fields=["account", "charge"], name="lines_by_charge"),
            models.Index(fields=["account", "applies_to"], name="lines_by_bill"),
        )
        constraints = (
            models.UniqueConstraint(fields=["invoice", "position"], name="one_line_per_position"),
        )

    @property
    def meaning(self) -> Meaning:
        return MEANINGS[self.kind]

    @property
    def is_own(self) -> bool:
        """Whether it is issued, and a part of the invoice that shows it."""
        return self.pk is not None and self.applies_to == self.invoice.bill_date

    @property
    def corrected_line(self) -> str:
        """Such as "invoice EX-000012, line 3". It is blank where the line corrects none."""
        line = self.corrects
        return f"invoice {line.invoice}, line {line.position}" if line else ""


class UnpricedItem(_Item):
    """Chargeable, with no rate on file. It is billed once there is one."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="unpriced_items")
    cycle = models.ForeignKey(BillCycle, models.PROTECT, related_name="unpriced_items")
    invoice = models.ForeignKey(
        Invoice, models.PROTECT, null=True, blank=True, related_name="unpriced_items"
    )
    reason = models.TextField()

    class Meta:
        ordering = ("id",)


class UsageRating(TenantModel):
    """One rating of a usage period, with all that is needed to work it out again."""

    append_only_except: ClassVar[tuple[str, ...]] = ()

    account = models.ForeignKey(Account, models.PROTECT, related_name="usage_ratings")
    cycle = models.ForeignKey(
        BillCycle, models.PROTECT, related_name="usage_ratings", help_text="That billed it."
    )
    invoice = models.ForeignKey(
        Invoice, models.PROTECT, null=True, blank=True, related_name="usage_ratings"
    )
    period_start = models.DateField()
    period_end = models.DateField(help_text="The day after the last.")
    fingerprint = models.CharField(max_length=64, help_text="Changes when any input does.")
    fingerprint_version = models.PositiveSmallIntegerField(default=1, editable=False)
    tariffs: "models.Field[list[CoverageReference], list[CoverageReference]]" = models.JSONField()
    batch_ids: "models.Field[list[int], list[int]]" = models.JSONField()
    inputs = models.JSONField()
    inputs_version = version_field(RATING_INPUTS)
    pools: "models.Field[list[Working], list[Working]]" = models.JSONField(
        help_text="Each pool's seconds, minutes and factors."
    )
    pools_version = version_field(WORKING)
    total = MoneyField()
    has_unpriced = models.BooleanField()

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return f"{self.account} usage from {self.period_start}"

    @property
    def period(self) -> Period:
        return Period(self.period_start, self.period_end)


class Checkpoint(TenantModel):
    """What a bill found settled. While none of it changes, later bills do not work it out again."""

    append_only_except: ClassVar[tuple[str, ...]] = ()

    account = models.ForeignKey(Account, models.PROTECT, related_name="checkpoints")
    cycle = models.OneToOneField(BillCycle, models.PROTECT, related_name="checkpoint")
    settings_digest = models.CharField(max_length=64, help_text="Of all that priced the past.")
    last_batch_id = models.PositiveBigIntegerField()
    last_entry_id = models.PositiveBigIntegerField()
    last_dispute_event_id = models.PositiveBigIntegerField()
    owing_from = models.DateField(help_text="Every bill before this date was paid, and at rest.")
    paid_by = models.DateField(help_text="The day by which those bills were paid.")

    class Meta:
        ordering = ("id",)
        default_permissions = ()

    def __str__(self) -> str:
        return f"Checkpoint of {self.cycle}"
