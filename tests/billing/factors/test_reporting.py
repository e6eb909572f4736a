from decimal import Decimal
from uuid import uuid4

import pytest
from django.db import IntegrityError, transaction

from billing.factors.due import due_from
from billing.factors.history import factor_changes, superseded_by
from billing.factors.preview import preview_report
from billing.factors.reminders import send_report_notices
from billing.factors.reporting_status import standing_of, standings
from tariffs.errors import Refusal
from tests.billing.factors.filings import (
    answers,
    day,
    notices,
    percents_billed,
    question,
    report,
    unplaced_calls,
)
from tests.office import BAN, call, totals


def asked(account, on):
    standing = standing_of(account, on=day(on))
    return [q.label for q in standing.questions], {q.scope for q in standing.further_questions}


def test_telcove_missouri_asks_by_account_or_trunk_group_and_for_pvus_from_2012(office):
    account = office.open_account(route={"trunk_group": "101"})
    pius = ["Originating PIU", "Terminating PIU", "Toll-free PIU", "Facilities PIU"]
    assert asked(account, "2012-02-23") == (pius, {"trunk group 101"})
    assert asked(account, "2012-02-24")[0] == [*pius, "Originating PVU", "Terminating PVU"]
    account.voip_excluded = True
    assert asked(account, "2012-02-24")[0] == pius


def test_tcg_asks_by_lata(office):
    account = office.open_account(tariff="tcg-mo", opened_on="2012-02-01")
    by_lata = [f"{kind} PIU, LATA 520" for kind in ("Originating", "Terminating", "Toll-free")]
    assert asked(account, "2012-04-02") == ([*by_lata, "Facilities PIU", "PVU"], set())
    (piu, pvu) = standing_of(account, on=day("2012-04-02")).duties
    assert (piu.covers.start, pvu.covers.start) == (day("2011-04-01"), day("2012-01-01"))


def test_xspedius_asks_by_service_and_for_the_common_line_share(office):
    account = office.open_account(tariff="xspedius-mo", opened_on="2005-02-01")
    labels, _ = asked(account, "2005-04-02")
    assert {"Originating PIU, 700 service", "Toll-free common line share"} <= set(labels)
    assert not any("PVU" in label for label in labels)


def test_accounts_read_together_keep_their_own_tariff_moves(office):
    stays = office.open_account()
    moves = office.open_account(ban="5002D00000002", cic="5002")
    office.load(tariff_moves=[{"ban": moves.ban, "starts_on": "2012-02-01", "tariff": "tcg-mo"}])
    found = standings([stays, moves], on=day("2012-04-02"))
    assert [standing.tariff.code for standing in found] == ["telcove-mo", "tcg-mo"]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"piu_terminating": 101}, "not a whole percent"),
        ({"piu_terminating": -1}, "not a whole percent"),
        ({"piu_terminating": Decimal("37.5")}, "not a whole percent"),
        ({"pvu": 5}, "does not ask for PVU"),
        ({"pvu_company": 5}, "does not ask for Company PVU"),
        ({"piu_terminating": 5, "scope": {"trunk_group": "999"}}, "no route with '999'"),
        ({"piu_terminating": 5, "scope": {"end_office": "NOWHERE"}}, "no route at 'NOWHERE'"),
        ({"piu_terminating": 5, "scope": {"lata": "520"}}, "by account or by trunk group"),
        ({"piu_terminating": 5, "for_bill": "2011-04-01"}, "cannot be reported for a past bill"),
    ],
)
def test_a_bad_answer_is_refused_at_its_field(office, given, message):
    account = office.open_account()
    with pytest.raises(Refusal, match=message) as refused:
        report(account, "2011-04-05", **given)
    assert refused.value.field == answers(**given)[0].question.key
    assert not account.reports.exists()


def test_a_report_needs_a_percent_a_past_date_and_an_open_account(office):
    account = office.open_account(closed_on="2011-06-30")
    with pytest.raises(Refusal, match="at least one percent"):
        report(account, "2011-04-05")
    with pytest.raises(Refusal, match="in the future"):
        report(account, "2999-01-01", piu_terminating=5)
    with pytest.raises(Refusal, match="closed on 2011-06-30"):
        report(account, "2011-07-01", piu_terminating=5)


def test_one_submission_makes_one_report_which_cannot_be_edited(office):
    account, token = office.open_account(), uuid4()
    first = report(account, "2011-04-05", piu_terminating=30, token=token)
    assert report(account, "2011-04-05", piu_terminating=30, token=token) == first
    assert (account.factors.count(), notices(account, "report_received").count()) == (1, 1)
    for rows, change in ((account.reports, {"late": True}), (account.factors, {"percent": 1})):
        with pytest.raises(IntegrityError), transaction.atomic():
            rows.update(**change)


def test_a_new_report_supersedes_only_what_it_gives_again(office):
    account = office.open_account()
    first = report(account, "2011-04-05", piu_terminating=30, piu_toll_free=80)
    other = report(account, "2011-04-05", piu_originating=10)
    again = report(account, "2011-04-06", piu_terminating=35)
    assert (superseded_by(first), superseded_by(other), superseded_by(again)) == ([again], [], [])
    in_force = standing_of(account, on=day("2011-04-07")).in_force
    assert [row.factor.percent for row in in_force[:3]] == [10, 35, 80]


