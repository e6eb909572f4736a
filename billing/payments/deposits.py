"""Deposits and advance payments, each within the tariff's limit."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.accounts.plans import tariff_on
from billing.common.gl_accounts import Book, EntryKind
from billing.common.validation import save_valid
from billing.ledger.invoices import DEPOSIT_SUBJECT
from billing.ledger.limits import check_amount, check_day
from billing.ledger.posting import net, post, reverse
from billing.notices.outbox import notify
from billing.payments.models import Deposit, Payment
from billing.payments.receiving import record_payment
from billing.receivables.balances import standing
from billing.receivables.models import InterestRate
from billing.receivables.terms import issuer_rate
from tariffs.calendar import months_later
from tariffs.errors import Refusal
from tariffs.interest import total
from tariffs.money import ZERO, dollars
from tariffs.receivables.accrual import deposit_percent
from tariffs.receivables.deposit_limits import (
    advance_limit,
    average_bill,
    deposit_limit,
    paid_on_time,
)

DEPOSIT_INTEREST_SUBJECT = "deposit-interest"
_MONTHS_IN_AN_ESTIMATE = 6


@transaction.atomic
def take_deposit(
    account: Account,
    *,
    received_on: date,
    amount: Decimal,
    reference: str,
    monthly_estimate: Decimal | None = None,
    minimum_period_charges: Decimal | None = None,
    termination_charges: Decimal | None = None,
    by_id: int | None = None,
) -> Deposit:
    """The limit is on all the deposits that are held together."""
    account = lock_account(account.pk)
    check_amount(amount)
    check_day(account, received_on, "received_on")
    tariff = tariff_on(account, received_on)
    if not (rule := tariff.payment_terms_on(received_on).deposit):
        raise Refusal(f"{tariff.label} does not provide for a deposit.")
    if account.deposits.filter(reference__iexact=reference, release=None).exists():
        raise Refusal(f"Deposit {reference} is already on file.", "reference")
    rate = issuer_rate(account.issuer_id, InterestRate.Kind.DEPOSIT)
    percent = deposit_percent(rule, rate, received_on)
    if percent is None:
        raise Refusal(
            f"The tariff leaves the interest to the issuer, and {account.issuer} has no deposit "
            f"rate for {received_on}. Add one under Interest rates."
        )
    limit, working = deposit_limit(
        rule,
        monthly=_estimate(account, monthly_estimate, received_on),
        minimum_period_charges=minimum_period_charges or ZERO,
        termination_charges=termination_charges or ZERO,
    )
    working += f" ({tariff.citation(rule.cite)})"
    _check_limit(amount, limit, working, held=deposits_held(account, on=date.max))
    deposit = Deposit(account=account, received_on=received_on, amount=amount, reference=reference)
    deposit.limit_working, deposit.entered_by_id = working, by_id
    save_valid(deposit)
    post(
        account,
        key=deposit.ledger_key,
        kind=EntryKind.DEPOSIT,
        on=received_on,
        debit=Book.CASH,
        credit=Book.DEPOSITS,
        amount=amount,
        memo=str(deposit),
    )
    context = {"deposit": deposit, "percent": percent}
    notify(account, kind="deposit_received", key=str(deposit.pk), context=context)
    return deposit


@transaction.atomic
def release_deposit(deposit: Deposit, *, how: Deposit.Release, on: date) -> None:
    """A credit goes on the next bill. Either way, so does the interest."""
    account = lock_account(deposit.account_id)
    check_day(account, on, "on")
    deposit.refresh_from_db()
    if not is_held(deposit):
        raise Refusal(f"{deposit} is no longer held.")
    if on < deposit.received_on:
        raise Refusal(f"The deposit was not received until {deposit.received_on}.", "on")
    deposit.released_on, deposit.release = on, how
    deposit.save(update_fields=["released_on", "release"])
    if how != Deposit.Release.CREDITED:
        entries = account.ledger_entries.filter(key=deposit.ledger_key)
        memo = f"{deposit}: {how.label.lower()}"
        reverse(entries, on=on, memo=memo, as_if_never=how == Deposit.Release.MISTAKE)
    if how != Deposit.Release.MISTAKE:
        notify(account, kind="deposit_released", key=str(deposit.pk), context={"deposit": deposit})


def is_held(deposit: Deposit) -> bool:
    """A final bill applies a deposit with no step by staff."""
    applied = deposit.account.lines.filter(
        subject=DEPOSIT_SUBJECT, key=deposit.ledger_key, invoice__voided_on=None
    )
    return deposit.released_on is None and not applied.exists()


def has_earned_return(deposit: Deposit, *, on: date) -> bool:
    """Whether the carrier has paid on time for as long as the tariff asks."""
    account, start = deposit.account, deposit.received_on
    rule = tariff_on(account, start).payment_terms_on(start).deposit
    if not (rule and rule.returnable_after_good_months):
        return False
    since = months_later(on, -rule.returnable_after_good_months)
    bills = [bill for bill in standing(account, on=on).bills if since <= bill.due_on < on]
    return start <= since and all(paid_on_time(bill, known_on=on) for bill in bills)


def deposits_held(account: Account, *, on: date) -> Decimal:
    return ZERO - net(account.ledger_entries.filter(posted_on__lte=on), Book.DEPOSITS)


@transaction.atomic
def take_advance(
    account: Account,
    *,
    received_on: date,
    amount: Decimal,
    reference: str,
    monthly_estimate: Decimal | None = None,
    installation_charges: Decimal | None = None,
    construction_charges: Decimal | None = None,
    by_id: int | None = None,
) -> Payment:
    """It is a credit, which the next bill uses. The limit counts the advances since the last."""
    account = lock_account(account.pk)
    check_amount(amount)
    tariff = tariff_on(account, received_on)
    if not (rule := tariff.payment_terms_on(received_on).advance_payment):
        raise Refusal(f"{tariff.label} does not provide for an advance payment.")
    if rule.most_months:
        limit, working = advance_limit(
            rule,
            monthly=_estimate(account, monthly_estimate, received_on),
            installation_charges=installation_charges or ZERO,
            construction_charges=construction_charges or ZERO,
        )
        last = account.invoices.filter(voided_on=None, bill_date__lte=received_on).first()
        earlier = account.payments.filter(
            is_advance=True, reversed_on=None, received_on__gt=last.bill_date if last else date.min
        )
        working += f" ({tariff.citation(rule.cite)})"
        _check_limit(amount, limit, working, held=total(each.amount for each in earlier))
    payment, is_new = record_payment(
        account,
        received_on=received_on,
        amount=amount,
        reference=reference,
        is_advance=True,
        by_id=by_id,
    )
    if not is_new:
        raise Refusal(f"{payment} is already on file.", "reference")
    return payment


def _estimate(account: Account, given: Decimal | None, on: date) -> Decimal:
    if given is not None:
        return given
    bills = standing(account, on=on).bills
    if average := average_bill(bills, months=_MONTHS_IN_AN_ESTIMATE, on=on):
        return average
    raise Refusal("The account has no recent bills, so estimate a month.", "monthly_estimate")


def _check_limit(amount: Decimal, limit: Decimal, working: str, *, held: Decimal) -> None:
    if amount + held > limit:
        already = f" {dollars(held)} is already held." if held else ""
        raise Refusal(f"The most that can be asked is {working}.{already}", "amount")
