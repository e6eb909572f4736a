"""At 1.5% for 30 days, each $1,000 bears 50 cents a day."""

from decimal import Decimal

import pytest

from billing.common.gl_accounts import Book
from billing.disputes.decisions import ask_for_review, withdraw
from billing.payments.deposits import (
    has_earned_return,
    release_deposit,
    take_advance,
    take_deposit,
)
from billing.payments.models import Deposit
from billing.receivables.models import InterestRate, Tax
from tariffs.errors import Refusal
from tests.billing.money.books import Books
from tests.office import call

EVERY_TARIFF = ("telcove-mo", "telcove-oh", "xspedius-mo", "tcg-mo")


def set_rate(books, kind, percent, on="01-01"):
    InterestRate.objects.create(
        issuer=books.account.issuer, kind=kind, starts_on=books.day(on), percent_a_year=percent
    )


def deposit(books, amount, on="03-01", **estimates):
    values = {name: Decimal(value) for name, value in estimates.items()}
    return take_deposit(
        books.account,
        received_on=books.day(on),
        amount=Decimal(amount),
        reference=f"DEP{amount}",
        **{"monthly_estimate": Decimal(1000)} | values,
    )


@pytest.mark.parametrize("tariff", EVERY_TARIFF)
def test_late_charges_run_by_the_day_and_never_compound(office, tariff):
    books = Books(office, tariff)
    books.pay(600, "05-11")
    # $1,000 for 10 days, then $400 for 21 days and for 30 more.
    assert books.billed("late_charge", "06-01") == "9.20"
    assert books.billed("late_charge", "08-01") == "21.40"
    assert "$400.00 × 4.1% for the 82 days" in books.account.lines.last().arithmetic


def test_a_payment_on_the_due_date_is_in_time(office):
    books = Books(office)
    books.pay(1000, "05-01")
    assert books.billed("late_charge", "06-01") == "0.00"


def test_a_payment_entered_after_the_bill_takes_the_late_charge_back(office):
    books = Books(office)
    assert books.billed("late_charge", "06-01") == "15.50"
    books.pay(1000, "05-03")
    assert books.bill("07-01").amount_due == 1


@pytest.mark.parametrize(("tariff", "charged"), [("telcove-mo", "12.00"), ("xspedius-mo", "15.50")])
def test_a_legal_limit_holds_where_the_tariff_names_one(office, tariff, charged):
    books = Books(office, tariff)
    set_rate(books, "legal_limit", 12, on="05-11")
    # 10 days at 1.5% and 21 at 1%.
    assert books.billed("late_charge", "06-01") == charged


@pytest.mark.parametrize(("tariff", "charged"), [("tcg-mo", "9.15"), ("xspedius-mo", "4.50")])
def test_only_the_denied_part_of_a_claim_bears_a_late_charge(office, tariff, charged):
    books = Books(office, tariff)
    books.pay(500, "05-01")
    dispute = books.claim(500, "05-11")
    assert books.billed("late_charge", "06-01") == "0.00"
    books.decide(dispute, 200, "06-11")
    # $300 for 61 days, or for the 30 of them that were not under review.
    assert books.billed("late_charge", "07-01") == charged
    assert books.unpaid("07-01")["04-01"] == 300
    assert books.billed("interest", "07-01") == "0.00"


def test_a_withdrawn_claim_is_as_if_denied(office):
    books = Books(office)
    withdraw(books.claim(1000, "04-10"), on=books.day("05-20"))
    assert books.billed("late_charge", "06-01") == "15.50"


def test_a_late_charge_that_is_taken_back_pays_nothing_off_the_bill(office):
    books = Books(office)
    assert books.billed("late_charge", "06-01") == "15.50"
    dispute = books.claim(1000, "06-10")
    assert books.billed("late_charge", "07-01") == "0.00"
    assert books.unpaid("07-01") == {"04-01": 1000}
    books.decide(dispute, 0, "07-10")
    # All of the $1,000, for the 92 days from May 1.
    assert books.billed("late_charge", "08-01") == "46.00"


