"""Which accounts are under a tariff, and moving them all to its successor."""

from datetime import date

from django.db import transaction
from django.db.models import Q, QuerySet

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account, TariffMove
from billing.accounts.plans import tariff_plan
from billing.common.validation import add_or_update
from tariffs.errors import Refusal
from tariffs.models import Tariff
from tariffs.terms import Jurisdiction


def accounts_ever_under(tariff: Tariff) -> QuerySet[Account]:
    named = Q(tariff=tariff) | Q(interstate_tariff=tariff)
    moved = TariffMove.objects.filter(named).values("account_id")
    return Account.objects.filter(named | Q(pk__in=moved)).select_related("issuer", "carrier")


@transaction.atomic
def move_accounts(*, tariff: Tariff, successor: Tariff, starts_on: date) -> list[Account]:
    """Moves every account that is open, and still under the tariff, on that day."""
    if successor == tariff or successor.jurisdiction != tariff.jurisdiction:
        raise Refusal(f"Choose another {tariff.jurisdiction} tariff.", "successor")
    jurisdiction = Jurisdiction(tariff.jurisdiction)
    field = "interstate_tariff" if jurisdiction is Jurisdiction.INTERSTATE else "tariff"
    moved = []
    for account_id in accounts_ever_under(tariff).values_list("pk", flat=True):
        account = lock_account(account_id)
        under = tariff_plan(account).on(starts_on).governing(jurisdiction)
        if under and under.code == tariff.code and starts_on <= (account.closed_on or date.max):
            key = {"account": account, "starts_on": starts_on}
            add_or_update(TariffMove, key, {field: successor})
            moved.append(account)
    if not moved:
        raise Refusal(f"No open account is under {tariff.code} on {starts_on}.", "starts_on")
    return moved
