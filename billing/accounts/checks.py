"""Rules that span several fields of a record. Files and admin both come through here."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from typing import TYPE_CHECKING

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db.models import Max, Min

from billing.accounts.tariff_spans import state_tariffs
from tariffs.terms import STATES, Routing

if TYPE_CHECKING:
    from billing.accounts.models import Account, Issuer, Route

_EARLIEST_OPENING = date(1984, 1, 1)  # Access charges began with divestiture.


_calls_will_move = ContextVar("calls_will_move", default=False)


@contextmanager
def calls_will_move() -> Iterator[None]:
    """Lets a route be dated so as to leave calls outside it. The caller must then move them."""
    token = _calls_will_move.set(True)
    try:
        yield
    finally:
        _calls_will_move.reset(token)


def validate_state(state: str) -> None:
    if state not in STATES:
        raise ValidationError(f"'{state}' is not the two-letter code of a state or territory.")


def trunk_group_name(typed: str) -> str:
    """A trunk group is kept in capitals, as call files are read, however it was typed."""
    return typed.strip().upper()


def validate_trunk(trunk_group: str) -> None:
    if trunk_group != trunk_group.upper():
        raise ValidationError("Use capital letters.")


def check_issuer(issuer: "Issuer") -> None:
    # A series runs across carriers, so it is read past any carrier's scope.
    invoices = apps.get_model("invoices", "Invoice")._base_manager
    of_others = invoices.exclude(issuer_id=issuer.pk) if issuer.pk else invoices
    if of_others.filter(number__regex=rf"^{re.escape(issuer.invoice_prefix)}-[0-9]+$").exists():
        raise ValidationError({"invoice_prefix": "Another issuer's invoices bear this prefix."})
    first = invoices.filter(issuer_id=issuer.pk).aggregate(first=Min("sequence"))["first"]
    if first is not None and first != issuer.first_invoice_number:
        cause = f"The series has begun, at {first}, and must have no gap."
        raise ValidationError({"first_invoice_number": cause})


def check_account(account: "Account") -> None:
    opened_on: date | None = account.opened_on
    if opened_on is None:
        return
    if opened_on < _EARLIEST_OPENING:
        raise ValidationError({"opened_on": f"{opened_on} is too early: check the year."})
    if account.closed_on and account.closed_on < opened_on:
        raise ValidationError({"closed_on": f"The account opens later, on {opened_on}."})
    if account.pk is None:
        return
    if move := account.tariff_moves.filter(starts_on__lte=opened_on).first():
        raise ValidationError({"opened_on": f"The account changes tariff on {move.starts_on}."})
    if account.cycles.exists() or account.invoices.exists():
        saved = type(account).objects.get(pk=account.pk)
        for field in ("carrier", "issuer", "opened_on"):
            if getattr(saved, field) != getattr(account, field):
                raise ValidationError({field: "This cannot change once the account is billed."})
        from billing.accounts.bill_days import bar_to_moving  # It needs the models.

        if saved.bill_day != account.bill_day and (bar := bar_to_moving(account)):
            raise ValidationError({"bill_day": bar})
    _check_covers_usage(account, ("opened_on", opened_on), ("closed_on", account.closed_on))


def check_route(route: "Route") -> None:
    if not (route.cic or route.trunk_group):
        raise ValidationError({"cic": "A route needs a CIC or a trunk group."})
    if route.routing and route.routing != Routing.DIRECT and route.far_office_id is None:
        raise ValidationError({"far_office": f"A {route.routing} route needs a far office."})
    shared = route.routing in (Routing.MEET_POINT, Routing.INTERMEDIATE)
    if shared and route.billing_percent is None:
        raise ValidationError({"billing_percent": f"A {route.routing} route needs this."})
    if route.starts_on and route.ends_on and route.ends_on < route.starts_on:
        raise ValidationError({"ends_on": f"The route starts later, on {route.starts_on}."})
    if route.account_id and route.end_office_id:
        _check_against_tariff(route)
        _check_no_rival(route)
    if route.pk is not None and route.daily_usage.exists():
        saved = type(route).objects.get(pk=route.pk)
        for field in ("account", "end_office"):
            if getattr(saved, field) != getattr(route, field):
                raise ValidationError({field: "The route has calls. End it and add another."})
        if not _calls_will_move.get():
            _check_covers_usage(route, ("starts_on", route.starts_on), ("ends_on", route.ends_on))


def _check_against_tariff(route: "Route") -> None:
    tariffs, office = state_tariffs(route.account), route.end_office
    if tariffs and route.state != (tariff := tariffs[0]).state:
        filed = f"{tariff.code} is filed in {tariff.state}"
        if route.state != office.state:
            raise ValidationError({"state": f"The route is for {route.state}, but {filed}."})
        raise ValidationError({"end_office": f"{office} is in {office.state}, but {filed}."})
    if route.account.tariff is None and route.account.interstate_tariff:
        tariffs.append(route.account.interstate_tariff.current_version().document)
    for name in route.ordered_elements.split():
        elements = (each.usage.elements.get(name) for each in tariffs)
        if not any(element and element.only_where_ordered for element in elements):
            raise ValidationError({"ordered_elements": f"'{name}' is not an element to order."})


def _check_no_rival(route: "Route") -> None:
    """Two routes that match the same calls would make it a guess whose calls they are."""
    twins = type(route).objects.filter(
        end_office=route.end_office, trunk_group=route.trunk_group, cic=route.cic, state=route.state
    )
    for twin in twins.exclude(pk=route.pk):
        both_from = max(route.starts_on or date.min, twin.starts_on or date.min)
        if route.serves_on(both_from) and twin.serves_on(both_from):
            field = "trunk_group" if route.trunk_group else "cic"
            raise ValidationError({field: f"Account {twin.account} already has {twin}."})


def _check_covers_usage(
    owner: "Account | Route", start: tuple[str, date | None], end: tuple[str, date | None]
) -> None:
    days = owner.daily_usage.filter(batch__withdrawn_at=None).aggregate(
        first=Min("day"), last=Max("day")
    )
    if days["first"] and start[1] and start[1] > days["first"]:
        raise ValidationError({start[0]: f"There are calls as early as {days['first']}."})
    if days["last"] and end[1] and end[1] < days["last"]:
        raise ValidationError({end[0]: f"There are calls as late as {days['last']}."})
