"""Rules for what changes an account's prices: its tariffs, VoIP exclusion and contract rates."""

from datetime import date
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.db.models import F

from billing.accounts.tariff_spans import lack_of_terms, state_tariffs
from tariffs.terms import Jurisdiction, TariffKind

if TYPE_CHECKING:
    from billing.accounts.models import Account, ContractRate, Office, TariffMove


def check_own_terms(account: "Account") -> None:
    if account.tariff_id is None and account.interstate_tariff_id is None:
        raise ValidationError({"tariff": "Name a tariff, an interstate tariff, or both."})
    if account.opened_on is None or account.terms_from not in ("", *TariffKind):
        return
    if cause := lack_of_terms(account, account.tariff_moves.all() if account.pk else ()):
        raise ValidationError({"terms_from": cause})


def check_own_tariff(account: "Account") -> None:
    """A new tariff must be filed in the state of the account's routes and later tariffs."""
    if account.pk is None or account.tariff is None:
        return
    if type(account).objects.filter(pk=account.pk, tariff=account.tariff_id).exists():
        return
    tariff = account.tariff.current_version().document
    filed = f"{tariff.code} is filed in {tariff.state}"
    if route := account.routes.exclude(state=tariff.state).first():
        office = route.end_office
        where = f"{office} is in" if office.state == route.state else f"{route} is for"
        raise ValidationError({"tariff": f"{where} {route.state}, but {filed}."})
    for move in account.tariff_moves.all():
        if move.tariff and move.tariff.current_version().document.state != tariff.state:
            cause = f"The account moves to {move.tariff.code} on {move.starts_on}, but {filed}."
            raise ValidationError({"tariff": cause})


def check_office_state(office: "Office") -> None:
    """An end office stays in its state for as long as a route there is for that state."""
    if office.pk is None or type(office).objects.filter(pk=office.pk, state=office.state).exists():
        return
    of_its_state = office.routes.filter(state=F("end_office__state"))
    for route in of_its_state.select_related("account__tariff"):
        tariff = next(iter(state_tariffs(route.account)), None)
        if tariff and tariff.state != office.state:
            cause = f"Account {route.account} has a route here, under a tariff of {tariff.state}."
            raise ValidationError({"state": cause})


def check_voip_exclusion(account: "Account") -> None:
    first, last = account.voip_excluded_from, account.voip_excluded_through
    if first and last and last < first:
        cause = f"The exclusion starts later, on {first}."
        raise ValidationError({"voip_excluded_through": cause})
    was_excluded = type(account).objects.filter(pk=account.pk, voip_excluded=True)
    if (first or last) and not account.voip_excluded and was_excluded.exists():
        cause = "To end the exclusion, give its last day. If it never held, clear its dates too."
        raise ValidationError({"voip_excluded": cause})


def check_move(move: "TariffMove") -> None:
    if move.tariff is None and move.interstate_tariff is None and not move.terms_from:
        raise ValidationError(
            {"tariff": "Name a tariff, an interstate tariff, or whose terms to take."}
        )
    account, starts_on = getattr(move, "account", None), getattr(move, "starts_on", None)
    if account is None or starts_on is None:
        return
    if starts_on <= account.opened_on:
        cause = f"{account} opens on {account.opened_on}. Change its own tariff instead."
        raise ValidationError({"starts_on": cause})
    for field, tariff in (("tariff", move.tariff), ("interstate_tariff", move.interstate_tariff)):
        if tariff and starts_on not in tariff.current_version().document.in_force:
            raise ValidationError({field: f"{tariff.code} is not in force on {starts_on}."})
    others = list(account.tariff_moves.exclude(pk=move.pk))
    if move.tariff:
        # An interstate-only account gets its state from its routes.
        tariffs = filter(None, (account.tariff, *(other.tariff for other in others)))
        states = {tariff.current_version().document.state for tariff in tariffs}
        states = states or set(account.routes.values_list("state", flat=True))
        if other_states := states - {move.tariff.current_version().document.state}:
            cause = f"{account} needs a tariff that is filed in {other_states.pop()}."
            raise ValidationError({"tariff": cause})
    if move.terms_from in ("", *TariffKind) and (cause := lack_of_terms(account, [*others, move])):
        raise ValidationError({"terms_from": cause})


def check_contract_rate(contract: "ContractRate") -> None:
    starts_on: date | None = contract.starts_on
    if starts_on is None or not contract.account_id or not contract.element:
        return
    if contract.ends_on and contract.ends_on < starts_on:
        raise ValidationError({"ends_on": f"The rate starts later, on {starts_on}."})
    if contract.jurisdiction in set(Jurisdiction):
        _check_tariff_allows(contract)
    rivals = contract.account.contract_rates.filter(
        jurisdiction=contract.jurisdiction,
        element=contract.element,
        starts_on__lte=contract.ends_on or date.max,
    ).exclude(ends_on__lt=starts_on)
    if contract.direction:
        rivals = rivals.filter(direction__in=("", contract.direction))
    if rival := rivals.exclude(pk=contract.pk).first():
        raise ValidationError({"starts_on": f"This overlaps {rival}. End that rate first."})


def _check_tariff_allows(contract: "ContractRate") -> None:
    # Imported here because plans are made from the models, which import this module.
    from billing.accounts.plans import tariff_plan

    day, element = contract.starts_on, contract.element
    coverage = tariff_plan(contract.account).on(day)
    tariff = coverage.governing(Jurisdiction(contract.jurisdiction))
    if tariff is None:
        kind = "intrastate" if coverage.tariff is None else "interstate"
        raise ValidationError({"jurisdiction": f"The account has no {kind} tariff."})
    rates = tariff.usage.rates
    if contract.jurisdiction == Jurisdiction.VOIP:
        voip = tariff.usage.voip_rule(day)
        if voip is None:
            raise ValidationError({"jurisdiction": f"{tariff.code} has no VoIP rule on {day}."})
        interstate_rates = coverage.interstate.usage.rates if coverage.interstate else {}
        rates = tariff.usage.voip_rates if voip.priced_from == "voip_rates" else interstate_rates
    if element not in rates:
        cause = f"'{element}' is not one of the tariff's elements: {', '.join(rates)}."
        raise ValidationError({"element": cause})
    if tariff.contract_rule(element, day) is None:
        cause = f"{tariff.code} does not allow a contract rate for {element} on {day}."
        raise ValidationError({"element": cause})
