"""The PVUs that staff set for a whole tariff: the issuer's own, and the state's default."""

from datetime import date

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.common.validation import save_valid
from billing.factors.models import CompanyPvu, Factor
from billing.factors.questions import company_names
from billing.factors.recording import record_factor
from billing.factors.reporting_status import Standing, standings
from tariffs.calendar import DAY
from tariffs.errors import Refusal
from tariffs.models import Tariff
from tariffs.terms import FactorName, FactorSource


@transaction.atomic
def set_company_pvu(
    tariff: Tariff,
    *,
    name: FactorName,
    percent: int,
    set_on: date,
    applies_from: date | None = None,
) -> CompanyPvu:
    tariff = Tariff.objects.select_for_update(no_key=True).get(pk=tariff.pk)
    if name not in company_names(tariff.current_version().document):
        raise Refusal(f"{tariff.code} makes no use of the {name.label}.", "name")
    pvu = CompanyPvu.objects.filter(tariff=tariff, name=name, set_on=set_on).first()
    if pvu is None or (pvu.percent, pvu.applies_from) != (percent, applies_from):
        pvu = save_valid(
            CompanyPvu(
                tariff=tariff, name=name, percent=percent, set_on=set_on, applies_from=applies_from
            )
        )
    copy_company_pvus()
    return pvu


def copy_company_pvus() -> None:
    """To each account that lacks them, such as one opened or moved since they were set."""
    pvus = list(CompanyPvu.objects.select_related("tariff").reverse())
    copied = set(Factor.objects.exclude(company_pvu=None).values_list("account", "company_pvu"))
    for standing in standings(Account.objects.order_by("pk")) if pvus else ():
        for pvu in pvus:
            if (standing.account.pk, pvu.pk) not in copied and (factor := _copy(pvu, standing)):
                with transaction.atomic():
                    account = lock_account(standing.account.pk)
                    if not account.factors.filter(company_pvu=pvu).exists():
                        record_factor(factor)


def _copy(pvu: CompanyPvu, standing: Standing) -> Factor | None:
    """None unless the account is under the tariff for some bill that can use the PVU."""
    coverages = standing.plan.coverages
    moves = [coverage.starts_on for coverage in coverages[1:]]
    ends = [*moves, standing.account.closed_on or date.max]
    for coverage, moved_on, ends_on in zip(coverages, [None, *moves], ends, strict=True):
        if coverage.primary.code == pvu.tariff.code and (pvu.applies_from or pvu.set_on) <= ends_on:
            # It must not reach back to bills under the tariff before.
            earliest = moved_on or date.min
            return Factor(
                account=standing.account,
                name=pvu.name,
                percent=pvu.percent,
                source=FactorSource.COMPANY,
                received_on=max(pvu.set_on, earliest),
                applies_from=pvu.applies_from and max(pvu.applies_from, earliest + DAY),
                company_pvu=pvu,
            )
    return None
