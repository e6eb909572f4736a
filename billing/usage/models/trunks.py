from django.db import models
from simple_history.models import HistoricalRecords

from billing.accounts.checks import validate_trunk
from billing.accounts.models import Office


class LocalTrunk(models.Model):
    """A trunk that is the company's own, or local. A call between two of them is not billed."""

    name = models.CharField("trunk", max_length=100, validators=[validate_trunk])
    end_office = models.ForeignKey(
        Office,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Blank means every end office.",
    )
    note = models.CharField(max_length=200, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ("name", "id")
        constraints = (
            models.UniqueConstraint(fields=("name", "end_office"), name="one_mark_at_an_office"),
            models.UniqueConstraint(
                fields=("name",),
                condition=models.Q(end_office=None),
                name="one_mark_for_every_office",
                violation_error_message="This trunk is already marked as local.",
            ),
        )

    def __str__(self) -> str:
        return self.name
