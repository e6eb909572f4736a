from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError

from billing.accounts.models import Account
from billing.facilities.disconnections import disconnect
from billing.facilities.queues import services_awaiting_price
from tariffs.library import publish_tariff
from tests.billing.facilities.plant import TCG, billed, install
from tests.office import BAN, call
from tests.own_tariff import publish_own

OWN_PORT = """
back_billing: [{from: 2010-01-01, months: 1, cite: "§9"}]
facilities:
  monthly:
    port:
      label: Port
      rates: [{from: 2010-01-01, rate: 300, cite: "§6"}, {from: 2011-07-11, rate: 600, cite: "§6"}]
"""
DEAR_INTERSTATE_PORT = """
format: 1
code: dear
title: Dear interstate tariff
jurisdiction: interstate
in_force: {from: 2010-01-01}
usage: {rates: {local_switching: [{from: 2010-01-01, rate: 0.001, cite: "§1"}]}}
facilities:
  monthly: {stp_port: {label: STP port, rates: [{from: 2010-01-01, rate: 400, cite: "§2"}]}}
"""


@pytest.mark.parametrize(
    ("started_on", "ended_on", "expected"),
    [
        # March has 31 days and is one month; its last 21 are 21/30.
        ("2011-03-01", "", ["6000.00", "3000.00", "3000.00"]),
        ("2011-03-11", "", ["5100.00", "3000.00", "3000.00"]),
        ("2011-03-01", "2011-04-30", ["6000.00", None, None]),
        # In service on the bill date, so May is billed whole and then given back.
        ("2011-03-01", "2011-05-01", ["6000.00", "3000.00", "-2900.00"]),
        # A start after the bill date waits for the next bill.
        ("2011-04-02", "", [None, "5900.00", "3000.00"]),
        # The minimum period, within one month and across two.
        ("2011-03-05", "2011-03-06", ["3000.00", None, None]),
        ("2011-03-25", "2011-04-05", ["3700.00", "-700.00", None]),
    ],
)
def test_billed_ahead_prorated_and_corrected(office, started_on, ended_on, expected):
    office.open_account()
    install(office, started_on, ended_on=ended_on)
    found = billed(office, "2011-06-01")
    assert [found.get(f"2011-0{month}-01") for month in (4, 5, 6)] == expected


@pytest.mark.parametrize("order", [1, -1], ids=["oldest first", "newest first"])
@pytest.mark.parametrize(("month", "bill"), [("2011-02", "2011-03-01"), ("2011-03", "2011-04-01")])
def test_back_to_back_services_share_a_month_of_30_days(office, month, bill, order):
    office.open_account(opened_on="2011-01-01")
    old = {"started_on": "2011-01-01", "ended_on": f"{month}-15"}
    new = {"started_on": f"{month}-16", "monthly_rate": 3300}
    for columns in [old, new][::order]:
        install(office, **columns)
    # The last 15 of the 30 days cost $10 more each, and then comes the month ahead.
    assert billed(office, bill)[bill] == "3450.00"


def test_a_gap_between_two_services_parts_them_again(office):
    office.open_account(opened_on="2011-01-01")
    install(office, "2011-01-01", ended_on="2011-03-15")
    install(office, "2011-03-16")
    install(office, "2011-01-01", ended_on="2011-03-10")
    # 10 days and 16, less the 30 billed ahead, and then April.
    assert billed(office, "2011-04-01")["2011-04-01"] == "2600.00"


def test_a_service_that_follows_a_disconnection_has_its_own_days(office):
    office.open_account(opened_on="2011-01-01")
    disconnect(install(office, "2011-01-01"), last_day=date(2011, 3, 15))
    install(office, "2011-03-16")
    # 15 days and 16, less the 30 billed ahead, and then April.
    assert billed(office, "2011-04-01")["2011-04-01"] == "3100.00"


def test_february_is_a_whole_month_on_a_late_bill_day(office):
    office.open_account(opened_on="2011-01-01", bill_day=31)
    install(office, "2011-01-31")
    assert list(billed(office, "2011-03-31").values()) == ["3000.00"] * 3


@pytest.mark.parametrize(
    ("opened_on", "bill_day", "started_on", "ended_on", "expected"),
    [
        # 9 days of February and 14 of March; then 17 of March and 2 of April.
        ("2011-01-15", 15, "2011-02-20", "2011-04-02", ["5300.00", "-1100.00"]),
        # 19 days and 9, which the minimum period makes up to 30.
        ("2011-02-01", 1, "2011-02-10", "2011-03-09", ["4900.00", "-1900.00"]),
        # The account opens between bill days, so its first 28 days are not a month.
        ("2011-01-31", 28, "2011-01-31", "2011-03-27", ["5800.00"]),
        # One day, which is also a bill date.
        ("2011-02-01", 1, "2011-03-01", "2011-03-01", ["3000.00"]),
    ],
)
def test_part_months_around_february(office, opened_on, bill_day, started_on, ended_on, expected):
    office.open_account(opened_on=opened_on, bill_day=bill_day)
    install(office, started_on, ended_on=ended_on)
    assert list(billed(office, "2011-05-31").values()) == expected


