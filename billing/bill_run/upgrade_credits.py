"""Lists where today's rules would have treated a carrier better than the first release did.

The first release's invoices keep their own rules. Nothing here is credited until staff approve it.
"""

from datetime import date

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.bill_run.first_release import FirstReleaseBills
from billing.payments.adjusting import adjust
from billing.receivables.models import UpgradeCredit, UpgradeReview
from tariffs.errors import Refusal
from tariffs.money import dollars

_Cause, _State = UpgradeCredit.Cause, UpgradeCredit.State


def list_all_upgrade_credits() -> None:
    for review in UpgradeReview.objects.select_related("account"):
        list_upgrade_credits(review.account)


def list_upgrade_credits(account: Account) -> None:
    """It does its work once for each account that the first release billed."""
    waiting = UpgradeReview.objects.filter(account=account)
    if waiting.exists():
        with transaction.atomic():
            lock_account(account.pk)
            if review := waiting.first():
                UpgradeCredit.objects.bulk_create(_credits(account, review.last_bill_date))
                review.delete()


@transaction.atomic
def decide_upgrade_credit(
    credit: UpgradeCredit, *, approved: bool, on: date, by_id: int | None = None
) -> None:
    """An approved amount goes on the next invoice as a manual credit."""
    account = lock_account(credit.account_id)
    credit.refresh_from_db()
    if credit.state != _State.WAITING:
        raise Refusal(f"This credit was already {credit.state}.")
    credit.state = _State.APPROVED if approved else _State.DECLINED
    credit.save()
    if approved:
        reason = f"Credit on earlier invoices: {credit.get_cause_display().lower()}"
        adjust(
            account, made_on=on, amount=credit.amount, is_credit=True, reason=reason, by_id=by_id
        )


def _credits(account: Account, through: date) -> list[UpgradeCredit]:
    bills = FirstReleaseBills(account, through)
    compared = {
        _Cause.LATE_CHARGES: bills.late_charges(),
        _Cause.INTEREST: bills.interest(),
        _Cause.TAX: bills.tax(),
        _Cause.ESTIMATES: bills.estimates(),
    }
    return [
        UpgradeCredit(
            account=account,
            cause=cause,
            amount=then - now,
            calculation=f"Through the invoice of {through}: {dollars(then)} under the first "
            f"release, less {dollars(now)} under today's rules = {dollars(then - now)}",
        )
        for cause, (then, now) in compared.items()
        if then > now
    ]
