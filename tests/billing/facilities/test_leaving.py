"""Each circuit costs $3,000 a month on a 12-month term, and leaves with three months to run."""

from datetime import date
from decimal import Decimal as D

import pytest

from billing.facilities.disconnections import (
    disconnect,
    disconnect_for_cause,
    quote_termination,
    undo_disconnection,
    waive_termination,
)
from billing.facilities.models import PrimeRate
from billing.facilities.pricing import Pricer
from tariffs.errors import Refusal
from tests.billing.facilities.plant import OHIO, TCG, TELCOVE, XSPEDIUS, billed, install, interrupt

COSTS = {"one_time_costs": 500, "third_party_costs": 70, "avoided_costs": 9}


def discounted(yearly_percent):
    growth = 1 + D(yearly_percent) / 1200
    return round(3000 + 3000 / growth + 3000 / growth**2, 2)


def on_term(office, account, **fields):
    year = int(account["opened_on"][:4])
    office.open_account(**account)
    service = install(office, f"{year}-03-01", term_months=12, term_started_on=f"{year - 1}-08-01")
    for name, value in fields.items():
        setattr(service, name, value if name == "quantity" else D(value))
    service.save()
    return service, date(year, 4, 30)


def quote(service, last_day, **units):
    pricer = Pricer.for_account(service.circuit.account, today=last_day)
    return quote_termination(pricer, service, last_day=last_day, **units)


@pytest.mark.parametrize(
    ("account", "fields", "expected"),
    [
        (TELCOVE, COSTS, 9000 + 500),
        (TELCOVE, COSTS | {"assumed_contract_costs": 8000}, 9000 + 500),
        (TELCOVE, COSTS | {"assumed_contract_costs": 12000}, 12000 + 500),
        (OHIO, COSTS, discounted("3.25") + 500 + 70 - 9),
        (OHIO, {"avoided_costs": 99999}, 0),
        (TCG, COSTS, discounted(6) + 500 + 70),
        (XSPEDIUS, COSTS, 9000 + 500 + 70),
    ],
)
def test_the_quote_follows_the_tariff_and_becomes_the_charge(office, account, fields, expected):
    PrimeRate.objects.create(starts_on=date(2008, 12, 16), percent=D("3.25"))
    service, last_day = on_term(office, account, **fields)
    assert quote(service, last_day).charge.total == expected
    disconnect(service, last_day=last_day)
    charged = billed(office, f"{last_day.year}-06-01", "nonrecurring")
    assert charged == ({f"{last_day.year}-05-01": f"{expected:.2f}"} if expected else {})


def test_the_working_and_the_day_for_payment(office):
    service, last_day = on_term(office, TCG, third_party_costs=70)
    found = quote(service, last_day)
    assert found.charge.rows[0].working == (
        "3 months left × $3,000.00, discounted at 6% a year to $8,955.30 "
        "+ $70.00 third-party charges = $9,025.30"
    )
    assert found.notes == ("The charge is payable by 2012-05-21.",)


def test_a_part_month_and_a_part_of_the_units(office):
    service, _ = on_term(office, TELCOVE, quantity=4, one_time_costs=400)
    assert quote(service, date(2011, 6, 20), units=1).charge.total == 3000 + 1000 + 100


def test_nothing_is_owed_once_the_term_is_over(office):
    service, _ = on_term(office, TELCOVE, **COSTS)
    assert quote(service, date(2011, 7, 30)).charge.total == 100 + 500
    assert not quote(service, date(2011, 7, 31)).charge


def test_the_minimum_period_is_not_charged_twice(office):
    office.open_account()
    disconnect(install(office, term_months=12), last_day=date(2011, 4, 5))
    assert billed(office, "2011-05-01") == {"2011-04-01": "3000.00"}
    assert billed(office, "2011-05-01", "nonrecurring") == {"2011-05-01": "33000.00"}


def test_prime_is_that_of_the_third_business_day_and_is_never_guessed(office):
    service, last_day = on_term(office, OHIO)
    disconnect(service, last_day=last_day)
    assert "prime rate" in office.bill("2011-05-01")[-1]["unpriced"][0]["reason"]
    # April 30 is a Saturday, so the day is Wednesday, May 4.
    for day, percent in ((3, 3), (4, 4), (5, 5)):
        PrimeRate.objects.create(starts_on=date(2011, 5, day), percent=percent)
    assert billed(office, "2011-06-01", "nonrecurring") == {"2011-06-01": str(discounted(4))}


@pytest.mark.parametrize(("account", "expected"), [(TELCOVE, discounted(6)), (XSPEDIUS, 9000)])
def test_a_cut_off_for_cause(office, account, expected):
    service, last_day = on_term(office, account)
    disconnect_for_cause(service.circuit, last_day=last_day)
    charged = billed(office, f"{last_day.year}-05-01", "nonrecurring")
    assert list(charged.values()) == [f"{expected:.2f}"]


def test_a_long_outage_makes_leaving_free(office):
    service, last_day = on_term(office, TELCOVE)
    interrupt(office, "2011-04-02 08:00", "2011-04-02 16:00")
    found = quote(service, last_day)
    assert (found.charge.rows, found.waiver) == ((), "It was down for 8 h from 2011-04-02 (§2.7.5)")


def test_a_waiver_and_an_undoing_are_taken_up_by_the_next_bill(office):
    service, last_day = on_term(office, TELCOVE)
    leaving = disconnect(service, last_day=last_day)
    office.bill("2011-05-01")
    waive_termination(leaving, reason="Settled")
    assert billed(office, "2011-06-01", "nonrecurring")["2011-06-01"] == "-9000.00"
    assert undo_disconnection(leaving).ended_on is None
    assert billed(office, "2011-07-01")["2011-07-01"] == "9000.00"


def test_a_disconnection_that_cannot_be_is_refused(office):
    service, last_day = on_term(office, TELCOVE)
    with pytest.raises(Refusal, match="starts later"):
        disconnect(service, last_day=date(2011, 2, 28))
    with pytest.raises(Refusal, match="from 1 to 1"):
        disconnect(service, last_day=last_day, units=2)
    disconnect(service, last_day=last_day)
    with pytest.raises(Refusal, match="already 2011-04-30"):
        disconnect(service, last_day=last_day)