def test_a_line_shows_its_working_and_its_source(office):
    account = office.open_account()
    office.add_factor("piu_facilities", 25)
    install(office, "2011-03-11", "trunk_port_ds1", quantity=7)
    office.bill("2011-04-01")
    line = account.lines.first()
    assert line.description == "Dedicated trunk port, DS1, circuit CKT-1"
    assert line.arithmetic == (
        "7 × 21/30 month × $432.00 × 75% intrastate "
        "(PIU 25: Facilities PIU, order of 2000-01-01) = $1,587.60"
    )
    assert line.citation == "Missouri P.S.C. No. 3, Section 5, page 93"
    assert line.quantity * line.rate == line.amount


def test_with_no_factor_and_no_usage_the_default_piu_splits_it(office):
    office.open_account()
    install(office, element="trunk_port_ds1")
    # 25% of 432, and 75% of 102.69.
    assert billed(office, "2011-04-01", by="jurisdiction") == {
        "intrastate": "108.00",
        "interstate": "77.02",
    }


def test_the_order_factor_gives_way_to_usage_after_the_first_quarter(office):
    account = office.open_account(opened_on="2011-02-01")
    office.add_factor("piu_terminating", 40)
    office.import_calls(call("2011-02-10 12:00:00"), call("2011-03-10 12:00:00"))
    install(office, "2011-03-01", "trunk_port_ds1", piu=10)
    office.bill("2011-05-01")
    lines = account.lines.filter(kind="recurring", jurisdiction="intrastate")
    # April had no calls, so May goes by the order again.
    assert [str(line.amount) for line in lines] == ["388.80", "259.20", "388.80"]


def test_a_new_report_does_not_reprice_a_billed_month(office):
    office.open_account(**TCG)
    office.add_factor("piu_facilities", 0)
    install(office, "2012-04-01", "stp_port")
    office.bill("2012-04-01")
    office.add_factor("piu_facilities", 50, source="report", on="2012-03-20")
    assert billed(office, "2012-05-01") == {"2012-04-01": "318.87", "2012-05-01": "159.44"}


def test_pvu_splits_a_switched_facility_and_never_a_dedicated_one(office):
    office.open_account(**TCG, interstate_tariff="")
    office.add_factor("piu_facilities", 50)
    office.add_factor("pvu", 40)
    install(office, "2012-04-01", "stp_port")
    install(office, "2012-04-01", "mux_ds3_ds1", region="swbt", term_months=36)
    (invoice,) = office.bill("2012-04-01")
    # 50% x 60% of 318.87. The rest needs the interstate tariff's rates.
    assert [line["amount"] for line in invoice["lines"]] == ["95.66", "486.00"]
    assert [item["quantity"] for item in invoice["unpriced"]] == ["0.50", "0.20"]


def test_the_voip_share_takes_the_lower_rate_from_the_day_that_the_tariff_says(office):
    publish_tariff(DEAR_INTERSTATE_PORT, file="dear")
    office.open_account(tariff="tcg-mo", opened_on="2012-07-01", interstate_tariff="dear")
    for factor, percent in (("piu_facilities", 30), ("pvu", 40)):
        office.add_factor(factor, percent)
    office.add_factor("pvu_company", 10, source="company")
    install(office, "2012-08-01", "stp_port")
    # The PVU is 46, so 32.2% is VoIP: 14 days at 400 are 60.11, and 16 at 318.87 are 54.76.
    assert billed(office, "2012-08-01", by="jurisdiction") == {
        "intrastate": "120.53",
        "interstate": "120.00",
        "voip": "114.87",
    }


def test_miles_are_measured_between_the_offices(office):
    office.open_account(**TCG)
    install(office, "2012-04-01", "stp_link", end_office="EXMPMO00DS0", far_office="EXMPMO01DS0")
    assert billed(office, "2012-04-01") == {"2012-04-01": "111.08"}


