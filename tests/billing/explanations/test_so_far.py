from dataclasses import astuple
from datetime import date
from decimal import Decimal

from billing.explanations.month_to_date import month_so_far
from billing.explanations.monthly import charges_by_month, minutes_by_month
from tests.office import call


def test_the_month_so_far_is_what_the_bill_then_charges(office):
    account = office.open_account()
    office.add_factor("piu_terminating", 0)
    office.import_calls(call(), call("2011-04-03 12:00:00"), call("2011-04-09 12:00:00"))
    # March is not yet billed, and is not this month.
    so_far = month_so_far(account, on=date(2011, 4, 10))
    assert (so_far.through, so_far.calls, so_far.minutes) == (date(2011, 4, 9), 2, 2000)
    assert so_far.usage_charges == Decimal("34.39") + Decimal("16.05")
    assert office.bill("2011-05-01")[-1]["current_charges"] == str(so_far.usage_charges)


def test_usage_with_no_rate_is_flagged(office):
    account = office.open_account(interstate_tariff="")
    office.import_calls(call())
    assert month_so_far(account, on=date(2011, 3, 20)).has_unpriced


def test_a_closed_account_has_no_month_in_progress(office):
    account = office.open_account(closed_on="2011-03-20")
    assert month_so_far(account, on=date(2011, 3, 25)).calls == 0
    assert month_so_far(account, on=date(2011, 4, 1)) is None


def test_months_run_without_gaps_up_to_the_latest(office):
    account = office.open_account()
    assert minutes_by_month([account], months=3) == charges_by_month([account], months=3) == []
    office.add_factor("piu_terminating", 50)
    office.import_calls(call(), call("2011-05-02 12:00:00", 90, direction="O"))
    office.bill("2011-04-01")
    assert list(map(astuple, minutes_by_month([account], months=3))) == [
        (date(2011, 3, 1), 0, 1000),
        (date(2011, 4, 1), 0, 0),
        (date(2011, 5, 1), 2, 0),
    ]
    assert len(minutes_by_month([account], months=2)) == 1
    # 500 minutes at .017197 and .008027, and 500 at .002563.
    [april] = charges_by_month([account], months=3)
    assert astuple(april) == (date(2011, 4, 1), Decimal("12.61"), Decimal("1.28"), 0, 0)
