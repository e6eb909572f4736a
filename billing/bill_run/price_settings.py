"""The records whose edit can change what a billed period is worth, and whom each one affects."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import Model, Q, QuerySet

from billing.accounts.models import (
    FEDERAL_THRESHOLDS,
    Account,
    ClosedDay,
    ContractRate,
    Issuer,
    Office,
    Route,
    TariffMove,
    ZoneChange,
)
from billing.accounts.tariff_moves import accounts_ever_under
from billing.bill_run import dated_changes
from billing.common.validation import changed_fields
from billing.facilities.models import CircuitService, OneTimeCharge, Outage, PrimeRate
from billing.factors.models import Factor
from billing.receivables.models import InterestRate, Tax, TaxExemption
from tariffs.errors import Refusal
from tariffs.models import TariffVersion

# An invoice bills circuits for the month after its date.
_BILLED_AHEAD = timedelta(days=31)
_DATES = frozenset({"starts_on", "started_on", "ends_on", "ended_on", "billed_through"})


@dataclass(frozen=True)
class PriceSetting:
    # Picks the accounts that a row affects.
    accounts: Callable[[Any], Q]
    # Given the saved row, the edited one and a day, it saves the edit as holding from that day.
    change_from: Callable[[Any, Any, date], None] | None = None
    # Fields that price nothing. A field that is not listed is taken to affect price.
    harmless: tuple[str, ...] = ()
    # Fields whose edit can only be a correction.
    undatable: tuple[str, ...] = ("account", "issuer")


def _own(row: Any) -> Q:
    return Q(pk=row.account_id)


def _of_circuit(row: Any) -> Q:
    return Q(pk=row.circuit.account_id)


def _of_issuer(row: Any) -> Q:
    return Q(issuer=row.issuer_id)


def _at_office(office: Office) -> Q:
    either_end = Q(end_office=office.pk) | Q(far_office=office.pk)
    return (
        Q(pk__in=Route.objects.filter(either_end).values("account"))
        | Q(pk__in=CircuitService.objects.filter(either_end).values("circuit__account"))
        | Q(pk__in=OneTimeCharge.objects.filter(end_office=office.pk).values("account"))
    )


PRICE_SETTINGS: dict[type[Model], PriceSetting] = {
    Account: PriceSetting(
        lambda account: Q(pk=account.pk),
        dated_changes.change_account,
        harmless=("ban", "email", "notice_email", "address", "phone", "bill_day"),
        undatable=("closed_on", "voip_excluded_from", "voip_excluded_through"),
    ),
    TariffMove: PriceSetting(_own, dated_changes.add_successor),
    ContractRate: PriceSetting(_own, dated_changes.end_and_add),
    Route: PriceSetting(
        _own, dated_changes.end_and_add, harmless=("starts_on", "ends_on", "place_by")
    ),
    Factor: PriceSetting(_own),
    Office: PriceSetting(
        _at_office,
        dated_changes.change_zone,
        harmless=("time_zone",),
        undatable=("clli", "state", "lata", "v", "h"),
    ),
    ZoneChange: PriceSetting(
        lambda change: _at_office(change.office), dated_changes.add_successor, undatable=("office",)
    ),
    CircuitService: PriceSetting(_of_circuit, dated_changes.change_service),
    Outage: PriceSetting(_of_circuit),
    PrimeRate: PriceSetting(
        lambda rate: Q(circuits__services__disconnections__isnull=False),
        dated_changes.add_successor,
    ),
    Issuer: PriceSetting(
        lambda issuer: Q(issuer=issuer.pk),
        harmless=(
            *("code", "name", "ocn", "remit_to", "email", "phone", "logo", "area", "date_order"),
            *("invoice_prefix", "first_invoice_number"),
            *("issues_clean_drafts", "swing_percent", "swing_amount"),
            *("carrier_type", "shares_revenue", *FEDERAL_THRESHOLDS),
        ),
    ),
    ClosedDay: PriceSetting(_of_issuer),
    InterestRate: PriceSetting(
        _of_issuer, dated_changes.add_successor, undatable=("issuer", "kind")
    ),
    Tax: PriceSetting(_of_issuer, dated_changes.end_and_add, undatable=("issuer", "name")),
    TaxExemption: PriceSetting(_own, dated_changes.end_and_add),
    TariffVersion: PriceSetting(
        lambda version: Q(pk__in=accounts_ever_under(version.tariff).values("pk"))
    ),
}


def billed_accounts_affected(row: Model, *, deleting: bool = False) -> QuerySet[Account]:
    """Those whose past may change when the row is saved as it now is, or deleted."""
    setting, saved = PRICE_SETTINGS[type(row)], _saved(row)
    billed = Account.objects.filter(cycles__isnull=False).distinct()
    if saved is None:
        if isinstance(row, Account | Issuer | Office):
            return billed.none()
        starts_on = max(getattr(row, "starts_on", None) or date.min, date.min + _BILLED_AHEAD)
        return billed.filter(
            setting.accounts(row), cycles__bill_date__gte=starts_on - _BILLED_AHEAD
        )
    if setting.harmless and not deleting and changed_fields(saved, row) <= set(setting.harmless):
        return billed.none()
    return billed.filter(setting.accounts(saved) | setting.accounts(row))


def can_be_dated(edited: Model) -> bool:
    """Whether an unsaved edit could hold from a day, and leave the days before as they were."""
    setting, saved = PRICE_SETTINGS.get(type(edited)), _saved(edited)
    if setting is None or setting.change_from is None or saved is None:
        return False
    return not changed_fields(saved, edited) & {*_DATES, *setting.undatable}


def change_from(edited: Model, day: date) -> None:
    """Saves the edit as a change from the day. Where that adds a row, `edited` becomes it."""
    change = PRICE_SETTINGS[type(edited)].change_from
    if change is None or not can_be_dated(edited):
        raise Refusal("This edit can only be a correction of the past.")
    change(_saved(edited), edited, day)


def _saved(row: Model) -> Model | None:
    return type(row)._base_manager.filter(pk=row.pk).first() if row.pk else None
