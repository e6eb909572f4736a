"""Lets the code that made a change say so. `portal.access.activity` keeps it in the audit trail."""

from django.db.models import Model
from django.dispatch import Signal
from django.http import HttpRequest

change_stated = Signal()
_STATED = "meetpoint.stated"


def state_change(request: HttpRequest, what: str, record: Model | type[Model]) -> None:
    """Says what was done, and to which record, or to which kind where it was not to one.

    Call it once the use case has returned. The entry is written at once, so a failure later in the
    request does not lose it, and a transaction that is rolled back takes it along.
    """
    request.META[_STATED] = True
    change_stated.send(None, request=request, what=what, record=record)


def state_no_change(request: HttpRequest) -> None:
    """Says that an admin step ended without an error, and yet did nothing."""
    request.META[_STATED] = True


def has_stated(request: HttpRequest) -> bool:
    return _STATED in request.META
