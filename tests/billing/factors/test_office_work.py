"""What staff set, and what they are shown."""

from decimal import Decimal

import pytest
import time_machine

from billing.factors.company import set_company_pvu
from billing.factors.comparison import compare_with_call_detail
from billing.factors.staff_entries import backdate_first_pvu
from billing.factors.tasks import give_company_pvus
from billing.factors.warnings import factor_warnings
from billing.factors.who_reported import roll_call
from tariffs.errors import Refusal
from tariffs.library import find_tariff
from tariffs.terms import FactorName
from tests.billing.factors.filings import day, percents_billed, report, unplaced_calls
from tests.office import BAN, call

SECOND, THIRD = "5002D00000002", "5003D00000003"


def set_pvu(tariff, name, percent, on):
    return set_company_pvu(
        find_tariff(tariff), name=FactorName(name), percent=percent, set_on=day(on)
    )


def ohio_account(office, opened_on="2014-01-01"):
    account = office.open_account(tariff="telcove-oh", opened_on=opened_on)
    office.add_factor("piu_terminating", 0)
    office.import_calls(*unplaced_calls(opened_on[:7], end_office="EXMPOH00DS0"))
    return account


@pytest.mark.parametrize(("carriers", "combined"), [(40, "46"), (0, "10"), (100, "100")])
def test_the_filings_pvu_examples_reach_the_bill(office, carriers, combined):
    account = ohio_account(office)
    set_pvu("telcove-oh", "pvu_company", 10, "2014-01-02")
    report(account, "2014-01-10", pvu=carriers)
    office.bill("2014-02-01")
    assert percents_billed(account, "pvu") == {"2014-02-01": combined}


def test_the_filings_example_for_flagged_calls_reaches_the_bill(office):
    account = office.open_account(tariff="tcg-mo", opened_on="2012-05-01")
    set_pvu("tcg-mo", "pvu_company", 10, "2012-05-02")
    report(account, "2012-05-10", pvu=40)
    calls = [call(f"2012-05-{n:02} 12:00:00", voip=n == 1) for n in range(1, 11)]
    office.import_calls(*calls)
    office.bill("2012-06-01")
    pools = account.usage_ratings.get().pools
    assert {p["minutes"]: p["pvu"]["percent"] for p in pools} == {9000: "36", 1000: "100"}


def test_a_company_pvu_reaches_accounts_opened_or_moved_later_and_no_others(office):
    other = office.open_account(ban=THIRD, cic="5003")
    pvu = set_pvu("tcg-mo", "pvu_company", 10, "2012-01-20")
    assert set_pvu("tcg-mo", "pvu_company", 10, "2012-01-20") == pvu
    office.open_account(tariff="tcg-mo", opened_on="2012-06-01")
    office.open_account(ban=SECOND, cic="5002")
    office.load(tariff_moves=[{"ban": SECOND, "starts_on": "2012-04-15", "tariff": "tcg-mo"}])
    give_company_pvus()
    give_company_pvus()
    copies = sorted((copy.account.ban, str(copy.received_on)) for copy in pvu.copies.all())
    assert copies == [(BAN, "2012-01-20"), (SECOND, "2012-04-15")]
    assert not other.factors.exists()


def test_a_pvu_that_the_tariff_does_not_use_is_refused(office):
    with pytest.raises(Refusal, match="makes no use of the Company PVU"):
        set_pvu("telcove-mo", "pvu_company", 10, "2012-03-01")


def test_a_first_pvu_reaches_back_only_if_it_came_in_time(office):
    account = ohio_account(office, "2012-01-01")
    office.bill("2012-04-01")
    first = {"name": FactorName.PVU, "percent": 40}
    with pytest.raises(Refusal, match="only if received by 2012-04-14"):
        backdate_first_pvu(account, **first, received_on=day("2012-04-15"))
    backdate_first_pvu(account, **first, received_on=day("2012-04-14"))
    office.bill("2012-05-01")
    assert percents_billed(account, "pvu") == {"2012-02-01": "40"}


def test_the_review_warns_of_a_default_piu_and_of_no_pvu(office):
    account = office.open_account(opened_on="2012-03-01")
    office.import_calls(*unplaced_calls("2012-03"))
    office.bill("2012-04-01")
    assert factor_warnings(account.usage_ratings.all()) == [
        "1,000 terminating minutes took a PVU of 0: none is on file.",
        "1,000 terminating minutes took the tariff's default PIU: no PIU is on file.",
    ]


def test_the_roll_call_puts_those_that_missed_first(office):
    on_time, late = office.open_account(), office.open_account(ban=SECOND, cic="5002")
    office.open_account(ban=THIRD, cic="5003")
    office.open_account(ban="5004D00000004", cic="5004", opened_on="2011-04-01")
    report(on_time, "2011-04-21", piu_terminating=30)
    report(late, "2011-04-22", piu_terminating=30)
    report(late, "2011-07-02", piu_terminating=30)
    with time_machine.travel("2011-07-10 18:00 +0000"):
        april, july = (roll_call(day(quarter)) for quarter in ("2011-04-01", "2011-07-01"))
    statuses = [(row.account.ban, row.piu.status) for row in april]
    assert statuses == [(THIRD, "missed"), (SECOND, "late"), (BAN, "reported")]
    assert [row.piu.status for row in july] == ["due", "due", "due", "reported"]


def test_reported_pius_are_set_against_call_detail_largest_stake_first(office):
    for ban, piu in ((BAN, 40), (SECOND, 90)):
        report(office.open_account(ban=ban, cic=ban[:4]), "2011-03-05", piu_terminating=piu)
        in_state = [call(f"2011-03-1{n} 12:00:00", cic=ban[:4], call_id=ban) for n in range(3)]
        office.import_calls(*in_state, call(calling="2125550100", cic=ban[:4], call_id=ban))
    office.bill("2011-04-01")
    rows = compare_with_call_detail(on=day("2011-04-10"))
    # 4,000 minutes are 51.59 + 24.08 + 2.56 = 78.23 at the measured 25,
    # 6.88 + 3.21 + 9.23 = 19.32 at 90, and 41.27 + 19.26 + 4.10 = 64.63 at 40.
    assert [(r.account.ban, r.factor.percent, r.measured, r.at_stake) for r in rows] == [
        (SECOND, 90, 25, Decimal("58.91")),
        (BAN, 40, 25, Decimal("13.60")),
    ]
