"""The bill is for $10,000.00, dated April 1, 2025 and due on May 1. The factor is 0.0005."""

from datetime import date
from decimal import Decimal
from itertools import count

import pytest
from django.core.management import CommandError

from billing.collections.reminders import remind
from billing.receivables.models import InterestRate
from tests.billing.money.books import Books
from tests.billing.todays_tariffs import open_account, publish_state
from tests.office import call

INTEREST = "\n    overpayment_interest: {cite: I}"


def late(more=""):
    return f"late_charge: {{daily_factor: 0.0005, cite: L, {more}}}"


class DailyBooks(Books):
    def __init__(self, office, payment):
        self.year, self._numbers = 2025, count(1)
        self.account = open_account(office, {"rate": 10, "payment": payment})
        office.import_calls(call("2025-03-10 12:00:00"))
        self.bill("04-01")


def test_each_part_compounds_from_the_due_date(office):
    books = DailyBooks(office, late())
    assert books.billed("late_charge", "05-01") == "0.00"
    books.pay(4000, "05-21", "04-01")
    # 4,000 x (1.0005^20 - 1) = 40.1906, and 6,000 x (1.0005^31 - 1) = 93.7009.
    assert books.billed("late_charge", "06-01") == "133.89"
    assert "[(1 + 0.0005)^20 − 1]" in books.account.lines.get(kind="late_charge").arithmetic
    # June's late charge bears none: 40.1906 + 6,000 x (1.0005^61 - 1) = 40.1906 + 185.7722.
    assert books.billed("late_charge", "07-01") == "225.96"


@pytest.mark.parametrize(
    ("percent_a_year", "charged"),
    [
        # 10,000 x 1% x 61 / 30.
        ("12", "203.33"),
        # 1.51% a month is more than the factor for 20 days, and less for 61: 307.03 < 309.62.
        ("18.12", "307.03"),
        ("24", "309.62"),
    ],
)
def test_the_lesser_of_the_factor_and_the_legal_limit(office, percent_a_year, charged):
    books = DailyBooks(office, late("or_legal_limit: true"))
    InterestRate.objects.create(
        issuer=books.account.issuer,
        kind="legal_limit",
        starts_on=date(2025, 1, 1),
        percent_a_year=Decimal(percent_a_year),
    )
    assert books.billed("late_charge", "07-01") == charged


@pytest.mark.parametrize(
    ("denied_claim", "charged"),
    [
        # 7,000 x (1.0005^14 - 1) = 49.1596, and 2,000 x (1.0005^61 - 1) = 61.9241.
        ("from_due_date", "111.08"),
        # Without the 30 days of review, the second is 2,000 x (1.0005^31 - 1) = 31.2336.
        ("except_days_under_review", "80.39"),
    ],
)
def test_only_the_denied_part_of_a_dispute_compounds(office, denied_claim, charged):
    books = DailyBooks(office, late(f"denied_claim: {denied_claim}"))
    dispute = books.claim(3000, "05-11")
    books.pay(7000, "05-15", "04-01")
    assert books.billed("late_charge", "06-01") == "49.16"
    books.decide(dispute, 1000, "06-10")
    assert books.billed("late_charge", "07-01") == charged


def test_a_correction_takes_back_its_share_of_the_late_charge(office):
    books = DailyBooks(office, late())
    # 10,000 x (1.0005^31 - 1).
    assert books.billed("late_charge", "06-01") == "156.17"
    publish_state(office, rate=6, payment=late())
    # As if it had always been 6,000: 6,000 x (1.0005^61 - 1).
    assert books.billed("late_charge", "07-01") == "185.77"


def test_interest_on_an_overpayment_compounds_daily(office):
    books = DailyBooks(office, late() + INTEREST)
    books.pay(10_000, "05-01", "04-01")
    books.decide(books.claim(2000, "05-11"), 2000, "06-10")
    # 2,000 x (1.0005^61 - 1), from the payment to the invoice that credits it.
    assert books.billed("interest", "07-01") == "-61.92"


@pytest.mark.parametrize(
    ("payment", "cause"),
    [
        (late("percent_a_month: 1.5"), "give either 'percent_a_month' or 'daily_factor'"),
        ("late_charge: {cite: L}", "give either"),
        (late().replace("0.0005", "0.05"), "less than or equal to 0.005"),
        (late() + INTEREST.replace("{", "{compounded: false, "), "always compounded daily"),
    ],
)
def test_a_rate_that_is_unclear_is_refused(office, payment, cause):
    with pytest.raises(CommandError, match=cause):
        publish_state(office, payment=payment)


def test_a_reminder_states_the_factor(office):
    books = DailyBooks(office, late())
    remind(books.account, on=books.day("05-10"))
    (notice,) = books.notices("past_due_reminder")
    assert "0.0005 of the amount a day, compounded daily" in notice.body
