"""What a price may depend on. A circuit, a charge and an order share these fields."""

from collections.abc import Collection
from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from billing.accounts.checks import trunk_group_name, validate_trunk
from billing.accounts.models import Office
from billing.common.fields import LARGEST_AMOUNT, ExactDecimalField, MoneyField
from billing.common.tenancy import TenantModel
from tariffs.facilities.prices import Wanted
from tariffs.rating.factors import Traffic
from tariffs.rating.mileage import airline_miles
from tariffs.terms import TariffKind

A_QUANTITY = (MinValueValidator(1), MaxValueValidator(100_000))
AN_AMOUNT = (MinValueValidator(Decimal(0)), MaxValueValidator(LARGEST_AMOUNT))
A_PERCENT = (MinValueValidator(Decimal(0)), MaxValueValidator(Decimal(100)))


class PriceDetails(TenantModel):
    element = models.CharField(max_length=60, help_text="As in the tariff: trunk_port_ds1.")
    jurisdiction = models.CharField(
        max_length=10,
        blank=True,
        choices=TariffKind.choices(),
        help_text="Interstate is priced from the interstate tariff alone, as a dedicated line with "
        "over 10% interstate traffic must be. Any other is split as the intrastate tariff says.",
    )
    end_office = models.ForeignKey(Office, models.PROTECT, null=True, blank=True, related_name="+")
    trunk_group = models.CharField(max_length=30, blank=True, validators=[validate_trunk])
    piu = models.PositiveSmallIntegerField(
        "PIU on the order",
        null=True,
        blank=True,
        validators=[MaxValueValidator(100)],
        help_text="Percent interstate use. Blank takes the account's.",
    )
    region = models.CharField(max_length=60, blank=True)
    zone = models.PositiveSmallIntegerField(null=True, blank=True)
    term_months = models.PositiveSmallIntegerField(
        "term in months",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(360)],
        help_text="Blank is month to month.",
    )
    ends = models.PositiveSmallIntegerField(
        default=2,
        validators=[MaxValueValidator(2)],
        help_text="Those that the company supplies, for an element priced by the end.",
    )

    class Meta:
        abstract = True

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        self.trunk_group = trunk_group_name(self.trunk_group)
        super().clean_fields(exclude)

    @property
    def is_interstate(self) -> bool:
        return self.jurisdiction == TariffKind.INTERSTATE

    @property
    def traffic(self) -> Traffic:
        office = self.end_office
        return Traffic(
            end_office=office.clli if office else "",
            lata=office.lata if office else "",
            trunk_group=self.trunk_group,
        )

    def price_details(self) -> dict[str, Any]:
        """The values to carry over to a charge."""
        return {field.name: getattr(self, field.name) for field in PriceDetails._meta.fields}


class ServiceDetails(PriceDetails):
    quantity = models.PositiveIntegerField(default=1, validators=A_QUANTITY)
    monthly_rate = MoneyField(
        null=True,
        blank=True,
        validators=AN_AMOUNT,
        help_text="For each unit of a case-by-case (ICB) element. Blank leaves it unpriced.",
    )
    far_office = models.ForeignKey(Office, models.PROTECT, null=True, blank=True, related_name="+")
    miles = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="Blank measures between the two offices."
    )
    billing_percent = ExactDecimalField(
        default=Decimal(100),
        validators=A_PERCENT,
        help_text="The company's share of the miles, where it meets another's network.",
    )
    off_net = models.BooleanField(
        default=False, help_text="Partly on another's network, so volume rates do not apply."
    )

    class Meta:
        abstract = True

    def service_details(self) -> dict[str, Any]:
        """The values to carry between an order and a service."""
        return {field.name: getattr(self, field.name) for field in ServiceDetails._meta.fields}

    @property
    def wanted(self) -> Wanted:
        miles, near, far = self.miles, self.end_office, self.far_office
        if miles is None and near and far:
            miles = airline_miles((near.v, near.h), (far.v, far.h))
        return Wanted(
            listing="monthly",
            element=self.element,
            quantity=self.quantity,
            agreed_price=self.monthly_rate,
            region=self.region,
            zone=self.zone,
            term_months=self.term_months,
            off_net=self.off_net,
            miles=miles,
            ends=self.ends,
            billing_percent=self.billing_percent,
            interstate=self.is_interstate,
        )
