"""Two people at once. On PostgreSQL this is the account's row lock; SQLite has one writer."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from threading import Barrier

import pytest
from django.db import connection

from billing.common.gl_accounts import Book
from billing.common.tenancy import all_carriers
from billing.operations.verifying.ledger import ledger_faults
from billing.payments.receiving import record_payment
from billing.payments.refunding import refund
from tariffs.errors import Refusal
from tests.billing.money.books import Books


@pytest.fixture
def books(live_office, monkeypatch):
    monkeypatch.setattr("billing.bill_run.issuing.enqueue", lambda *_: None)  # No PDF.
    return Books(live_office)


def twice_at_once(step):
    """How many of the two were refused."""
    start = Barrier(2)

    def is_refused(turn):
        try:
            with all_carriers():
                start.wait()
                step(turn)
        except Refusal:
            return True
        finally:
            connection.close()
        return False

    with ThreadPoolExecutor(2) as pool:
        return sum(pool.map(is_refused, range(2)))


def test_two_at_once_never_pay_claim_credit_or_refund_twice(books):
    account, day = books.account, books.day("04-10")
    check = {"received_on": day, "amount": Decimal(1100), "reference": "SAME"}
    assert twice_at_once(lambda _: record_payment(account, **check)) == 0
    assert books.balance("04-10") == -100

    assert twice_at_once(lambda _: books.claim(600, "04-10")) == 1
    copies = [account.disputes.get(), account.disputes.get()]
    assert twice_at_once(lambda turn: books.decide(copies[turn], 300, "04-11")) == 1
    assert books.balance("04-11", book=Book.UNBILLED) == -300

    back = {"paid_on": day, "amount": Decimal(100)}
    assert twice_at_once(lambda turn: refund(account, **back, reference=f"R{turn}")) == 1
    assert ledger_faults() == []
