from datetime import timedelta

from django.core import signing
from django.core.mail import send_mail
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from billing.common.background import background_task, enqueue
from billing.notices.outbox import render_mail
from portal.access.models import INVITATION_LIFE, Invitation

INVITATION_SALT = "invitation"


@background_task(name="portal.access.tasks.send_invitation", queue="mail")
def send_invitation(invitation_id: int) -> None:
    """Not through the outbox, which shows every notice, and so the link, to all of a carrier."""
    unsent = Invitation.objects.filter(pk=invitation_id, sent_at=None)
    if invitation := unsent.first():
        token = signing.dumps(
            [invitation.pk, invitation.invited_at.isoformat()], salt=INVITATION_SALT
        )
        context = {"invitation": invitation, "link": reverse("invitation", args=[token])}
        send_mail(*render_mail("invitation", context), None, [invitation.email])
        unsent.update(sent_at=timezone.now())


@background_task(
    name="portal.access.tasks.send_waiting_invitations", queue="mail", every=timedelta(minutes=15)
)
def send_waiting_invitations() -> None:
    waiting = Invitation.objects.filter(
        sent_at=None, invited_at__gt=timezone.now() - INVITATION_LIFE
    )
    for invitation_id in waiting.values_list("pk", flat=True):
        enqueue(send_invitation, invitation_id)


@background_task(
    name="portal.access.tasks.clear_expired_sessions", queue="mail", every=timedelta(days=1)
)
def clear_expired_sessions() -> None:
    call_command("clearsessions")