def test_what_has_accrued_is_rounded_and_not_each_months_part(office):
    books = Books(office, first="10.30")
    # 0.515 cents a day: 15.965 cents by June 1, 31.415 by July 1 and 47.38 by August 1.
    charged = [books.bill(day).current_charges for day in ("06-01", "07-01", "08-01")]
    assert list(map(str, charged)) == ["0.16", "0.15", "0.16"]


@pytest.mark.parametrize(
    ("claimed_on", "decided_on", "lines"),
    [
        ("06-02", "06-03", {"late_charge": "15.50"}),
        ("06-01", "06-02", {"late_charge": "9.30"}),
        ("05-10", "06-01", {"late_charge": "13.95", "dispute_credit": "-100.00"}),
    ],
)
def test_a_bill_sees_what_is_dated_on_its_own_day_and_nothing_later(
    office, claimed_on, decided_on, lines
):
    books = Books(office)
    books.decide(books.claim(400, claimed_on), 100, decided_on)
    books.pay(1000, "06-02")
    # 31 days on $1,000, on the $600 not in dispute, or on the $900 not upheld.
    invoice = books.bill("06-01")
    assert {line.kind: str(line.amount) for line in invoice.lines.all()} == lines
    assert invoice.balance_forward == 1000


def test_a_payment_that_names_no_bill_clears_old_late_charges_before_a_newer_bill(office):
    books = Books(office)
    books.pay(1000, "05-21")
    assert books.bill("06-01").amount_due == 10
    books.charge(2000, "07-01")
    books.bill("07-01")
    books.pay(2000, "07-31")
    # June's $10 took part of the payment, so $10 of July's is late for 32 days.
    assert books.billed("late_charge", "09-01") == "10.16"


def test_a_review_puts_the_late_charge_aside_again(office):
    books = Books(office)
    dispute = books.claim(1000, "04-10")
    books.decide(dispute, 0, "05-20")
    assert books.billed("late_charge", "06-01") == "15.50"
    ask_for_review(dispute, text="Look again.", on=books.day("06-05"))
    assert books.billed("late_charge", "07-01") == "0.00"
    books.decide(dispute, 1000, "07-10")
    assert books.bill("08-01").amount_due == 0


@pytest.mark.parametrize(
    ("tariff", "interest"),
    [("telcove-mo", "-12.09"), ("tcg-mo", "-12.00"), ("xspedius-mo", "0.00")],
)
def test_only_the_paid_part_of_an_upheld_claim_earns_interest(office, tariff, interest):
    books = Books(office, tariff)
    dispute = books.claim(500, "04-20", withheld=Decimal(100))
    books.pay(900, "05-02")
    books.decide(dispute, 500, "06-20")
    # $400 for the 60 days to July 1: 1.015² - 1 compounded, or 3%.
    assert books.billed("interest", "07-01") == interest
    assert books.billed("interest", "08-01") == interest


@pytest.mark.parametrize(("paid_on", "interest"), [("05-02", "0.00"), ("05-01", "-15.51")])
def test_telcove_pays_nothing_on_what_it_returns_within_30_days(office, paid_on, interest):
    books = Books(office)
    books.pay(1000, paid_on)
    books.decide(books.claim(1000, "05-05"), 1000, "05-20")
    assert books.billed("interest", "06-01") == interest


def test_each_payment_earns_from_its_own_day_and_two_claims_never_share_a_dollar(office):
    books = Books(office, "tcg-mo")
    books.pay(800, "04-12")
    books.pay(200, "04-22")
    for amount in (100, 300):
        books.decide(books.claim(amount, "05-05"), amount, "05-20")
    # The last $400 paid: $200 for the 40 days to June 1, and $200 for 50.
    assert books.billed("interest", "06-01") == "-9.00"


