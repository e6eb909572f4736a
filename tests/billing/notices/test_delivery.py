import socket
from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from billing.accounts.models import Account
from billing.bill_run import issuing
from billing.notices.contacts import set_contacts
from billing.notices.models import Notice
from billing.notices.outbox import failed_notices, notify, send_again
from billing.notices.tasks import deliver_due_notices, deliver_notice
from tests.mail_server import MailServer, free_port
from tests.office import call


@pytest.fixture
def server(settings, monkeypatch):
    monkeypatch.setattr(issuing, "enqueue", lambda *args: None)  # No PDFs: they are slow.
    port = free_port()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", port
    server = MailServer(port)
    yield server
    if server.running:
        server.controller.stop()


def bill(office, **columns):
    office.open_account(**columns)
    office.import_calls(call())
    return office.bill("2011-04-01")


def sweep(*, minutes_later):
    with time_machine.travel(timezone.now() + timedelta(minutes=minutes_later)):
        deliver_due_notices()


def test_an_outage_delays_a_notice_loses_none_and_blocks_no_bill(live_office, server):
    assert len(bill(live_office)) == 1
    sweep(minutes_later=2)
    notice = failed_notices().get()
    assert (notice.state, notice.attempts) == ("delayed", 2)
    assert "refused" in notice.last_error

    server.start()
    sweep(minutes_later=3)
    assert server.received == []  # The second failure waits two minutes.
    sweep(minutes_later=5)
    sweep(minutes_later=90)
    deliver_notice(notice.pk)

    ((recipients, message),) = server.received
    assert recipients == ["bills@exa.example"]
    assert message["Subject"] == notice.subject
    assert Notice.objects.get().state == "sent"


def test_a_server_that_never_answers_is_waited_for_once(live_office, server, settings):
    settings.EMAIL_TIMEOUT = 0.2
    with socket.create_server(("127.0.0.1", settings.EMAIL_PORT)):
        bill(live_office)
        live_office.bill("2011-06-01")
    assert sorted(failed_notices().values_list("attempts", flat=True)) == [0, 0, 1]


def test_a_full_mailbox_is_tried_again(live_office, server):
    server.start()
    bill(live_office, email="full@exa.example")
    assert Notice.objects.get().state == "delayed"


def test_a_rejected_notice_waits_for_staff_to_mend_the_address(live_office, server):
    server.start()
    bill(live_office, email="gone@exa.example")
    sweep(minutes_later=90)
    assert [(n.state, n.attempts) for n in failed_notices()] == [("rejected", 1)]

    set_contacts(Account.objects.get(), email="new@exa.example", notice_email="")
    send_again(failed_notices().get())
    assert [recipients for recipients, _ in server.received] == [["new@exa.example"]]
    assert not failed_notices().exists()


def test_bills_and_other_notices_go_to_their_own_contacts(office):
    account = set_contacts(
        office.open_account(), email="a@exa.example", notice_email="b@exa.example"
    )
    office.import_calls(call())
    office.bill("2011-04-01")
    context = {"invoice": account.invoices.get()}
    for _ in range(2):
        notify(account, kind="invoice_issued", key="other", context=context)
    assert [n.recipients for n in Notice.objects.order_by("pk")] == [
        ["a@exa.example"],
        ["b@exa.example"],
    ]


def test_a_line_break_in_a_subject_cannot_add_a_header(live_office, server):
    server.start()
    account = live_office.open_account()
    invoice = {"number": "1\r\nBcc: x@exa.example", "current_charges": 1, "amount_due": 1}
    notify(account, kind="invoice_issued", key="1", context={"invoice": invoice})
    ((recipients, message),) = server.received
    assert (recipients, message["Bcc"]) == (["bills@exa.example"], None)
