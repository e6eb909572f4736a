"""Which tariffs an account is under from each date, and which of them gives its terms."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from tariffs.models import Tariff
from tariffs.schema import tariff as schema
from tariffs.terms import TariffKind

if TYPE_CHECKING:
    from billing.accounts.models import Account, TariffMove


@dataclass(frozen=True)
class TariffSpan:
    """It holds until the next one starts."""

    starts_on: date
    tariff_id: int | None
    interstate_id: int | None
    terms_from: TariffKind


def tariff_spans(account: "Account", moves: Iterable["TariffMove"]) -> list[TariffSpan]:
    """A blank in a move keeps what held before it."""
    usual = TariffKind.INTRASTATE if account.tariff_id else TariffKind.INTERSTATE
    terms_from = TariffKind(account.terms_from or usual)
    spans = [
        TariffSpan(account.opened_on, account.tariff_id, account.interstate_tariff_id, terms_from)
    ]
    for move in sorted(moves, key=lambda move: move.starts_on):
        last = spans[-1]
        spans.append(
            TariffSpan(
                move.starts_on,
                move.tariff_id or last.tariff_id,
                move.interstate_tariff_id or last.interstate_id,
                TariffKind(move.terms_from or last.terms_from),
            )
        )
    return spans


def lack_of_terms(account: "Account", moves: Iterable["TariffMove"]) -> str:
    """Says why these moves would leave the account with no terms on some day, if they would."""
    for span in tariff_spans(account, moves):
        takes = f"From {span.starts_on} the account takes the {span.terms_from} terms"
        is_interstate = span.terms_from is TariffKind.INTERSTATE
        tariff_id = span.interstate_id if is_interstate else span.tariff_id
        if tariff_id is None:
            return f"{takes}, but it has no {span.terms_from} tariff."
        if is_interstate:
            tariff = Tariff.objects.get(pk=tariff_id).current_version().document
            if tariff.missing_terms:
                return f"{takes}, but {tariff.code} lacks: {', '.join(tariff.missing_terms)}."
    return ""


def state_tariffs(account: "Account") -> list[schema.Tariff]:
    """Lists the intrastate tariffs that a saved account is ever under. All are of one state."""
    tariffs = [account.tariff, *(move.tariff for move in account.tariff_moves.all())]
    return [tariff.current_version().document for tariff in tariffs if tariff]
