from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError
from django.db import IntegrityError, transaction

from billing.bill_run.review import release
from billing.common import guards
from billing.common.gl_accounts import Book
from billing.ledger.models import LedgerEntry
from billing.operations.verifying.ledger import ledger_faults
from billing.payments.receiving import record_remittance, return_payment
from billing.payments.refunding import refund, refunds_due
from billing.payments.reversing import reverse_mistake
from billing.payments.statements import statement
from billing.receivables.aging import aged_balances
from tariffs.errors import Refusal
from tests.billing.money.books import Books
from tests.office import BAN

ROW = {"ban": BAN, "received_on": "2011-04-20", "amount": "600.00", "reference": "CHK1"}


@pytest.fixture
def books(office):
    """$1,000 billed on April 1 and $500 on May 1."""
    books = Books(office)
    books.charge(500, "05-01")
    books.second = books.bill("05-01")
    return books


def test_a_payment_goes_to_the_bill_it_names_and_otherwise_to_the_oldest(books):
    books.pay(200, "05-02", bill="05-01")
    books.pay(300, "05-03")
    assert books.unpaid("05-02") == {"04-01": 1000, "05-01": 300}
    assert books.unpaid("05-03") == {"04-01": 700, "05-01": 300}


def test_too_much_goes_to_the_oldest_and_then_waits_for_the_next_bill(books):
    books.pay(1700, "05-01", bill="05-01")
    assert (books.unpaid("05-01"), books.owed("05-01").credit) == ({}, 200)
    books.charge(450, "06-01")
    assert books.bill("06-01").amount_due == 250
    assert books.unpaid("06-01") == {"06-01": 250}


def test_an_early_payment_waits_for_the_bill_that_it_names(books):
    books.pay(80, "05-10", bill="06-01")
    assert books.unpaid("05-20") == {"04-01": 1000, "05-01": 500}
    assert books.owed("05-20").balance == 1420


@pytest.mark.parametrize(
    ("withheld", "unpaid", "charged"), [(Decimal(300), "04-01", "0.00"), (None, "05-01", "4.65")]
)
def test_a_payment_passes_over_only_what_the_carrier_said_it_withholds(
    books, withheld, unpaid, charged
):
    books.claim(300, "04-20", withheld=withheld)
    books.pay(700, "04-28")
    books.pay(500, "05-25")
    assert books.unpaid("06-30") == {unpaid: 300}
    # Otherwise $300 of May's bill is late for the 31 days from May 31.
    assert books.billed("late_charge", "07-01") == charged


def test_one_check_is_split_across_invoices_and_counts_once(books):
    check = {"received_on": books.day("05-05"), "amount": Decimal(900), "reference": "ACH9"}
    named = [(books.second.number, Decimal(500)), (books.invoice.number, Decimal(200))]
    assert record_remittance(books.account, **check, invoices=named)[1]
    assert not record_remittance(books.account, **check, invoices=named)[1]
    assert books.unpaid("05-05") == {"04-01": 600}
    with pytest.raises(Refusal, match=r"on file for \$900.00"):
        record_remittance(books.account, **check)
    with pytest.raises(Refusal, match=r"\$100.00 more than the payment"):
        record_remittance(books.account, **check, invoices=[(books.second.number, Decimal(1000))])


def test_a_payment_imported_twice_counts_once(books, office):
    office.load(payments=[ROW, ROW])
    office.load(payments=[ROW | {"reference": "chk1"}])
    assert books.balance("05-01") == 900


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"amount": "-5"}, "column amount: The amount cannot be negative"),
        ({"amount": "0"}, "column amount: The amount must be above zero"),
        ({"amount": "1.001"}, "column amount: .* finer than a cent"),
        ({"amount": "1000000000"}, "column amount: The amount can be at most"),
        ({"received_on": "2211-04-20"}, "column received_on: .* Check the year"),
        ({"bill_date": "2011-04-02"}, "column bill_date: .* no bill dated 2011-04-02"),
        ({"reference": "CHK1", "amount": "601"}, r"on file for \$600.00"),
        ({"reference": "CHK1", "bill_date": "2011-04-01"}, r"on file for \$600.00"),
    ],
)
def test_a_bad_payment_is_refused_and_nothing_is_posted(office, change, cause):
    books = Books(office)
    with pytest.raises(CommandError, match=f"line 3, .*{cause}"):
        office.load(payments=[ROW, ROW | {"reference": "CHK2"} | change])
    assert books.balance("12-31") == 1000


@pytest.mark.parametrize(
    ("tariff", "fee"), [("telcove-oh", 25), ("xspedius-mo", 25), ("tcg-mo", 0)]
)
def test_a_returned_check_was_never_a_payment(office, tariff, fee):
    books = Books(office, tariff)
    payment = books.pay(1000, "04-28")
    return_payment(payment, on=books.day("05-06"), reason="Insufficient funds")
    assert books.bill("05-01") is None
    # 31 days from May 1 at 1.5% for 30.
    assert books.bill("06-01").amount_due == Decimal("1015.50") + fee
    assert "Insufficient funds" in books.notices("payment_returned")[0].body
    with pytest.raises(Refusal, match="already reversed"):
        return_payment(payment, on=books.day("06-02"), reason="Again")


def test_a_returned_check_takes_back_all_its_parts_for_one_fee(books):
    check = {"received_on": books.day("05-05"), "amount": Decimal(900), "reference": "CHK9"}
    named = [(books.second.number, Decimal(500))]
    parts, _ = record_remittance(books.account, **check, invoices=named)
    return_payment(parts[0], on=books.day("05-09"), reason="Stopped")
    assert [payment.state for payment in books.account.payments.all()] == ["returned"] * 2
    assert books.balance("05-09", book=Book.FEES) == -25


