from decimal import Decimal

import pytest

from billing.factors.audit_findings import close_audit, find_records_inadequate
from billing.factors.audits import audit_charges, next_steps
from billing.factors.due import due_from
from billing.factors.reminders import send_audit_notices
from billing.factors.reporting_status import covering, standing_of
from tariffs.errors import Refusal
from tests.billing.factors.filings import (
    close,
    day,
    notices,
    percents_billed,
    question,
    report,
    request,
    send_records,
    unplaced_calls,
)
from tests.office import totals

LATA = {"lata": "520"}


def percent_on(account, name, bill_date, *, known_on=None):
    standing = standing_of(account, on=day(known_on or bill_date))
    factor = covering(question(name), standing.factors_for(day(bill_date)))
    return factor and factor.percent


def inadequate(audit, on):
    return find_records_inadequate(audit, on=day(on), findings="No call detail came.")


def charges(audit):
    return [(line.kind, str(line.amount)) for line in audit_charges(audit)]


@pytest.fixture
def tcg_audit(office):
    """10,000 minutes in each of February and March, billed at a reported PIU of 50.

    A minute costs .023415 in the state and .002563 interstate: 117.08 + 12.82 = 129.90 a month.
    """
    account = office.open_account(tariff="tcg-mo", opened_on="2012-02-01")
    report(account, "2012-02-05", piu_terminating=50, scope=LATA)
    office.import_calls(*unplaced_calls("2012-02", "2012-03", minutes=10_000))
    office.bill("2012-05-01")
    return send_records(request(account, "piu", "2012-05-02"), "2012-05-10")


def test_tcg_back_bills_with_a_late_charge_and_the_cost_once(office, tcg_audit):
    close(tcg_audit, "2012-05-20", piu_terminating=10, scope=LATA, cost=Decimal("900.00"))
    june = office.bill("2012-06-01")[-1]
    # At 10, a month is 210.74 + 2.56 = 213.30, or 83.40 more. The bills were due on March 31 and
    # May 1: 83.40 x 1.5% x 62 / 30 = 2.59, and x 31 / 30 = 1.29.
    expected = [("late_charge", "2.59"), ("late_charge", "1.29"), ("adjustment", "900.00")]
    assert (totals(june)["usage_adjustment"], totals(june)["adjustment"]) == ("166.80", "900.00")
    assert charges(tcg_audit) == expected
    july = office.bill("2012-07-01")[-1]
    assert not {"usage_adjustment", "adjustment"} & set(totals(july))
    assert charges(tcg_audit) == expected
    assert "back to the bills dated from" in notices(tcg_audit.account, "audit_closed").get().body


@pytest.mark.parametrize(("piu", "pays"), [(47, False), (46, True)])
def test_the_carrier_pays_for_the_audit_from_five_percent(office, tcg_audit, piu, pays):
    # 5% of 259.80 is 12.99. At 47 the two months add 12.50, and at 46 they add 16.66.
    close(tcg_audit, "2012-05-20", piu_terminating=piu, scope=LATA, cost=Decimal("900.00"))
    office.bill("2012-06-01")
    assert (("adjustment", "900.00") in charges(tcg_audit)) is pays


def test_an_audit_in_the_carriers_favour_is_a_credit_and_nothing_else(office, tcg_audit):
    close(tcg_audit, "2012-05-20", piu_terminating=60, scope=LATA, cost=Decimal("900.00"))
    # At 60, a month is 93.66 + 15.38 = 109.04, or 20.86 less.
    assert totals(office.bill("2012-06-01")[-1])["usage_adjustment"] == "-41.72"
    assert charges(tcg_audit) == []


def test_late_calls_on_the_same_bill_bear_only_the_audits_share_of_a_late_charge(office, tcg_audit):
    office.import_calls(*unplaced_calls("2012-03", minutes=10_000, called="3145550199"))
    close(tcg_audit, "2012-05-20", piu_terminating=10, scope=LATA)
    office.bill("2012-06-01")
    # March's 20,000 minutes are 426.60 at 10 and 259.78 at 50: 166.82 x 1.5% x 31 / 30 = 2.59.
    assert charges(tcg_audit) == [("late_charge", "2.59"), ("late_charge", "2.59")]


