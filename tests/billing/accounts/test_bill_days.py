import pytest
import time_machine
from django.core.management import CommandError

from billing.notices.outbox import send_again
from tests.staff import Staff, words

TCG = {"tariff": "tcg-mo", "opened_on": "2012-03-01"}


def give_notice(staff, account, bill_day):
    return words(staff.post("accounts_account_new_bill_day", account.pk, bill_day=bill_day))


def test_a_move_waits_for_the_tariffs_sixty_days(office):
    account = office.open_account(**TCG)
    office.bill("2012-04-01")
    with time_machine.travel("2012-04-02 18:00Z"):
        with pytest.raises(CommandError, match="column bill_day: Give the carrier 60 days' notice"):
            office.open_account(**TCG, bill_day=15)
        assert "on or after 2012-06-01" in give_notice(Staff(), account, 15)
        assert "move this to day 15" in account.notices.get().body
    with time_machine.travel("2012-05-31 18:00Z"), pytest.raises(CommandError, match="runs until"):
        office.open_account(**TCG, bill_day=15)
    with time_machine.travel("2012-06-01 18:00Z"):
        with pytest.raises(CommandError, match="notice of this day"):
            office.open_account(**TCG, bill_day=16)
        assert office.open_account(**TCG, bill_day=15).bill_day == 15


def test_a_third_move_in_a_year_is_refused(office):
    staff, account = Staff(), office.open_account(**TCG)
    assert "The carrier is told" in give_notice(staff, account, 5)
    assert "The carrier is told" in give_notice(staff, account, 6)
    assert "may move 2 times in a year" in give_notice(staff, account, 7)


def test_a_tariff_that_wants_no_notice_allows_a_move_at_once(office):
    office.open_account()
    office.bill("2011-04-01")
    assert office.open_account(bill_day=15).bill_day == 15


def test_sending_the_notice_again_is_no_new_notice(office):
    account = office.open_account(**TCG)
    office.bill("2012-04-01")
    with time_machine.travel("2012-04-02 18:00Z"):
        give_notice(Staff(), account, 15)
        send_again(send_again(account.notices.get()))
    with time_machine.travel("2012-06-01 18:00Z"):
        assert office.open_account(**TCG, bill_day=15).bill_day == 15
        assert "The carrier is told" in give_notice(Staff("Billing clerk"), account, 20)
