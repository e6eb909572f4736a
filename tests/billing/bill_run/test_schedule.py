from concurrent.futures import ThreadPoolExecutor
from datetime import date

from django.db import connection

from billing.accounts.models import Issuer
from billing.bill_run.models import DraftBill, open_drafts
from billing.bill_run.review import hold
from billing.bill_run.tasks import bill_account, draft_account
from billing.invoices.models import BillCycle, Invoice
from tests.own_tariff import daily_calls, publish_own

APRIL_1 = "2011-04-01 12:00 +0000"


def issue_clean_drafts():
    Issuer.objects.update(issues_clean_drafts=True)


def test_a_bill_is_drafted_when_its_day_begins_where_the_issuer_is(office, account, tick):
    office.import_calls(*daily_calls())
    tick("2011-04-01 04:59 +0000")
    assert not DraftBill.objects.exists()
    tick("2011-04-01 05:00 +0000")
    tick("2011-04-01 05:00 +0000")
    draft = DraftBill.objects.get()
    assert (draft.bill_date, draft.current_charges, draft.flags) == (date(2011, 4, 1), 31, [])
    assert not Invoice.objects.exists()


def test_a_bill_day_of_31_falls_on_the_last_of_february(office, account, tick):
    office.open_account(tariff="own", bill_day=31, opened_on="2011-02-01")
    tick("2011-02-28 12:00 +0000")
    assert DraftBill.objects.get().bill_date == date(2011, 2, 28)


def test_missed_bill_days_are_caught_up_once_and_mailed_when_they_go(office, account, tick):
    issue_clean_drafts()
    office.import_calls(*daily_calls())
    office.import_calls(*daily_calls("2011-04"))
    tick("2011-05-03 12:00 +0000")
    tick("2011-05-03 14:00 +0000")
    assert list(Invoice.objects.values_list("bill_date", "current_charges", "due_date")) == [
        (date(2011, 5, 1), 30, date(2011, 6, 2)),
        (date(2011, 4, 1), 31, date(2011, 6, 2)),
    ]


def test_a_flagged_draft_waits_until_its_missing_calls_come(office, account, tick):
    issue_clean_drafts()
    office.import_calls(*daily_calls(without=[31]))
    tick(APRIL_1)
    assert not Invoice.objects.exists()
    office.import_calls(daily_calls()[-1])
    tick("2011-04-01 13:01 +0000")
    assert Invoice.objects.get().current_charges == 31


def test_a_closed_account_with_nothing_to_bill_asks_for_no_review(office, account, tick):
    office.open_account(tariff="own", closed_on="2011-03-31")
    office.bill("2011-04-01")
    tick("2011-06-02 12:00 +0000")
    assert (BillCycle.objects.count(), DraftBill.objects.count()) == (3, 0)


def test_run_billing_issues_a_flagged_draft_without_review(office, account, tick):
    office.import_calls(*daily_calls(without=[31]))
    tick(APRIL_1)
    assert [invoice["current_charges"] for invoice in office.bill("2011-04-01")] == ["30.00"]
    assert not open_drafts().exists()


def test_nothing_issues_a_held_draft_or_the_bills_after_it(office, account, tick):
    office.open_account(ban="OTHER", cic="5002", tariff="own")
    office.import_calls(*daily_calls(), *daily_calls(cic="5002", call_id="other"))
    tick(APRIL_1)
    hold(account.draft_bills.get(), reason="Asked by legal")
    issue_clean_drafts()
    tick("2011-04-02 12:00 +0000")
    output = office.run("run_billing", "--through", "2011-05-01")
    assert f"Not issued: {account} is on hold from 2011-04-01 (Asked by legal)" in output
    assert list(Invoice.objects.values_list("account__ban", flat=True)) == ["OTHER", "OTHER"]


def test_the_scheduler_and_run_billing_at_once_make_one_invoice(live_office, monkeypatch):
    monkeypatch.setattr("billing.invoices.documents.invoice_pdf", lambda invoice: None)
    monkeypatch.setattr(Issuer, "today", lambda issuer: date(2011, 4, 1))
    publish_own()
    pk = live_office.open_account(tariff="own").pk
    live_office.import_calls(*daily_calls())
    issue_clean_drafts()

    def run(job):
        try:
            job()
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(run, [draft_account.s(pk), bill_account.s(pk, "2011-04-01")] * 2))
    assert (Invoice.objects.count(), open_drafts().count()) == (1, 0)
