"""Random histories of one account, under each shipped tariff, with refunds and reviews.

It checks that the books agree with each other. `tests/histories` checks that they are right.
"""

from contextlib import suppress
from datetime import timedelta
from decimal import Decimal

import pytest
from django.db import transaction
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from billing.bill_run.issuing import close_next_cycle
from billing.disputes.decisions import ask_for_review, withdraw
from billing.operations.verifying.ledger import ledger_faults
from billing.payments.receiving import return_payment
from billing.payments.refunding import refund
from billing.receivables.aging import aged
from tariffs.errors import Refusal
from tariffs.interest import total
from tests.billing.money.books import Books

AMOUNTS = st.decimals("0.01", "900", places=2)
PERCENTS = st.sampled_from([100, 0, 37])
PICKS = st.integers(0, 99)


def pick(rows, number):
    return rows[number % len(rows)]


class AccountHistory(RuleBasedStateMachine):
    def __init__(self, books):
        super().__init__()
        self.savepoint = transaction.savepoint()
        self.books, self.account, self.today = books, books.account, books.day("04-01")
        self.invoices, self.payments, self.disputes = [books.invoice], [], []
        self.owed = books.invoice.amount_due

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    @property
    def on(self):
        return str(self.today)

    @initialize(paid=AMOUNTS, claimed=AMOUNTS)
    def start_with_a_payment_and_a_claim(self, paid, claimed):
        self.pay(paid, named=None, days_ago=0)
        self.dispute(claimed, which=0, withheld=100)

    @rule(days=st.integers(10, 45), charges=AMOUNTS)
    def pass_time_and_bill(self, days, charges):
        self.books.charge(charges, self.on)
        self.today += timedelta(days=days)
        while cycle := close_next_cycle(self.account.pk, through=self.today):
            if invoice := cycle.invoices.first():
                self.invoices.append(invoice)
                self.owed += total(line.amount for line in invoice.lines.all())
                assert invoice.amount_due == self.owed == self.books.balance(str(cycle.bill_date))

    @rule(amount=AMOUNTS, named=st.none() | PICKS, days_ago=st.integers(0, 40))
    def pay(self, amount, named, days_ago):
        bill = None if named is None else str(pick(self.invoices, named).bill_date)
        self.payments.append(self.books.pay(amount, str(self.today - timedelta(days_ago)), bill))
        self.owed -= amount

    @precondition(lambda self: self.payments)
    @rule(which=PICKS)
    def bounce(self, which):
        payment = self.payments.pop(which % len(self.payments))
        return_payment(payment, on=self.today, reason="Insufficient funds")
        self.owed += payment.amount

    @precondition(lambda self: self.owed < 0)
    @rule()
    def pay_back(self):
        reference = f"R{self.account.refunds.count()}"
        refund(self.account, paid_on=self.today, amount=-self.owed, reference=reference)
        self.owed = Decimal(0)

    @rule(amount=AMOUNTS, which=PICKS, withheld=st.none() | PERCENTS)
    def dispute(self, amount, which, withheld):
        bill = str(pick(self.invoices, which).bill_date)
        with suppress(Refusal):
            kept = None if withheld is None else round(amount * withheld / 100, 2)
            self.disputes.append(self.books.claim(amount, self.on, bill, withheld=kept))

    @rule(which=PICKS, percent=PERCENTS)
    def decide(self, which, percent):
        dispute = pick(self.disputes, which)
        credited = round(dispute.uncredited * percent / 100, 2)
        if dispute.is_open:
            self.books.decide(dispute, credited, self.on)
        else:
            with pytest.raises(Refusal, match="already closed"):
                self.books.decide(dispute, credited, self.on)

    @rule(which=PICKS)
    def withdraw_or_ask_for_review(self, which):
        dispute = pick(self.disputes, which)
        step = withdraw if dispute.is_open else ask_for_review
        with suppress(Refusal):
            step(dispute, text="On reflection.", on=self.today)

    @invariant()
    def the_books_agree(self):
        assert ledger_faults() == []
        standing = self.books.owed(self.on)
        assert standing.balance == aged(standing).balance == self.owed
        assert standing.credit <= 0 or not standing.open_items
        for bill in standing.bills:
            own = [dispute for dispute in self.disputes if dispute.bill_date == bill.bill_date]
            claimed = total(d.amount if d.is_open else d.credited for d in own)
            assert claimed <= bill.billed + bill.reduced
            assert 0 <= bill.disputed_on(self.today) <= bill.unpaid <= bill.billed


@pytest.mark.parametrize("tariff", ["telcove-mo", "xspedius-mo", "tcg-mo"])
def test_any_history_keeps_the_ledger_balanced_and_equal_to_each_invoice(office, tariff):
    books = Books(office, tariff)
    run_state_machine_as_test(
        lambda: AccountHistory(books), settings=settings(max_examples=6, stateful_step_count=18)
    )
