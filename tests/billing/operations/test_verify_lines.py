"""`verify` is shown honest books with every kind of line, and then a planted fault of each kind."""

import re
from datetime import date
from decimal import Decimal

import pytest
import time_machine
from django.db import connection, transaction
from django.db.models import F

from billing.common import guards
from billing.facilities.disconnections import disconnect
from billing.facilities.models import CircuitService, OneTimeCharge
from billing.facilities.one_time import post_charge
from billing.invoices.line_kinds import MEANINGS
from billing.invoices.models import InvoiceLine, UsageRating
from billing.ledger.models import LedgerEntry
from billing.operations.verifying.checks import CHECKS
from billing.operations.verifying.lines import CHECK_OF_KIND
from billing.orders.advances import record_advance
from billing.payments.deposits import release_deposit, take_deposit
from billing.payments.estimating import estimate_lost_calls
from billing.payments.models import Deposit
from billing.receivables.models import Tax
from tests.billing.facilities.plant import OHIO, TCG, install, interrupt
from tests.billing.facilities.test_monthly_charges import OWN_PORT
from tests.billing.factors import filings
from tests.billing.money.books import Books
from tests.billing.orders import desk
from tests.office import call
from tests.own_tariff import change_rate, publish_own

LINES, ACCOUNTS = "Lines worked out again", "Accounts billed again"
CREDITS, BALANCES = "Credits within charges", "Aging, statements and ledger"


def faults(*names):
    return [
        fault for name in names or (LINES, ACCOUNTS, CREDITS, BALANCES) for fault in CHECKS[name]()
    ]


def lift_guards():
    if connection.vendor == "postgresql":
        connection.check_constraints()  # Triggers cannot change while checks are pending.
    guards.remove_guards()


def found_with(rows, check, **changes):
    """Plants a fault, gives what the check says of it, and takes it out again."""
    with transaction.atomic():
        assert rows.update(**changes)
        found = faults(check)
        transaction.set_rollback(True)
    return " ".join(found)


def row_of(line):
    return InvoiceLine.objects.filter(pk=line.pk)


def assert_each_wrong_cent_is_found(account):
    assert faults() == []
    lift_guards()
    for line in account.lines.select_related("invoice"):
        found = found_with(row_of(line), LINES, amount=line.amount + Decimal("0.01"))
        assert f"{line.invoice}, line {line.position} " in found, line.arithmetic


@pytest.fixture
def books(office):
    """Three invoices. The first is paid and then partly credited, and the second is never paid."""
    books = Books(office, first=0)
    for factor in ("piu_terminating", "piu_facilities"):
        office.add_factor(factor, 0)
    issuer, opened_on = books.account.issuer, books.day("03-01")
    Tax.objects.create(issuer=issuer, name="State tax", percent=5, starts_on=opened_on)
    office.import_calls(call())
    install(office, "2011-03-01")
    post_charge(
        OneTimeCharge(account=books.account, element="pic_change", quantity=3, charged_on=opened_on)
    )
    books.charge(100, "03-20")
    books.invoice = books.bill("04-01")
    books.pay(books.invoice.amount_due, "04-02", "04-01")
    books.dispute = books.claim(210, "04-20")
    interrupt(office, "2011-04-10 08:00", "2011-04-11 08:00")
    office.import_calls(call("2011-03-11 12:00:00"))
    books.bill("05-01")
    books.decide(books.dispute, 210, "06-10")
    books.bill("07-01")
    return books


def test_every_kind_of_line_has_a_check():
    assert CHECK_OF_KIND.keys() == MEANINGS.keys()


def test_a_wrong_cent_is_found_on_every_kind_of_line(books):
    assert set(books.account.lines.values_list("kind", flat=True)) == MEANINGS.keys()
    assert_each_wrong_cent_is_found(books.account)


