from datetime import datetime
from decimal import Decimal

import pytest
import time_machine

from billing.collections import disconnection_notices
from billing.collections.models import CollectionPolicy
from billing.collections.past_due import chase
from billing.collections.plans import agree_plan, kept_plan
from billing.collections.reminders import remind
from billing.collections.tasks import chase_past_due
from tariffs.errors import Refusal
from tests.billing.money.books import Books

CONTACT = {"address": "1 Example Street, Kansas City", "phone": "816-555-0100"}


def at(books, day, time="12:00"):
    return datetime.fromisoformat(f"{books.day(day)} {time}").replace(
        tzinfo=books.account.issuer.zone
    )


def deliver(books, day):
    books.account.notices.filter(sent_at=None).update(state="sent", sent_at=at(books, day))


def run(books, *days):
    for day in days:
        chase(books.account.pk, on=books.day(day))
        deliver(books, day)


def notice_on(books, day, **how):
    remind(books.account, on=books.day(day))
    return disconnection_notices.give_notice(books.account, on=books.day(day), **how)


def bar(books, notice, day, time="12:00"):
    notice.refresh_from_db()
    return disconnection_notices.bar_to_cut_off(notice, at=at(books, day, time))


def test_a_reminder_and_then_a_notice_each_go_once_and_leave_out_what_is_disputed(office):
    books = Books(office, "tcg-mo")
    books.claim(300, "04-20")
    run(books, "05-05")
    assert books.notices("past_due_reminder") == []
    run(books, "05-06", "05-06", "05-20")
    (reminder,) = books.notices("past_due_reminder")
    assert reminder.subject.startswith("$700.00 is past due")
    assert books.notices("cut_off_notice") == []
    run(books, "05-21", "05-21", "06-30")
    (notice,) = books.notices("cut_off_notice")
    for words in ("$700.00", "leaves out $300.00", "hearing", "repayment plan", "Madison Street"):
        assert words in notice.body
    assert books.account.cut_off_notices.get().state == "running"


def test_the_hourly_task_finds_what_is_past_due(office, django_capture_on_commit_callbacks):
    books = Books(office)
    with time_machine.travel(at(books, "05-10")), django_capture_on_commit_callbacks(execute=True):
        chase_past_due()
    assert books.notices("past_due_reminder")[0].state == "sent"


def test_an_issuer_can_leave_every_step_to_staff(office):
    books = Books(office)
    CollectionPolicy.objects.create(
        issuer=books.account.issuer, remind_after_days=None, notice_after_days=None
    )
    run(books, "07-01")
    with pytest.raises(Refusal, match="reminder first"):
        disconnection_notices.give_notice(books.account, on=books.day("07-01"))
    remind(books.account, on=books.day("07-01"))
    run(books, "09-01")
    assert books.notices("cut_off_notice") == []


def test_a_disputed_amount_grounds_nothing(office):
    books = Books(office)
    books.pay(700, "04-20")
    books.claim(300, "04-20")
    for step in (remind, disconnection_notices.give_notice):
        with pytest.raises(Refusal, match="Nothing undisputed"):
            step(books.account, on=books.day("07-01"))


@pytest.mark.parametrize(
    ("tariff", "given", "how", "first_day"),
    [
        ("telcove-mo", "06-03", {}, "06-04"),
        ("tcg-mo", "06-01", {}, "06-11"),
        # Posted on a Friday, and so delivered on Wednesday.
        ("tcg-mo", "06-01", {"by_post": True}, "06-16"),
        ("xspedius-mo", "06-01", {}, "06-08"),
        # Seven days give a Friday, which is just before a closed day.
        ("xspedius-mo", "06-02", {}, "06-12"),
        # July 3 is just before Independence Day.
        ("xspedius-mo", "06-26", {}, "07-05"),
        ("xspedius-mo", "05-31", {"at_once": True}, "05-31"),
    ],
)
def test_the_first_day_for_a_cut_off(office, tariff, given, how, first_day):
    books = Books(office, tariff, **CONTACT)
    assert notice_on(books, given, **how).cut_off_on == books.day(first_day)


@pytest.mark.parametrize(
    ("tariff", "cause"), [("xspedius-mo", "Nothing is yet 30 days"), ("tcg-mo", "does not allow")]
)
def test_a_cut_off_at_once_needs_the_tariffs_grounds(office, tariff, cause):
    with pytest.raises(Refusal, match=cause):
        notice_on(Books(office, tariff, **CONTACT), "05-30", at_once=True)


