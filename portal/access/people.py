"""A carrier's administrators invite and remove its people."""

from django.core import signing
from django.db import transaction
from django.utils import timezone

from billing.accounts.models import Carrier
from billing.common.background import enqueue
from billing.common.validation import save_valid
from portal.access.models import Invitation, Membership, Role, User
from portal.access.tasks import INVITATION_SALT, send_invitation
from tariffs.errors import Refusal


@transaction.atomic
def invite(carrier: Carrier, *, email: str, role: Role, by: User) -> Invitation:
    """Inviting again replaces the earlier link."""
    email = email.lower()
    _lock(carrier.pk)
    if carrier.memberships.filter(user__email__iexact=email).exists():
        raise Refusal(f"{email} already serves {carrier.name}.", "email")
    carrier.invitations.filter(email=email).delete()
    invitation = save_valid(Invitation(carrier=carrier, email=email, role=role, invited_by=by))
    enqueue(send_invitation, invitation.pk)
    return invitation


def delete_invitation(invitation: Invitation) -> None:
    Invitation.objects.filter(pk=invitation.pk).delete()


def find_invitation(token: str) -> Invitation | None:
    try:
        invitation_id, invited_at = signing.loads(token, salt=INVITATION_SALT)
    except signing.BadSignature:
        return None
    invitation = Invitation.objects.filter(pk=invitation_id, invited_at=invited_at).first()
    return None if invitation is None or invitation.has_expired else invitation


def invited_user(invitation: Invitation) -> User | None:
    users = User.objects
    return (
        users.filter(email__iexact=invitation.email).first()
        or users.filter(username__iexact=invitation.email).first()
    )


@transaction.atomic
def accept_invitation(invitation: Invitation, *, new_password: str | None) -> User:
    """The link never sets the password of someone who has one."""
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise Refusal("This invitation has been used or withdrawn.")
    email = invitation.email
    user = invited_user(invitation) or User.objects.create_user(email[:150], email, new_password)
    Membership.objects.get_or_create(
        user=user, carrier_id=invitation.carrier_id, defaults={"role": invitation.role}
    )
    return user


@transaction.atomic
def change_role(membership: Membership, *, role: Role) -> None:
    if role is not Role.ADMINISTRATOR:
        _step_down(membership)
    Membership.objects.filter(pk=membership.pk).update(role=role)
    membership.role = role


@transaction.atomic
def remove_member(membership: Membership) -> None:
    _step_down(membership)
    tokens = membership.user.api_tokens.filter(carrier_id=membership.carrier_id, revoked_at=None)
    tokens.update(revoked_at=timezone.now())
    Membership.objects.filter(pk=membership.pk).delete()


def check_may_step_down(membership: Membership) -> None:
    administrators = Membership.objects.filter(
        carrier_id=membership.carrier_id, role=Role.ADMINISTRATOR, user__is_active=True
    )
    if list(administrators) == [membership]:
        raise Refusal("A carrier needs an administrator. Make someone else one first.", "role")


def _step_down(membership: Membership) -> None:
    _lock(membership.carrier_id)
    check_may_step_down(membership)
    # Otherwise someone on the way out could leave themselves a way back in.
    Invitation.objects.filter(carrier_id=membership.carrier_id, invited_by=membership.user).delete()


def _lock(carrier_id: int) -> None:
    Carrier.objects.select_for_update(no_key=True).get(pk=carrier_id)
