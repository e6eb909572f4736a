from django.db import models
from django.utils import timezone

from billing.accounts.models import Account, Route
from billing.common.tenancy import TenantModel
from billing.files.models import StoredFile
from billing.tables.times import DateOrder
from billing.usage.models.profiles import ImportProfile
from billing.usage.reasons import Reason
from tariffs.terms import Direction, Placement, Service

UNDATED = "undated"


class BooksVersion(models.Model):
    """One row, which every change to the stored calls locks and counts up."""

    number = models.PositiveBigIntegerField(default=0)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.number)


class UsageFile(models.Model):
    """A call file as it was delivered. It holds many carriers' calls, so only staff see it."""

    class State(models.TextChoices):
        WAITING = "waiting"
        IMPORTED = "imported"
        REFUSED = "refused"
        WITHDRAWN = "withdrawn"

    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)
    original = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, related_name="+", help_text="None once purged."
    )
    repeat_of = models.ForeignKey("self", models.PROTECT, null=True, related_name="repeats")
    profile = models.ForeignKey(ImportProfile, models.PROTECT, null=True, related_name="files")
    date_order = models.CharField(max_length=11, blank=True, choices=DateOrder.choices())
    received_from = models.CharField(max_length=200)
    received_at = models.DateTimeField(default=timezone.now)
    queued_at = models.DateTimeField(null=True)
    state = models.CharField(max_length=10, choices=State.choices, default=State.WAITING)
    note = models.TextField(blank=True, help_text="Why it was refused or withdrawn.")
    read_by_first_release = models.BooleanField(default=False, editable=False)
    read_with = models.JSONField(default=dict, editable=False, help_text="Settings, as text.")
    opening_sha256 = models.CharField(max_length=64, blank=True, editable=False)
    warnings = models.JSONField(default=list, help_text="Sentences on why it looks misread.")
    confirmed_by = models.CharField(
        max_length=200, blank=True, help_text="Who found it read correctly despite its warnings."
    )
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)
    read = models.PositiveBigIntegerField(default=0)
    accepted = models.PositiveBigIntegerField(default=0)
    duplicate = models.PositiveBigIntegerField(default=0)
    suspended = models.PositiveBigIntegerField(default=0)
    written_off = models.PositiveBigIntegerField(default=0)

    class Meta:
        ordering = ("-id",)
        verbose_name = "call file"
        constraints = (
            models.CheckConstraint(
                condition=models.Q(
                    read=models.F("accepted")
                    + models.F("duplicate")
                    + models.F("suspended")
                    + models.F("written_off")
                ),
                name="every_record_is_accounted_for",
            ),
        )

    def __str__(self) -> str:
        return self.name


class CallBatch(models.Model):
    """Calls accepted together. They never change, so the id stands for them in a rating."""

    usage_file = models.ForeignKey(UsageFile, models.PROTECT, related_name="batches")
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    is_replaced = models.BooleanField(
        default=False, help_text="It was withdrawn for a later batch, in which calls have moved."
    )

    def __str__(self) -> str:
        return f"Batch {self.pk} of {self.usage_file}"


class CallPart(models.Model):
    """A Parquet file of some of one batch's calls on one day.

    Duplicates are kept too: they take the place of the calls of a file that is withdrawn.
    """

    batch = models.ForeignKey(CallBatch, models.PROTECT, related_name="parts")
    holds_duplicates = models.BooleanField()
    read_by_first_release = models.BooleanField(
        default=False, help_text="Its calls are as that release read them, by its own rules."
    )
    day = models.DateField(db_index=True)
    first_start = models.TimeField()
    last_start = models.TimeField()
    office_ids = models.JSONField()
    calls = models.PositiveBigIntegerField(help_text="Before any purge.")
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    spared_account_ids = models.JSONField(
        null=True, help_text="After a purge, the accounts whose calls the file still holds."
    )

    def __str__(self) -> str:
        return f"{self.batch}, {self.day}"

    def has_purged(self, account_id: int) -> bool:
        return self.spared_account_ids is not None and account_id not in self.spared_account_ids


class DailyUsage(TenantModel):
    """Like calls of one batch, added up for one local day."""

    batch = models.ForeignKey(CallBatch, models.PROTECT, related_name="daily_usage")
    account = models.ForeignKey(Account, models.PROTECT, related_name="daily_usage", db_index=False)
    route = models.ForeignKey(Route, models.PROTECT, related_name="daily_usage")
    day = models.DateField()
    direction = models.CharField(max_length=1, choices=Direction.choices())
    service = models.CharField(max_length=20, choices=Service.choices())
    placement = models.CharField(max_length=10, choices=Placement.choices())
    voip = models.BooleanField()
    in_other_state = models.BooleanField(
        null=True,
        help_text="Both ends are in one state, which is not the route's. "
        "The first release did not record this.",
    )
    calls = models.PositiveBigIntegerField()
    milliseconds = models.PositiveBigIntegerField()

    class Meta:
        verbose_name_plural = "daily usage"
        indexes = (models.Index(fields=["account", "day", "batch"]),)

    def __str__(self) -> str:
        return f"{self.route} on {self.day}"


class SuspenseGroup(models.Model):
    """The records of one file that were set aside for one cause. Their text is in Parquet."""

    class State(models.TextChoices):
        OPEN = "open"
        RELEASED = "released", "Reprocessed"
        WRITTEN_OFF = "written_off"
        WITHDRAWN = "withdrawn"

    usage_file = models.ForeignKey(
        UsageFile, models.PROTECT, related_name="suspense", verbose_name="file"
    )
    reason = models.CharField(max_length=20, choices=Reason.choices)
    subject = models.CharField(max_length=200, blank=True, help_text="What the records share.")
    records = models.PositiveBigIntegerField()
    records_by_day = models.JSONField()
    first_line = models.PositiveBigIntegerField()
    example = models.CharField(max_length=200, blank=True, help_text="The first one's fault.")
    first_day = models.DateField(help_text="For undated records, that of the whole file.")
    last_day = models.DateField()
    account_ids = models.JSONField(null=True, help_text="None unless each record's is known.")
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    state = models.CharField(
        max_length=11, choices=State.choices, default=State.OPEN, db_index=True
    )
    note = models.TextField(blank=True)
    corrections = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    closed_by = models.CharField(max_length=200, blank=True)
    closed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ("-usage_file_id", "reason", "first_line")
        verbose_name = "group of suspended records"
        verbose_name_plural = "suspense"

    def __str__(self) -> str:
        cause = self.get_reason_display()
        return f"{cause}: {self.subject}" if self.subject else cause

    @property
    def advice(self) -> str:
        return Reason(self.reason).advice
