"""Balances that an account brings from an earlier system."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.accounts.plans import tariff_on
from billing.common.gl_accounts import Book, EntryKind
from billing.common.validation import save_valid
from billing.invoices.schedule import due_date
from billing.ledger.limits import check_amount, check_day
from billing.ledger.posting import post
from billing.receivables.models import OpeningBalance
from tariffs.errors import Refusal
from tariffs.money import ZERO, dollars


@transaction.atomic
def enter_opening_balance(
    account: Account,
    *,
    bill_date: date,
    amount: Decimal,
    due_on: date | None = None,
    late_charges: Decimal | None = None,
    reference: str = "",
    by_id: int | None = None,
) -> tuple[OpeningBalance, bool]:
    """The balance, and whether it is new. It enters the books on the day that the account opens."""
    account, late_charges = lock_account(account.pk), late_charges or ZERO
    check_amount(abs(amount))
    check_amount(late_charges, "late_charges", zero_allowed=True)
    check_day(account, bill_date, "bill_date")
    terms = tariff_on(account, bill_date).payment_terms_on(bill_date)
    due_on = due_on or due_date(account, terms.due, bill_date=bill_date)
    if bill_date > account.opened_on:
        raise Refusal(f"Bills after {account.opened_on} are issued here.", "bill_date")
    if due_on < bill_date:
        raise Refusal("This is before the bill date.", "due_on")
    if late_charges > max(amount, ZERO):
        raise Refusal("This is more than the amount.", "late_charges")
    values = {"amount": amount, "due_on": due_on, "late_charges": late_charges}
    of_bill = account.opening_balances.filter(bill_date=bill_date)
    if same := of_bill.filter(**values).first():
        return same, False
    if other := of_bill.filter(reversed_on=None).first():
        raise Refusal(
            f"This bill is on file for {dollars(other.amount)}, due {other.due_on}. "
            "If that is wrong, reverse it first.",
            "amount",
        )
    opening = OpeningBalance(account=account, bill_date=bill_date, reference=reference, **values)
    opening.entered_by_id = by_id
    save_valid(opening)
    parts = {EntryKind.CHARGES: amount - late_charges, EntryKind.LATE_CHARGES: late_charges}
    for kind, part in parts.items():
        post(
            account,
            key=f"{opening.ledger_key}{kind}",
            kind=kind,
            on=account.opened_on,
            debit=Book.RECEIVABLE,
            credit=Book.OPENING,
            amount=part,
            memo=f"{opening}: {kind.label.lower()}" if late_charges else str(opening),
            **({"bill_date": bill_date, "due_on": due_on} if amount > 0 else {}),
        )
    return opening, True