def test_a_facilities_piu_is_back_billed_too(office):
    account = office.open_account(tariff="tcg-mo", opened_on="2012-02-01")
    port = {"ban": account.ban, "circuit": "STP1", "element": "stp_port", "quantity": 1}
    office.load(services=[port | {"started_on": "2012-02-29"}])
    report(account, "2012-02-05", piu_facilities=50)
    office.bill("2012-04-01")
    audit = send_records(request(account, "piu", "2012-04-02"), "2012-04-10")
    close(audit, "2012-04-20", piu_facilities=0)
    office.bill("2012-05-01")
    # The bill due March 31 charged half of February 29 and of March: 5.31 of 10.63, and 159.44 of
    # 318.87. 164.75 x 1.5% x 31 / 30 = 2.55. April's was due on May 1, the day of this bill.
    assert charges(audit) == [("late_charge", "2.55")]


def test_a_back_bill_reaches_24_months_and_no_further(office, tcg_audit):
    close(tcg_audit, "2014-03-15", piu_terminating=10, scope=LATA)
    result, account = tcg_audit.factors.get(), tcg_audit.account
    assert result.applies_from == day("2012-03-16")
    standing = standing_of(account, on=day("2014-04-01"))
    used = [
        covering(result.question, standing.factors_for(day(f"2012-{m}-01"))) for m in ("03", "04")
    ]
    assert [factor.percent for factor in used] == [50, 10]


def test_a_cost_that_can_be_passed_on_needs_the_auditors_bill(tcg_audit):
    with pytest.raises(Refusal, match="proof of the cost"):
        close_audit(
            tcg_audit, outcome="confirmed", on=day("2012-05-20"), findings="", cost=Decimal(900)
        )


def test_a_telcove_piu_audit_takes_the_next_bill_only(office):
    account = office.open_account()
    report(account, "2011-03-05", piu_terminating=50)
    office.import_calls(*unplaced_calls("2011-03", "2011-04"))
    office.bill("2011-04-01")
    audit = send_records(request(account, "piu", "2011-04-02"), "2011-04-10")
    close(audit, "2011-04-20", piu_terminating=10, cost=Decimal(900))
    office.bill("2011-05-01")
    assert percents_billed(account) == {"2011-04-01": "50", "2011-05-01": "10"}
    assert charges(audit) == []


def test_the_carrier_has_30_days_before_a_finding_against_it(office):
    account = office.open_account()
    report(account, "2011-03-05", piu_terminating=50)
    audit = request(account, "piu", "2011-05-02")
    with pytest.raises(Refusal, match="has until 2011-06-01"):
        close(audit, "2011-06-01", piu_terminating=10)
    with pytest.raises(Refusal, match="has until 2011-06-01"):
        inadequate(audit, "2011-06-01")
    assert send_records(audit, "2011-06-02").records_came_late
    close(audit, "2011-06-02", piu_terminating=10)
    with pytest.raises(Refusal, match="was closed on 2011-06-02"):
        send_records(audit, "2011-06-03")


def test_records_are_due_reminded_and_overdue_once_each(office):
    account = office.open_account(opened_on="2011-04-01")
    report(account, "2011-04-05", piu_terminating=50)
    audit = request(account, "piu", "2011-05-02")
    for on in ("05-26", "05-27", "06-01", "06-02", "06-03"):
        send_audit_notices(on=day(f"2011-{on}"))
    kinds = [notice.kind for notice in notices(account, "audit_")]
    assert kinds == ["audit_requested", "audit_records_due", "audit_records_overdue"]
    (due,) = due_from([account], on=day("2011-06-02"))
    assert (due.audit, due.due_on, due.overdue) == (audit, day("2011-06-01"), True)
    send_records(audit, "2011-06-03")
    assert due_from([account], on=day("2011-06-03")) == []


def test_the_yearly_limit_counts_all_of_a_carriers_accounts(office):
    first, second = office.open_account(), office.open_account(ban="5002D00000002", cic="5002")
    for account in (first, second):
        report(account, "2011-03-05", piu_terminating=50)
    audit = request(first, "piu", "2011-04-02")
    with pytest.raises(Refusal, match="is still open"):
        request(first, "piu", "2011-04-03")
    close(audit, "2011-04-20", "confirmed")
    with pytest.raises(Refusal, match="allows 1 such audit of a carrier in twelve months"):
        request(second, "piu", "2012-04-01")
    assert request(second, "piu", "2012-04-02").records_due_on == day("2012-05-02")


