"""Ends a route, and starts the one that takes its place."""

from datetime import date, timedelta
from typing import Any

from django.db import transaction

from billing.accounts.models import Route
from billing.common.validation import save_valid
from tariffs.errors import Refusal


@transaction.atomic
def hand_over(route: Route, *, starts_on: date, **changes: Any) -> Route:
    """The new route is like the old one but for `changes`, and runs to the old one's last day."""
    old, new = Route.objects.get(pk=route.pk), Route.objects.get(pk=route.pk)
    if starts_on <= (old.starts_on or date.min):
        raise Refusal(f"Choose a day after the route started, on {old.starts_on}.", "starts_on")
    if not old.serves_on(starts_on):
        raise Refusal(f"The route had already ended, on {old.ends_on}.", "starts_on")
    if changes.get("state") == "":
        changes["state"] = old.end_office.state
    if changes.get("place_by") == "":
        changes["place_by"] = old.place_by
    if all(getattr(old, name) == value for name, value in changes.items()):
        raise Refusal("Nothing differs from the route as it is.")
    old.ends_on = starts_on - timedelta(days=1)
    save_valid(old)
    new.pk, new._state.adding, new.starts_on = None, True, starts_on
    for name, value in changes.items():
        setattr(new, name, value)
    return save_valid(new)
