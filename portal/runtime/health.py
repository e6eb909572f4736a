"""Routes for load balancers and monitors. They need no sign-in, so they name no cause."""

import logging
from collections.abc import Callable

from django.contrib.auth.decorators import login_not_required
from django.core.cache import cache
from django.core.files.storage import storages
from django.http import HttpRequest, JsonResponse
from django.urls import path
from django.views.decorators.http import require_safe

from billing.common.migration_state import is_migrated
from billing.files.models import StoredFile
from billing.operations.heartbeats import stopped_processes

_log = logging.getLogger(__name__)


@login_not_required
@require_safe
def live(request: HttpRequest) -> JsonResponse:
    return _report({})


@login_not_required
@require_safe
def ready(request: HttpRequest) -> JsonResponse:
    return _report(
        {"database": is_migrated, "cache": _cache_answers, "files": _newest_file_is_there}
    )


@login_not_required
@require_safe
def background(request: HttpRequest) -> JsonResponse:
    """Apart from readiness, since the site should stay up while a worker is down."""
    return _report({"background": lambda: not stopped_processes()})


def _cache_answers() -> bool:
    cache.set("health", True, timeout=60)
    return bool(cache.get("health"))


def _newest_file_is_there() -> bool:
    """An unmounted folder or a wrong bucket answers too, but does not hold our files."""
    newest = StoredFile.objects.order_by("pk").last()
    return newest is None or storages["default"].exists(newest.path)


def _report(checks: dict[str, Callable[[], bool]]) -> JsonResponse:
    failing = [name for name, check in checks.items() if not _passes(name, check)]
    return JsonResponse({"ok": not failing, "failing": failing}, status=503 if failing else 200)


def _passes(name: str, check: Callable[[], bool]) -> bool:
    try:
        return check()
    except Exception as error:  # Each service's client has errors of its own.
        _log.error("The %s check failed: %r", name, error)
        return False


urlpatterns = [
    path("health/live", live, name="health-live"),
    path("health/ready", ready, name="health-ready"),
    path("health/background", background, name="health-background"),
]