def test_a_circuit_with_no_agreed_price_is_listed_and_billed_once_it_has_one(office):
    office.open_account()
    install(office, circuit="PRICED")
    service = install(office, monthly_rate="")
    first, second = office.bill("2011-05-01")
    assert [item["reason"] for item in first["unpriced"]] == [
        "Priced case by case, and no price has been agreed"
    ]
    assert len(second["unpriced"]) == 1
    assert list(services_awaiting_price()) == [service]

    install(office, monthly_rate=100)
    assert billed(office, "2011-06-01")["2011-06-01"] == "3300.00"
    assert not services_awaiting_price()


def test_days_after_the_tariff_ends_are_unpriced(office):
    office.open_account(opened_on="2012-03-01")
    install(office, "2012-04-01")
    (invoice,) = office.bill("2012-04-01")
    assert invoice["current_charges"] == "1400.00"
    assert "not in force on 2012-04-15" in invoice["unpriced"][0]["reason"]


def test_a_rate_change_cuts_the_month_and_the_parts_add_up_to_it(office):
    publish_own(OWN_PORT)
    office.open_account(tariff="own", opened_on="2011-06-01")
    install(office, "2011-07-01", "port")
    assert billed(office, "2011-07-01", by="rate") == {"300": "100.00", "600": "400.00"}


def test_months_past_the_back_billing_limit_are_neither_charged_nor_credited(office):
    publish_own(OWN_PORT)
    office.open_account(tariff="own")
    office.bill("2011-05-01")
    service = install(office, "2011-04-01", "port")
    # April was due two bills ago. May and June stand.
    assert office.bill("2011-06-01")[-1]["current_charges"] == "600.00"
    service.delete()
    office.bill("2011-07-01")
    lines = Account.objects.get().lines.exclude(kind="late_charge")
    assert sum(line.amount for line in lines) == 0


def test_a_correction_and_a_deletion_are_taken_up_by_the_next_bill(office):
    office.open_account()
    service = install(office)
    office.bill("2011-04-01")
    install(office, monthly_rate=2000)
    office.bill("2011-05-01")
    service.delete()
    assert list(billed(office, "2011-06-01").values()) == ["3000.00", "1000.00", "-4000.00"]


def test_some_units_leave_and_the_rest_go_on(office):
    account = office.open_account()
    service = install(office, "2011-03-01", quantity=5, monthly_rate=300)
    disconnect(service, last_day=date(2011, 4, 10), units=2)
    assert list(billed(office, "2011-05-01").values()) == ["3000.00", "500.00"]
    assert account.lines.get(amount=Decimal(-400)).arithmetic.startswith(
        "(3 × 1 month + 2 × 10/30 month) × $300.00"
    )


def test_service_ends_when_the_account_closes(office):
    office.open_account(closed_on="2011-04-20")
    install(office, "2011-03-01")
    assert list(billed(office, "2011-06-01").values()) == ["6000.00", "-1000.00"]


def test_in_arrears_a_month_is_billed_when_it_is_over(office):
    office.open_account(**TCG)
    install(office, "2012-04-01", in_arrears="yes")
    assert billed(office, "2012-05-01") == {"2012-05-01": "3000.00"}


def test_loading_again_changes_nothing_and_undoes_no_disconnection(office):
    office.open_account()
    service = install(office)
    disconnect(service, last_day=date(2011, 6, 30))
    assert install(office, ended_on="") == service
    service.refresh_from_db()
    assert (service.ended_on, service.history.count()) == (date(2011, 6, 30), 2)


@pytest.mark.parametrize(
    ("columns", "fault"),
    [
        ({"ended_on": "2011-03-31"}, "column ended_on: The service cannot end before it starts"),
        ({"element": "ds3"}, "column element: Missouri P.S.C. No. 3 does not offer 'ds3'"),
        ({"started_on": "2011-02-28"}, f"column started_on: Account {BAN} opens later"),
        ({"started_on": "2012-04-15"}, "column element: .* not in force"),
        ({"quantity": 0}, "column quantity"),
        ({"quantity": 10**12}, "column quantity"),
        ({"monthly_rate": "-1"}, "column monthly_rate"),
        ({"monthly_rate": "999999999", "quantity": 2}, "column monthly_rate: A month can cost"),
        ({"element": "trunk_port_ds1", "monthly_rate": 5}, "column monthly_rate: .* leave this"),
        ({"ended_on": "9999-12-31"}, "column ended_on"),
        ({"circuit": "X" * 61}, "column circuit"),
        ({"circuit": "first", "started_on": "2011-05-01"}, "FIRST already has this element"),
    ],
)
def test_a_bad_row_is_refused_with_its_reason(office, columns, fault):
    account = office.open_account()
    install(office, circuit="FIRST")
    with pytest.raises(CommandError, match=f"services.csv, line 2.*{fault}"):
        install(office, **columns)
    assert account.circuits.count() == 1
