from datetime import date

import pytest
import time_machine

from billing.disputes.decisions import withdraw
from billing.disputes.models import Dispute
from billing.operations.retention import purge_old_calls
from tests.billing.factors.filings import request
from tests.office import BAN, call


def purged(on):
    return purge_old_calls(today=date.fromisoformat(on)).calls


@pytest.fixture
def account(office):
    """Calls on March 10 and 11, 2011, billed on April 1."""
    with time_machine.travel("2011-04-01 12:00 +0000"):
        account = office.open_account()
        office.add_factor("piu_terminating", 40)
        office.import_calls(call("2011-03-10 12:00:00"), call("2011-03-11 12:00:00"))
        office.bill("2011-04-01")
    return account


def test_calls_go_after_24_months_and_the_books_still_verify(office, account):
    assert [purged(f"2013-03-{day}") for day in (10, 11, 12, 13)] == [0, 1, 1, 0]
    office.run("verify")


def test_a_setting_of_zero_keeps_everything(account, settings):
    settings.CALL_RETENTION_MONTHS = 0
    assert purge_old_calls(today=date(2030, 1, 1)) is None


def test_calls_stay_for_120_days_after_their_bill(account, settings):
    settings.CALL_RETENTION_MONTHS = 1
    assert [purged("2011-07-30"), purged("2011-07-31")] == [0, 2]


def test_calls_in_dispute_stay_until_it_ends(office, account):
    claim = {"ban": BAN, "bill_date": "2011-04-01", "claim": "C1", "amount": 1, "reason": "Why?"}
    office.load(disputes=[claim | {"received_on": "2011-04-10"}])
    assert purged("2014-01-01") == 0
    withdraw(Dispute.objects.get(), on=date(2014, 1, 1), by_id=None)
    assert purged("2014-01-02") == 2


def test_calls_under_audit_stay(account):
    request(account, "piu", "2011-05-01")
    assert purged("2014-01-01") == 0


def test_a_day_with_calls_that_are_not_yet_billed_stays(office, account):
    office.import_calls(call("2011-03-11 13:00:00"), call("2011-04-11 13:00:00"))
    assert purged("2014-01-01") == 1
