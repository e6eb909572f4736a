"""API tokens. A secret is random and long, so a plain hash keeps it as well as a slow one would."""

import hashlib
import secrets
from collections.abc import Callable
from datetime import timedelta

from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone

from billing.accounts.models import Carrier
from billing.common.validation import save_valid
from portal.access.activity import name_actor, record_api_use
from portal.access.models import ApiToken, Membership, Role, User
from portal.access.roles import limit_roles
from tariffs.errors import Refusal

API_ROOT = "/api/v1/"
LONGEST_LIFE_DAYS = 3650
_USE_NOTED_EVERY = timedelta(hours=1)


def issue_token(
    carrier: Carrier, *, name: str, role: Role, by: User, days: int | None = None
) -> tuple[ApiToken, str]:
    """The token, and its secret, which is not kept."""
    return _issue(ApiToken(user=by, carrier=carrier, role=role, name=name), days)


def issue_staff_token(*, name: str, by: User, days: int | None = None) -> tuple[ApiToken, str]:
    return _issue(ApiToken(user=by, name=name), days)


def revoke_token(token: ApiToken) -> None:
    ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())
    token.refresh_from_db()


def token_of(request: HttpRequest) -> ApiToken | None:
    token: ApiToken | None = vars(request).get("_api_token")
    return token


class TokenMiddleware:
    """In the API a request is whoever its token says. A session counts for nothing there."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.path_info.startswith(API_ROOT):
            request.user = AnonymousUser()
            limit_roles(request, {})
            if (token := _presented(request)) and (roles := _roles(token)) is not None:
                request.user, vars(request)["_api_token"] = token.user, token
                limit_roles(request, roles)
                who = f"{token.user}, by the token {token}"
                name_actor(request, who, is_staff=token.carrier_id is None)
                _note_use(request, token)
        return self.get_response(request)


def _issue(token: ApiToken, days: int | None) -> tuple[ApiToken, str]:
    if days is not None and not 1 <= days <= LONGEST_LIFE_DAYS:
        raise Refusal(f"A token lasts from 1 to {LONGEST_LIFE_DAYS:,} days.", "days")
    secret = f"mp_{secrets.token_hex(32)}"
    token.hint, token.digest = secret[:9], _digest(secret)
    token.expires_at = timezone.now() + timedelta(days=days) if days else None
    return save_valid(token), secret


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _presented(request: HttpRequest) -> ApiToken | None:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        return None
    tokens = ApiToken.objects.select_related("user")
    token = tokens.filter(digest=_digest(secret.strip()), user__is_active=True).first()
    return token if token and token.is_live else None


def _roles(token: ApiToken) -> dict[int, Role] | None:
    """None once the token's maker has left."""
    if token.carrier_id is None:
        return {} if token.user.is_staff else None
    membership = Membership.objects.filter(user=token.user, carrier_id=token.carrier_id).first()
    if membership is None:
        return None
    held, given = Role(membership.role), Role(token.role)
    return {token.carrier_id: given if held.includes(given) else held}


def _note_use(request: HttpRequest, token: ApiToken) -> None:
    # Every change and download is recorded. Plain reads would bury them, so one an hour is.
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at > _USE_NOTED_EVERY:
        ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
        record_api_use(request)