def test_interest_runs_on_while_a_small_bill_is_held(office):
    books = Books(office, "tcg-mo")
    books.pay(1000, "05-01")
    books.decide(books.claim(200, "05-05"), 200, "05-20")
    books.charge(250, "05-25")
    assert books.bill("06-01") is None
    books.charge(100, "06-25")
    # $200 for the 61 days to the bill that credits it.
    assert books.bill("07-01").amount_due == 350 - 200 - Decimal("6.10")


def test_telcove_pays_the_deposit_rate_when_that_is_greater(office):
    books = Books(office)
    set_rate(books, "deposit", 24)
    books.pay(1000, "05-02")
    books.decide(books.claim(1000, "05-05"), 1000, "06-20")
    assert books.billed("interest", "07-01") == "-40.40"


def test_tcg_pays_from_the_claim_when_it_comes_over_90_days_after_the_due_date(office):
    books = Books(office, "tcg-mo")
    books.pay(1000, "04-20")
    books.decide(books.claim(1000, "08-02", accept_late=True), 1000, "08-20")
    assert books.billed("interest", "09-01") == "-15.00"


def test_a_small_tcg_bill_is_held_unless_it_is_a_credit_or_the_last(office):
    books = Books(office, "tcg-mo", first=0, closed_on="2012-06-15")
    books.charge("104.99", "03-20")
    assert books.bill("04-01") is None
    books.charge("0.01", "04-20")
    assert books.bill("05-01").amount_due == 105
    books.pay(110, "05-20")
    assert books.bill("06-01").amount_due == -5
    books.charge(8, "06-10")
    assert books.bill("07-01").amount_due == 3


def taxed(office, tariff, **tax):
    """One month of intrastate usage, and the tax on file before its bill."""
    books = Books(office, tariff, first=0)
    office.add_factor("piu_terminating", 0)
    office.import_calls(
        call(f"{books.year}-03-10 12:00:00", seconds=60_000),
        call(f"{books.year}-03-11 12:00:00", seconds=60_000),
    )
    values = {"name": "State tax", "percent": Decimal(10), "starts_on": books.day("01-01")} | tax
    return books, Tax.objects.create(issuer=books.account.issuer, **values)


def test_a_tax_is_a_line_apart_and_is_corrected_when_back_dated(office):
    books, tax = taxed(office, "xspedius-mo", is_gross_receipts=True)
    # 2,000 minutes: $35.98 of common line and $16.83 of switching.
    line = books.bill("04-01").lines.get(kind="tax")
    assert (line.quantity, line.amount) == (Decimal("52.81"), Decimal("5.28"))
    assert "2.5.1(A)(1)" in line.citation
    assert books.balance("04-01", book=Book.TAX_PAYABLE) == Decimal("-5.28")
    tax.percent = Decimal(5)
    tax.save()
    assert books.billed("tax", "05-01") == "2.64"
    books.account.tax_exemptions.create(tax=tax, certificate="R-1", starts_on=books.day("01-01"))
    assert books.billed("tax", "06-01") == "0.00"


def test_a_tax_can_be_for_one_jurisdiction_or_for_listed_accounts(office):
    books, _ = taxed(office, "telcove-mo", jurisdiction="interstate")
    local = Tax.objects.create(
        issuer=books.account.issuer, name="City tax", percent=1, starts_on=books.day("01-01")
    )
    local.only_accounts.add(office.open_account(ban="OTHER", acna="OTH", cic="5002"))
    assert books.billed("tax", "04-01") == "0.00"
    local.only_accounts.add(books.account)
    # 1% of $34.39 and $16.05.
    assert books.billed("tax", "05-01") == "0.50"


@pytest.mark.parametrize(("tariff", "charged"), [("tcg-mo", "16.23"), ("xspedius-mo", "17.14")])
def test_tcg_charges_nothing_for_late_tax(office, tariff, charged):
    books, _ = taxed(office, tariff, percent=Decimal(100))
    books.charge(1000, "04-01")
    # 31 days on $1,046.83, or on $1,052.81 and as much again as its $52.81 of usage.
    assert books.billed("late_charge", "06-01") == charged


