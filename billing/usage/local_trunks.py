"""Marks trunks as the company's own or as local."""

from billing.accounts.models import Office, Route
from billing.common.validation import Change, add_or_update
from billing.tables import cells
from billing.usage.models import LocalTrunk
from tariffs.errors import Refusal


def mark_trunk_local(name: str, *, end_office: Office | None = None, note: str = "") -> Change:
    """A trunk that a route names, with no last day, is a carrier's and is refused."""
    name = cells.trunk_group(name.strip())
    if not name:
        raise Refusal("Name the trunk.", "trunk")
    key = {"name": name, "end_office": end_office}
    routes = Route.objects.filter(trunk_group=name, ends_on=None)
    route = (routes.filter(end_office=end_office) if end_office else routes).first()
    if route and not LocalTrunk.objects.filter(**key).exists():
        raise Refusal(f"{route} is a route of account {route.account}. End it first.", "trunk")
    return add_or_update(LocalTrunk, key, {"note": note} if note else {})
