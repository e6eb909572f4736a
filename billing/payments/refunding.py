from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.accounts.plans import tariff_on
from billing.common.gl_accounts import Book, EntryKind
from billing.common.validation import save_valid
from billing.ledger.limits import check_amount, check_day
from billing.ledger.posting import balance, post
from billing.notices.outbox import notify
from billing.payments.models import Refund
from billing.receivables.balances import standings
from tariffs.errors import Refusal
from tariffs.money import ZERO, dollars


@dataclass(frozen=True)
class RefundDue:
    account: Account
    amount: Decimal
    # Where the tariff sets a day.
    due_on: date | None


@transaction.atomic
def refund(
    account: Account, *, paid_on: date, amount: Decimal, reference: str, by_id: int | None = None
) -> Refund:
    account = lock_account(account.pk)
    check_amount(amount)
    check_day(account, paid_on, "paid_on")
    if account.refunds.filter(reference__iexact=reference, reversed_on=None).exists():
        raise Refusal(f"Refund {reference} is already on file.", "reference")
    # Credit that a later bill or refund has used is no longer there to pay out.
    credit = max(ZERO, -max(balance(account, on=paid_on), balance(account, on=date.max)))
    if amount > credit:
        raise Refusal(f"The account has {dollars(credit)} of credit to refund.", "amount")
    paid = save_valid(
        Refund(
            account=account,
            paid_on=paid_on,
            amount=amount,
            reference=reference,
            entered_by_id=by_id,
        )
    )
    post(
        account,
        key=paid.ledger_key,
        kind=EntryKind.REFUND,
        on=paid_on,
        debit=Book.RECEIVABLE,
        credit=Book.CASH,
        amount=amount,
        memo=str(paid),
    )
    context = {"refund": paid}
    notify(account, kind="refund_paid", key=str(paid.pk), context=context, to_billing_contact=True)
    return paid


def refunds_due(*, on: date) -> list[RefundDue]:
    """Closed accounts that are in credit after their final bill."""
    closed = Account.objects.filter(closed_on__lt=on).select_related("carrier")
    due = []
    for owed in standings(closed, on=on):
        if owed.balance >= 0:
            continue
        account = owed.account
        final = account.invoices.filter(bill_date__gt=account.closed_on, voided_on=None).last()
        if final:
            rule = tariff_on(account, final.bill_date).payment_terms_on(final.bill_date).deposit
            days = rule.refund_days if rule else None
            due_on = None if days is None else final.mailed_on + timedelta(days=days)
            due.append(RefundDue(account, -owed.balance, due_on))
    return due
