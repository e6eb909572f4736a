"""The billing company, and the days that it is closed."""

from datetime import date
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.core.validators import (
    MaxValueValidator,
    MinValueValidator,
    RegexValidator,
)
from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from billing.accounts import checks
from billing.common.fields import MoneyField
from billing.files.models import StoredFile
from billing.tables.times import DateOrder
from tariffs.ceilings.limits import Area, CarrierType
from tariffs.schema.tariff import known_time_zone


def validate_time_zone(name: str) -> None:
    try:
        known_time_zone(name)
    except ValueError as unknown:
        raise ValidationError(str(unknown)) from None


PLAIN_CODE = RegexValidator(r"^[A-Z0-9][A-Z0-9-]*\Z", "Use capital letters, digits and hyphens.")


# The thresholds of an issuer's federal checks.
FEDERAL_THRESHOLDS = (
    *("other_numbers_percent", "long_route_times", "long_route_miles"),
    *("piu_gap_points", "piu_gap_minutes", "suit_warning_days"),
)


class Issuer(models.Model):
    """The telephone company that sends the bill."""

    code = models.SlugField(unique=True)
    name = models.CharField(max_length=200)
    ocn = models.CharField("OCN", max_length=4, blank=True)
    remit_to = models.TextField(blank=True, help_text="The address to which carriers pay.")
    email = models.EmailField(blank=True, help_text="For billing questions.")
    phone = models.CharField(max_length=30, blank=True)
    logo = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, editable=False, related_name="+"
    )
    time_zone = models.CharField(
        max_length=50, validators=[validate_time_zone], help_text="Such as America/Chicago."
    )
    invoice_prefix = models.CharField(
        max_length=50,
        unique=True,
        validators=[PLAIN_CODE],
        help_text="With ABC, invoices are numbered ABC-000001 and on.",
    )
    first_invoice_number = models.PositiveIntegerField(
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(99_999_999)],
        help_text="To carry on a series from another system.",
    )
    keeps_federal_holidays = models.BooleanField(default=True)
    area = models.CharField(
        "kind of area",
        max_length=14,
        choices=Area.choices(),
        default=Area.PRICE_CAP.value,
        help_text="How its area's incumbent is regulated, which picks the federal ceilings.",
    )
    carrier_type = models.CharField(
        max_length=11,
        choices=CarrierType.choices(),
        default=CarrierType.COMPETITIVE.value,
        help_text="With the kind of area, it picks the test of access stimulation.",
    )
    shares_revenue = models.BooleanField(
        default=False, help_text="It has an agreement to share its access revenue."
    )
    date_order = models.CharField(
        max_length=11,
        blank=True,
        choices=DateOrder.choices(),
        help_text="How its files write 3/1/2011, where their other dates do not show it. "
        "With several companies, it applies once they all have the same order.",
    )
    issues_clean_drafts = models.BooleanField(
        default=False, help_text="A scheduled draft with no warning is issued without review."
    )
    swing_percent = models.PositiveSmallIntegerField(
        "large swing, percent",
        default=25,
        help_text="Review a draft whose charges differ from the last invoice's by this much.",
    )
    swing_amount = MoneyField(
        "large swing, dollars",
        default=Decimal(100),
        validators=[MinValueValidator(Decimal(0))],
        help_text="A smaller difference than this is never a large swing.",
    )
    other_numbers_percent = models.PositiveSmallIntegerField(
        "other numbers, percent",
        default=20,
        validators=[MaxValueValidator(100)],
        help_text="Flag a route if more of its minutes than this are not for its office's numbers.",
    )
    long_route_times = models.PositiveSmallIntegerField(
        "long route, times",
        default=3,
        validators=[MinValueValidator(1), MaxValueValidator(1000)],
        help_text="A long route has more than this many times the miles of its office's others.",
    )
    long_route_miles = models.PositiveSmallIntegerField(
        "long route, miles",
        default=25,
        validators=[MaxValueValidator(10_000)],
        help_text="It is also more than this many miles longer than they are.",
    )
    piu_gap_points = models.PositiveSmallIntegerField(
        "PIU gap, points",
        default=20,
        validators=[MaxValueValidator(100)],
        help_text="Flag a carrier's PIU that is further than this from what its calls show.",
    )
    piu_gap_minutes = models.PositiveIntegerField(
        "PIU gap, minutes",
        default=1000,
        validators=[MaxValueValidator(10**9)],
        help_text="With fewer minutes of known jurisdiction than this, a PIU is not compared.",
    )
    suit_warning_days = models.PositiveSmallIntegerField(
        "time to sue, days of warning",
        default=90,
        validators=[MaxValueValidator(730)],
        help_text="Flag an unpaid invoice this many days before it is two years old.",
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ("name",)

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        checks.check_issuer(self)

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def today(self) -> date:
        return timezone.localdate(timezone=self.zone)


class ClosedDay(models.Model):
    """A weekday, besides federal holidays, on which the issuer's office is shut."""

    issuer = models.ForeignKey(Issuer, models.CASCADE, related_name="closed_days")
    day = models.DateField()
    name = models.CharField(max_length=100, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ("day",)
        constraints = (models.UniqueConstraint(fields=["issuer", "day"], name="closed_once_a_day"),)

    def __str__(self) -> str:
        return f"{self.day} {self.name}"
