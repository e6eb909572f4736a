from django.db import models
from django.urls import reverse
from django.utils import timezone

from billing.accounts.models import Account
from billing.common.tenancy import TenantModel


class Notice(TenantModel):
    """A message to a carrier, kept as it was sent."""

    class State(models.TextChoices):
        WAITING = "waiting", "Waiting"
        DELAYED = "delayed", "Delayed"
        SENT = "sent", "Sent"
        REJECTED = "rejected", "Rejected by the mail server"
        REPLACED = "replaced", "Rejected, and sent again"

    account = models.ForeignKey(Account, models.PROTECT, related_name="notices", db_index=False)
    kind = models.CharField(max_length=50)
    key = models.CharField(max_length=200, help_text="Names the event, so that it is sent once.")
    copy_of = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="copies",
        help_text="The first notice, where staff have sent this one again.",
    )
    to_billing_contact = models.BooleanField(default=False)
    recipients = models.JSONField()
    subject = models.CharField(max_length=300)
    body = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=10, choices=State.choices, default=State.WAITING)
    next_attempt_at = models.DateTimeField(
        null=True, blank=True, default=timezone.now, db_index=True
    )
    attempts = models.PositiveIntegerField(default=0)
    last_error = models.TextField(blank=True)
    sent_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ("-created_at", "-id")
        constraints = (
            models.UniqueConstraint(fields=["account", "kind", "key"], name="one_notice_per_event"),
        )

    def __str__(self) -> str:
        return self.subject

    def get_absolute_url(self) -> str:
        return reverse("notice", args=[self.pk])
