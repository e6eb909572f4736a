from decimal import Decimal
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from billing.accounts.models import Account
from billing.common.fields import MoneyField
from billing.common.tenancy import TenantModel
from billing.files.models import StoredFile
from billing.invoices.models import Invoice, InvoiceLine


class State(models.TextChoices):
    OPEN = "open", "Open"
    AWAITING_CARRIER = "awaiting_carrier", "More information requested"
    IN_REVIEW = "in_review", "Under in-depth review"
    UPHELD = "upheld", "Upheld"
    PARTLY_UPHELD = "partly_upheld", "Upheld in part"
    DENIED = "denied", "Denied"
    WITHDRAWN = "withdrawn", "Withdrawn"
    SETTLED = "settled", "Settled with another claim"
    VOIDED = "voided", "Invoice voided"


OPEN_STATES = (State.OPEN, State.AWAITING_CARRIER, State.IN_REVIEW)


class Dispute(TenantModel):
    """Where a claim stands now. Its events say how it stood on any day."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="disputes")
    invoice = models.ForeignKey(
        Invoice,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="disputes",
        help_text="None for a bill from an earlier system.",
    )
    bill_date = models.DateField()
    lines = models.ManyToManyField(InvoiceLine, blank=True, related_name="disputes")
    claim = models.CharField("claim number", max_length=60, help_text="The carrier's own.")
    amount = MoneyField()
    withheld = MoneyField(
        null=True, blank=True, help_text="The part that the carrier is not paying, if it said."
    )
    reason = models.TextField(max_length=5000)
    items = models.CharField("items in dispute", max_length=500, blank=True)
    element = models.CharField("rate element", max_length=500, blank=True)
    records = models.CharField("call records or circuit", max_length=500, blank=True)
    contact = models.CharField("person responsible", max_length=200, blank=True)
    received_on = models.DateField()
    last_day = models.DateField("last day to dispute")
    state = models.CharField(max_length=20, choices=State.choices, default=State.OPEN)
    credited = MoneyField(default=0)
    separate_matter = models.BooleanField(
        default=False, help_text="Its credit is given as well as any correction of its charges."
    )
    closed_on = models.DateField(null=True, blank=True)
    review_asked_on = models.DateField(null=True, blank=True)
    accepted_on = models.DateField(
        null=True, blank=True, help_text="When the carrier accepted the credit."
    )

    class Meta:
        ordering = ("-received_on", "-id")
        constraints = (
            models.UniqueConstraint(fields=["account", "claim"], name="one_dispute_per_claim"),
            models.CheckConstraint(
                condition=models.Q(
                    amount__gt=0,
                    withheld__range=(0, models.F("amount")),
                    credited__range=(0, models.F("amount")),
                ),
                name="claim_covers_its_parts",
            ),
        )

    def __str__(self) -> str:
        return f"{self.reference} (claim {self.claim})"

    def get_absolute_url(self) -> str:
        return reverse("dispute", args=[self.pk])

    @property
    def reference(self) -> str:
        return f"D-{self.pk or 0:06d}"

    @property
    def is_open(self) -> bool:
        return self.state in OPEN_STATES

    @property
    def line_numbers(self) -> list[int]:
        return [line.position for line in self.lines.all()]

    @property
    def details(self) -> list[tuple[str, str]]:
        """Those that the carrier gave, with their labels."""
        given = (
            ("Items", self.items),
            ("Rate element", self.element),
            ("Circuit or trunk group", self.records),
            ("Person responsible", self.contact),
        )
        return [(label, value) for label, value in given if value]

    @property
    def uncredited(self) -> Decimal:
        return Decimal(self.amount - self.credited)

    @property
    def ledger_key(self) -> str:
        return f"dispute/{self.pk}/"


class DisputeEvent(TenantModel):
    """One entry in a dispute's thread. The carrier sees all of them."""

    class Kind(models.TextChoices):
        FILED = "filed", "Claim filed"
        MESSAGE = "message", "Message"
        REQUEST = "request", "More information requested"
        DECIDED = "decided", "Decision"
        REVIEW = "review", "In-depth review requested"
        ACCEPTED = "accepted", "Credit accepted"
        WITHDRAWN = "withdrawn", "Claim withdrawn"
        CLOSED = "closed", "Claim closed"

    carrier_path: ClassVar[str] = "dispute__account__carrier_id"
    append_only_except: ClassVar[tuple[str, ...]] = ()

    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="events")
    kind = models.CharField(max_length=10, choices=Kind.choices)
    day = models.DateField()
    text = models.TextField(max_length=5000, blank=True)
    credited = MoneyField(default=0)
    from_staff = models.BooleanField()
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    entered_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {self.day}"

    @property
    def ledger_key(self) -> str:
        return f"{self.dispute.ledger_key}{self.pk}"


class Attachment(TenantModel):
    carrier_path: ClassVar[str] = "event__dispute__account__carrier_id"
    append_only_except: ClassVar[tuple[str, ...]] = ()

    event = models.ForeignKey(DisputeEvent, models.PROTECT, related_name="attachments")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return self.file.name


class EarlyClaim(TenantModel):
    """A claim that staff loaded before its bill was issued. It is filed when the bill is."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="early_claims")
    bill_date = models.DateField()
    claim = models.CharField("claim number", max_length=60)
    amount = MoneyField()
    withheld = MoneyField(null=True, blank=True)
    reason = models.TextField(max_length=5000)
    received_on = models.DateField()
    accept_late = models.BooleanField(default=False)
    decided_on = models.DateField(null=True, blank=True)
    credited = MoneyField(null=True, blank=True)
    separate_matter = models.BooleanField(default=False)
    decision = models.TextField(max_length=5000, blank=True)
    dispute = models.OneToOneField(
        Dispute, models.PROTECT, null=True, blank=True, related_name="early_claim"
    )
    problem = models.TextField(blank=True, help_text="Why it was cut down or not filed.")

    class Meta:
        ordering = ("received_on", "id")
        verbose_name = "claim loaded before its bill"
        verbose_name_plural = "claims loaded before their bills"
        constraints = (
            models.UniqueConstraint(fields=["account", "claim"], name="one_early_claim_per_number"),
        )

    def __str__(self) -> str:
        return f"Claim {self.claim}"
