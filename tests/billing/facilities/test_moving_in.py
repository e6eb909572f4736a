"""An account opens on April 1, 2011, with a $3,000 circuit that another system billed ahead."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError

from billing.facilities.disconnections import disconnect
from billing.facilities.queues import services_awaiting_price
from tariffs.errors import Refusal
from tests.billing.facilities.plant import billed, install, interrupt


def day(text):
    return date.fromisoformat(text)


@pytest.fixture
def move_in(office):
    office.open_account(opened_on="2011-04-01")
    return lambda started_on="2010-06-15", billed_through="2011-04-30", **columns: install(
        office, started_on, billed_through=billed_through, **columns
    )


@pytest.mark.parametrize("started_on", ["2011-04-01", "2010-06-15", "1995-01-01"])
def test_the_month_that_the_old_system_billed_is_not_billed_again(office, move_in, started_on):
    assert move_in(started_on).started_on == day(started_on)
    assert billed(office, "2011-06-01") == {"2011-05-01": "3000.00", "2011-06-01": "3000.00"}
    assert billed(office, "2011-06-01", "nonrecurring") == {}


@pytest.mark.parametrize(
    ("billed_through", "in_arrears", "may", "june"),
    [
        ("2011-04-14", "", "4600.00", "3000.00"),  # 16 days of April at $100, and May.
        ("2011-03-31", "", "6000.00", "3000.00"),  # April and May.
        ("2011-03-31", "yes", "3000.00", "3000.00"),  # April, and then May.
        ("2011-05-31", "", None, "3000.00"),
    ],
)
def test_billing_starts_on_the_next_day(office, move_in, billed_through, in_arrears, may, june):
    move_in(billed_through=billed_through, in_arrears=in_arrears)
    bills = billed(office, "2011-06-01")
    assert (bills.get("2011-05-01"), bills["2011-06-01"]) == (may, june)


@pytest.mark.parametrize(
    ("started_on", "billed_through", "last_day", "charged"),
    [
        # The minimum period is long over, so only May 1 to 10 are charged.
        ("2010-06-15", "2011-04-30", "2011-05-10", "1000.00"),
        # April 11 to 30 are refunded.
        ("2010-06-15", "2011-04-30", "2011-04-10", "-2000.00"),
        # Those 20 days, and all of May.
        ("2010-06-15", "2011-05-31", "2011-04-10", "-5000.00"),
        # The 30-day minimum runs to April 20, so only April 21 to 30 are refunded.
        ("2011-03-22", "2011-04-30", "2011-04-10", "-1000.00"),
        # The old system billed to April 14, which is 6 days short of that minimum.
        ("2011-03-22", "2011-04-14", "2011-04-10", "600.00"),
    ],
)
def test_a_disconnection_settles_with_what_the_old_system_billed(
    office, move_in, started_on, billed_through, last_day, charged
):
    disconnect(move_in(started_on, billed_through), last_day=day(last_day))
    assert str(sum(map(Decimal, billed(office, "2011-07-01").values()))) == charged


def test_only_the_units_that_leave_are_refunded(office, move_in):
    disconnect(move_in(quantity=3), last_day=day("2011-04-10"), units=1)
    # 20 days of one unit come back, and two units are billed for May.
    assert billed(office, "2011-05-01") == {"2011-05-01": "4000.00"}


def test_the_term_runs_from_the_true_start(office, move_in):
    service = move_in(term_months=12)
    assert service.term_ends_on == day("2011-06-14")
    disconnect(service, last_day=day("2011-04-14"))
    # Two months of the term are left, and April 15 to 30 are refunded.
    assert billed(office, "2011-05-01", "nonrecurring") == {"2011-05-01": "6000.00"}
    assert billed(office, "2011-05-01") == {"2011-05-01": "-1600.00"}


def test_an_outage_in_the_month_billed_ahead_earns_what_it_does_in_any_other(office, move_in):
    move_in()
    interrupt(office, "2011-04-10 08:00", "2011-04-11 08:00")
    interrupt(office, "2011-05-10 08:00", "2011-05-11 08:00")
    # 24 hours earn one day.
    credits = billed(office, "2011-06-01", "outage_credit")
    assert credits == {"2011-05-01": "-100.00", "2011-06-01": "-100.00"}


def test_what_happened_before_the_account_opened_is_refused(office, move_in):
    service = move_in()
    with pytest.raises(CommandError, match="opens later, on 2011-04-01"):
        interrupt(office, "2011-03-10 08:00", "2011-03-11 08:00")
    with pytest.raises(Refusal, match="opens later, on 2011-04-01"):
        disconnect(service, last_day=day("2011-03-20"))


def test_an_old_circuit_with_no_price_waits_for_staff(move_in):
    service = move_in("1995-01-01", monthly_rate="")
    assert list(services_awaiting_price()) == [service]


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"billed_through": ""}, "opens later, on 2011-04-01"),
        ({"billed_through": "2011-03-15"}, "from 2011-03-16 until then would never be billed"),
        ({"started_on": "2011-05-05"}, "starts later, on 2011-05-05"),
        ({"billed_through": "2013-04-30"}, "does not offer 'icb' on 2013-05-01"),
        ({"billed_through": "9999-12-31"}, "check the year"),
    ],
)
def test_dates_that_do_not_fit_are_refused(move_in, columns, said):
    with pytest.raises(CommandError, match=said):
        move_in(**columns)