@pytest.mark.parametrize(
    ("tariff", "most"), [("telcove-mo", 15_500), ("xspedius-mo", 8_500), ("tcg-mo", 2_000)]
)
def test_deposits_together_stay_within_the_tariffs_limit(office, tariff, most):
    books = Books(office, tariff, first=0)
    set_rate(books, "deposit", 5)
    long_term = {"minimum_period_charges": 12_000, "termination_charges": 500}
    deposit(books, most - 1, **long_term)
    with pytest.raises(Refusal, match=f"= \\${most:,}.00 .* already held"):
        deposit(books, "1.01", **long_term)
    deposit(books, 1, **long_term)
    assert (books.balance("03-01"), books.balance("03-01", book=Book.DEPOSITS)) == (0, -most)


def test_a_deposit_needs_a_rate_and_an_estimate(office):
    books = Books(office, first=0)
    values = {"received_on": books.day("04-02"), "amount": Decimal(901), "reference": "D"}
    with pytest.raises(Refusal, match="no deposit rate"):
        take_deposit(books.account, **values)
    set_rate(books, "deposit", 5)
    with pytest.raises(Refusal, match="estimate a month"):
        take_deposit(books.account, **values)
    books.charge(300, "04-01")
    books.bill("04-01")
    with pytest.raises(Refusal, match=r"3 × \$300.00 a month = \$900.00"):
        take_deposit(books.account, **values)


def test_deposit_interest_is_credited_yearly_and_the_final_bill_applies_the_deposit(office):
    books = Books(office, "xspedius-mo", first=0, closed_on="2007-04-20")
    held = deposit(books, 1000, on="03-15")
    assert books.billed("interest", "2007-03-01") == "0.00"
    assert books.billed("interest", "2007-04-01") == "-90.00"
    # 47 more days at 9%.
    assert books.bill("2007-05-01").amount_due == Decimal("-1101.59")
    assert books.bill("2007-06-01").current_charges == 0
    assert books.balance("2007-06-01", book=Book.DEPOSITS) == 0
    with pytest.raises(Refusal, match="no longer held"):
        release_deposit(held, how=Deposit.Release.REFUNDED, on=books.day("2007-06-02"))


@pytest.mark.parametrize(
    ("how", "due"), [("refunded", "-3.00"), ("credited", "-733.72"), ("mistake", None)]
)
def test_a_released_deposit_earns_at_most_the_tariffs_rate(office, how, due):
    books = Books(office, "tcg-mo", first=0)
    set_rate(books, "deposit", 8)
    # 6% of $730 is 12 cents a day: 25 days to the refund, or 31 to the bill.
    release_deposit(deposit(books, 730), how=Deposit.Release(how), on=books.day("03-26"))
    invoice = books.bill("04-01")
    assert (invoice and str(invoice.amount_due)) == due
    assert books.balance("04-01", book=Book.DEPOSITS) == 0


@pytest.mark.parametrize(("paid_on", "earned"), [("05-01", True), ("05-02", False)])
def test_tcg_may_return_a_deposit_after_twelve_good_months(office, paid_on, earned):
    books = Books(office, "tcg-mo")
    set_rate(books, "deposit", 5)
    held = deposit(books, 100, on="03-15")
    books.pay(1000, paid_on)
    assert not has_earned_return(held, on=books.day("2013-03-14"))
    assert has_earned_return(held, on=books.day("2013-03-15")) is earned


@pytest.mark.parametrize(("tariff", "most"), [("telcove-mo", 2000), ("tcg-mo", 1300)])
def test_an_advance_is_capped_and_credited_to_the_first_bill(office, tariff, most):
    books = Books(office, tariff, first=0)
    values = {"monthly_estimate": Decimal(1000), "installation_charges": Decimal(300)}
    values["received_on"] = books.day("02-20")
    take_advance(books.account, amount=Decimal(most), reference="A1", **values)
    with pytest.raises(Refusal, match="The most that can be asked"):
        take_advance(books.account, amount=Decimal("0.01"), reference="A2", **values)
    books.charge(2500, "04-01")
    assert books.bill("04-01").amount_due == 2500 - most
