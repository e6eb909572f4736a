from datetime import date
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from simple_history.models import HistoricalRecords

from billing.accounts.models import Account
from billing.common.fields import MoneyField
from billing.common.tenancy import TenantModel
from billing.facilities.models import CircuitService
from billing.facilities.price_fields import A_QUANTITY, ServiceDetails
from tariffs.calendar import DAY
from tariffs.facilities.order_dates import ServiceInterval
from tariffs.money import dollars
from tariffs.schema.facilities import Listing


class OrderKind(models.TextChoices):
    INSTALL = "install", "New service"
    CHANGE = "change", "Change of service or building"
    MOVE = "move", "Move within the building"
    RESTORE = "restore", "Restoration after a disaster"
    DISCONNECT = "disconnect", "Disconnection"
    REQUEST = "request", "One-time request"


def listing_of(kind: str) -> Listing:
    return "one_time" if kind == OrderKind.REQUEST else "monthly"


class OrderState(models.TextChoices):
    RECEIVED = "received", "Received"
    CONFIRMED = "confirmed", "Confirmed"
    COMPLETED = "completed", "Completed"
    CANCELLED = "cancelled", "Cancelled"
    DECLINED = "declined", "Declined"


OPEN_STATES = (OrderState.RECEIVED, OrderState.CONFIRMED)


class Order(ServiceDetails):
    account = models.ForeignKey(Account, models.PROTECT, related_name="orders", db_index=False)
    reference = models.CharField(
        "purchase order number", max_length=40, help_text="The carrier's own number for the order."
    )
    kind = models.CharField(max_length=10, choices=OrderKind.choices)
    state = models.CharField(max_length=10, choices=OrderState.choices, default=OrderState.RECEIVED)
    label = models.CharField("item", max_length=200, blank=True)
    # With no default: left out, it is one of a new service, and all of one that is in place.
    quantity = models.PositiveIntegerField(validators=A_QUANTITY)
    service = models.ForeignKey(
        CircuitService,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="orders",
        help_text="The one that is changed, moved, restored or disconnected.",
    )
    installed = models.ForeignKey(
        CircuitService, models.PROTECT, null=True, blank=True, related_name="+"
    )
    remarks = models.TextField(blank=True, max_length=2000)
    received_on = models.DateField()
    wanted_on = models.DateField(null=True, blank=True)
    available_on = models.DateField(
        null=True, blank=True, help_text="When the company could serve again, after a disaster."
    )
    interval = models.CharField(max_length=10, blank=True, choices=ServiceInterval.choices())
    confirm_by = models.DateField(null=True, blank=True)
    confirmed_on = models.DateField(null=True, blank=True)
    due_on = models.DateField("service date", null=True, blank=True)
    original_due_on = models.DateField("service date first confirmed", null=True, blank=True)
    lapses_on = models.DateField(
        null=True, blank=True, help_text="Set while it is the carrier that delays the service."
    )
    cancellation_asked_on = models.DateField(null=True, blank=True)
    advance_amount = MoneyField("advance payment", null=True, blank=True)
    advance_due_on = models.DateField(null=True, blank=True)
    advance_paid_on = models.DateField(null=True, blank=True)
    advance_credited = MoneyField(null=True, blank=True)
    closed_on = models.DateField(null=True, blank=True)
    quoted = models.JSONField(default=dict, blank=True, help_text="The price as last told.")
    quoted_version = models.PositiveSmallIntegerField(default=1, editable=False)
    history = HistoricalRecords()

    class Meta:
        ordering = ("-id",)
        constraints = (
            models.UniqueConstraint(
                fields=["account", "reference"], name="one_order_per_reference"
            ),
            models.UniqueConstraint(
                fields=["service"],
                condition=models.Q(state__in=OPEN_STATES),
                name="one_open_order_per_service",
            ),
        )

    def __str__(self) -> str:
        return f"Order {self.reference}"

    def get_absolute_url(self) -> str:
        return reverse("order", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in OPEN_STATES

    @property
    def is_provisioned(self) -> bool:
        """Work on the network, to which the tariff's service dates and change charges apply."""
        return self.kind not in (OrderKind.DISCONNECT, OrderKind.REQUEST)

    @property
    def date_label(self) -> str:
        if self.is_provisioned:
            return "Service date"
        return "Last day of service" if self.kind == OrderKind.DISCONNECT else "Due"

    @property
    def is_expedited(self) -> bool:
        return self.interval == ServiceInterval.EXPEDITED

    @property
    def awaits_advance(self) -> bool:
        return self.is_open and bool(self.advance_due_on) and not self.advance_paid_on

    @property
    def needed_by(self) -> date | None:
        if self.awaits_advance:
            return self.advance_due_on
        return self.lapses_on - DAY if self.lapses_on else None

    @property
    def needed_from_carrier(self) -> str:
        if self.awaits_advance and self.advance_amount:
            return f"Pay {dollars(self.advance_amount)} in advance for order {self.reference}"
        if self.is_open and self.lapses_on:
            return f"Accept the service of order {self.reference}, or cancel it"
        return ""


class OrderEvent(TenantModel):
    """One step in an order's life, in the words that the carrier was told."""

    carrier_path: ClassVar[str] = "order__account__carrier_id"
    append_only_except: ClassVar[tuple[str, ...]] = ()

    order = models.ForeignKey(Order, models.PROTECT, related_name="events")
    happened_on = models.DateField()
    title = models.CharField(max_length=100)
    text = models.TextField(blank=True)
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Blank where one of the tariff's clocks ran out.",
    )
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return self.title