def test_xspedius_may_audit_at_any_time(office):
    account = office.open_account(tariff="xspedius-mo", opened_on="2005-03-01")
    with pytest.raises(Refusal, match="has given no PIU"):
        request(account, "piu", "2005-04-01")
    report(account, "2005-03-05", piu_terminating=50)
    for month in ("04", "05", "06"):
        close(request(account, "piu", f"2005-{month}-01"), f"2005-{month}-02", "confirmed")
    assert account.audits.count() == 3


@pytest.fixture
def missouri_pvu_audit(office):
    """The PVU was 10, and is 60 from the April bill."""
    account = office.open_account()
    report(account, "2012-02-25", pvu_terminating=10)
    report(account, "2012-03-02", pvu_terminating=60)
    return send_records(request(account, "pvu", "2012-03-05"), "2012-03-10")


def test_missouri_locks_an_audited_pvu_for_two_quarters(missouri_pvu_audit):
    account = missouri_pvu_audit.account
    close(missouri_pvu_audit, "2012-03-20", pvu_terminating=25)
    assert percent_on(account, "pvu_terminating", "2012-04-01") == 25
    standing = standing_of(account, on=day("2012-04-02"))
    assert standing.locked_until(question("pvu_terminating")) == day("2012-09-20")
    with pytest.raises(Refusal, match="can be reported from 2012-09-20"):
        report(account, "2012-04-02", pvu_terminating=70)
    report(account, "2012-04-02", pvu_originating=70)


def test_a_report_loaded_during_the_lock_waits_for_its_end(office, missouri_pvu_audit):
    account = missouri_pvu_audit.account
    close(missouri_pvu_audit, "2012-03-20", pvu_terminating=25)
    office.add_factor("pvu_terminating", 70, source="report", on="2012-04-02")
    bills = ("2012-09-01", "2012-10-01")
    assert [percent_on(account, "pvu_terminating", bill) for bill in bills] == [25, 70]


def test_missouri_sets_a_contested_pvu_aside_and_restores_it_if_upheld(office, missouri_pvu_audit):
    account = missouri_pvu_audit.account
    office.add_factor("piu_terminating", 0)
    office.import_calls(*unplaced_calls("2012-03"))
    office.bill("2012-04-01")
    assert percents_billed(account, "pvu") == {"2012-04-01": "10"}
    close(missouri_pvu_audit, "2012-04-10", "confirmed")
    may = totals(office.bill("2012-05-01")[-1])
    assert percents_billed(account, "pvu") == {"2012-04-01": "60"}
    # 900 minutes in the state and 100 VoIP were 13.67 + 7.22 + .26.
    # 400 and 600 are 6.08 + 3.21 + 1.54.
    assert may["usage_adjustment"] == "-10.32"


def test_ohio_passes_over_a_pvu_with_inadequate_records(office):
    account = office.open_account(tariff="telcove-oh", opened_on="2014-01-01")
    report(account, "2014-01-05", pvu=10)
    report(account, "2014-04-05", pvu=60)
    audit = inadequate(
        send_records(request(account, "pvu", "2014-04-10"), "2014-04-20"), "2014-05-10"
    )
    close(audit, "2014-06-10", "unverified")
    bills = ("2014-05-01", "2014-06-01", "2014-07-01")
    assert [percent_on(account, "pvu", b, known_on="2014-07-01") for b in bills] == [60, 10, 10]


def test_tcg_holds_an_unsupported_pvu_at_zero_until_it_is_verified(office):
    account = office.open_account(tariff="tcg-mo", opened_on="2012-02-01")
    report(account, "2012-04-05", pvu=40)
    audit = send_records(request(account, "pvu", "2012-05-02"), "2012-05-10")
    assert [str(by) for by, _ in next_steps(audit)] == ["2012-06-09", "2012-06-24"]
    inadequate(audit, "2012-05-20")
    assert "the factor is 0%" in notices(account, "audit_inadequate").get().body
    with pytest.raises(Refusal, match="stays at 0"):
        report(account, "2012-05-21", pvu=45)
    close(audit, "2012-06-10", "confirmed")
    bills = ("2012-05-01", "2012-06-01", "2012-07-01")
    assert [percent_on(account, "pvu", b, known_on="2012-07-01") for b in bills] == [40, 0, 40]


def test_an_audited_factor_in_a_file_follows_the_tariff_and_loads_once(office, tcg_audit):
    for _ in range(2):
        office.add_factor("piu_terminating", 10, source="audit", on="2012-05-20", **LATA)
    tcg_audit.refresh_from_db()
    assert tcg_audit.outcome == "revised"
    assert tcg_audit.factors.get().applies_from == day("2012-02-06")
