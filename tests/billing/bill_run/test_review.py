"""Approving, holding and voiding in admin, on April 5, 2011."""

from datetime import date

import pytest
import time_machine

from billing.bill_run.models import open_drafts
from billing.invoices.models import CreditNote, Invoice
from billing.ledger.posting import balance
from billing.operations.verifying.ledger import ledger_faults
from tests.office import BAN, call, totals
from tests.own_tariff import change_rate, daily_calls
from tests.staff import Staff, words


@pytest.fixture
def clerk(office, account, tick):
    office.import_calls(*daily_calls())
    tick("2011-04-01 12:00 +0000")
    with time_machine.travel("2011-04-05 17:00 +0000"):
        yield Staff("Billing clerk")


def step(staff, name, draft=None, **values):
    draft = draft or open_drafts().get()
    return words(staff.post(f"review_draftbill_{name}", draft.pk, seen=draft.digest, **values))


def void(staff, invoice=None):
    invoice = invoice or Invoice.objects.first()
    return words(staff.post("invoices_invoice_void", invoice.pk, reason="Wrong rate"))


def test_approval_issues_once_and_mails_today(clerk):
    draft = open_drafts().get()
    assert "Issued OWN-000001" in step(clerk, "approve", draft)
    assert "dealt with already" in step(clerk, "approve", draft)
    invoice = Invoice.objects.get()
    assert (invoice.bill_date, invoice.mailed_on) == (date(2011, 4, 1), date(2011, 4, 5))
    assert invoice.cycle.draft_bill.approved_by == clerk.user


def test_a_bill_that_changed_since_it_was_seen_is_not_issued(clerk, office):
    office.import_calls(call())
    assert "The bill has changed, so it was not issued" in step(clerk, "approve")
    assert not Invoice.objects.exists()
    step(clerk, "approve")
    assert Invoice.objects.get().current_charges == 41


def test_a_redraft_says_what_changed_and_keeps_the_hold(clerk, office):
    step(clerk, "hold", reason="Calls are missing")
    office.import_calls(call())
    assert "Charges are $41.00. They were $31.00." in step(clerk, "redraft")
    assert office.bill("2011-04-01") == []
    step(clerk, "release")
    assert len(office.bill("2011-04-01")) == 1


def test_approving_all_leaves_a_draft_that_is_no_longer_clean(
    clerk, office, tick, django_capture_on_commit_callbacks
):
    office.open_account(ban="OTHER", cic="5002", tariff="own")
    office.import_calls(call(cic="5002", call_id="other"))
    tick("2011-04-05 12:00 +0000")
    office.import_calls(call(calling=""))
    with django_capture_on_commit_callbacks(execute=True):
        clerk.post("review_draftbill_approve_clean")
    assert (Invoice.objects.get().account.ban, open_drafts().get().account.ban) == ("OTHER", BAN)


def test_only_a_clerk_approves(clerk):
    draft = open_drafts().get()
    answer = Staff("Read-only").post("review_draftbill_approve", draft.pk, seen=draft.digest)
    assert answer.status_code == 403


def test_a_void_invoice_is_credited_and_reissued_with_what_was_paid(clerk, office, account):
    office.bill("2011-04-01")
    office.load(payments=[{"ban": BAN, "received_on": "2011-04-03", "amount": 20, "reference": 1}])
    assert "On hold. Replaces OWN-000001" in void(clerk)
    note = CreditNote.objects.get()
    assert (note.number, note.amount) == ("OWN-000001-CR", 31)
    assert balance(account, on=date(2011, 4, 5)) == -20
    assert "The reason: Wrong rate" in account.notices.get(kind="invoice_voided").body
    assert office.bill("2011-04-01") == []

    change_rate("2011-01-01", "0.008")
    step(clerk, "redraft")
    step(clerk, "approve")
    april, may = office.bill("2011-05-01")
    assert (april["number"], april["bill_date"]) == ("OWN-000002", "2011-04-01")
    assert totals(april) == {"usage/local_switching/intrastate": "24.80"}
    # 90 days from its mailing, where the first had them from the bill date.
    assert (april["amount_due"], april["dispute_by"]) == ("24.80", "2011-07-04")
    assert (totals(may), may["amount_due"]) == ({}, "4.80")
    assert ledger_faults() == []


def test_a_report_that_was_overlooked_holds_for_the_reissue_and_after(clerk, office):
    office.import_calls(call(calling=""))
    office.bill("2011-04-01")
    void(clerk)
    office.add_factor("piu_terminating", 100, source="report", on="2011-03-20")
    step(clerk, "release")
    april, may = office.bill("2011-05-01")
    assert (april["current_charges"], totals(may)) == ("33.56", {})  # 31.00 + 1,000 x .002563


def test_only_the_latest_bill_can_be_voided_and_only_once(clerk, office):
    office.bill("2011-05-01")
    may, april = Invoice.objects.all()
    assert "The bill of 2011-05-01 rests on this one" in void(clerk, april)
    void(clerk, may)
    assert "is void already" in void(clerk, may)
    void(clerk, april)
    assert open_drafts().get().bill_date == date(2011, 4, 1)
    assert ledger_faults() == []


def test_the_carrier_can_open_the_credit_note(clerk, office, monkeypatch):
    monkeypatch.undo()
    office.bill("2011-04-01")
    void(clerk)
    clerk.client.force_login(office.add_user())
    assert "Credit note OWN-000001-CR" in words(clerk.client.get("/invoices/OWN-000001/"))
    assert clerk.client.get("/invoices/OWN-000001/credit-note.pdf").getvalue().startswith(b"%PDF")


def test_a_bill_mailed_after_its_due_date_is_not_born_overdue(office, tick):
    office.open_account()
    office.import_calls(call())
    tick("2011-04-01 12:00 +0000")
    with time_machine.travel("2011-05-02 17:00 +0000"):
        step(Staff(), "approve")
    assert Invoice.objects.get().due_date == date(2011, 6, 1)