@pytest.mark.parametrize(
    ("on", "late", "first_bill"),
    [("2011-07-21", False, "2011-08-01"), ("2011-07-22", True, "2011-11-01")],
)
def test_a_late_report_is_marked_and_starts_later(office, on, late, first_bill):
    account = office.open_account()
    office.add_factor("piu_terminating", 20)
    filed = report(account, on, piu_terminating=30)
    assert (filed.late, filed.factors.get().first_bill_on) == (late, day(first_bill))


def test_an_unchanged_pvu_does_not_make_a_report_late(office):
    account = office.open_account(tariff="telcove-oh", opened_on="2014-01-01")
    office.add_factor("pvu", 40)
    assert not report(account, "2014-04-20", piu_terminating=30, pvu=40).late
    assert report(account, "2014-04-20", pvu=41).late


def test_a_report_entered_after_the_bill_does_not_reprice_it(office):
    account = office.open_account()
    office.add_factor("piu_terminating", 20)
    office.import_calls(*unplaced_calls("2011-04", "2011-05"))
    office.bill("2011-05-01")
    filed = report(account, "2011-04-15", piu_terminating=30)
    office.bill("2011-06-01")
    assert filed.factors.get().first_bill_on == day("2011-06-01")
    assert percents_billed(account) == {"2011-05-01": "20", "2011-06-01": "30"}
    changes = factor_changes([standing_of(account, on=day("2011-06-02"))])[account.pk]
    assert changes == {
        question("piu_terminating"): [(day("2011-04-01"), 20), (day("2011-06-01"), 30)]
    }


def test_the_preview_reprices_the_last_bill_and_saves_nothing(office):
    account = office.open_account()
    office.add_factor("piu_terminating", 0)
    office.import_calls(call())
    office.bill("2011-04-01")
    preview = preview_report(
        account, answers=answers(piu_terminating=100), received_on=day("2011-04-10")
    )
    (effect,), (march,) = preview.effects, preview.periods
    assert (effect.before, effect.first_bill_on, preview.late) == (0, day("2011-05-01"), False)
    # 1,000 minutes: 17.20 common line + 8.03 switching in the state; 2.56 switching interstate.
    assert (march.as_billed, march.with_report) == (Decimal("25.23"), Decimal("2.56"))
    assert not account.reports.exists()


def test_a_common_line_share_after_the_bill_is_credited_on_the_next(office):
    account = office.open_account(tariff="xspedius-mo", opened_on="2005-03-01")
    office.add_factor("piu_toll_free", 0)
    toll_free = {"direction": "O", "called": "8005550100"}
    office.import_calls(*(call(f"2005-{m}-10 12:00:00", **toll_free) for m in ("03", "04")))
    office.bill("2005-04-01")
    given = {"ccl_toll_free": 60, "for_bill": "2005-04-01"}
    preview = preview_report(account, answers=answers(**given), received_on=day("2005-04-20"))
    filed = report(account, "2005-04-20", **given)
    may = totals(office.bill("2005-05-01")[-1])

    # 1,000 x .0179919 = 17.99 becomes 400 x .0179919 + 600 x .0099222 = 7.20 + 5.95.
    assert may["usage_adjustment"] == str(preview.periods[0].change) == "-4.84"
    assert may["usage/carrier_common_line/intrastate"] == "17.99"
    assert (filed.late, filed.factors.get().first_bill_on) == (False, day("2005-05-01"))
    with pytest.raises(Refusal, match="can only earn a credit"):
        report(account, "2005-05-02", ccl_toll_free=50, for_bill="2005-04-01")
    with pytest.raises(Refusal, match="no bill of 2005-04-02"):
        report(account, "2005-05-02", ccl_toll_free=50, for_bill="2005-04-02")


def test_what_is_due_follows_the_calendar(office):
    account = office.open_account(tariff="telcove-oh", opened_on="2014-02-01")

    def due(on):
        return [(d.kind, str(d.due_on), d.overdue) for d in due_from([account], on=day(on))]

    assert due("2014-03-31") == []
    assert due("2014-04-16") == [("pvu", "2014-04-16", False), ("piu", "2014-04-21", False)]
    assert due("2014-04-22") == [("piu", "2014-04-21", True)]
    report(account, "2014-04-23", piu_terminating=30)
    assert due("2014-04-23") == []


def test_the_missed_notice_names_the_fallback_and_goes_once(office):
    account = office.open_account()
    for on in ("2011-04-22", "2011-04-22", "2011-04-23"):
        send_report_notices(on=day(on))
    (notice,) = notices(account, "report_")
    assert BAN in notice.subject
    assert (
        "Terminating PIU: None on file: measured at the end office, "
        "or else the tariff's default of 75%"
    ) in notice.body


def test_no_reminder_goes_to_a_closed_account_or_long_after_the_deadline(office):
    closed = office.open_account(closed_on="2011-03-31")
    send_report_notices(on=day("2011-04-01"))
    silent = office.open_account(ban="5002D00000002", cic="5002")
    send_report_notices(on=day("2011-06-15"))
    assert not notices(closed, "report_").exists()
    assert not notices(silent, "report_").exists()
