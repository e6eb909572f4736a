"""In 2012, with a PVU of 50, 10,000 minutes cost $232.20 intrastate and $25.63 at VoIP rates."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError

from tests.billing.facilities.plant import TCG, billed, install
from tests.office import BAN, call

ROW = {
    "ban": BAN,
    "acna": "EXA",
    "carrier": "Carrier EXA",
    "email": "bills@exa.example",
    "tariff": "telcove-mo",
    "bill_day": 1,
    "opened_on": "2012-03-01",
}


def minutes(office, day, thousands):
    office.import_calls(*(call(f"{day} 12:{n:02}") for n in range(thousands)))


def charged(invoice, kind):
    return str(sum(Decimal(line["amount"]) for line in invoice["lines"] if line["kind"] == kind))


@pytest.fixture
def account(office):
    """March is billed: 10,000 minutes on the 10th and on the 20th, half at VoIP rates."""
    account = office.open_account(opened_on="2012-03-01")
    office.add_factor("piu_terminating", 0)
    office.add_factor("pvu_terminating", 50, source="report", on="2012-03-01")
    minutes(office, "2012-03-10", 10)
    minutes(office, "2012-03-20", 10)
    assert office.bill("2012-04-01")[-1]["current_charges"] == "257.83"
    minutes(office, "2012-04-10", 20)
    return account


@pytest.mark.parametrize(
    ("columns", "april", "march"),
    [
        ({"voip_excluded_from": "2012-04-01"}, "464.40", "0"),
        ({"voip_excluded": "yes", "voip_excluded_from": "2012-04-01"}, "464.40", "0"),
        ({"voip_excluded_from": "2012-04-11"}, "257.83", "0"),
        # 464.40 - 257.83.
        ({"voip_excluded_from": "2012-03-01"}, "464.40", "206.57"),
        ({"voip_excluded": "yes"}, "464.40", "206.57"),
        ({"voip_excluded_through": "2012-03-31"}, "257.83", "206.57"),
    ],
)
def test_the_exclusion_holds_only_on_its_own_days(office, account, columns, april, march):
    office.load(accounts=[ROW | columns])
    may = office.bill("2012-05-01")[-1]
    assert (charged(may, "usage"), charged(may, "usage_adjustment")) == (april, march)
    office.run("verify")


def test_an_exclusion_from_the_middle_of_a_period_splits_it(office, account):
    office.load(accounts=[ROW | {"voip_excluded_from": "2012-03-15"}])
    # The 10th: 75.97 + 40.14 intrastate and 12.82 VoIP. The 20th: 232.20. Less the 257.83 billed.
    assert charged(office.bill("2012-05-01")[-1], "usage_adjustment") == "103.30"


@pytest.mark.parametrize(
    ("later", "excluded"),
    [
        ({}, [False, True]),
        ({"voip_excluded": "yes"}, [False, True]),
        ({"voip_excluded": "yes", "voip_excluded_from": ""}, [True, True]),
        ({"voip_excluded_from": ""}, [False, False]),
        ({"voip_excluded": "no"}, [False, False]),
    ],
)
def test_a_later_file_moves_the_date_only_if_it_says_so(office, later, excluded):
    account = office.open_account(opened_on="2012-03-01", voip_excluded_from="2012-04-01")
    office.load(accounts=[ROW | later])
    account.refresh_from_db()
    assert [account.excludes_voip_on(date(2012, month, 10)) for month in (3, 4)] == excluded


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"voip_excluded": "no"}, "says no, but the exclusion has a date"),
        ({"voip_excluded_through": "2012-03-31"}, "starts later, on 2012-04-01"),
    ],
)
def test_columns_that_disagree_are_refused(office, columns, said):
    with pytest.raises(CommandError, match=said):
        office.open_account(voip_excluded_from="2012-04-01", **columns)


def test_a_circuits_month_is_cut_where_the_exclusion_starts(office):
    office.open_account(**TCG, interstate_tariff="", voip_excluded_from="2012-04-16")
    office.add_factor("piu_facilities", 0)
    office.add_factor("pvu", 40)
    install(office, "2012-04-01", "stp_port")
    # Half a month of 318.87 at 60% intrastate, and half at 100%.
    assert list(billed(office, "2012-04-01", by="amount")) == ["95.66", "159.44"]
