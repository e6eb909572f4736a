"""What a carrier's administrator manages: people, invitations, tokens and the audit trail."""

from typing import TypeVar

from django.db.models import Model, QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from billing.accounts.models import Carrier
from portal.access.models import Activity, ApiToken, Invitation, Membership, Role
from portal.access.people import change_role, delete_invitation, invite, remove_member
from portal.access.tokens import revoke_token
from portal.api.fields import Record, Shape, WholeNumberFilter
from portal.api.views import Collection, Router

_M = TypeVar("_M", bound=Model)


class _Administered(Collection[_M]):
    read_role = write_role = Role.ADMINISTRATOR
    rows: QuerySet[_M]

    def get_queryset(self) -> QuerySet[_M]:
        # These rows are not tenant models, since a request's scope is made from them.
        return self.rows.filter(carrier__in=Carrier.objects.all())


class PersonSerializer(Record[Membership]):
    email = serializers.CharField(source="user.email")
    last_signed_in_at = serializers.DateTimeField(source="user.last_login", allow_null=True)

    class Meta:
        model = Membership
        fields = ("id", "email", "role", "last_signed_in_at")


class RoleSerializer(Shape):
    role = serializers.ChoiceField(Role.choices)


class People(_Administered[Membership]):
    """The people who serve your carrier."""

    serializer_class = PersonSerializer
    rows = Membership.objects.select_related("user")

    @extend_schema(request=RoleSerializer)
    def update(self, request: Request, pk: int) -> Response:
        """Changes a person's role."""
        member = self.get_object()
        change_role(member, role=Role(self.read(RoleSerializer)["role"]))
        return self.done(f"{member.user} has the {member.role} role.", member)

    def destroy(self, request: Request, pk: int) -> Response:
        """Removes a person, and revokes the tokens that they made."""
        member = self.get_object()
        remove_member(member)
        return self.done(f"{member.user} is removed.", record=member)


class InvitationSerializer(Record[Invitation]):
    has_expired = serializers.BooleanField()

    class Meta:
        model = Invitation
        fields = ("id", "email", "role", "invited_at", "has_expired")


class NewInvitationSerializer(RoleSerializer):
    email = serializers.EmailField(max_length=150)


class Invitations(_Administered[Invitation]):
    """Invitations that have not been accepted."""

    serializer_class = InvitationSerializer
    rows = Invitation.objects.all()

    @extend_schema(request=NewInvitationSerializer, responses={201: InvitationSerializer})
    def create(self, request: Request) -> Response:
        """Mails a link that works once, for 7 days."""
        values = self.read(NewInvitationSerializer)
        role = Role(values["role"])
        sent = invite(self.carrier, email=values["email"], role=role, by=self.token.user)
        return self.done(f"{sent.email} is invited, with the {role} role.", sent, status=201)

    def destroy(self, request: Request, pk: int) -> Response:
        """Withdraws an invitation."""
        invitation = self.get_object()
        delete_invitation(invitation)
        return self.done(f"The invitation to {invitation.email} is withdrawn.", record=invitation)


class TokenSerializer(Record[ApiToken]):
    made_by = serializers.CharField(source="user")

    class Meta:
        model = ApiToken
        fields = (
            *("id", "name", "hint", "role", "made_by"),
            *("created_at", "expires_at", "last_used_at", "revoked_at"),
        )


class Tokens(_Administered[ApiToken]):
    """Your API tokens. Only a person can make one, so that a stolen token cannot make more."""

    serializer_class = TokenSerializer
    rows = ApiToken.objects.select_related("user")

    def destroy(self, request: Request, pk: int) -> Response:
        """Revokes a token."""
        token = self.get_object()
        revoke_token(token)
        return self.done(f"The token {token} is revoked.", record=token)


class ActivitySerializer(Record[Activity]):
    class Meta:
        model = Activity
        fields = ("id", "at", "who", "kind", "what", "record_type", "record_id", "path", "address")


class ActivityFilter(filters.FilterSet):
    kind = filters.ChoiceFilter(choices=Activity.Kind.choices)
    who = filters.CharFilter(lookup_expr="icontains")
    what = filters.CharFilter(lookup_expr="icontains")
    after_id = WholeNumberFilter("id", "gt", help_text="To poll for new activity.")


class AuditTrail(_Administered[Activity]):
    """Who signed in, and who did or downloaded what, newest first."""

    serializer_class = ActivitySerializer
    filterset_class = ActivityFilter
    rows = Activity.objects.all()


router = Router()
router.register("people", People, basename="person")
router.register("invitations", Invitations, basename="invitation")
router.register("tokens", Tokens, basename="token")
router.register("activity", AuditTrail, basename="activity")
