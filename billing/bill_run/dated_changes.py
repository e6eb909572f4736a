"""Turns an edit of a price setting into a change that holds from a day."""

from datetime import date
from typing import Any

from billing.accounts.models import Account, Office, TariffMove, ZoneChange
from billing.accounts.tariff_spans import tariff_spans
from billing.common.validation import add_or_update, changed_fields, save_valid
from billing.facilities.models import CircuitService
from billing.facilities.monthly import minimum_days
from billing.facilities.pricing import Pricer
from tariffs.calendar import DAY
from tariffs.errors import Refusal

_MOVABLE = frozenset({"tariff", "interstate_tariff", "terms_from"})


def add_successor(saved: Any, edited: Any, day: date, *, start: str = "starts_on") -> None:
    """For a row that holds until the next one starts."""
    _check_starts_before(getattr(saved, start), day)
    edited.pk, edited._state.adding = None, True
    setattr(edited, start, day)
    save_valid(edited)


def end_and_add(
    saved: Any, edited: Any, day: date, *, start: str = "starts_on", end: str = "ends_on"
) -> None:
    """For a row with a first and a last day."""
    _check_starts_before(getattr(saved, start), day)
    if (last_day := getattr(saved, end)) and last_day < day:
        raise Refusal(f"This ended earlier, on {last_day}.")
    setattr(saved, end, day - DAY)
    save_valid(saved)
    add_successor(saved, edited, day, start=start)


def change_service(saved: CircuitService, edited: CircuitService, day: date) -> None:
    """The term carries on, unless the edit gives another."""
    if saved.disconnections.exists():
        raise Refusal("Some of these units are disconnected. End the service, and add another.")
    days_in_service = (day - saved.started_on).days
    if 0 < days_in_service < minimum_days(Pricer.today(saved.circuit.account), saved):
        raise Refusal("This is within the minimum period, which would then be charged twice.")
    if not changed_fields(saved, edited) & {"term_months", "term_started_on"}:
        edited.term_started_on = saved.term_starts_on
    edited.billed_through = None
    edited.unbroken_since = saved.unbroken_since or saved.started_on
    end_and_add(saved, edited, day, start="started_on", end="ended_on")


def change_account(saved: Account, edited: Account, day: date) -> None:
    """A tariff becomes a tariff move, and the VoIP exclusion gets its first or last day."""
    _check_starts_before(saved.opened_on, day)
    changed = changed_fields(saved, edited)
    moved = {name: getattr(edited, name) for name in changed & _MOVABLE}
    if "terms_from" in moved:
        moved["terms_from"] = tariff_spans(edited, ())[0].terms_from.value
    if None in moved.values():
        raise Refusal("A tariff can be replaced from a date, but not removed.")
    for name in moved:
        setattr(edited, name, getattr(saved, name))
    if "voip_excluded" in changed:
        if edited.voip_excluded:
            edited.voip_excluded_from = day
        else:
            edited.voip_excluded, edited.voip_excluded_through = True, day - DAY
    save_valid(edited)
    if moved:
        add_or_update(TariffMove, {"account": edited, "starts_on": day}, moved)


def change_zone(saved: Office, edited: Office, day: date) -> None:
    """The office keeps the zone that it had, and gets a zone change."""
    zone, edited.rate_zone = edited.rate_zone, saved.rate_zone
    save_valid(edited)
    add_or_update(ZoneChange, {"office": edited, "starts_on": day}, {"rate_zone": zone})


def _check_starts_before(first_day: date | None, day: date) -> None:
    if day <= (first_day or date.min):
        raise Refusal(f"Give a day after {first_day or day}, or make this a correction.")
