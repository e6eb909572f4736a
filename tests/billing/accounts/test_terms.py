from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError

from billing.accounts.models import Account, TariffMove
from billing.bill_run.drafting import draft_bill
from billing.bill_run.flags import flags_of
from billing.bill_run.price_settings import change_from
from billing.factors.reporting_status import standing_of
from billing.invoices.schedule import next_period
from tests.billing.todays_tariffs import open_account, publish_federal
from tests.office import BAN, call, totals
from tests.staff import Staff, words
from tests.tariffs.rating.made_up import VOIP

STATE, FEDERAL = "usage/local_switching/intrastate", "usage/local_switching/interstate"


def unknown_call(day="2025-03-10"):
    """It lasts 1,000 minutes and 10 seconds, and has no calling number."""
    return call(f"{day} 12:00:00", 60_010, calling="")


@pytest.mark.parametrize(
    ("columns", "charged", "due", "unpriced"),
    [
        # Rounded up, with a default PIU of 0: 1,001 x $0.10.
        ({}, {STATE: "100.10"}, "2025-05-01", False),
        # Rounded to 1,000, with a default PIU of 80: 200 x $0.10 and 800 x $0.02.
        ({"terms_from": "Interstate"}, {STATE: "20.00", FEDERAL: "16.00"}, "2025-04-21", False),
        ({"tariff": ""}, {FEDERAL: "16.00"}, "2025-04-21", True),
    ],
)
def test_one_tariffs_terms_govern_the_whole_bill(office, columns, charged, due, unpriced):
    account = open_account(office, **columns)
    office.import_calls(unknown_call())
    flags = [flag.message for flag in flags_of(draft_bill(account, next_period(account)))]
    assert any("no intrastate tariff" in message for message in flags) == unpriced
    (invoice,) = office.bill("2025-04-01")
    assert (totals(invoice), invoice["due_date"]) == (charged, due)
    assert bool(invoice["unpriced"]) == unpriced
    office.run("verify")


def test_a_move_changes_the_terms_from_its_date_and_leaves_the_past(office):
    account = open_account(office)
    office.import_calls(unknown_call(), unknown_call("2025-04-10"))
    office.bill("2025-04-01")
    office.load(tariff_moves=[{"ban": BAN, "starts_on": "2025-04-02", "terms_from": "interstate"}])
    april, may = office.bill("2025-05-01")
    assert (april["due_date"], may["due_date"]) == ("2025-05-01", "2025-05-21")
    assert totals(may) == {STATE: "20.00", FEDERAL: "16.00"}
    assert standing_of(account, on=date(2025, 7, 2)).duties[0].due_on == date(2025, 7, 10)


def test_an_edit_from_a_date_becomes_a_move(office):
    account = open_account(office, terms_from="interstate")
    account.terms_from = ""
    change_from(account, date(2025, 6, 1))
    assert Account.objects.get().terms_from == "interstate"
    assert TariffMove.objects.get().terms_from == "intrastate"


def test_voip_rules_stay_with_the_intrastate_tariff(office):
    account = open_account(office, {"more_usage": VOIP}, terms_from="interstate")
    office.add_factor("pvu", 25)
    office.import_calls(call("2025-03-10 12:00:00"))
    # 750 x $0.10, and 250 x $0.02.
    assert totals(office.bill("2025-04-01")[0]) == {
        STATE: "75.00",
        "usage/local_switching/voip": "5.00",
    }
    assert "pvu" in {q.name for q in standing_of(account, on=date(2025, 4, 2)).questions}


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"terms_from": "interstate"}, "federal lacks: usage.rounding, piu, reporting, payment"),
        ({"tariff": ""}, "federal lacks: usage.rounding"),
        ({"terms_from": "interstate", "interstate_tariff": ""}, "it has no interstate tariff"),
        ({"terms_from": "intrastate", "tariff": ""}, "it has no intrastate tariff"),
        ({"tariff": "", "interstate_tariff": ""}, "Name a tariff"),
    ],
)
def test_terms_that_no_tariff_gives_are_refused(office, columns, cause):
    with pytest.raises(CommandError, match=cause):
        open_account(office, federal_terms="", **columns)


def test_an_account_cannot_lose_its_terms(office):
    open_account(office, terms_from="interstate")
    with pytest.raises(CommandError, match=f"account {BAN} takes its terms from this tariff"):
        publish_federal(office, terms="")
    later = {"ban": BAN, "starts_on": "2025-06-01", "interstate_tariff": "example-interstate"}
    with pytest.raises(CommandError, match="example-interstate lacks"):
        office.load(tariff_moves=[later])

    office.load(
        tariff_moves=[{"ban": BAN, "starts_on": "2025-05-01", "terms_from": "intrastate"}, later]
    )
    page = Staff().post("accounts_tariffmove_delete", TariffMove.objects.first().pk, post="yes")
    assert "example-interstate lacks" in words(page)
    assert TariffMove.objects.count() == 2


def test_a_tariff_that_is_only_left_out_is_not_removed(office):
    open_account(office)
    with pytest.raises(CommandError, match="also give terms_from"):
        open_account(office, tariff="")


def test_staff_are_told_of_terms_that_are_not_used(office):
    account = open_account(office)
    told = f"The terms of federal (usage.rounding, piu, reporting, payment) are not used by {BAN}"
    assert told in publish_federal(office)
    assert told in words(Staff().get("accounts_account_change", account.pk))
    move = {"ban": BAN, "starts_on": "2025-05-01", "terms_from": "interstate"}
    assert "The terms of state (" in office.load(tariff_moves=[move])


def test_an_interstate_only_account_can_gain_a_state_tariff(office):
    open_account(office, tariff="")
    move = {"ban": BAN, "starts_on": "2025-03-15"}
    with pytest.raises(CommandError, match="needs a tariff that is filed in MO"):
        office.load(tariff_moves=[move | {"tariff": "telcove-oh"}])
    office.load(tariff_moves=[move | {"tariff": "state"}])
    office.import_calls(call("2025-03-10 12:00:00"), call("2025-03-20 12:00:00"))
    (invoice,) = office.bill("2025-04-01")
    assert (totals(invoice), invoice["due_date"]) == ({STATE: "100.00"}, "2025-04-21")
    assert [Decimal(item["quantity"]) for item in invoice["unpriced"]] == [1000]
