"""Rules that span the fields of a row. Files, orders and admin all come through here."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import TYPE_CHECKING, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import Model

from billing.accounts.models import Account
from billing.accounts.plans import tariff_plan
from billing.common.fields import LARGEST_AMOUNT
from tariffs.errors import Refusal
from tariffs.facilities.offers import check_offered_under
from tariffs.facilities.prices import facilities_of
from tariffs.money import dollars

if TYPE_CHECKING:
    from billing.facilities.models import CircuitService, OneTimeCharge, Outage
    from billing.facilities.price_fields import PriceDetails

_Row = TypeVar("_Row", bound=Model)
_YEARS = range(1900, 2200)


def as_validation(check: Callable[[_Row], None], row: _Row) -> None:
    """Runs once each field is valid by itself, since a check may read any of them."""
    links = [field for field in row._meta.fields if field.is_relation]
    try:
        row.clean_fields(exclude=[field.name for field in links])
    except ValidationError:
        return
    if not all(field.null or hasattr(row, field.name) for field in links):
        return
    try:
        check(row)
    except Refusal as refusal:
        message = str(refusal)
        raise ValidationError({refusal.field: message} if refusal.field else message) from None


def check_open(account: Account, day: date, field: str | None) -> None:
    if day < account.opened_on:
        raise Refusal(f"Account {account} opens later, on {account.opened_on}.", field)
    if not account.is_open_on(day):
        raise Refusal(f"Account {account} closed on {account.closed_on}.", field)
    check_year(day, field)


def check_year(day: date | None, field: str | None) -> None:
    if day and day.year not in _YEARS:
        raise Refusal(f"{day} is too far off: check the year.", field)


def check_jurisdiction(row: "PriceDetails") -> None:
    if row.is_interstate and row.piu not in (None, 100):
        raise Refusal("No PIU splits what is wholly interstate: leave this blank.", "piu")


def check_service(service: "CircuitService") -> None:
    circuit, start, end = service.circuit, service.started_on, service.ended_on
    if end and end < start:
        raise Refusal(f"The service cannot end before it starts, on {start}.", "ended_on")
    _check_start(service)
    check_year(end, "ended_on")
    check_year(service.term_started_on, "term_started_on")
    first_billed = service.billed_here_from
    check_jurisdiction(service)
    check_offered_under(service.wanted, tariff_plan(circuit.account).on(first_billed), first_billed)
    if (service.monthly_rate or 0) * service.quantity > LARGEST_AMOUNT:
        raise Refusal(f"A month can cost {dollars(LARGEST_AMOUNT)} at most.", "monthly_rate")
    if service.pk:
        gone = sum(each.units for each in service.disconnections.all())
        if service.quantity < gone:
            raise Refusal(f"{gone} units have been disconnected.", "quantity")
        if service.quantity == gone and end is None:
            raise Refusal("Every unit has been disconnected: undo that first.", "ended_on")
    if circuit.pk:
        alike = circuit.services.filter(element=service.element).exclude(pk=service.pk)
        overlapping = alike.exclude(ended_on__lt=start).exclude(started_on__gt=end or date.max)
        if other := overlapping.first():
            raise Refusal(
                f"{circuit} already has this element from {other.started_on}. "
                "End that first, or give these units a circuit ID of their own.",
                "started_on",
            )


def _check_start(service: "CircuitService") -> None:
    """A service that an earlier system billed may be older than its account."""
    account, start, through = service.circuit.account, service.started_on, service.billed_through
    if through is None or start >= account.opened_on:
        check_open(account, start, "started_on")
    if through is None:
        return
    check_year(start, "started_on")
    check_year(through, "billed_through")
    if through < start:
        raise Refusal(f"The service starts later, on {start}.", "billed_through")
    if service.billed_here_from < account.opened_on:
        raise Refusal(
            f"Account {account} opens on {account.opened_on}, so the days from "
            f"{service.billed_here_from} until then would never be billed.",
            "billed_through",
        )
    if service.ended_on:
        check_last_day(account, service.ended_on, "ended_on")


def check_last_day(account: Account, last_day: date, field: str) -> None:
    """Days before the account opened cannot be refunded here."""
    if (account.opened_on - last_day).days > 1:
        raise Refusal(f"Account {account} opens later, on {account.opened_on}.", field)


def check_charge(charge: "OneTimeCharge") -> None:
    account, day, price = charge.account, charge.charged_on, charge.agreed_price
    if day < account.opened_on:
        raise Refusal(f"Account {account} opens later, on {account.opened_on}.", "charged_on")
    check_year(day, "charged_on")
    if charge.circuit and charge.circuit.account_id != account.pk:
        raise Refusal("The circuit is on another account.", "circuit")
    check_jurisdiction(charge)
    if charge.is_interstate and charge.wholly_intrastate:
        raise Refusal("An interstate charge cannot be wholly intrastate.", "wholly_intrastate")
    check_offered_under(charge.wanted, tariff_plan(account).on(day), day)
    most = LARGEST_AMOUNT if charge.most is None else charge.most
    if price is not None and price * charge.quantity > most:
        raise Refusal(f"This charge can be {dollars(most)} at most.", "agreed_price")


def check_outage(outage: "Outage") -> None:
    circuit, length = outage.circuit, outage.length
    if length is not None and length < timedelta():
        raise Refusal("The outage cannot end before it was reported.", "restored_at")
    check_year(outage.restored_at and outage.restored_at.date(), "restored_at")
    if not circuit.services_on(outage.day):
        raise Refusal(f"{circuit} is not in service on {outage.day}.", "reported_at")
    check_open(circuit.account, outage.day, "reported_at")
    if outage.affected_on and outage.affected_on > outage.day:
        raise Refusal("The trouble cannot begin after it is reported.", "affected_on")
    others = circuit.outages.exclude(pk=outage.pk).exclude(restored_at__lte=outage.reported_at)
    if outage.restored_at:
        others = others.filter(reported_at__lt=outage.restored_at)
    if other := others.first():
        state = "overlaps" if other.restored_at else "is still open"
        raise Refusal(f"Another outage {state}: {other}.", "reported_at")
    _check_cause(outage)


def _check_cause(outage: "Outage") -> None:
    tariff = tariff_plan(outage.circuit.account).on(outage.day).primary
    rule = facilities_of(tariff).outages_on(outage.day)
    causes = rule.no_credit_causes if rule else {}
    if outage.cause and outage.cause not in causes:
        listed = ", ".join(causes) or "none"
        raise Refusal(f"The causes that {tariff.label} lists are: {listed}.", "cause")
    if outage.surrendered and not (rule and rule.surrender):
        raise Refusal(f"{tariff.label} has no credit for a surrender.", "surrendered")
    if outage.excluded_minutes is not None:
        if not outage.cause:
            raise Refusal("Name the cause that accounts for these minutes.", "cause")
        if timedelta(minutes=outage.excluded_minutes) > (outage.length or timedelta()):
            raise Refusal("That is longer than the outage.", "excluded_minutes")
