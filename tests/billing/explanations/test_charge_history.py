"""March has 1,000 minutes, at $17.20 + $8.03, and a file of 1,000 more that were never called."""

import csv
import io
from decimal import Decimal

import pytest
from pypdf import PdfReader

from billing.explanations.charge_history import charge_history
from billing.payments.reversing import reverse_mistake
from billing.usage.models import UsageFile
from billing.usage.withdrawing import withdraw
from tests.billing.money.books import Books
from tests.office import call
from tests.portal.clients import api_client
from tests.staff import Staff, words


@pytest.fixture
def books(office):
    """April 1 bills 2,000 minutes, $34.39 + $16.05 = $50.44, and a manual charge of $100."""
    books = Books(office, first=0)
    office.add_factor("piu_terminating", 0)
    office.import_calls(call())
    office.import_calls(call("2011-03-11 12:00:00"))
    books.charge(100, "03-20")
    books.invoice = books.bill("04-01")
    books.switching = books.invoice.lines.get(element="local_switching")
    books.manual = books.invoice.lines.get(kind="adjustment")
    return books


@pytest.fixture
def correction(books):
    """The line is disputed, the rest is paid, and then both a credit and a correction follow."""
    dispute = books.claim("8.02", "04-05")
    dispute.lines.set([books.switching])
    books.pay("100", "04-10", "04-01")
    books.decide(dispute, "8.02", "04-15")
    withdraw(UsageFile.objects.order_by("pk").last(), by="the clerk", note="Never called.")
    return books.bill("05-01").lines.get(element="local_switching")


def told(line):
    events = charge_history(line).events
    return [(f"{e.day:%m-%d}", e.kind.value, str(e.amount), e.is_shared) for e in events]


WHOLE_STORY = [
    ("04-01", "billed", "50.44", False),
    ("04-05", "disputed", "8.02", False),
    ("04-10", "paid", "-100.00", True),
    ("04-15", "decided", "8.02", False),
    ("04-15", "credited", "-8.02", False),
    ("05-01", "corrected", "-25.21", False),  # 25.23 - 50.44
    ("05-01", "offset", "8.02", True),  # The correction takes the credit's place.
]


def test_each_line_of_a_charge_tells_its_whole_history(books, correction):
    credit = correction.invoice.lines.get(kind="dispute_credit")
    assert told(books.switching) == told(correction) == told(credit) == WHOLE_STORY
    history = charge_history(books.switching)
    # 150.44 billed, less 25.21 corrected and 100.00 paid.
    assert history.amount == history.balances[0].balance_due == Decimal("25.23")
    assert history.events[-2].description == "It changes this line by -$8.02."  # 8.03 - 16.05


def test_what_names_only_other_lines_is_left_out(books, correction):
    assert told(books.manual) == [
        ("04-01", "billed", "100.00", False),
        ("04-10", "paid", "-100.00", True),
    ]


def test_a_credit_of_the_whole_invoice_waits_and_is_reversed(books):
    credit = books.charge(30, "04-05", is_credit=True, bill_date=books.day("04-01"))
    history = charge_history(books.manual)
    assert history.events[-1].description == "Service (it will be on the next invoice)"
    assert history.balances[0].awaiting_credit == 30
    reverse_mistake(credit, on=books.day("04-06"), reason="Wrong account")
    assert told(books.manual)[1:] == [
        ("04-05", "credited", "-30.00", True),
        ("04-06", "reversed", "30.00", True),
    ]


def test_a_void_and_its_replacement(books):
    books.void(books.invoice, "04-03").delete()
    books.bill("04-01")
    assert told(books.manual) == [
        ("04-01", "billed", "100.00", False),
        ("04-03", "voided", "-100.00", False),
        ("04-03", "billed", "100.00", False),
    ]
    assert charge_history(books.manual).amount == 100


def test_the_carrier_the_staff_and_the_api_are_told_the_same(office, books, correction, client):
    user, line = office.add_user(), books.switching
    client.force_login(user)
    pages = [
        client.get(f"/invoices/{books.invoice}/lines/{line.position}/"),
        Staff("Read-only").get("invoices_invoiceline_change", line.pk),
    ]
    carrier, staff = (words(p).partition("History of this")[2].split("Balance")[0] for p in pages)
    assert carrier == staff
    assert f"Corrected , May 1, 2011 Invoice {correction.invoice} , lines 1 , 2" in carrier
    events = api_client(user).get(f"/api/v1/lines/{line.pk}/history/").json()["events"]
    assert [(e["day"][5:], e["event"], e["amount"], e["is_shared"]) for e in events] == WHOLE_STORY


def test_a_correction_names_its_invoice_and_line_everywhere(office, books, correction, client):
    user, number, position = office.add_user(), books.invoice.number, books.switching.position
    client.force_login(user)
    base, named = f"/invoices/{correction.invoice}/", f"invoice {number}, line {position}"
    # The invoice's own page lists the credit, and its end office's page lists the usage.
    for page in ("", "offices/EXMPMO00DS0/", f"lines/{correction.position}/"):
        assert f"Corrects {named}" in words(client.get(base + page)), page
    staff = Staff().get("invoices_invoiceline_change", correction.pk)
    assert f"Corrects Invoice {number}, line {position}" in words(staff)
    pdf = PdfReader(io.BytesIO(client.get(base + "invoice.pdf").getvalue()))
    printed = " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    assert printed.count(f"Corrects {named}") == 2
    rows = csv.DictReader(
        client.get(base + "lines.csv").getvalue().decode("utf-8-sig").splitlines()
    )
    for shown in (
        list(rows)[correction.position - 1],
        office.bill("2011-05-01")[1]["lines"][correction.position - 1],
        api_client(user).get(f"/api/v1/lines/{correction.pk}/").json(),
    ):
        assert (shown["corrects_invoice"], int(shown["corrects_line"])) == (number, position)
