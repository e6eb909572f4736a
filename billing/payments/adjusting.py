from datetime import date
from decimal import Decimal

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.common.gl_accounts import Book, EntryKind
from billing.common.validation import save_valid
from billing.disputes.limits import check_room
from billing.ledger.limits import check_amount, check_day, check_reason, is_billed
from billing.ledger.posting import post
from billing.payments.models import Adjustment
from tariffs.errors import Refusal


@transaction.atomic
def adjust(
    account: Account,
    *,
    made_on: date,
    amount: Decimal,
    is_credit: bool,
    reason: str,
    bill_date: date | None = None,
    by_id: int | None = None,
) -> Adjustment:
    """A credit that names a bill goes to it, and counts against what can be claimed on it."""
    account = lock_account(account.pk)
    check_amount(amount)
    check_day(account, made_on, "made_on")
    check_reason(reason)
    if bill_date:
        if not is_credit:
            raise Refusal("Only a credit can name a bill. A charge joins the next.", "bill_date")
        if not is_billed(account, bill_date):
            raise Refusal(f"Account {account} has no bill dated {bill_date}.", "bill_date")
        check_room(account, bill_date, amount)
    adjustment = Adjustment(
        account=account,
        made_on=made_on,
        amount=-amount if is_credit else amount,
        reason=reason,
        bill_date=bill_date,
        entered_by_id=by_id,
    )
    post_adjustment(adjustment, book=Book.ALLOWANCES)
    return adjustment


def post_adjustment(adjustment: Adjustment, *, book: Book, citation: str = "") -> None:
    save_valid(adjustment)
    post(
        adjustment.account,
        key=adjustment.ledger_key,
        kind=EntryKind.ADJUSTMENT,
        on=adjustment.made_on,
        debit=Book.UNBILLED,
        credit=book,
        amount=adjustment.amount,
        memo=adjustment.reason,
        citation=citation,
        bill_date=adjustment.bill_date,
    )
