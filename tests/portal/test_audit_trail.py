"""The trail holds what the code says it did: every real change, and nothing else."""

import pytest
import time_machine
from django.urls import reverse

from billing.accounts.models import Carrier
from billing.common.admin import StepsAdmin
from portal.access.models import Activity, Membership
from portal.pages import notices
from tests.office import BAN, PASSWORD, call
from tests.staff import Staff, upload, words

CONTACTS = f"/accounts/{BAN}/contacts/"


@pytest.fixture
def boss(office):
    office.open_account()
    office.open_account(ban="5002D1", acna="SMP", cic="5002")
    return office.add_user(role="administrator")


def changes(*columns):
    rows = Activity.objects.filter(kind="changed").order_by("pk")
    return list(rows.values_list(*columns or ("carrier__acna", "record_acna", "record_type")))


def test_a_page_that_says_nothing_fails_its_tests(boss, client_for, monkeypatch):
    monkeypatch.setattr(notices, "confirm_change", lambda *args: None)
    with pytest.raises(AssertionError, match="did not say so"):
        client_for(boss).post(CONTACTS, {"email": "ap@exa.example"})


def test_a_change_is_kept_though_the_request_then_fails(boss, client_for, monkeypatch):
    monkeypatch.setattr(notices, "redirect", lambda to: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        client_for(boss).post(CONTACTS, {"email": "ap@exa.example"})
    account = boss.memberships.get().carrier.accounts.get()
    assert changes("record_type", "record_id") == [("accounts.account", str(account.pk))]


def test_a_redirect_a_preview_and_a_refusal_are_not_changes(boss, client_for, api_for):
    # The tariff has no common line credit, so the page sends the person away.
    assert client_for(boss).post(f"/reports/accounts/{BAN}/past-bill/").status_code == 302
    api, answers = api_for(boss), [{"factor": "piu_terminating", "percent": 50}]
    assert api.post("/api/v1/reports/preview/", {"ban": BAN, "factors": answers}).status_code == 200
    assert api.delete(f"/api/v1/people/{boss.memberships.get().pk}/").status_code == 400
    first_page = {"account": BAN, "received_on": "2011-04-05"}
    assert Staff().post("factors_jurisdictionreport_enter_paper", **first_page).redirect_chain
    assert changes() == []


def test_a_payment_sent_twice_is_one_change_which_the_carrier_does_not_see(boss, api_for):
    api = api_for(Staff().user)
    check = {"ban": BAN, "received_on": "2011-04-05", "amount": "5", "reference": "1001"}
    assert [api.post("/api/v1/office/payments/", check).status_code for _ in "12"] == [201, 200]
    assert changes() == [(None, "EXA", "payments.payment")]


def test_a_spreadsheet_is_put_down_only_to_the_carriers_in_it(office, boss, client_for):
    office.import_calls(call(cic="5002"))
    office.bill("2011-04-01")
    other = Carrier.objects.get(acna="SMP")
    Membership.objects.create(user=boss, carrier=other)
    invoice = other.accounts.get().invoices.get()
    rows = f"invoice,claim,reason,amount,items\n{invoice},K-1,Wrong,1,Switching"
    with time_machine.travel("2011-04-11 18:00 +0000"):
        files = {"file": upload("k.csv", rows), "attachments": upload("calls.csv", "calls")}
        client_for(boss).post("/disputes/spreadsheet/", files)
    assert changes() == [("SMP", "SMP", "disputes.dispute")]


def test_admins_own_pages_state_what_they_add_change_and_delete(office):
    staff = Staff()
    staff.post("accounts_carrier_add", acna="NEW", name="New")
    pk = Carrier.objects.get().pk
    for name in ("New", "Newer"):  # The first changes nothing.
        staff.post("accounts_carrier_change", pk, acna="NEW", name=name)
    staff.post("accounts_carrier_delete", pk, post="yes")
    assert not Carrier.objects.exists()
    assert changes("carrier", "record_acna", "record_id") == [(None, "NEW", str(pk))] * 3
    assert "Changed Name" in changes("what")[1][0]


def test_an_admin_step_is_kept_once_and_falls_with_its_transaction(boss, monkeypatch):
    staff, values = Staff(), {"carrier": boss.memberships.get().carrier_id, "role": "viewer"}
    staff.post("access_invitation_invite", email=boss.email, **values)  # Already serves it.
    staff.post("access_invitation_invite", email="new@exa.example", **values)
    monkeypatch.setattr(StepsAdmin, "message_user", lambda *args: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        staff.post("access_invitation_invite", email="lost@exa.example", **values)
    assert changes("carrier", "record_acna", "what") == [
        (None, "EXA", "Invite a carrier's person: new@exa.example is invited.")
    ]


def test_a_new_password_is_a_change(boss, client_for):
    new = dict.fromkeys(("password1", "password2"), "a new long password")
    client_for(boss).post(reverse("account_change_password"), {"oldpassword": PASSWORD, **new})
    assert changes("carrier__acna", "what") == [("EXA", "The password is changed.")]


def test_an_entry_that_names_no_record_is_still_read(boss, client_for, api_for):
    carrier = boss.memberships.get().carrier
    Activity.objects.create(carrier=carrier, who="Someone", kind="changed", what="POST orders")
    assert "Made a change: POST orders" in words(client_for(boss).get("/settings/EXA/activity/"))
    (entry,) = api_for(boss).get("/api/v1/activity/?kind=changed").json()["results"]
    assert (entry["what"], entry["record_type"]) == ("POST orders", "")
