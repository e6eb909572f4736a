from collections.abc import Collection
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, ClassVar
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.core.validators import (
    DecimalValidator,
    MaxValueValidator,
    MinValueValidator,
    RegexValidator,
)
from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from billing.accounts import checks, tariff_checks
from billing.common.fields import ExactDecimalField, MoneyField
from billing.common.tenancy import TenantModel
from billing.files.models import StoredFile
from billing.tables.times import DateOrder
from tariffs.ceilings.limits import Area, CarrierType
from tariffs.models import Tariff
from tariffs.periods import Period
from tariffs.schema.conditions import zone_name
from tariffs.schema.tariff import known_time_zone
from tariffs.terms import Direction, Jurisdiction, Routing, TariffKind


def validate_time_zone(name: str) -> None:
    try:
        known_time_zone(name)
    except ValueError as unknown:
        raise ValidationError(str(unknown)) from None


_PLAIN_CODE = RegexValidator(r"^[A-Z0-9][A-Z0-9-]*\Z", "Use capital letters, digits and hyphens.")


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
        validators=[_PLAIN_CODE],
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


class Carrier(TenantModel):
    """The customer, and the tenant."""

    carrier_path: ClassVar[str] = "id"

    acna = models.CharField("ACNA", max_length=10, unique=True, validators=[_PLAIN_CODE])
    name = models.CharField(max_length=200)
    history = HistoricalRecords()

    class Meta:
        ordering = ("name",)

    def __str__(self) -> str:
        return f"{self.name} ({self.acna})"


class Account(TenantModel):
    carrier_path: ClassVar[str] = "carrier_id"

    ban = models.CharField("BAN", max_length=30, unique=True, validators=[_PLAIN_CODE])
    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="accounts")
    issuer = models.ForeignKey(Issuer, models.PROTECT, related_name="accounts")
    email = models.EmailField(help_text="Where bills go.")
    notice_email = models.EmailField(blank=True, help_text="Where other notices go, if elsewhere.")
    address = models.TextField(blank=True, help_text="Printed on the invoice.")
    phone = models.CharField(max_length=30, blank=True, help_text="Some cut-off notices state it.")
    tariff = models.ForeignKey(
        Tariff,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to={"jurisdiction": "intrastate"},
        help_text="From the opening day, so a change reprices the past. A tariff move does not. "
        "Blank is an interstate-only account.",
    )
    interstate_tariff = models.ForeignKey(
        Tariff,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to={"jurisdiction": "interstate"},
        help_text="Without one, interstate usage is listed as unpriced.",
    )
    terms_from = models.CharField(
        max_length=10,
        blank=True,
        choices=TariffKind.choices(),
        help_text="The tariff whose rounding, PIU, reporting and payment rules govern the whole "
        "invoice. Blank is the intrastate tariff, if the account has one.",
    )
    bill_day = models.PositiveSmallIntegerField(
        validators=[MinValueValidator(1), MaxValueValidator(31)],
        help_text="In a shorter month, 29 to 31 fall on the last day.",
    )
    opened_on = models.DateField()
    closed_on = models.DateField(null=True, blank=True, help_text="The last day of service.")
    voip_excluded = models.BooleanField(
        "excluded from VoIP rates",
        default=False,
        help_text="For a local carrier that does not give VoIP rates back.",
    )
    voip_excluded_from = models.DateField(
        "excluded from", null=True, blank=True, help_text="Blank is from the opening day."
    )
    voip_excluded_through = models.DateField(
        "excluded through", null=True, blank=True, help_text="The exclusion's last day, if any."
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ("ban",)

    def __str__(self) -> str:
        return self.ban

    def clean(self) -> None:
        checks.check_account(self)
        tariff_checks.check_own_terms(self)
        tariff_checks.check_own_tariff(self)
        tariff_checks.check_voip_exclusion(self)
        if self.voip_excluded_from or self.voip_excluded_through:
            self.voip_excluded = True

    def is_open_on(self, day: date) -> bool:
        return self.opened_on <= day <= (self.closed_on or date.max)

    @property
    def voip_exclusion(self) -> Period | None:
        """The days on which the account gets no VoIP rates."""
        if not self.voip_excluded:
            return None
        last_day = self.voip_excluded_through or date.max
        end = last_day + timedelta(days=1) if last_day < date.max else date.max
        return Period(self.voip_excluded_from or date.min, end)

    def excludes_voip_on(self, day: date) -> bool:
        return (span := self.voip_exclusion) is not None and day in span


class BillDayNotice(TenantModel):
    """The carrier was told that its bill day will move."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="bill_day_notices")
    bill_day = models.PositiveSmallIntegerField(
        validators=[MinValueValidator(1), MaxValueValidator(31)]
    )
    given_at = models.DateTimeField(default=timezone.now)
    earliest_on = models.DateField(help_text="The first day on which staff may make the change.")

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return f"{self.account} to day {self.bill_day} from {self.earliest_on}"


class TariffMove(TenantModel):
    """From a date, the account is under a successor tariff."""

    account = models.ForeignKey(
        Account, models.PROTECT, related_name="tariff_moves", db_index=False
    )
    starts_on = models.DateField()
    tariff = models.ForeignKey(
        Tariff,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to={"jurisdiction": "intrastate"},
        help_text="Blank keeps the one before.",
    )
    interstate_tariff = models.ForeignKey(
        Tariff,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to={"jurisdiction": "interstate"},
        help_text="Blank keeps the one before.",
    )
    terms_from = models.CharField(
        max_length=10,
        blank=True,
        choices=TariffKind.choices(),
        help_text="Blank keeps those before.",
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ("starts_on", "id")
        constraints = (
            models.UniqueConstraint(fields=["account", "starts_on"], name="one_move_a_day"),
        )

    def __str__(self) -> str:
        return f"{self.account} from {self.starts_on}"

    def clean(self) -> None:
        tariff_checks.check_move(self)


class ContractRate(TenantModel):
    """An account's own rate for a usage element, where its tariff allows one.

    An edit is a correction, and reprices the past. For a new price, end the rate and add another.
    """

    account = models.ForeignKey(Account, models.PROTECT, related_name="contract_rates")
    reference = models.CharField(max_length=100, help_text="The contract, as invoices cite it.")
    jurisdiction = models.CharField(
        max_length=10, choices=Jurisdiction.choices(), default=Jurisdiction.INTRASTATE.value
    )
    element = models.CharField(max_length=60, help_text="As in the tariff: local_switching.")
    direction = models.CharField(
        max_length=1, blank=True, choices=Direction.choices(), help_text="Blank is both."
    )
    rate = ExactDecimalField(
        validators=[MinValueValidator(Decimal(0)), DecimalValidator(19, 10)],
        help_text="Dollars for each minute or call.",
    )
    per_mile = models.BooleanField(default=False)
    starts_on = models.DateField()
    ends_on = models.DateField(null=True, blank=True, help_text="The last day that it holds.")
    history = HistoricalRecords()

    class Meta:
        ordering = ("starts_on", "id")

    def __str__(self) -> str:
        return f"{self.reference}: {self.element} from {self.starts_on}"

    def clean(self) -> None:
        tariff_checks.check_contract_rate(self)


class Office(models.Model):
    """An end office, tandem or serving wire center."""

    clli = models.CharField("CLLI", max_length=11, unique=True, validators=[_PLAIN_CODE])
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