def test_a_mail_outage_does_not_shorten_the_24_hours(office):
    books = Books(office)
    notice = notice_on(books, "06-01")
    assert "allows until 2011-06-02" in bar(books, notice, "06-01")
    assert "whole period" in bar(books, notice, "06-05")
    deliver(books, "06-05")
    assert "whole period" in bar(books, notice, "06-06", "11:59")
    by_id = office.add_user().pk
    disconnection_notices.record_cut_off(notice, at=at(books, "06-06"), by_id=by_id)
    assert books.notices("cut_off_ended")[0].subject.startswith("Service discontinued")
    with pytest.raises(Refusal, match="ended on 2011-06-06"):
        disconnection_notices.record_cut_off(notice, at=at(books, "06-07"), by_id=by_id)
    run(books, "08-01")
    assert len(books.notices("cut_off_notice")) == 1


def test_xspedius_states_the_carriers_details_reminds_again_and_spares_closed_days(office):
    books = Books(office, "xspedius-mo")
    with pytest.raises(Refusal, match="billing address and telephone"):
        notice_on(books, "06-01")
    vars(books.account).update(CONTACT)
    books.account.save()
    notice = notice_on(books, "06-01")
    assert all(words in notice.message.body for words in CONTACT.values())
    run(books, "06-01", "06-05")
    assert "last reminder" in bar(books, notice, "06-08")
    run(books, "06-06", "06-07")
    assert len(books.notices("cut_off_reminder")) == 1
    # The notice went at noon, so its seven days end at noon.
    assert "whole period" in bar(books, notice, "06-08", "11:59")
    assert bar(books, notice, "06-08") == ""
    assert "closed day" in bar(books, notice, "06-09")


@pytest.mark.parametrize("remedy", [Books.pay, Books.claim])
def test_a_notice_lapses_when_its_amount_is_paid_or_disputed(office, remedy):
    books = Books(office)
    notice = notice_on(books, "06-01")
    deliver(books, "06-01")
    remedy(books, 1000, "06-03")
    assert "paid or in dispute" in bar(books, notice, "06-03")
    run(books, "06-03")
    assert books.account.cut_off_notices.get().state == "lapsed"
    assert "no longer applies" in books.notices("cut_off_ended")[0].body


def test_a_denied_claim_starts_again_with_a_reminder(office):
    books = Books(office)
    run(books, "05-10")
    dispute = books.claim(1000, "05-11")
    run(books, "05-11")
    books.decide(dispute, 0, "06-20")
    run(books, "06-20")
    assert (len(books.notices("past_due_reminder")), books.notices("cut_off_notice")) == (2, [])


def test_a_withdrawn_notice_is_not_given_again_unasked(office):
    books = Books(office)
    notice = notice_on(books, "06-01")
    by_id = office.add_user().pk
    disconnection_notices.withdraw_notice(
        notice, on=books.day("06-02"), reason="We agreed.", by_id=by_id
    )
    run(books, "07-01")
    assert books.account.cut_off_notices.count() == 1


def test_a_repayment_plan_stops_a_cut_off_for_as_long_as_it_is_kept(office):
    books = Books(office, "tcg-mo")
    for day in ("05-01", "06-01", "07-01"):
        books.charge(1000, day)
    books.bill("07-01")
    with pytest.raises(Refusal, match="A plan needs more than 2 ×"):
        agree_plan(books.account, on=books.day("06-01"))
    with pytest.raises(Refusal, match="current bills must be paid first"):
        agree_plan(books.account, on=books.day("08-05"))
    # July's bill, with its late charges: April's and May's $1,000 for 30 days. It names no bill.
    books.pay(1030, "07-31")
    notice = notice_on(books, "08-05")
    plan = agree_plan(books.account, on=books.day("08-05"))
    # Three months, and June's late charges of $15.50 and $0.50.
    assert plan.arrears == 3016
    assert [str(amount) for _, amount in plan.instalments] == ["1005.33", "1005.34", "1005.33"]
    assert "is being kept" in bar(books, notice, "08-20")
    run(books, "08-20")
    with pytest.raises(Refusal, match="is being kept"):
        disconnection_notices.give_notice(books.account, on=books.day("09-05"))
    books.pay("1005.32", "09-05")
    assert kept_plan(books.owed("09-06")) is None
    assert disconnection_notices.give_notice(
        books.account, on=books.day("09-06")
    ).amount == Decimal("2010.68")
    books.pay("0.01", "09-07")
    assert kept_plan(books.owed("09-07")) == plan


def test_only_a_tariff_that_has_a_plan_allows_one(office):
    books = Books(office)
    with pytest.raises(Refusal, match="does not provide for a repayment plan"):
        agree_plan(books.account, on=books.day("09-01"))
