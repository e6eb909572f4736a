"""Payments in, and checks that come back."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import QuerySet

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.accounts.plans import tariff_on
from billing.common.gl_accounts import Book, EntryKind
from billing.common.validation import save_valid
from billing.ledger.limits import check_amount, check_bill_date, check_day
from billing.ledger.posting import post
from billing.notices.outbox import notify
from billing.payments.adjusting import post_adjustment
from billing.payments.models import Adjustment, Payment
from billing.payments.reversing import undo
from tariffs.errors import Refusal
from tariffs.interest import total
from tariffs.money import dollars


@transaction.atomic
def record_payment(
    account: Account,
    *,
    received_on: date,
    amount: Decimal,
    reference: str,
    bill_date: date | None = None,
    is_advance: bool = False,
    by_id: int | None = None,
) -> tuple[Payment, bool]:
    """The payment, and whether it is new. A file gives one check a row for each bill."""
    account = lock_account(account.pk)
    check_amount(amount)
    of_check = _parts(account, reference, received_on)
    if same := of_check.filter(bill_date=bill_date, amount=amount).first():
        return same, False
    for other in of_check.filter(reversed_on=None):
        # The same sum, once with a bill and once without, is one payment from two sources.
        told_twice = other.amount == amount and None in (other.bill_date, bill_date)
        if told_twice or other.bill_date == bill_date:
            raise _on_file([other])
    if bill_date:
        check_bill_date(account, bill_date)
    payment = Payment(account=account, received_on=received_on, reference=reference)
    payment.is_advance, payment.entered_by_id = is_advance, by_id
    return _post(payment, bill_date, amount), True


@transaction.atomic
def record_remittance(
    account: Account,
    *,
    received_on: date,
    amount: Decimal,
    reference: str,
    invoices: Sequence[tuple[str, Decimal | None]] = (),
    by_id: int | None = None,
) -> tuple[list[Payment], bool]:
    """A whole check, with the invoice numbers that it names and how much for each."""
    account = lock_account(account.pk)
    check_amount(amount)
    shares = _shares(account, amount, invoices)
    of_check = list(_parts(account, reference, received_on))
    same = [part for part in of_check if shares.get(part.bill_date) == part.amount]
    if len(same) == len(shares):
        return same, False
    if others := [part for part in of_check if not part.reversed_on]:
        raise _on_file(others)
    if same:
        raise Refusal("A part of this was reversed. Give it a new reference.", "reference")
    check = {"account": account, "received_on": received_on, "reference": reference}
    return [_post(Payment(**check, entered_by_id=by_id), *share) for share in shares.items()], True


@transaction.atomic
def return_payment(
    payment: Payment, *, on: date, reason: str, charge_fee: bool = True, by_id: int | None = None
) -> Adjustment | None:
    """Takes back every part of the check, and returns the tariff's fee if one was charged."""
    account = lock_account(payment.account_id)
    if on < payment.received_on:
        raise Refusal(f"The payment was not received until {payment.received_on}.", "on")
    others = _parts(account, payment.reference, payment.received_on).filter(reversed_on=None)
    parts = [payment, *others.exclude(pk=payment.pk)]
    for part in parts:
        undo(part, on=on, reason=reason, memo=f"{part} returned: {reason}", as_if_never=False)
        part.returned = True
        part.save(update_fields=["returned"])

    tariff, fee = tariff_on(account, on), None
    if charge_fee and (rule := tariff.payment_terms_on(on).returned_check):
        fee = Adjustment(
            account=account,
            made_on=on,
            amount=rule.fee,
            reason=f"Charge for returned check {payment.reference}",
            entered_by_id=by_id,
        )
        post_adjustment(fee, book=Book.FEES, citation=tariff.citation(rule.cite))
    context = {"payment": payment, "amount": total(part.amount for part in parts), "fee": fee}
    notify(account, kind="payment_returned", key=str(payment.pk), context=context)
    return fee


def _parts(account: Account, reference: str, received_on: date) -> QuerySet[Payment]:
    return account.payments.filter(reference__iexact=reference, received_on=received_on)


def _on_file(parts: list[Payment]) -> Refusal:
    first, amount = parts[0], total(part.amount for part in parts)
    named = ", ".join(str(part.bill_date or "no bill") for part in parts)
    return Refusal(
        f"{first} of {first.received_on} is on file for {dollars(amount)}, naming {named}. "
        "If that is wrong, reverse it first.",
        "reference",
    )


def _shares(
    account: Account, whole: Decimal, invoices: Sequence[tuple[str, Decimal | None]]
) -> dict[date | None, Decimal]:
    shares: dict[date | None, Decimal] = defaultdict(Decimal)
    for number, amount in invoices:
        share = whole if amount is None else amount
        check_amount(share, "invoices")
        shares[_bill_date(account, number)] += share
    rest = whole - total(shares.values())
    if rest < 0:
        raise Refusal(f"These come to {dollars(-rest)} more than the payment.", "invoices")
    return {**shares, None: rest} if rest else dict(shares)


def _bill_date(account: Account, number: str) -> date:
    if invoice := account.invoices.filter(number=number.upper()).first():
        return invoice.bill_date
    if opening := account.opening_balances.filter(reference=number, reversed_on=None).first():
        return opening.bill_date
    raise Refusal(f"Account {account} has no invoice {number}.", "invoices")


def _post(payment: Payment, bill_date: date | None, amount: Decimal) -> Payment:
    check_day(payment.account, payment.received_on, "received_on")
    payment.bill_date, payment.amount = bill_date, amount
    save_valid(payment)
    post(
        payment.account,
        key=payment.ledger_key,
        kind=EntryKind.PAYMENT,
        on=payment.received_on,
        debit=Book.CASH,
        credit=Book.RECEIVABLE,
        amount=amount,
        memo=str(payment),
        bill_date=bill_date,
    )
    return payment
