"""Bases for the records that are posted to the ledger."""

from typing import ClassVar

from django.conf import settings
from django.db import models
from django.utils import timezone

from billing.common.fields import MoneyField
from billing.common.tenancy import TenantModel


class Posted(TenantModel):
    """A record that the ledger holds under `ledger_key`."""

    amount = MoneyField()
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    entered_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True

    @property
    def ledger_key(self) -> str:
        return f"{self._meta.model_name}/{self.pk}/"


class Reversible(Posted):
    append_only_except: ClassVar[tuple[str, ...]] = ("reversed_on", "reversal_reason")

    reversed_on = models.DateField(null=True, blank=True)
    # Null and not blank, since the database lets only a null be filled in.
    reversal_reason = models.CharField(max_length=200, null=True, blank=True)  # noqa: DJ001

    class Meta:
        abstract = True
