from collections.abc import Collection
from datetime import date
from decimal import Decimal

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.common.gl_accounts import Book, EntryKind
from billing.common.validation import save_valid
from billing.disputes.limits import check_lines, check_room
from billing.invoices.models import InvoiceLine
from billing.ledger.credits import post_credit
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
    lines: Collection[InvoiceLine] = (),
    separate_matter: bool = False,
    by_id: int | None = None,
) -> Adjustment:
    """A credit that names a bill reduces it, and counts against what can be disputed on it.

    Unless it is for a separate matter, it takes the place of any correction of the same charges:
    the lines that it names, or else the whole bill.
    """
    account = lock_account(account.pk)
    check_amount(amount)
    check_day(account, made_on, "made_on")
    check_reason(reason)
    if bill_date:
        if not is_credit:
            raise Refusal("Only a credit can name a bill. A charge joins the next.", "bill_date")
        if not is_billed(account, bill_date):
            raise Refusal(f"Account {account} has no bill dated {bill_date}.", "bill_date")
        check_room(account, bill_date, amount, separate_matter=separate_matter)
    if lines:
        on_bill = {
            (line.account_id, line.invoice.bill_date, line.invoice.voided_on) for line in lines
        }
        if on_bill != {(account.pk, bill_date, None)}:
            raise Refusal("Every line must be on the invoice that the credit names.", "lines")
        check_lines(account, lines, amount, separate_matter=separate_matter)
    adjustment = Adjustment(
        account=account,
        made_on=made_on,
        amount=-amount if is_credit else amount,
        reason=reason,
        bill_date=bill_date,
        entered_by_id=by_id,
    )
    if bill_date is None:
        post_adjustment(adjustment, book=Book.ALLOWANCES)
    else:
        post_credit(
            account,
            key=save_valid(adjustment).ledger_key,
            kind=EntryKind.ADJUSTMENT,
            on=made_on,
            amount=amount,
            memo=reason,
            bill_date=bill_date,
            lines=lines,
            separate_matter=separate_matter,
        )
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
