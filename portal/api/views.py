"""What every resource shares: who may call it, how often, and how it reads and answers."""

from collections.abc import Sequence
from functools import partial
from typing import Any, ClassVar, TypeVar

from django.conf import settings
from django.db.models import Model
from django.http import HttpRequest, HttpResponseBase
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework import mixins, parsers, routers, viewsets
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import NotAuthenticated, PermissionDenied
from rest_framework.pagination import BasePagination
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer
from rest_framework.throttling import SimpleRateThrottle

from billing.accounts.models import Carrier
from billing.common.changes import state_change
from billing.common.tenancy import all_carriers
from portal.access.activity import name_subject
from portal.access.models import ApiToken, Role, User
from portal.access.roles import has_role
from portal.access.tokens import token_of
from portal.api import idempotency
from portal.api.formats import AnyAccept, BoundedJson, ExactJson, Paging

_M = TypeVar("_M", bound=Model)


class Router(routers.SimpleRouter):
    def __init__(self) -> None:
        super().__init__(use_regex_path=False)


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken]:
        token = token_of(request._request)
        if token is None:
            raise NotAuthenticated("Send a live token, as `Authorization: Bearer <token>`.")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class CarrierRate(SimpleRateThrottle):
    """A carrier's tokens share one allowance, so that making more of them gains nothing."""

    def get_rate(self) -> str:
        return str(settings.API_RATE)

    def get_cache_key(self, request: Request, view: Any) -> str:
        return f"api-rate/{view.token.carrier_id or f'staff-{view.token.user_id}'}"


class _Base(viewsets.GenericViewSet[_M]):
    authentication_classes = (BearerToken,)
    throttle_classes = (CarrierRate,)
    renderer_classes = (ExactJson,)
    parser_classes = (BoundedJson, parsers.MultiPartParser)
    content_negotiation_class = AnyAccept
    filter_backends: Sequence[Any] = (DjangoFilterBackend,)
    pagination_class: type[BasePagination] | None = Paging
    metadata_class = None
    lookup_value_converter = "int"

    @property
    def token(self) -> ApiToken:
        assert isinstance(self.request.auth, ApiToken)
        return self.request.auth

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        method = str(request.method)
        write = None if method in SAFE_METHODS else getattr(self, method.lower(), None)
        if write and idempotency.HEADER in request.headers:
            setattr(self, method.lower(), partial(idempotency.once, write, self.token))

    def filter_queryset(self, queryset: Any) -> Any:
        # A list's filters do not apply to one row, whose actions have parameters of their own.
        return queryset if self.detail else super().filter_queryset(queryset)

    def read(self, shape: type[BaseSerializer[Any]]) -> dict[str, Any]:
        """The checked content of a write, or the checked query of a GET."""
        request = self.request
        serializer = shape(
            data=request.query_params if request.method in SAFE_METHODS else request.data
        )
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def get_object(self) -> _M:
        return name_subject(self.request._request, super().get_object())

    def done(
        self, what: str, row: object = None, *, status: int = 200, record: Model | None = None
    ) -> Response:
        """States the change to `record`, or else to each `row`, and answers with `row`."""
        changed: Any = record or row
        for each in changed if isinstance(changed, list) else [changed]:
            state_change(self.request._request, what, each or self.get_queryset().model)
        if row is None:
            return Response(status=204)
        return Response(self.get_serializer(row, many=isinstance(row, list)).data, status=status)


class Resource(_Base[_M]):
    """For a carrier's token. An `@action` can ask for other roles, by the same names."""

    read_role = Role.VIEWER
    write_role = Role.BILLING

    @property
    def carrier(self) -> Carrier:
        assert self.token.carrier is not None
        return self.token.carrier

    def role_for(self, method: str) -> Role:
        return self.read_role if method in SAFE_METHODS else self.write_role

    def check_permissions(self, request: Request) -> None:
        if self.token.carrier_id is None:
            raise PermissionDenied("This needs a carrier's token.")
        role = self.role_for(str(request.method))
        if not has_role(request._request, self.token.carrier_id, role):
            raise PermissionDenied(f"This needs the {role.label.lower()} role.")


class Collection(mixins.ListModelMixin, mixins.RetrieveModelMixin, Resource[_M]):
    """A resource with a list and a detail."""


class StaffResource(_Base[_M]):
    """For a staff token whose holder has `permission`. It sees every carrier."""

    permission: ClassVar[str]

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with all_carriers():
            return super().dispatch(request, *args, **kwargs)

    def check_permissions(self, request: Request) -> None:
        if self.token.carrier_id is not None or not self.token.user.has_perm(self.permission):
            raise PermissionDenied(f"This needs a staff token with {self.permission}.")
