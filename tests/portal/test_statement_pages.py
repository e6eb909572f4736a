"""Statements, payments and notices as a carrier sees them, on May 10."""

import csv
from datetime import date

import pytest
import time_machine

from billing.collections.disconnection_notices import give_notice
from billing.collections.reminders import remind
from billing.payments.models import Payment
from billing.payments.reversing import reverse_mistake
from tests.billing.money.books import Books
from tests.office import BAN
from tests.staff import Staff, words

URL = f"/statements/{BAN}/"


@pytest.fixture
def books(office):
    """$1,000 due on May 1, with $600 paid and $100 in dispute, and $500 due on May 31."""
    with time_machine.travel("2011-05-10 18:00 +0000"):
        books = Books(office)
        books.pay(600, "04-20")
        books.dispute = books.claim(100, "04-21")
        books.charge(500, "05-01")
        books.second = books.bill("05-01")
        yield books


@pytest.fixture
def browser(books, office, client_for):
    return client_for(office.add_user(role="administrator"))


def test_the_statement_shows_what_is_owed_and_where_each_payment_went(browser, books):
    books.decide(books.dispute, 40, "05-05")
    page = words(browser.get("/statements/", follow=True))
    assert "Balance $900.00 $500.00 is due by May 31, 2011 Past due $360.00" in page
    assert "9 days late" in page
    assert "$600.00 to the bill of Apr 1, 2011 -$600.00 $400.00" in page
    assert f"Coming on your next bill Item Amount Credit for {books.dispute}" in page


def test_a_carrier_with_several_accounts_picks_from_a_list(browser, office):
    office.open_account(ban="SECOND", cic="5002")
    page = words(browser.get("/statements/"))
    assert "$900.00 $300.00 $100.00 $500.00 by May 31, 2011" in page
    assert "SECOND" in page


def test_a_period_brings_its_balance_forward_and_downloads_the_same(browser):
    period = {"first_day": "2011-04-02", "last_day": "2011-04-30"}
    assert "Balance on Apr 30, 2011 $400.00" in words(browser.get(URL, period))
    text = browser.get(f"{URL}statement.csv", period).getvalue().decode("utf-8-sig")
    rows = [(row["amount"], row["balance"]) for row in csv.DictReader(text.splitlines())]
    assert rows == [("", "1000.00"), ("-600.00", "400.00")]
    backward = period | {"first_day": "2011-05-02"}
    assert "after the last day" in words(browser.get(f"{URL}statement.csv", backward))


def test_a_cut_off_notice_shows_until_it_is_paid_and_is_kept_as_sent(browser, books):
    remind(books.account, on=books.day("05-10"))
    message = give_notice(books.account, on=books.day("05-10")).message
    assert "on or after May 11, 2011 unless $300.00 is paid" in words(browser.get(URL))
    books.pay(300, "05-10")
    assert "may be discontinued" not in words(browser.get(URL))
    assert f"{message.subject} Waiting" in words(browser.get("/notices/"))
    assert "for non-payment of $300.00" in words(browser.get(message.get_absolute_url()))


def test_a_carrier_chooses_where_bills_and_notices_go(browser, books):
    url, contacts = f"/accounts/{BAN}/contacts/", {"email": "pay@exa.example"}
    assert "valid email" in words(browser.post(url, contacts | {"notice_email": "legal"}))
    browser.post(url, contacts | {"notice_email": "legal@exa.example"})
    remind(books.account, on=books.day("05-10"))
    notice = give_notice(books.account, on=books.day("05-10"))
    assert books.notices("past_due_reminder")[0].recipients == ["pay@exa.example"]
    assert notice.message.recipients == ["legal@exa.example"]


def test_the_api_gives_the_same_statement_payments_and_notices(books, office, api_for):
    api = api_for(office.add_user(role="viewer"))
    (owed,) = api.get("/api/v1/statements/").json()["results"]
    assert (owed["balance"], owed["past_due"], owed["disputed"]) == ("900.00", "300.00", "100.00")
    shown = api.get(f"/api/v1{URL}").json()
    assert [row["balance"] for row in shown["activity"]] == ["1000.00", "400.00", "900.00"]
    assert shown["activity"][1]["applied_to"] == [{"bill_date": "2011-04-01", "amount": "600.00"}]
    assert [age["amount"] for age in shown["ages"]] == ["500.00", "300.00", *["0.00"] * 3]
    assert b"-600.00,400.00" in api.get(f"/api/v1{URL}csv/").getvalue()
    (payment,) = api.get("/api/v1/payments/", {"received_from": "2011-04-20"}).json()["results"]
    assert (payment["amount"], payment["status"]) == ("600.00", "received")
    (notice,) = api.get("/api/v1/notices/", {"kind": "dispute_acknowledged"}).json()["results"]
    assert books.dispute.reference in notice["body"]


def test_a_past_day_keeps_a_payment_that_was_reversed_later(books, browser, office, api_for):
    reverse_mistake(Payment.objects.get(), on=date(2011, 5, 10), reason="Another account's")
    # On April 30, $1,000 had been billed and $600 paid.
    then = {"last_day": "2011-04-30"}
    shown = api_for(office.add_user(role="viewer")).get(f"/api/v1{URL}", then).json()
    assert (shown["closing_balance"], shown["owed"]["balance"]) == ("400.00", "400.00")
    assert "Balance $400.00" in words(browser.get(URL, then))


@pytest.fixture
def office_api(books, api_for):
    return api_for(Staff("Billing clerk").user)


CHECK = {"ban": BAN, "received_on": "2011-05-09", "amount": "650.00", "reference": "ACH7"}


def test_a_payment_sent_twice_by_api_counts_once_and_can_be_returned(office_api, books):
    check = CHECK | {"invoices": [{"invoice": books.second.number, "amount": "500.00"}]}
    first, again = (office_api.post("/api/v1/office/payments/", check) for _ in range(2))
    assert (first.status_code, again.status_code) == (201, 200)
    assert [part["amount"] for part in first.json()] == ["500.00", "150.00"]
    assert books.unpaid("05-10") == {"04-01": 250}

    url = f"/api/v1/office/payments/{first.json()[0]['id']}/return/"
    bounce = {"on": "2011-05-10", "reason": "Account closed"}
    assert office_api.post(url, bounce).json()["status"] == "returned"
    assert office_api.post(url, bounce).status_code == 400
    assert books.balance("05-10") == 900
    assert books.account.adjustments.first().amount == 25


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"amount": "-1.00"}, "cannot be negative"),
        ({"amount": "1.005"}, "2 decimal places"),
        ({"amount": "1000000000.00"}, "digits"),
        ({"invoices": [{"invoice": "NONE-1"}]}, "has no invoice NONE-1"),
    ],
)
def test_the_api_refuses_a_bad_payment(office_api, books, change, cause):
    refused = office_api.post("/api/v1/office/payments/", CHECK | change)
    assert refused.status_code == 400
    assert cause in refused.text
    assert books.balance("05-10") == 900
