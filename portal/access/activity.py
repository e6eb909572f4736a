"""Writes the audit trail. Nothing counts as a change unless the code that made it says so."""

from collections.abc import Callable, Iterable, Mapping
from email.message import Message
from typing import Any, TypeVar

from allauth.account.adapter import get_adapter
from django.contrib import messages
from django.db.models import Model
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from billing.accounts.models import Carrier
from billing.common.changes import state_change
from billing.common.tenancy import TenantModel
from portal.access.models import Activity, Membership, User
from portal.access.roles import carrier_roles

_M = TypeVar("_M", bound=Model)
_Record = Model | type[Model] | None
_ACTOR = "meetpoint.actor"
_BY_STAFF = "meetpoint.by_staff"
_SUBJECT = "meetpoint.subject"


def name_actor(request: HttpRequest, who: str, *, is_staff: bool = False) -> None:
    """Names a caller that has no session, such as an API token."""
    request.META[_ACTOR], request.META[_BY_STAFF] = who, is_staff


def confirm_change(request: HttpRequest, what: str, record: Model, *, message: str = "") -> None:
    """States a page's change, and tells the person, in the same words unless given others."""
    state_change(request, what, record)
    messages.success(request, message or what)


def describe_change(request: HttpRequest, what: str) -> None:
    """States a change that names no record. Prefer `state_change`, which does."""
    record_change(request=request, what=what, record=None)


def name_subject(request: HttpRequest, record: _M) -> _M:
    """Says which record a download is of."""
    request.META[_SUBJECT] = record
    return record


def subject_or_404(request: HttpRequest, model: type[_M], **lookup: object) -> _M:
    return name_subject(request, get_object_or_404(model, **lookup))


def record_change(*, request: HttpRequest, what: str, record: _Record, **_: Any) -> None:
    _record_deed(request, Activity.Kind.CHANGED, what, record)


def record_sign_in_change(what: str, *, request: HttpRequest, user: User, **_: Any) -> None:
    """Records a change to someone's password or authenticator app."""
    _record(request, Activity.Kind.CHANGED, str(user), _carriers_of(user), what, user)


def record_api_use(request: HttpRequest) -> None:
    what = f"{request.method} {request.path}"
    _record(request, Activity.Kind.USED_API, request.META[_ACTOR], carrier_roles(request), what)


def record_sign_in(*, request: HttpRequest, user: User, **_: Any) -> None:
    _record(request, Activity.Kind.SIGNED_IN, str(user), _carriers_of(user))


def record_sign_out(*, request: HttpRequest, user: User | None, **_: Any) -> None:
    if user:
        _record(request, Activity.Kind.SIGNED_OUT, str(user), _carriers_of(user))


def record_failed_sign_in(
    *, credentials: Mapping[str, str], request: HttpRequest | None = None, **_: Any
) -> None:
    # Only a known name is kept: people type passwords into the wrong box.
    name = credentials.get("email") or credentials.get("username") or ""
    user = User.objects.filter(email__iexact=name).first() if "@" in name else None
    user = user or User.objects.filter(username__iexact=name).first()
    if request and user:
        _record(request, Activity.Kind.SIGN_IN_FAILED, str(user), _carriers_of(user))


def record_wrong_code(*, request: HttpRequest, user: User, **_: Any) -> None:
    what = "Wrong authenticator code"
    _record(request, Activity.Kind.SIGN_IN_FAILED, str(user), _carriers_of(user), what)


class ActivityMiddleware:
    """Records each file that is sent, so that a new download cannot be left out."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        disposition = response.get("Content-Disposition")
        if disposition and response.status_code < 400 and request.user.is_authenticated:
            header = Message()
            header["Content-Disposition"] = disposition
            name, subject = header.get_filename(""), request.META.get(_SUBJECT)
            _record_deed(request, Activity.Kind.DOWNLOADED, name, subject)
        return response


def _record_deed(request: HttpRequest, kind: Activity.Kind, what: str, record: _Record) -> None:
    route = request.resolver_match
    if request.META.get(_BY_STAFF) or (route and route.namespace == "admin"):
        carriers = []
    elif owner := _owner_of(record):
        carriers = [owner]
    else:
        carriers = list(carrier_roles(request))
    if len(carriers) > 1:
        # Details of work across carriers could name one carrier's accounts to another.
        what = f"{request.method} {route.url_name if route else ''}"
    _record(request, kind, request.META.get(_ACTOR) or str(request.user), carriers, what, record)


def _owner_of(record: _Record) -> int | None:
    if isinstance(record, TenantModel):
        return record.owning_carrier_id
    return getattr(record, "carrier_id", None) if isinstance(record, Model) else None


def _columns_for(record: _Record) -> dict[str, str]:
    if record is None:
        return {}
    owner = _owner_of(record)
    owners = Carrier._base_manager.filter(pk__in=[owner] if owner else [])
    return {
        "record_type": record._meta.label_lower,
        "record_id": str(record.pk or "") if isinstance(record, Model) else "",
        "record_acna": owners.values_list("acna", flat=True).first() or "",
    }


def _carriers_of(user: User) -> Iterable[int]:
    return Membership.objects.filter(user=user).values_list("carrier_id", flat=True)


def _record(
    request: HttpRequest,
    kind: Activity.Kind,
    who: str,
    carriers: Iterable[int],
    what: str = "",
    record: _Record = None,
) -> None:
    address = get_adapter(request).get_client_ip(request) if "REMOTE_ADDR" in request.META else ""
    # Links that prove who someone is stay out of the trail.
    secret = request.resolver_match and {"token", "key"} & request.resolver_match.kwargs.keys()
    about = _columns_for(record)
    Activity.objects.bulk_create(
        Activity(
            who=who[:300],
            carrier_id=carrier_id,
            kind=kind,
            what=what[:500],
            path="" if secret else request.path[:500],
            address=address,
            **about,
        )
        for carrier_id in list[int | None](carriers) or [None]
    )
