"""Conditions, floors, terms, surcharges and daily factors, changed after months have settled."""

from datetime import date
from decimal import Decimal

from billing.disputes.decisions import decide
from billing.disputes.filing import enter_claim
from billing.receivables.models import Tax, TaxExemption
from tests.billing.facilities.plant import install, interrupt
from tests.billing.todays_tariffs import FEDERAL_TERMS, open_account, publish, publish_state
from tests.office import BAN, call, totals
from tests.tariffs.rating.made_up import VOIP, entry, federal_text, piu_entry, state_text

CLLI, NOON = "EXMPMO00DS0", "2025-03-10 12:00:00"
PLACE = {"clli": CLLI, "state": "MO", "lata": 520, "v": 5498, "h": 2895}
PLACE |= {"time_zone": "America/Chicago"}
ROUTE = {"ban": BAN, "end_office": CLLI, "cic": "5001", "routing": "direct"}


def pay(office, amount, on):
    office.load(payments=[{"ban": BAN, "amount": amount, "received_on": on, "reference": on}])


def bill(office, month):
    return totals(office.bill(f"2025-{month:02}-01")[-1])


def test_each_new_setting_corrects_a_settled_period(office):
    state = state_text(
        local_switching=[entry("0.10"), entry("as_interstate", "zone: north")],
        piu=[piu_entry("unidentified_floor: 10")],
        more_usage=VOIP,
    )
    publish(office, state + "contract_rates: [{from: 2010-01-01, cite: c}]\n")
    rates = [entry("0.02"), entry("0.04", "zone: north")]
    publish(office, federal_text(local_switching=rates) + FEDERAL_TERMS)
    office.open_account(tariff="state", interstate_tariff="federal", opened_on="2025-03-01")
    office.add_factor("piu_terminating", 60)
    office.add_factor("pvu", 25)
    office.import_calls(call(NOON), call(NOON, calling=""))
    # 10% of 2,000 minutes x 60% is 120 interstate. A quarter of the other 1,880 is VoIP.
    # 1,410 x .10 + 590 x .02
    assert sum(map(Decimal, bill(office, 4).values())) == Decimal("152.80")
    pay(office, "152.80", "2025-04-10")
    office.bill("2025-07-01")

    office.load(offices=[PLACE | {"rate_zone": "north", "rate_zone_from": "2025-03-05"}])
    # All 2,000 minutes cost .04, or $80.00.
    assert bill(office, 8) == {"usage_adjustment": "-72.80"}

    contract = {"ban": BAN, "reference": "C-1", "element": "local_switching", "rate": "0.05"}
    office.load(contract_rates=[contract | {"starts_on": "2025-03-01"}])
    # The 1,410 intrastate minutes cost a cent more.
    assert bill(office, 9) == {"usage_adjustment": "14.10"}

    office.load(tariff_moves=[{"ban": BAN, "starts_on": "2025-03-08", "terms_from": "interstate"}])
    # With no floor, 600 are interstate and 350 VoIP, so 360 fewer minutes pay that cent.
    assert bill(office, 10) == {"usage_adjustment": "-3.60"}

    tandem = {"routing": "tandem", "far_office": "EXMPMO01DS0", "third_party": "yes"}
    office.load(routes=[ROUTE | tandem])
    november = office.bill("2025-11-01")[-1]
    # No element applies now, so $80.00 + 14.10 - 3.60 comes off, and the minutes are listed.
    assert totals(november) == {"usage_adjustment": "-90.50"}
    assert sum(Decimal(item["quantity"]) for item in november["unpriced"]) == 2000
    office.run("verify")


def test_an_interstate_only_account_is_priced_by_the_state_of_each_route(office):
    rates = [entry("0.02"), entry("0.03", "state: KS")]
    publish(office, federal_text(local_switching=rates) + FEDERAL_TERMS)
    office.load(issuers=[{"code": "own", "name": "Own Telephone", "time_zone": "America/Chicago"}])
    office.open_account(tariff="", interstate_tariff="federal", opened_on="2025-03-01")
    office.load(routes=[ROUTE | {"state": "ks", "place_by": "JIP"}])
    office.import_calls(
        # The Kansas route believes the JIP, and the Missouri route the number.
        call(NOON, called="9135550101", calling="9135550100", jip="212555"),
        call(NOON, 6000, called="9135550102", calling="2125550100", jip="913555"),
        call(NOON, 30_000, calling="2125550100", jip="314555"),
    )
    (april,) = office.bill("2025-04-01")
    # 1,000 x .03 + 500 x .02
    assert totals(april) == {"usage/local_switching/interstate": "40.00"}
    assert [(item["jurisdiction"], Decimal(item["quantity"])) for item in april["unpriced"]] == [
        ("intrastate", 100)
    ]
    office.run("verify")


def test_a_surcharge_follows_an_outage_and_an_exemption_across_quarters(office):
    account = open_account(office)
    install(office, "2025-04-01", "ethernet", jurisdiction="interstate")
    fund = {"name": "Fund", "jurisdiction": "interstate", "kinds": "recurring"}
    quarters = (10, "2025-04-01"), (20, "2025-07-01")
    office.load(taxes=[fund | {"percent": percent, "starts_on": day} for percent, day in quarters])
    office.bill("2025-06-01")
    pay(office, "2376.00", "2025-06-05")  # Three months of $720 and 10%
    assert bill(office, 7) == {"recurring": "720.00", "tax": "144.00"}
    pay(office, "864.00", "2025-07-05")

    interrupt(office, "2025-05-10 08:00", "2025-05-10 18:00")
    # Ten hours at $1 come off, with May's 10%.
    assert bill(office, 8) == {"recurring": "720.00", "outage_credit": "-10.00", "tax": "143.00"}

    TaxExemption.objects.create(
        account=account, tax=Tax.objects.first(), certificate="R-1", starts_on=date(2025, 5, 1)
    )
    # The tax of May to August goes back: 71 + 72 + 144 + 144.
    assert bill(office, 9) == {"recurring": "720.00", "tax": "-431.00"}
    office.run("verify")


def test_a_daily_factor_runs_from_a_moved_due_date_through_a_dispute_and_a_correction(office):
    terms = {
        "due": "days: 53, after: bill_date, if_closed: next_business_day",
        "payment": "late_charge: {daily_factor: 0.001, cite: L}",
    }
    account = open_account(office, terms)
    office.import_calls(call(NOON, calling="3145550100"))
    # May 24 is a Saturday, and May 26 is Memorial Day.
    assert office.bill("2025-04-01")[0]["due_date"] == "2025-05-27"
    pay(office, "30.00", "2025-05-29")
    dispute = enter_claim(
        account,
        bill_date=date(2025, 4, 1),
        claim="C-1",
        amount=Decimal(20),
        reason="The rate is wrong.",
        received_on=date(2025, 5, 10),
    )
    # 30 x (1.001^2 - 1) + 50 x (1.001^5 - 1) = .0600 + .2505
    assert bill(office, 6) == {"late_charge": "0.31"}
    decide(dispute, credited=Decimal(0), reason="It is as filed.", decided_on=date(2025, 6, 10))
    publish_state(office, rate="0.09", **terms)
    # The bill was $90.00: .0600 + 60 x (1.001^35 - 1) = .0600 + 2.1361, less .31.
    assert bill(office, 7) == {"usage_adjustment": "-10.00", "late_charge": "1.89"}
    office.run("verify")
