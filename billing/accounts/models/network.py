"""Offices, and the routes that give their calls to accounts."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.validators import (
    MaxValueValidator,
    MinValueValidator,
    RegexValidator,
)
from django.db import models
from simple_history.models import HistoricalRecords

from billing.accounts import checks, tariff_checks
from billing.accounts.models.companies import PLAIN_CODE, validate_time_zone
from billing.accounts.models.customers import Account
from billing.common.fields import ExactDecimalField
from billing.common.tenancy import TenantModel
from tariffs.schema.conditions import zone_name
from tariffs.terms import Routing


class Office(models.Model):
    """An end office, tandem or serving wire center."""

    clli = models.CharField("CLLI", max_length=11, unique=True, validators=[PLAIN_CODE])
    state = models.CharField(max_length=2, validators=[checks.validate_state])
    lata = models.CharField(
        "LATA", max_length=5, validators=[RegexValidator(r"^[0-9]{3,5}\Z", "Use 3 to 5 digits.")]
    )
    v = models.PositiveIntegerField("V", validators=[MaxValueValidator(99999)])
    h = models.PositiveIntegerField("H", validators=[MaxValueValidator(99999)])
    time_zone = models.CharField(max_length=50, validators=[validate_time_zone])
    rate_zone = models.CharField(
        max_length=60,
        blank=True,
        help_text="As the tariff's rates name it. It holds until the office's first zone change.",
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ("clli",)

    def __str__(self) -> str:
        return self.clli

    def clean(self) -> None:
        self.rate_zone = zone_name(self.rate_zone)
        tariff_checks.check_office_state(self)


class ZoneChange(models.Model):
    """From a date, an end office is in another rate zone."""

    office = models.ForeignKey(Office, models.PROTECT, related_name="zone_changes", db_index=False)
    starts_on = models.DateField()
    rate_zone = models.CharField(max_length=60, blank=True, help_text="Blank is no zone.")
    history = HistoricalRecords()

    class Meta:
        ordering = ("starts_on", "id")
        constraints = (
            models.UniqueConstraint(fields=["office", "starts_on"], name="one_zone_a_day"),
        )

    def __str__(self) -> str:
        return f"{self.office}: {self.rate_zone or 'no zone'} from {self.starts_on}"

    def clean(self) -> None:
        self.rate_zone = zone_name(self.rate_zone)


class Route(TenantModel):
    """How an account's calls reach one end office.

    An edit is a correction, and reprices the past. For a change in the network, end the route and
    add another.
    """

    class PlaceBy(models.TextChoices):
        NUMBER = "number", "Calling number first"
        JIP = "jip", "JIP first, for wireless traffic"

    account = models.ForeignKey(Account, models.PROTECT, related_name="routes")
    end_office = models.ForeignKey(Office, models.PROTECT, related_name="routes")
    cic = models.CharField(
        "CIC",
        max_length=4,
        blank=True,
        validators=[RegexValidator(r"^[0-9]{4}\Z", "Use 4 digits.")],
    )
    trunk_group = models.CharField(max_length=30, blank=True, validators=[checks.validate_trunk])
    state = models.CharField(
        max_length=2,
        blank=True,
        validators=[checks.validate_state],
        help_text="Blank is the end office's. The account's tariff must be filed in this state.",
    )
    place_by = models.CharField(
        "find jurisdiction by",
        max_length=6,
        choices=PlaceBy.choices,
        default=PlaceBy.NUMBER,
        blank=True,
        help_text="A change of this or of the state affects later imports only.",
    )
    routing = models.CharField(max_length=12, choices=Routing.choices())
    third_party = models.BooleanField(
        "third party's end office",
        default=False,
        help_text="Neither the tandem's owner nor an affiliate owns the end office. "
        "A tandem route then pays no end office element.",
    )
    far_office = models.ForeignKey(Office, models.PROTECT, null=True, blank=True, related_name="+")
    billing_percent = ExactDecimalField(
        null=True,
        blank=True,
        validators=[MinValueValidator(Decimal(0)), MaxValueValidator(Decimal(100))],
        help_text="The issuer's share of the miles on a meet point or intermediate route.",
    )
    terminations = models.PositiveSmallIntegerField(
        default=1,
        validators=[MaxValueValidator(2)],
        help_text="2 where the issuer supplies both ends.",
    )
    ordered_elements = models.CharField(
        max_length=200,
        blank=True,
        help_text="Elements that are charged only where ordered, with spaces between.",
    )
    starts_on = models.DateField(null=True, blank=True)
    ends_on = models.DateField(null=True, blank=True, help_text="The last day of service.")
    history = HistoricalRecords()

    class Meta:
        ordering = ("end_office__clli", "trunk_group", "cic")

    def __str__(self) -> str:
        name = f"trunk group {self.trunk_group}" if self.trunk_group else f"CIC {self.cic}"
        is_elsewhere = self.state not in ("", self.end_office.state)
        return f"{self.end_office} {name}" + (f" for {self.state}" if is_elsewhere else "")

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.state = self.state or self.end_office.state
        super().save(*args, **kwargs)

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        self.trunk_group = checks.trunk_group_name(self.trunk_group)
        self.state = self.state.strip().upper()
        self.place_by = self.place_by or self.PlaceBy.NUMBER
        super().clean_fields(exclude)

    def clean(self) -> None:
        if self.end_office_id:
            self.state = self.state or self.end_office.state
        checks.check_route(self)

    def differs_only_by_state(self, other: "Route") -> bool:
        ours, theirs = ((r.end_office_id, r.trunk_group, r.cic) for r in (self, other))
        return ours == theirs and self.state != other.state

    def serves_on(self, day: date) -> bool:
        return (self.starts_on or date.min) <= day <= (self.ends_on or date.max)
