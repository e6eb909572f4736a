"""The April 1 invoice is $20.00: two files of 1,000 minutes at a cent, the second of them wrong."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
import time_machine

from billing.bill_run import review
from billing.bill_run.voiding import void_invoice
from billing.payments.adjusting import adjust
from billing.payments.deposits import release_deposit, take_deposit
from billing.payments.models import Deposit
from billing.payments.reversing import reverse_mistake
from billing.payments.statements import statement
from billing.receivables.models import InterestRate
from billing.reports.catalog import REPORTS
from billing.reports.tables import Scope
from billing.usage.models import UsageFile
from billing.usage.withdrawing import withdraw
from tariffs.library import publish_tariff
from tests.office import BAN, call
from tests.own_tariff import OWN_TARIFF, publish_own

RECEIVABLE = "Accounts receivable"


def april(day):
    return date(2011, 4, 1) + timedelta(days=day - 1)


def report(name, column, day, *, since=date(2011, 1, 1), book=None):
    table = REPORTS[name].build(Scope(first_day=since, last_day=day))
    at = [each.label for each in table.columns].index(column)
    return sum(row[at] or 0 for row in table.rows if book is None or book in row)


def receivable(account, day):
    """The one figure that every view of the day must give."""
    shown = statement(account, last_day=day)
    debits, credits = (
        report("general-ledger", side, day, book=RECEIVABLE) for side in ("Debit", "Credit")
    )
    (figure,) = {
        report("aged-balances", "Balance", day),
        report("trial-balance", "Closing", day, book=RECEIVABLE),
        debits - credits,
        shown.closing_balance,
        shown.owed.balance,
    }
    return figure


@pytest.fixture
def clock():
    with time_machine.travel("2011-04-01 18:00Z") as traveller:
        yield lambda day: traveller.move_to(f"{day} 18:00Z")


@pytest.fixture
def account(office, clock):
    publish_own()
    account = office.open_account(tariff="own")
    office.import_calls(call())
    office.import_calls(call("2011-03-20 12:00"))
    office.bill("2011-04-01")
    clock(april(20))
    return account


def withdraw_wrong_file():
    withdraw(UsageFile.objects.order_by("pk")[1], by="a clerk", note="Never made.")


def void_and_reissue(account):
    withdraw_wrong_file()
    draft = void_invoice(account.invoices.get(), reason="Wrong", today=april(20), by_id=None)
    assert review.approve(draft, seen=draft.digest, today=april(22), by_id=None)


def reverse_a_payment(office, account):
    paid = {"ban": BAN, "received_on": april(10), "amount": 5, "reference": "1"}
    office.load(payments=[paid])
    reverse_mistake(account.payments.get(), on=april(20), reason="Another account's")


@pytest.mark.parametrize(
    ("story", "on_april_19", "on_april_30", "on_may_1"),
    [
        (lambda office, account: void_and_reissue(account), 20, 10, 10),
        (reverse_a_payment, 15, 20, 20),
        (lambda office, account: withdraw_wrong_file(), 20, 20, 10),
    ],
    ids=["void", "reversal", "correction"],
)
def test_every_view_of_a_day_agrees(
    office, account, clock, story, on_april_19, on_april_30, on_may_1
):
    story(office, account)
    clock("2011-05-01")
    office.bill("2011-05-01")
    figures = [receivable(account, april(day)) for day in (0, 1, 19, 30, 31)]
    assert figures == [0, 20, on_april_19, on_april_30, on_may_1]

    # API


def test_a_void_leaves_the_days_before_it_alone(office, account):
    number = account.invoices.get().number
    claim = {"ban": BAN, "claim": "C-1", "bill_date": april(1), "amount": 8, "withheld": 8}
    office.load(disputes=[claim | {"received_on": april(5), "reason": "Not ours"}])
    void_and_reissue(account)
    (item,) = statement(account, last_day=april(19)).owed.open_items
    assert (item.invoice_number, item.disputed) == (number, 8)
    assert report("aged-balances", "Disputed", april(20)) == 0
    for since, day, amount in ((1, 19, 20), (20, 30, -10), (1, 30, 10)):
        days = {"day": april(day), "since": april(since)}
        assert report("revenue", "Revenue", **days) == amount
        credits, debits = (
            report("trial-balance", side, book="Access revenue", **days)
            for side in ("Credits", "Debits")
        )
        assert credits - debits == amount


def test_a_statement_lists_what_was_then_awaiting_a_bill(office, account):
    adjust(account, made_on=april(10), amount=Decimal(7), is_credit=False, reason="Testing")
    office.bill("2011-05-01")
    waiting = [statement(account, last_day=april(day)).awaiting_bill for day in (9, 30, 31)]
    assert [[each.amount for each in day] for day in waiting] == [[], [7], []]


def unbilled(day):
    return [report("unbilled-usage", name, day) for name in ("Minutes", "Usage", "Corrections")]


@pytest.mark.parametrize(
    ("day", "figures"),
    [
        (date(2011, 2, 1), [0, 0, 0]),
        (date(2011, 3, 15), [1000, 10, 0]),
        # The call of March 25 came late, so it was first billed on May 1.
        (date(2011, 3, 31), [3000, 30, 0]),
        (april(1), [0, 0, 10]),
        (april(30), [1000, 10, 10]),
        (april(31), [0, 0, 0]),
    ],
)
def test_unbilled_usage_is_the_same_before_and_after_it_is_billed(office, account, day, figures):
    office.import_calls(call("2011-03-25 12:00"), call("2011-04-10 12:00"))
    before = unbilled(day)
    office.bill("2011-06-01")
    assert unbilled(day) == figures
    assert before == figures or day > april(30)


def test_usage_is_unbilled_again_from_the_day_of_a_void(account):
    void_invoice(account.invoices.get(), reason="Wrong", today=april(20), by_id=None)
    assert (unbilled(april(19)), unbilled(april(20))) == ([0, 0, 0], [2000, 20, 0])


def test_a_held_period_is_unbilled_until_an_invoice_takes_it(office):
    publish_tariff(OWN_TARIFF + "    smallest_bill: 15\n", file="own")
    office.open_account(tariff="own")
    office.import_calls(call(), call("2011-04-10 12:00"))
    office.bill("2011-05-01")
    assert (unbilled(april(30)), unbilled(april(31))) == ([2000, 20, 0], [0, 0, 0])


@pytest.mark.parametrize("percent", [0, 12])
@pytest.mark.parametrize("final", [False, True])
def test_a_deposit_is_never_revenue(office, clock, percent, final):
    account = office.open_account(closed_on="2011-03-31" if final else "")
    office.add_factor("piu_terminating", 0)
    start, amount = account.opened_on, Decimal(500)
    InterestRate.objects.create(
        issuer=account.issuer, kind="deposit", starts_on=start, percent_a_year=percent
    )
    held = take_deposit(
        account, received_on=start, amount=amount, reference="D-1", monthly_estimate=amount
    )
    if not final:
        release_deposit(held, how=Deposit.Release.CREDITED, on=april(0))
    office.import_calls(*(call(f"2011-03-10 12:{n:02}") for n in range(30)))
    office.bill("2011-04-01")
    # 30,000 minutes at 0.017197 + 0.008027.
    revenue = Decimal("756.72")
    names = [name for name in REPORTS if name.startswith("revenue")]
    assert [report(name, "Revenue", april(1)) for name in names] == [revenue] * 4
    assert report("trial-balance", "Closing", april(1), book="Access revenue") == -revenue
    interest = report("trial-balance", "Closing", april(1), book="Interest expense")
    assert bool(interest) == bool(percent)
    assert receivable(account, april(1)) == revenue - amount - interest
