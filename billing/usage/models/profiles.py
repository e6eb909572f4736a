from django.db import models
from simple_history.models import HistoricalRecords

from billing.accounts.models import Office, validate_time_zone
from billing.tables.times import DateOrder
from billing.usage import profile_checks
from billing.usage.formats import CallFormat, Field


class ImportProfile(models.Model):
    """How to read the files of one switch or provider."""

    class Unit(models.IntegerChoices):
        MILLISECONDS = 1
        HUNDREDTHS_OF_A_SECOND = 10
        TENTHS_OF_A_SECOND = 100
        SECONDS = 1000
        MINUTES = 60_000

    name = models.SlugField(unique=True, help_text="Given to --profile, or to an inbox folder.")
    description = models.CharField(max_length=200, blank=True)
    format = models.CharField(max_length=12, choices=CallFormat.choices, default=CallFormat.HEADED)
    delimiter = models.CharField(
        max_length=1, blank=True, help_text="Blank finds a comma, semicolon, tab or pipe."
    )
    end_office = models.ForeignKey(
        Office,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="For records whose office no column, rule or office number gives.",
    )
    time_zone = models.CharField(
        max_length=50,
        blank=True,
        validators=[validate_time_zone],
        help_text="Of times with no offset, such as UTC. Blank is each end office's own.",
    )
    date_order = models.CharField(
        max_length=11, blank=True, choices=DateOrder.choices(), help_text="For 03/04/2026."
    )
    time_format = models.CharField(
        max_length=40,
        blank=True,
        validators=[profile_checks.validate_time_format],
        help_text="Only for unusual times: %y%m%d%H%M%S, or %s for Unix time.",
    )
    length_unit = models.PositiveIntegerField(
        choices=Unit.choices, default=Unit.SECONDS, help_text="Of lengths that are plain numbers."
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ("name",)

    def __str__(self) -> str:
        return self.name


class ProfileRule(models.Model):
    """Gives one field of a call. For each field, the first rule that matches wins."""

    profile = models.ForeignKey(ImportProfile, models.CASCADE, related_name="rules")
    position = models.PositiveSmallIntegerField("order", default=1)
    field = models.CharField(max_length=20, choices=Field.choices)
    column = models.CharField(
        max_length=100, blank=True, help_text="Its name, or its number from 1. Blank: every record."
    )
    pattern = models.CharField(
        max_length=200,
        blank=True,
        validators=[profile_checks.validate_pattern],
        help_text="A regular expression to find in the column. Blank: any text.",
    )
    value = models.CharField(
        max_length=100,
        blank=True,
        help_text="Blank takes the pattern's first group, or else the whole cell.",
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ("position", "id")
        verbose_name = "rule"

    def __str__(self) -> str:
        return f"{self.field} from {self.column or self.value}"

    def clean(self) -> None:
        profile_checks.check_rule(column=self.column, pattern=self.pattern, value=self.value)
