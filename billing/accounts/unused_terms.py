"""Tells staff which of a tariff's rules an account does not use, and guards those that it does."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from billing.accounts.models import Account
from billing.accounts.plans import tariff_plan
from billing.accounts.tariff_moves import accounts_ever_under
from billing.accounts.tariff_spans import tariff_spans
from tariffs.errors import FaultyFile, Problem
from tariffs.models import TariffVersion
from tariffs.outline import histories
from tariffs.rating.inputs import Coverage
from tariffs.schema.tariff import Tariff
from tariffs.terms import TariffKind

_PRIMARY_RULES = (
    *("usage.voip", "back_billing", "facilities.piu"),
    *("facilities.orders", "facilities.outages", "facilities.termination"),
)


def unused_terms(accounts: Iterable[Account], *, revised: Tariff | None = None) -> list[str]:
    """Gives a sentence for each set of unused rules, naming the accounts that are still open.

    `revised` stands in for the published version of an interstate tariff.
    """
    bans: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for account in accounts:
        today, plan = account.issuer.today(), tariff_plan(account)
        if account.closed_on and account.closed_on < today:
            continue
        for coverage in (plan.on(today), *(c for c in plan.coverages if c.starts_on > today)):
            if revised and coverage.interstate and coverage.interstate.code == revised.code:
                coverage = replace(coverage, interstate=revised)
            for unused in _unused(coverage):
                bans[unused][account.ban] = None
    return [
        f"{what} are not used by {', '.join(named)}: {why}." for (what, why), named in bans.items()
    ]


def refuse_loss_of_terms(*, current: TariffVersion, document: Tariff, file: str, **_: Any) -> None:
    """Refuses a version that would leave an account with no terms."""
    for account in accounts_ever_under(current.tariff) if document.missing_terms else ():
        for span in tariff_spans(account, account.tariff_moves.all()):
            if span.terms_from is TariffKind.INTERSTATE and span.interstate_id == current.tariff_id:
                needs = ", ".join(document.missing_terms)
                cause = f"account {account} takes its terms from this tariff, so it needs: {needs}"
                raise FaultyFile([Problem(file=file, cause=cause)])


def _unused(coverage: Coverage) -> Iterator[tuple[str, str]]:
    for tariff in coverage.tariffs:
        given = [name for name, section in tariff.term_sections.items() if section]
        if given and tariff is not coverage.terms:
            why = f"terms_from is {coverage.terms_from}, so those of {coverage.terms.code} govern"
            yield f"The terms of {tariff.code} ({', '.join(given)})", why
        if tariff is not coverage.primary:
            keys = {".".join(place) for place in histories(tariff)}
            if rules := [key for key in _PRIMARY_RULES if key in keys]:
                why = f"such rules stay with the intrastate tariff, {coverage.primary.code}"
                yield f"The rules of {tariff.code} ({', '.join(rules)})", why
