"""Carriers, their accounts, and the tariffs and rates that an account is on."""

from datetime import date, timedelta
from decimal import Decimal
from typing import ClassVar

from django.core.validators import (
    DecimalValidator,
    MaxValueValidator,
    MinValueValidator,
)
from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from billing.accounts import checks, tariff_checks
from billing.accounts.models.companies import PLAIN_CODE, Issuer
from billing.common.fields import ExactDecimalField
from billing.common.tenancy import TenantModel
from tariffs.models import Tariff
from tariffs.periods import Period
from tariffs.terms import Direction, Jurisdiction, TariffKind


class Carrier(TenantModel):
    """The customer, and the tenant."""

    carrier_path: ClassVar[str] = "id"

    acna = models.CharField("ACNA", max_length=10, unique=True, validators=[PLAIN_CODE])
    name = models.CharField(max_length=200)
    history = HistoricalRecords()

    class Meta:
        ordering = ("name",)

    def __str__(self) -> str:
        return f"{self.name} ({self.acna})"


class Account(TenantModel):
    carrier_path: ClassVar[str] = "carrier_id"

    ban = models.CharField("BAN", max_length=30, unique=True, validators=[PLAIN_CODE])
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
