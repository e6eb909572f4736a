"""An account that closed in March 2011, and paid its one bill of 25.23."""

from datetime import date

import pytest

from billing.bill_run import closed_accounts
from tests.office import BAN, call, totals


@pytest.fixture
def settled(office):
    account = office.open_account(closed_on="2011-03-31")
    office.add_factor("piu_terminating", 0)
    office.import_calls(call())
    pay(office, "2011-04-09", "25.23")
    return account


def pay(office, day, amount):
    office.load(payments=[{"ban": BAN, "received_on": day, "amount": amount, "reference": day}])


def test_quiet_years_are_closed_with_one_draft(office, settled, monkeypatch):
    drafted, draft_bill = [], closed_accounts.draft_bill
    monkeypatch.setattr(
        closed_accounts, "draft_bill", lambda *a: drafted.append(a) or draft_bill(*a)
    )
    assert len(office.bill("2021-03-01")) == 1
    assert [period.end for _, period in drafted] == [date(2021, 3, 1)]
    assert settled.cycles.count() == 120


def test_money_that_moves_later_is_billed_in_its_own_month(office, settled):
    pay(office, "2011-09-15", "5.00")
    _, october, *_ = office.bill("2012-01-01")
    assert (october["bill_date"], october["amount_due"]) == ("2011-10-01", "-5.00")


def test_a_later_correction_is_billed_in_its_own_month(office, settled):
    columns = {"applies_from": "2011-04-01", "applies_through": "2011-04-01"}
    office.add_factor("piu_terminating", 100, source="company", on="2011-09-15", **columns)
    _, october, *_ = office.bill("2012-01-01")
    # 1,000 interstate minutes cost 2.56, in place of 25.23.
    assert october["bill_date"] == "2011-10-01"
    # It was overpaid for 175 days: 22.67 x (1.015^5 x (1 + 1.5% x 25 / 30) - 1) = 2.06.
    assert totals(october) == {"usage_adjustment": "-22.67", "interest": "-2.06"}