def test_a_line_that_adds_up_is_still_held_to_the_accounts_records(books):
    """Quantity and amount are both doubled, as if the bill run had read its inputs wrongly."""
    lift_guards()
    for kind in ("recurring", "nonrecurring", "outage_credit", "late_charge", "interest", "tax"):
        line = books.account.lines.filter(kind=kind).first()
        found = found_with(
            row_of(line), ACCOUNTS, amount=F("amount") * 2, quantity=line.quantity * 2
        )
        wrong = "much" if line.amount > 0 else "little"
        assert re.search(rf"{re.escape(line.description)}[^$]*\S+ too {wrong} was billed", found), (
            kind
        )


def test_a_line_that_nothing_accounts_for(books):
    lift_guards()
    manual = books.invoice.lines.filter(kind="adjustment")
    assert "no record accounts for it" in found_with(manual, LINES, key="adjustment/0/")
    assert "no record accounts for it" in found_with(manual, LINES, subject="gift")
    assert "no kind of line named 'gift'" in found_with(manual, LINES, kind="gift")
    rating = UsageRating.objects.filter(invoice=books.invoice)
    assert "no rating accounts for this usage" in found_with(
        rating, "Usage rated again", invoice=None
    )


def test_settings_that_changed_after_the_invoice_are_no_fault(books):
    changes = [
        lambda: books.pay(500, "06-05"),  # Entered late, so the late charge was too high.
        lambda: Tax.objects.update(percent=7),
        lambda: disconnect(CircuitService.objects.get(), last_day=books.day("05-10")),
        lambda: CircuitService.objects.update(monthly_rate=2000),
        lambda: OneTimeCharge.objects.all().delete(),
    ]
    for change in changes:
        change()
        assert faults() == []
    books.bill("08-01")
    assert faults() == []


def test_a_charge_that_is_corrected_below_nothing(books):
    lift_guards()
    # March's usage was billed at 17.20 + 8.03, and late calls added 17.19 of common line.
    late = books.account.lines.filter(kind="usage_adjustment", element="local_switching")
    found = found_with(late, CREDITS, amount=Decimal("-42.43"))
    assert "$42.43 was taken off, but only $42.42 was billed" in found
    assert not found_with(late, CREDITS, amount=Decimal("-42.42"))


def test_a_credit_beyond_its_invoice(office):
    books = Books(office)
    books.decide(books.claim(600, "04-05"), 600, "04-10")
    books.charge(400, "04-15", is_credit=True, bill_date=books.day("04-01"))
    credit = books.bill("05-01").lines.filter(kind="dispute_credit")
    assert faults() == []
    lift_guards()
    found = found_with(credit, CREDITS, amount=Decimal("-600.01"))
    assert "$1,000.01 was taken off, but only $1,000.00 was billed" in found


def test_a_credit_beyond_the_line_that_it_names(office):
    books = Books(office, first=0)
    books.charge(1000, "03-10")
    books.charge(50, "03-11")
    small = books.bill("04-01").lines.get(amount=50)
    books.charge(50, "04-15", is_credit=True, bill_date=books.day("04-01"), lines=[small])
    credit = books.bill("05-01").lines.filter(change="credit")
    assert faults() == []
    lift_guards()
    found = found_with(credit, CREDITS, amount=-60)
    assert f"line {small.position}: $60.00 was credited, but only $50.00 was billed" in found


def test_an_aging_or_a_statement_that_differs_from_the_ledger(office, monkeypatch):
    books = Books(office)
    books.pay(400, "04-10")
    books.charge(25, "04-12")
    assert faults() == []
    lift_guards()
    # With no due date, the invoice drops out of the aging.
    found = found_with(books.invoice.ledger_entries.all(), BALANCES, due_on=None)
    assert "2011-04-01: the A/R aging comes to $0.00, but the ledger has $1,000.00" in found
    # The charge of April 12 looks billed, so the statement does not list it as waiting.
    key = LedgerEntry.objects.get(amount=25).key
    found = found_with(books.invoice.lines.all(), BALANCES, key=key)
    assert "the next invoice comes to $1,000.00, but the ledger has $25.00" in found
    monkeypatch.setattr("billing.payments.statements._activity", lambda *_: [])
    assert "the statement comes to $0.00, but the ledger has $600.00" in faults(BALANCES)[-1]


