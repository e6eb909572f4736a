"""What every use case checks before it posts."""

from datetime import date, timedelta
from decimal import Decimal

from billing.accounts.models import Account
from billing.common.fields import LARGEST_AMOUNT
from billing.common.gl_accounts import Book
from billing.invoices.schedule import due_periods
from tariffs.errors import Refusal
from tariffs.money import CENT, dollars

_FURTHEST_AHEAD = timedelta(days=366)
_EARLIEST = date(1984, 1, 1)  # Access charges began in this year.


def check_amount(amount: Decimal, field: str = "amount", *, zero_allowed: bool = False) -> None:
    if not amount.is_finite() or amount > LARGEST_AMOUNT:
        raise Refusal(f"The amount can be at most {dollars(LARGEST_AMOUNT)}.", field)
    if amount < 0:
        raise Refusal("The amount cannot be negative.", field)
    if not amount and not zero_allowed:
        raise Refusal("The amount must be above zero.", field)
    if amount % CENT:
        raise Refusal(f"{amount} is finer than a cent.", field)


def check_day(account: Account, day: date, field: str) -> None:
    """Catches a mistyped year, which would leave an entry out of every bill or in all of them."""
    if not _EARLIEST <= day <= account.issuer.today() + _FURTHEST_AHEAD:
        raise Refusal(f"{day} is too far from today. Check the year.", field)


def check_reason(reason: str, field: str = "reason") -> None:
    if not reason.strip():
        raise Refusal("Give the reason.", field)


def is_billed(account: Account, bill_date: date) -> bool:
    """By a live invoice, or by an opening balance."""
    opening = account.ledger_entries.filter(
        credit=Book.OPENING, bill_date=bill_date, reverses=None, reversal=None
    )
    return account.invoices.filter(bill_date=bill_date, voided_on=None).exists() or opening.exists()


def check_bill_date(account: Account, bill_date: date) -> None:
    """A payment or a claim may name a bill that has yet to be issued."""
    check_day(account, bill_date, "bill_date")
    if is_billed(account, bill_date) or account.invoices.filter(bill_date=bill_date).exists():
        return
    if bill_date not in (period.end for period in due_periods(account, through=bill_date)):
        raise Refusal(f"Account {account} has no bill dated {bill_date}.", "bill_date")
