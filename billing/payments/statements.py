"""An account's ledger between two dates, as the carrier reads it."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from django.http import HttpResponse

from billing.accounts.models import Account
from billing.common.gl_accounts import Book, EntryKind
from billing.ledger.models import LedgerEntry
from billing.ledger.posting import net, touching
from billing.payments.deposits import deposits_held
from billing.payments.models import Payment
from billing.receivables.aging import AGE_LABELS, aged
from billing.receivables.balances import Standing, standing
from billing.receivables.unbilled import awaiting_bill_as_posted
from billing.tables.writing import csv_response
from tariffs.errors import Refusal
from tariffs.interest import total
from tariffs.receivables.allocation import Bill

_USUAL_SPAN = timedelta(days=365)


class Age(NamedTuple):
    label: str
    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class Application:
    bill_date: date
    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class Activity:
    day: date
    description: str
    invoice_number: str
    # What it added to the balance.
    amount: Decimal
    balance: Decimal
    # For a payment: the bills that it went to.
    applied_to: list[Application]


@dataclass(frozen=True, kw_only=True)
class Awaiting:
    day: date
    description: str
    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class Statement:
    account: Account
    first_day: date
    last_day: date
    opening_balance: Decimal
    activity: list[Activity]
    owed: Standing
    awaiting_bill: list[Awaiting]
    deposits_held: Decimal

    @property
    def closing_balance(self) -> Decimal:
        return self.activity[-1].balance if self.activity else self.opening_balance

    @property
    def ages(self) -> list[Age]:
        return list(map(Age, AGE_LABELS, aged(self.owed).by_age))


def statement(
    account: Account, *, first_day: date | None = None, last_day: date | None = None
) -> Statement:
    """By default, the year to today."""
    last_day = last_day or account.issuer.today()
    first_day = first_day or max(last_day, date.min + _USUAL_SPAN) - _USUAL_SPAN
    if first_day > last_day:
        raise Refusal(f"This is after the last day, {last_day}.", "first_day")
    entries = account.ledger_entries.filter(touching(Book.RECEIVABLE))
    opening = net(entries.filter(posted_on__lt=first_day), Book.RECEIVABLE)
    within = entries.filter(posted_on__range=(first_day, last_day)).select_related("invoice")
    owed = standing(account, on=last_day, as_posted=True)
    return Statement(
        account=account,
        first_day=first_day,
        last_day=last_day,
        opening_balance=opening,
        activity=_activity(list(within), opening, _applications(owed.bills)),
        owed=owed,
        awaiting_bill=[
            Awaiting(day=e.posted_on, description=e.memo, amount=e.change_to(Book.UNBILLED))
            for e in awaiting_bill_as_posted(account, on=last_day)
        ],
        deposits_held=deposits_held(account, on=last_day),
    )


def applications_of(payment: Payment) -> list[Application]:
    """Where the payment stands now. What is missing from the sum is unused credit."""
    entry = payment.account.ledger_entries.get(key=payment.ledger_key)
    return _applications(standing(payment.account, on=date.max).bills).get(entry.pk, [])


def statement_csv(shown: Statement) -> HttpResponse:
    ban = shown.account.ban
    rows = [
        (ban, shown.first_day, "Balance brought forward", "", "", shown.opening_balance),
        *(
            (ban, a.day, a.description, a.invoice_number, a.amount, a.balance)
            for a in shown.activity
        ),
    ]
    header = ("ban", "date", "description", "invoice", "amount", "balance")
    return csv_response(f"statement-{ban}-{shown.last_day}.csv", header, rows)


def _applications(bills: list[Bill]) -> dict[int, list[Application]]:
    """By ledger entry."""
    applications: dict[int, list[Application]] = {}
    for bill in bills:
        for source in {credit.source for credit in bill.applied}:
            amount = total(credit.amount for credit in bill.applied if credit.source == source)
            applied = Application(bill_date=bill.bill_date, amount=amount)
            applications.setdefault(source, []).append(applied)
    return applications


def _activity(
    entries: list[LedgerEntry], balance: Decimal, applications: dict[int, list[Application]]
) -> list[Activity]:
    def event(entry: LedgerEntry) -> tuple[int | None, object]:
        """An invoice's entries make one row, and so do those of its void."""
        return entry.invoice_id, bool(entry.reverses_id) if entry.invoice_id else entry.pk

    rows = []
    for _, group in groupby(entries, event):
        first, *others = group
        amount = total(entry.change_to(Book.RECEIVABLE) for entry in (first, *others))
        balance += amount
        is_invoice = first.invoice and not first.reverses_id
        is_payment = first.kind == EntryKind.PAYMENT
        rows.append(
            Activity(
                day=first.posted_on,
                description=f"Invoice {first.invoice}" if is_invoice else first.memo,
                invoice_number=first.invoice.number if first.invoice else "",
                amount=amount,
                balance=balance,
                applied_to=applications.get(first.pk, []) if is_payment else [],
            )
        )
    return rows
