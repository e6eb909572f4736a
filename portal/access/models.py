"""These rows are read before a request has a carrier scope, since the scope is made from them."""

from datetime import timedelta
from typing import ClassVar

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone

from billing.accounts.models import Carrier

INVITATION_LIFE = timedelta(days=7)


class User(AbstractUser):
    class Meta:
        constraints = (
            models.UniqueConstraint(
                Lower("email"),
                condition=~models.Q(email=""),
                name="one_user_per_email",
                violation_error_message="Another user has this email address.",
            ),
        )

    def __str__(self) -> str:
        return self.email or self.username

    def clean(self) -> None:
        super().clean()
        self.email = self.email.lower()  # Sign-in looks addresses up in lower case.


class Role(models.TextChoices):
    """Each role can do all that the ones before it can."""

    VIEWER = "viewer", "Viewer"
    BILLING = "billing", "Billing"
    ADMINISTRATOR = "administrator", "Administrator"

    def includes(self, other: "Role") -> bool:
        roles = list(Role)
        return roles.index(self) >= roles.index(other)


class Membership(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=15, choices=Role.choices, default=Role.BILLING)

    class Meta:
        ordering = ("user__email",)
        constraints = (
            models.UniqueConstraint(fields=["user", "carrier"], name="one_role_per_carrier"),
        )

    def __str__(self) -> str:
        return f"{self.user} at {self.carrier}"


class Invitation(models.Model):
    """Deleted once it is accepted or withdrawn, which is what makes its link work once."""

    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="invitations")
    email = models.EmailField()
    role = models.CharField(max_length=15, choices=Role.choices)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    invited_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ("email",)
        constraints = (
            models.UniqueConstraint(fields=["carrier", "email"], name="one_invitation_per_email"),
        )

    def __str__(self) -> str:
        return f"{self.email} to {self.carrier}"

    @property
    def has_expired(self) -> bool:
        return self.invited_at + INVITATION_LIFE < timezone.now()


class ApiToken(models.Model):
    """Acts for the person who made it, and never with more than that person may do now."""

    user = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    carrier = models.ForeignKey(
        Carrier,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="api_tokens",
        help_text="Blank for a staff token, which has its holder's permissions.",
    )
    role = models.CharField(max_length=15, blank=True, choices=Role.choices)
    name = models.CharField(max_length=100)
    hint = models.CharField(max_length=12, help_text="How the secret starts.")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True, blank=True)
    last_used_at = models.DateTimeField(null=True, blank=True, help_text="To the hour.")
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "API token"
        ordering = ("-id",)
        constraints = (
            models.CheckConstraint(
                condition=models.Q(carrier=None) ^ ~models.Q(role=""),
                name="carrier_token_has_a_role",
            ),
        )

    def __str__(self) -> str:
        return f"{self.name} ({self.hint}…)"

    @property
    def is_live(self) -> bool:
        return not self.revoked_at and not (self.expires_at and self.expires_at <= timezone.now())


class MfaRequirement(models.Model):
    """Those whom it covers can do nothing until they have set up an authenticator app."""

    class Covers(models.TextChoices):
        STAFF = "staff", "All staff"
        ALL_CARRIERS = "all_carriers", "Every carrier's people"
        ONE_CARRIER = "one_carrier", "One carrier's people"

    covers = models.CharField(max_length=15, choices=Covers.choices)
    carrier = models.ForeignKey(Carrier, models.CASCADE, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name = "MFA requirement"
        constraints = (
            models.CheckConstraint(
                condition=models.Q(covers="one_carrier") ^ models.Q(carrier=None),
                name="mfa_names_its_carrier",
                violation_error_message="Name a carrier for one carrier's people, and only then.",
            ),
        )

    def __str__(self) -> str:
        return str(self.carrier or self.get_covers_display())


class Activity(models.Model):
    """The audit trail: who signed in, and who did or downloaded what."""

    class Kind(models.TextChoices):
        SIGNED_IN = "signed_in", "Signed in"
        SIGN_IN_FAILED = "sign_in_failed", "Failed to sign in"
        SIGNED_OUT = "signed_out", "Signed out"
        CHANGED = "changed", "Made a change"
        DOWNLOADED = "downloaded", "Downloaded"
        USED_API = "used_api", "Used the API"

    append_only_except: ClassVar[tuple[str, ...]] = ()

    at = models.DateTimeField(default=timezone.now, db_index=True)
    who = models.CharField(max_length=300, help_text="As text, so that it outlives the user.")
    # Whose administrators see the entry. Blank for the billing office's own work.
    carrier = models.ForeignKey(Carrier, models.PROTECT, null=True, blank=True, related_name="+")
    kind = models.CharField(max_length=15, choices=Kind.choices)
    what = models.CharField(max_length=500, blank=True)
    # As text, so that the entry outlives the record. The first release left these blank.
    record_type = models.CharField(max_length=100, blank=True, help_text="As in orders.order.")
    record_id = models.CharField("record ID", max_length=100, blank=True)
    record_acna = models.CharField("record's carrier", max_length=20, blank=True)
    path = models.CharField(max_length=500, blank=True)
    address = models.CharField("IP address", max_length=45, blank=True)

    class Meta:
        ordering = ("-id",)
        verbose_name_plural = "activity"

    def __str__(self) -> str:
        return f"{self.who}: {self.get_kind_display()}"
