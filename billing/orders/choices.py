"""The offices and regions that an order may name. The form offers them and the quote checks."""

from datetime import date

from django.db.models import Q, QuerySet

from billing.accounts.models import Account, Office
from billing.accounts.plans import tariff_plan
from billing.facilities.models import CircuitService
from billing.orders.models import Order, listing_of
from tariffs.errors import Refusal
from tariffs.facilities.prices import offered_on


def offices_for(account: Account, field: str) -> QuerySet[Office]:
    """Returns the offices that the account's routes and services have in that field."""
    services = CircuitService.objects.filter(circuit__account=account)
    return Office.objects.filter(
        Q(pk__in=account.routes.values(field)) | Q(pk__in=services.values(field))
    )


def regions_for(account: Account, kind: str, *, on: date) -> list[str]:
    tariffs = tariff_plan(account).on(on).tariffs
    items = [item for each in tariffs for item in offered_on(each, listing_of(kind), on).values()]
    entries = [entry for item in items if (entry := item.rate_on(on))]
    return sorted({row.region for entry in entries for row in entry.table if row.region})


def check_places(order: Order) -> None:
    """Refuses a place that is not among the choices, and spells the region as the tariff does."""
    for field in ("end_office", "far_office"):
        office = getattr(order, field)
        if office and not offices_for(order.account, field).contains(office):
            raise Refusal(
                f"Account {order.account} has no route or service with {office} as its "
                f"{field.replace('_', ' ')}. The billing office must add one first.",
                field,
            )
    if order.region:
        regions = regions_for(order.account, order.kind, on=order.received_on)
        same = [name for name in regions if name.casefold() == order.region.casefold()]
        if not same:
            known = ", ".join(regions) or "none"
            raise Refusal(f"The tariff has no region '{order.region}'. It has {known}.", "region")
        order.region = same[0]
