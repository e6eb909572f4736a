import csv
import io
from datetime import date
from decimal import Decimal

import pytest
from django.core import mail
from django.core.management import CommandError
from pypdf import PdfReader

from billing.bill_run import issuing
from billing.files.store import open_file
from billing.invoices.exports import lines_csv_response
from billing.invoices.models import Invoice
from billing.invoices.schedule import due_periods
from billing.invoices.stored_ratings import stored_inputs
from tariffs.rating.usage import rate_usage
from tests.office import BAN, call

OTHER = {"ban": "5002D00000001", "acna": "SMP", "cic": "5002"}


def test_a_bill_day_of_30_falls_on_the_last_day_of_february(office):
    account = office.open_account(bill_day=30, opened_on="2011-12-30")
    ends = [str(period.end) for period in due_periods(account, through=date(2012, 3, 30))]
    assert ends == ["2012-01-30", "2012-02-29", "2012-03-30"]


def test_a_bill_holds_its_own_period_and_account_only(office):
    office.open_account(opened_on="2011-02-01")
    office.open_account(**OTHER)
    office.import_calls(
        call("2011-02-28 23:59:59", 60),
        call("2011-03-01 00:00:00", 120),
        call("2011-03-31 23:59:59", 240),
        call("2011-04-01 00:00:00", 480),
        call("2011-03-15 00:00:00", 960, cic="5002"),
    )
    minutes = {
        (invoice["ban"], invoice["bill_date"]): invoice["lines"][0]["working"]["minutes"]
        for invoice in office.bill("2011-04-01")
    }
    assert minutes == {
        (BAN, "2011-03-01"): 1,
        (BAN, "2011-04-01"): 6,
        (OTHER["ban"], "2011-04-01"): 16,
    }


def test_numbers_follow_bill_dates_and_running_again_changes_nothing(office):
    office.open_account(bill_day=20)
    office.open_account(**OTHER, bill_day=15)
    office.import_calls(call(), call(cic="5002", calling="8165550199"))
    issued = office.bill("2011-04-20")
    assert [(i["number"][-2:], i["bill_date"][5:]) for i in issued] == [
        ("01", "03-15"),
        ("02", "03-20"),
        ("03", "04-15"),
        ("04", "04-20"),
    ]
    assert office.bill("2011-04-20") == issued


def test_a_bill_that_fails_leaves_no_gap_and_stops_no_other(office, monkeypatch):
    office.open_account()
    office.open_account(**OTHER)
    office.import_calls(call(), call(cic="5002", calling="8165550199"))
    post = issuing.post_invoice

    def fail_for_the_first(invoice, lines):
        if invoice.account.ban == BAN:
            raise OSError("the disk is full")
        post(invoice, lines)

    with monkeypatch.context() as patch:
        patch.setattr(issuing, "post_invoice", fail_for_the_first)
        with pytest.raises(CommandError, match=f"{BAN}.*the disk is full"):
            office.bill("2011-04-01")
    numbers = {i["ban"]: i["number"][-2:] for i in office.bill("2011-04-01")}
    assert numbers == {OTHER["ban"]: "01", BAN: "02"}


def test_a_later_payment_does_not_touch_a_bill(office):
    office.open_account()
    office.add_factor("piu_terminating", 0)
    office.import_calls(call())
    office.load(
        payments=[
            {"ban": BAN, "received_on": "2011-05-01", "amount": "20.00", "reference": "A"},
            {"ban": BAN, "received_on": "2011-05-02", "amount": "5.23", "reference": "B"},
        ]
    )
    _, may = office.bill("2011-05-01")
    assert (may["previous_balance"], may["amount_due"]) == ("25.23", "5.23")


def test_a_mistyped_year_issues_nothing(office):
    office.open_account()
    with pytest.raises(CommandError, match="over a year away"):
        office.bill("2211-04-01")


def test_a_stored_rating_works_out_again_after_its_route_changes(office):
    account = office.open_account()
    office.add_factor("piu_terminating", 0)
    office.import_calls(call())
    office.bill("2011-04-01")
    office.open_account(route={"routing": "tandem", "far_office": "EXMPMO01DS0"})
    assert rate_usage(*stored_inputs(account.usage_ratings.get())).total == Decimal("25.23")


def test_the_csv_holds_each_line_with_its_working(office):
    route = {"routing": "meet_point", "far_office": "EXMPMO01DS0", "billing_percent": 50}
    office.open_account(route=route)
    office.add_factor("piu_terminating", 40, on="2011-02-01")
    office.import_calls(call(seconds="599999.5"))
    office.bill("2011-04-01")
    invoice = Invoice.objects.get()
    text = lines_csv_response(invoice).content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))

    assert sum(Decimal(row["amount"]) for row in rows) == invoice.current_charges
    (facility,) = (row for row in rows if row["element"] == "transport_facility")
    assert (facility["seconds"], facility["minutes"]) == ("599999.5", "10000")
    assert facility["piu_source"] == "Terminating PIU, order of 2011-02-01"
    assert facility["arithmetic"] == "4,000 minutes × $0.00003 × 12 miles × 50% route share = $0.72"


def test_issuing_renders_the_pdf_and_mails_the_billing_contact(live_office):
    live_office.open_account(carrier="Smith & <b>Sons</b> (fictional)", interstate_tariff="")
    live_office.import_calls(call())
    live_office.bill("2011-04-01")

    with open_file(Invoice.objects.get().pdf) as pdf:
        face, detail = (page.extract_text() for page in PdfReader(pdf).pages)
    # At the default PIU of 75, 250 minutes are intrastate: 4.30 + 2.01.
    for fact in (BAN, "TELCOVE-MO-000001", "May 1, 2011", "Jul 5, 2011", "$6.31", "<b>Sons</b>"):
        assert fact in face
    for fact in ("EXMPMO00DS0", "75% default", "750.00", "no interstate tariff", "page 93"):
        assert fact in detail
    (message,) = mail.outbox
    assert message.to == ["bills@exa.example"]
    assert "Smith & <b>Sons</b>" in message.body
    assert "/invoices/TELCOVE-MO-000001/" in message.body