def test_a_deposit_and_its_interest(office):
    books = Books(office, "xspedius-mo", first=0)
    values = {"amount": Decimal(1000), "monthly_estimate": Decimal(1000), "reference": "D1"}
    deposit = take_deposit(books.account, received_on=books.day("03-15"), **values)
    release_deposit(deposit, how=Deposit.Release.CREDITED, on=books.day("03-30"))
    assert {line.subject for line in books.bill("04-01").lines.all()} == {
        "deposits",
        "deposit-interest",
    }
    assert_each_wrong_cent_is_found(books.account)


def test_an_advance_payment(office):
    account = office.open_account(**OHIO)
    order = desk.confirmed(account, "2011-03-01", "trunk_port_ds1", wanted_on="2012-03-01")
    record_advance(order, received_on=date(2011, 3, 10), today=date(2011, 3, 10), reference="1")
    desk.complete(order, "2011-03-20")
    office.bill("2011-04-01")
    assert account.lines.filter(element="advance_payment").count() == 2
    assert_each_wrong_cent_is_found(account)


def test_a_price_for_the_first_and_each_additional(office):
    account = office.open_account(**TCG)
    terms = {"region": "swbt", "term_months": 12, "charged_on": account.opened_on}
    post_charge(OneTimeCharge(account=account, element="ds1_installation", quantity=3, **terms))
    office.bill("2012-04-01")
    assert "additional" in account.lines.first().arithmetic
    assert_each_wrong_cent_is_found(account)


def test_an_audits_late_charge_and_cost(office):
    account = office.open_account(tariff="tcg-mo", opened_on="2012-02-01")
    filings.report(account, "2012-02-05", piu_terminating=50, scope={"lata": "520"})
    office.import_calls(*filings.unplaced_calls("2012-02", minutes=10_000))
    office.bill("2012-04-01")
    audit = filings.send_records(filings.request(account, "piu", "2012-04-02"), "2012-04-10")
    filings.close(audit, "2012-04-20", piu_terminating=10, scope={"lata": "520"}, cost=Decimal(900))
    office.bill("2012-05-01")
    assert account.lines.filter(subject=f"audit/{audit.pk}").count() == 2
    assert_each_wrong_cent_is_found(account)


def test_an_estimate_and_its_replacement(office):
    account = office.open_account()
    office.import_calls(call(), call("2011-04-10 12:00"))
    office.bill("2011-04-01")
    days = {"first_day": date(2011, 4, 11), "last_day": date(2011, 4, 11)}
    with time_machine.travel("2011-04-20 18:00Z"):
        estimate_lost_calls(account, end_office=account.routes.get().end_office, by_id=None, **days)
    office.import_calls(call("2011-04-11 12:00"))
    office.bill("2011-05-01")
    assert account.lines.filter(subject="replaced-estimates").exists()
    assert_each_wrong_cent_is_found(account)


def test_a_circuit_past_the_back_billing_limit(office):
    publish_own(OWN_PORT)
    account = office.open_account(tariff="own")
    office.bill("2011-05-01")
    service = install(office, "2011-04-01", "port")
    office.bill("2011-06-01")
    service.delete()
    office.bill("2011-07-01")
    assert account.lines.filter(subject="barred/facilities").count() == 2
    assert_each_wrong_cent_is_found(account)


def test_verify_names_the_accounts_that_it_could_not_bill_again(office):
    publish_own()
    account = office.open_account(tariff="own")
    office.import_calls(call())
    office.bill("2011-04-01")
    assert account.ban not in office.run("verify")
    change_rate("2011-03-01", "0.02")
    assert f"the inputs that they kept: {account.ban}" in office.run("verify")
