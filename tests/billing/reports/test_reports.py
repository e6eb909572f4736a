"""March's calls: for EXA 1,000 intrastate minutes ($10.00) and 1,000 interstate ($2.56), and for
OTH, under another issuer, 2,000 intrastate ($20.00). EXA pays $5.00 in April."""

import csv
from decimal import Decimal

import pytest
from django.utils import timezone

from billing.accounts.models import Issuer
from billing.bill_run.voiding import void_invoice
from billing.invoices.models import Invoice
from tests.office import BAN, call
from tests.own_tariff import change_rate, publish_own
from tests.staff import Staff, words

APRIL = {"first_day": "2011-04-01", "last_day": "2011-04-30"}


@pytest.fixture
def staff(office):
    publish_own()
    office.open_account(tariff="own")
    office.load(issuers=[{"code": "east", "name": "East", "time_zone": "America/New_York"}])
    office.open_account(ban="OTHER", acna="OTH", cic="5002", tariff="own", issuer="east")
    office.import_calls(call(), call(calling="3165550100"), call(seconds=120_000, cic="5002"))
    office.bill("2011-04-01")
    office.load(payments=[{"ban": BAN, "received_on": "2011-04-09", "amount": 5, "reference": 1}])
    return Staff("Read-only")


def sheet(staff, name, *columns, **query):
    content = staff.get("report", name, download="yes", **(APRIL | query)).content
    rows = csv.DictReader(content.decode("utf-8-sig").splitlines())
    return [tuple(row[column] for column in columns) for row in rows]


def test_revenue_by_carrier_element_and_jurisdiction(staff):
    assert sheet(staff, "revenue-by-carrier", "ACNA", "Revenue") == [
        ("EXA", "12.56"),
        ("OTH", "20.00"),
    ]
    assert sheet(staff, "revenue-by-element", "Element", "Quantity", "Revenue") == [
        ("local_switching", "4000.00", "32.56")
    ]
    assert "Interstate $2.56 Intrastate $30.00 Total $32.56" in words(
        staff.get("report", "revenue-by-jurisdiction", **APRIL)
    )
    east = Issuer.objects.get(code="east").pk
    assert sheet(staff, "revenue", "ACNA", issuer=east) == [("OTH",)]
    assert sheet(staff, "revenue", "ACNA", first_day="2011-04-02") == []


def test_a_void_invoice_is_no_revenue(staff):
    invoice = Invoice.objects.get(account__ban="OTHER")
    void_invoice(invoice, reason="Wrong", today=invoice.bill_date, by_id=None)
    assert sheet(staff, "revenue", "ACNA") == [("EXA",), ("EXA",)]
    assert sheet(staff, "minutes", "ACNA") == [("EXA",)]


def test_a_period_rated_twice_counts_its_minutes_once(staff, office):
    office.import_calls(call("2011-03-11 12:00:00"))
    office.bill("2011-05-01")
    rows = sheet(
        staff, "minutes", "Intrastate minutes", "Interstate minutes", last_day="2011-05-31"
    )
    assert [tuple(map(Decimal, row)) for row in rows] == [(2000, 1000), (2000, 0)]


def test_unbilled_usage_has_new_calls_and_corrections_to_come(staff, office):
    office.import_calls(
        *(call(f"2011-{day} 12:00:00") for day in ("03-11", "04-30", "04-02", "05-01"))
    )
    assert sheet(staff, "unbilled-usage", "BAN", "Minutes", "Usage", "Corrections") == [
        (BAN, "2000", "20.00", "10.00")
    ]


def test_the_export_ties_to_the_books_and_to_aged_balances(staff):
    books = {
        book: sum_
        for book, sum_ in sheet(staff, "trial-balance", "Book", "Closing")
        if Decimal(sum_)
    }
    assert books == {"Accounts receivable": "27.56", "Cash": "5.00", "Access revenue": "-32.56"}
    exported = dict.fromkeys(books, 0)
    for book, debit, credit in sheet(staff, "general-ledger", "Book", "Debit", "Credit"):
        exported[book] += Decimal(debit or 0) - Decimal(credit or 0)
    assert {book: str(amount) for book, amount in exported.items()} == books
    aged = sheet(staff, "aged-balances", "1 to 30 days", "Balance", last_day="2011-05-02")
    assert aged == [("7.56", "7.56"), ("20.00", "20.00")]
    opening = sheet(staff, "trial-balance", "Book", "Opening", first_day="2011-04-02")
    assert ("Accounts receivable", "32.56") in opening


def test_change_history_says_who_changed_what(staff, office):
    clerk, account = Staff("Billing clerk"), Invoice.objects.get(account__ban=BAN).account
    clerk.post("accounts_carrier_change", account.carrier_id, acna="EXA", name="=Renamed")
    change_rate("2012-01-01", "0.02")
    today = timezone.localdate()
    found = sheet(staff, "changes", "Who", "Record", "Change", first_day=today, last_day=today)
    assert found[:2] == [
        ("A command or task", "own", "Published version 2"),
        (clerk.user.email, "'=Renamed (EXA)", "Name: Carrier EXA → =Renamed"),
    ]


def test_dates_in_the_wrong_order_are_named(office):
    page = Staff().get("report", "minutes", first_day="2011-04-02", last_day="2011-04-01")
    assert "This is before the first day." in words(page)