def test_a_mistake_is_reversed_and_stays_on_the_books(books, office):
    office.load(payments=[ROW])
    reverse_mistake(books.account.payments.get(), on=books.day("05-03"), reason="Mistyped")
    office.load(payments=[ROW, ROW | {"amount": "60.00"}])
    assert [
        row.amount for row in statement(books.account, last_day=books.day("05-31")).activity
    ] == [*(1000, -600, -60, 500, 600)]
    assert books.unpaid("04-30") == {"04-01": 940}
    assert ledger_faults() == []


def test_an_adjustment_waits_for_the_next_bill_and_can_be_reversed_before_or_after(books):
    books.pay(1500, "05-01")
    first, second = (books.charge(amount, "05-10", is_credit=True) for amount in (40, 7))
    reverse_mistake(second, on=books.day("05-11"), reason="Wrong account")
    assert (books.balance("05-31"), books.balance("05-31", book=Book.UNBILLED)) == (0, -40)
    assert [line.amount for line in books.bill("06-01").lines.all()] == [-40]
    reverse_mistake(first, on=books.day("06-05"), reason="Not owed")
    assert books.bill("07-01").amount_due == 0


def test_a_refund_pays_out_only_credit(books):
    books.pay(1600, "05-01")
    values = {"paid_on": books.day("05-10"), "reference": "R1"}
    with pytest.raises(Refusal, match=r"\$100.00 of credit"):
        refund(books.account, **values, amount=Decimal("100.01"))
    refund(books.account, **values, amount=Decimal(100))
    with pytest.raises(Refusal, match=r"\$0.00 of credit"):
        refund(books.account, paid_on=books.day("05-05"), reference="R2", amount=Decimal(100))
    assert books.bill("06-01") is None


def test_a_closed_account_in_credit_is_due_a_refund_after_its_final_bill(office):
    books = Books(office, "xspedius-mo", closed_on="2006-04-15")
    books.pay(1030, "04-20")
    assert refunds_due(on=books.day("04-30")) == []
    books.bill("05-01")
    (due,) = refunds_due(on=books.day("05-02"))
    assert (due.amount, due.due_on) == (30, date(2006, 5, 22))


def test_aging_sets_disputes_apart_and_adds_up_to_the_ledger(books):
    books.claim(300, "04-20")
    (aged,) = aged_balances([books.account], on=books.day("05-31"))
    assert (aged.by_age, aged.disputed) == ([500, 700, 0, 0, 0], 300)
    (aged,) = aged_balances([books.account], on=books.day("06-01"))
    assert aged.by_age == [0, 500, 700, 0, 0]
    assert aged.balance == books.balance("06-01") == 1500


def test_opening_balances_age_and_bear_late_charges_from_the_opening_day(office):
    books = Books(office, first=0)
    old = {"ban": BAN, "bill_date": "2011-01-01", "amount": "412.00", "late_charges": "12.00"}
    for _ in range(2):
        office.load(opening_balances=[old, {"ban": BAN, "bill_date": "2011-02-01", "amount": -100}])
    assert books.owed("03-01").open_items[0].days_past_due == 29
    invoice = books.bill("04-01")
    # $300 for the 31 days of March.
    assert (invoice.balance_forward, invoice.current_charges) == (312, Decimal("4.65"))
    with pytest.raises(CommandError, match="reverse it first"):
        office.load(opening_balances=[old | {"amount": "500"}])
    with pytest.raises(CommandError, match="issued here"):
        office.load(opening_balances=[old | {"bill_date": "2011-03-02"}])
    assert books.claim(50, "04-02", bill="01-01").invoice is None


def test_a_void_frees_its_payments_and_closes_its_claims(office):
    books = Books(office)
    books.pay(400, "04-10", bill="04-01")
    still_open, upheld = books.claim(100, "04-11"), books.claim(200, "04-11")
    books.decide(upheld, 200, "04-12")
    replacement = books.void(books.invoice, "04-15")
    assert (books.unpaid("04-15"), books.owed("04-15").credit) == ({}, 400)
    assert {dispute.state for dispute in books.account.disputes.all()} == {"voided"}
    assert books.balance("04-15", book=Book.ALLOWANCES) == -1000
    assert "voided" in still_open.events.last().text

    release(replacement)
    assert books.bill("04-01").amount_due == 1000
    assert books.unpaid("04-15") == {"04-01": 600}
    assert books.billed("dispute_credit", "05-01") == "0.00"
    assert statement(books.account, last_day=books.day("04-14")).closing_balance == 600
    assert books.claim(1000, "05-02").amount == 1000


def test_the_database_refuses_an_entry_that_does_not_join_two_books(books):
    for wrong in ({"amount": 0}, {"debit": "cash", "credit": "cash"}, {"debit": "petty"}):
        entry = LedgerEntry.objects.first()
        vars(entry).update(id=None, key="copy", **wrong)
        with pytest.raises(IntegrityError), transaction.atomic():
            entry.save()


def test_the_check_finds_an_entry_that_was_tampered_with(office):
    books = Books(office)
    payment = books.pay(400, "04-10")
    books.bill("05-01")
    guards.remove_guards()
    LedgerEntry.objects.filter(key=payment.ledger_key).update(amount=Decimal(40))
    forward, cash = ledger_faults()
    assert "balance forward" in forward
    assert cash.endswith("payments: $400.00 on record, and $40.00 in the ledger.")
