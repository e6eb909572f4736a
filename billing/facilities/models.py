from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import ClassVar

from django.conf import settings
from django.core.validators import (
    DecimalValidator,
    MaxValueValidator,
    MinValueValidator,
    RegexValidator,
)
from django.db import models
from django.urls import reverse
from django.utils.formats import date_format
from simple_history.models import HistoricalRecords

from billing.accounts.models import Account
from billing.common.fields import ExactDecimalField, MoneyField
from billing.common.tenancy import TenantModel
from billing.facilities import checks
from billing.facilities.price_fields import A_PERCENT, AN_AMOUNT, PriceDetails, ServiceDetails
from tariffs.facilities.prices import Wanted
from tariffs.facilities.termination import term_ends_on
from tariffs.money import ZERO, plain


class Circuit(TenantModel):
    account = models.ForeignKey(Account, models.PROTECT, related_name="circuits", db_index=False)
    name = models.CharField(
        "circuit ID",
        max_length=60,
        validators=[RegexValidator(r"^[^\x00-\x1f]+\Z", "Write it on one line.")],
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ("account__ban", "name")
        constraints = (
            models.UniqueConstraint(fields=["account", "name"], name="one_circuit_per_name"),
        )

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("circuit", args=[self.pk])

    def services_on(self, day: date) -> list["CircuitService"]:
        return [service for service in self.services.all() if service.units_on(day)]


class CircuitService(ServiceDetails):
    """So many units of one monthly element.

    An edit is a correction, and reprices the past. For a new price or quantity, end the service
    and add another.
    """

    carrier_path: ClassVar[str] = "circuit__account__carrier_id"

    circuit = models.ForeignKey(Circuit, models.PROTECT, related_name="services")
    started_on = models.DateField(help_text="The first day that is billed.")
    ended_on = models.DateField(null=True, blank=True, help_text="The last day of service.")
    billed_through = models.DateField(
        null=True, blank=True, help_text="The last day that an earlier system billed, if one did."
    )
    # The first day of the service that this one carries on, if any. `unbroken.py` keeps it.
    unbroken_since = models.DateField(null=True, blank=True, editable=False)
    term_started_on = models.DateField(
        null=True, blank=True, help_text="If the term did not begin with the billing."
    )
    in_arrears = models.BooleanField(
        "billed in arrears", default=False, help_text="As some tariffs bill the federal government."
    )
    one_time_costs = MoneyField(
        "waived or unrecovered one-time charges", default=ZERO, validators=AN_AMOUNT
    )
    third_party_costs = MoneyField("third-party charges", default=ZERO, validators=AN_AMOUNT)
    assumed_contract_costs = MoneyField(
        "liability under an assumed contract", default=ZERO, validators=AN_AMOUNT
    )
    avoided_costs = MoneyField(default=ZERO, validators=AN_AMOUNT)
    history = HistoricalRecords()

    class Meta:
        verbose_name = "service"
        ordering = ("started_on", "id")
        constraints = (
            models.CheckConstraint(
                condition=~models.Q(ended_on__lt=models.F("started_on")),
                name="service_ends_after_it_starts",
            ),
        )

    def __str__(self) -> str:
        return f"{self.circuit}: {self.quantity} × {self.element} from {self.started_on}"

    def clean(self) -> None:
        checks.as_validation(checks.check_service, self)

    @property
    def billed_here_from(self) -> date:
        """The first day that no earlier system has billed."""
        return self.billed_through + timedelta(days=1) if self.billed_through else self.started_on

    @property
    def term_starts_on(self) -> date:
        return self.term_started_on or self.started_on

    @property
    def term_ends_on(self) -> date | None:
        return term_ends_on(self.term_starts_on, self.term_months) if self.term_months else None

    @property
    def last_day(self) -> date | None:
        """Service also ends when its account closes."""
        return min(filter(None, (self.ended_on, self.circuit.account.closed_on)), default=None)

    def units_by_last_day(self) -> list[tuple[int, date | None]]:
        end = self.last_day
        leaving: list[tuple[int, date | None]] = [
            (each.units, min(each.last_day, end or date.max)) for each in self.disconnections.all()
        ]
        staying = self.quantity - sum(units for units, _ in leaving)
        return [(staying, end), *leaving] if staying else leaving

    def units_on(self, day: date) -> int:
        batches = self.units_by_last_day()
        return sum(units for units, last in batches if self.started_on <= day <= (last or date.max))


class Disconnection(TenantModel):
    """Some or all of a service's units, taken out by an order or for cause."""

    carrier_path: ClassVar[str] = "service__circuit__account__carrier_id"

    service = models.ForeignKey(CircuitService, models.PROTECT, related_name="disconnections")
    units = models.PositiveIntegerField()
    last_day = models.DateField()
    for_cause = models.BooleanField(default=False)
    waiver = models.CharField(
        max_length=200, blank=True, help_text="Why nothing is owed for the rest of the term."
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ("last_day", "id")

    def __str__(self) -> str:
        return f"{self.units} disconnected after {self.last_day}"


class Outage(TenantModel):
    carrier_path: ClassVar[str] = "circuit__account__carrier_id"

    circuit = models.ForeignKey(Circuit, models.PROTECT, related_name="outages", db_index=False)
    reported_at = models.DateTimeField(help_text="When it was reported and released for testing.")
    restored_at = models.DateTimeField(null=True, blank=True)
    affected_on = models.DateField(
        null=True, blank=True, help_text="The day on which the trouble began, if earlier."
    )
    description = models.TextField(blank=True, max_length=2000)
    surrendered = models.BooleanField(
        default=False, help_text="The carrier gave up the circuit at the company's request."
    )
    cause = models.CharField(
        max_length=60, blank=True, help_text="One that the tariff lists as earning no credit."
    )
    excluded_minutes = models.PositiveIntegerField(
        null=True, blank=True, help_text="Where the cause accounts for only a part of the outage."
    )
    reported_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ("-reported_at", "-id")
        constraints = (
            models.UniqueConstraint(fields=["circuit", "reported_at"], name="one_outage_at_a_time"),
        )

    def __str__(self) -> str:
        return f"Outage on {self.circuit}, {self.reported}"

    def clean(self) -> None:
        checks.as_validation(checks.check_outage, self)

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(self.circuit.account.issuer.zone)

    @property
    def reported(self) -> str:
        return self._spelled(self.reported_at)

    @property
    def restored(self) -> str:
        return self._spelled(self.restored_at) if self.restored_at else ""

    def _spelled(self, moment: datetime) -> str:
        return date_format(self.local(moment), "DATETIME_FORMAT")

    @property
    def day(self) -> date:
        return self.local(self.reported_at).date()

    @property
    def length(self) -> timedelta | None:
        if self.restored_at is None:
            return None
        # Two times in one zone subtract by the wall clock, which is wrong when the clocks change.
        return timedelta(seconds=self.restored_at.timestamp() - self.reported_at.timestamp())


class OneTimeCharge(PriceDetails):
    """Billed on the first bill dated on or after its day, at that day's rate."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="one_time_charges")
    circuit = models.ForeignKey(
        Circuit, models.PROTECT, null=True, blank=True, related_name="one_time_charges"
    )
    charged_on = models.DateField()
    quantity = ExactDecimalField(
        default=Decimal(1),
        validators=[
            MinValueValidator(Decimal("0.01")),
            MaxValueValidator(Decimal(10**7)),
            DecimalValidator(10, 2),
        ],
    )
    agreed_price = MoneyField(
        null=True,
        blank=True,
        validators=AN_AMOUNT,
        help_text="For each unit of a case-by-case (ICB) charge. Blank leaves it unpriced.",
    )
    most = MoneyField(null=True, blank=True, help_text="The tariff's limit on the agreed price.")
    percent = ExactDecimalField(
        default=Decimal(100),
        validators=A_PERCENT,
        help_text="The part of the rate that is charged.",
    )
    wholly_intrastate = models.BooleanField(default=False, help_text="As for dedicated access.")
    reference = models.CharField(
        max_length=60, blank=True, db_index=True, help_text="The order, or another's invoice."
    )
    note = models.CharField(max_length=100, blank=True, help_text="Printed on the invoice.")
    waiver = models.CharField(max_length=200, blank=True, help_text="Why it is not charged.")
    history = HistoricalRecords()

    class Meta:
        verbose_name = "one-time charge"
        ordering = ("charged_on", "id")

    def __str__(self) -> str:
        return f"{plain(self.quantity)} × {self.element} on {self.charged_on}"

    def clean(self) -> None:
        checks.as_validation(checks.check_charge, self)

    @property
    def wanted(self) -> Wanted:
        return Wanted(
            listing="one_time",
            element=self.element,
            agreed_price=self.agreed_price,
            region=self.region,
            zone=self.zone,
            term_months=self.term_months,
            interstate=self.is_interstate,
        )


class PrimeRate(models.Model):
    """Holds from its day until the next. Some tariffs discount termination charges by it."""

    starts_on = models.DateField(unique=True)
    percent = ExactDecimalField(validators=A_PERCENT, help_text="A year, such as 3.25.")
    history = HistoricalRecords()

    class Meta:
        ordering = ("-starts_on",)

    def __str__(self) -> str:
        return f"{plain(self.percent)}% from {self.starts_on}"
