"""A reduction reduces the bill that it corrects. 10,000 minutes cost $252.24."""

from decimal import Decimal

import pytest
from django.template.loader import render_to_string

from billing.bill_run import review
from billing.bill_run.models import open_drafts
from billing.collections.past_due import chase
from billing.facilities.models import OneTimeCharge
from billing.facilities.one_time import post_charge, waive_charge
from billing.invoices.exports import invoice_json, lines_csv_response
from billing.invoices.summary import summarise
from billing.payments.reversing import reverse_mistake
from billing.receivables.aging import aged
from billing.usage.withdrawing import withdraw
from portal.api.resources.invoices import LineSerializer
from tests.billing.money.stories import Story
from tests.staff import Staff, words


@pytest.fixture
def wrong_file(story):
    """The April 1 bill is $504.48, and half of it is wrong."""
    story.calls(3, 10_000)
    return story.calls(3, 10_000)


@pytest.mark.parametrize("names_bills", [True, False])
@pytest.mark.parametrize("found_on", ["04-10", "06-10"])
def test_a_carrier_that_pays_the_true_amounts_on_time_ends_owing_nothing(
    story, wrong_file, found_on, names_bills
):
    story.calls(4, 30_000)
    story.pay("252.24", "04-25", "04-01" if names_bills else None)
    story.pay("756.72", "05-27", "05-01" if names_bills else None)
    story.withdraw(wrong_file, found_on)
    assert story.owed(found_on).past_due == 0
    assert story.billed("late_charge", "08-01") == story.billed("interest", "08-01") == "0.00"
    assert story.balance("08-01") == 0


def test_a_reduction_stops_being_past_due_on_the_day_that_it_is_made(story, wrong_file):
    story.pay("252.24", "04-25")
    story.withdraw(wrong_file, "05-10")
    assert [story.owed(day).past_due for day in ("05-09", "05-10")] == [Decimal("252.24"), 0]
    assert aged(story.owed("05-10")).balance == story.balance("05-10") == Decimal("252.24")
    story.bill("06-01")
    assert [story.owed(day).past_due for day in ("05-09", "05-31")] == [Decimal("252.24"), 0]


def test_no_reminder_goes_even_if_the_reduction_has_not_been_priced(story, wrong_file):
    story.pay("252.24", "04-25")
    story.on("05-10")
    withdraw(wrong_file, by="the clerk", note="No worker has seen this.")
    for day in ("05-10", "05-30"):
        chase(story.account.pk, on=story.day(day))
    assert story.notices("past_due_reminder") == story.notices("cut_off_notice") == []


def wrong_circuit(story):
    # March and April, each billed $150 too high.
    service = story.circuit(350, ended_on="2011-04-30")
    service.monthly_rate = Decimal(200)
    return 400, service.save


def wrong_one_time_charge(story):
    charge = OneTimeCharge(account=story.account, element="pic_change", quantity=Decimal(60))
    charge.charged_on = story.day("03-10")
    post_charge(charge)
    return 0, lambda: waive_charge(charge, reason="Never ordered.")


def wrong_manual_charge(story):
    charge = story.charge(300, "03-10")
    return 0, lambda: reverse_mistake(charge, on=story.day("06-10"), reason="Wrong account")


@pytest.mark.parametrize("mistake", [wrong_circuit, wrong_one_time_charge, wrong_manual_charge])
def test_any_kind_of_charge_takes_its_late_charges_and_its_credit_with_it(story, mistake):
    story.tax(0)
    true_amount, fix = mistake(story)
    if true_amount:
        story.pay(true_amount, "04-20")
    story.credit(100, "04-25")
    assert story.billed("late_charge", "06-01") == "3.10"  # $200 for 31 days.
    with story.on("06-10"):
        fix()
    assert story.owed("06-10").past_due == 0
    assert story.billed("late_charge", "07-01") == "0.00"
    assert story.balance("07-01") == 0


def test_a_late_charge_taken_back_frees_the_payment_that_went_to_it(story, wrong_file):
    story.pay("252.24", "04-25", "04-01")
    story.charge(1000, "06-20")
    story.pay(1000, "07-30")
    story.withdraw(wrong_file, "09-10")
    assert story.billed("late_charge", "10-01") == "0.00"
    assert story.balance("10-01") == 0


def test_an_increase_is_due_with_its_own_invoice_and_is_disputed_there(story):
    story.calls(3, 10_000)
    story.pay("252.24", "04-20")
    story.on("05-10")
    story.calls(3, 10_000)
    story.bill("06-01")
    assert story.unpaid("06-30") == {"06-01": Decimal("252.24")}
    assert story.owed("06-30").past_due == 0
    story.decide(story.claim("252.24", "06-10", "06-01"), "252.24", "06-20")
    assert story.charged("07-01") == "252.24"


@pytest.mark.parametrize(("wrong", "left"), [(0, {"05-01": "504.48"}), (1, {"04-01": "252.24"})])
def test_a_wrong_file_comes_off_the_bill_that_first_had_it(story, wrong, left):
    files = [story.calls(3, 10_000)]
    story.on("04-10")
    files.append(story.calls(3, 20_000))
    story.withdraw(files[wrong], "05-01")
    story.bill("06-01")
    unpaid = {day: str(amount) for day, amount in story.unpaid("06-01").items() if day < "06"}
    assert unpaid == left


def test_a_wrong_factor_comes_off_each_bill_that_carried_the_period(story):
    story.calls(3, 10_000)
    story.on("04-10")
    story.calls(3, 20_000)
    story.on("05-01")
    correction = {"source": "company", "on": "2011-05-01", "applies_from": "2011-03-01"}
    story.office.add_factor("piu_terminating", 100, **correction)
    story.bill("06-01")
    # Interstate minutes cost .002563.
    unpaid = story.unpaid("06-01")
    assert (unpaid["04-01"], unpaid["05-01"]) == (Decimal("25.63"), Decimal("51.26"))


def test_a_correction_names_the_invoice_and_line_that_it_corrects(story, wrong_file, client):
    story.withdraw(wrong_file, "04-10")
    april, may = story.bill("04-01"), story.bill("05-01")
    named = [(ln["corrects_invoice"], ln["corrects_line"]) for ln in invoice_json(may)["lines"]]
    assert named == [(april.number, 1), (april.number, 2)]
    assert f"correction,2011-04-01,{april.number},2" in lines_csv_response(may).getvalue().decode()
    client.force_login(story.office.add_user())
    page = client.get(f"/invoices/{may.number}/lines/2/")
    assert f"Corrects invoice {april.number}, line 2" in words(page)
    shown = LineSerializer([april.lines.first(), *may.lines.all()], many=True).data
    assert [(ln["corrects_invoice"], ln["corrects_line"]) for ln in shown] == [(None, None), *named]
    pdf = render_to_string("pdf/invoice.html", {"invoice": may, "summary": summarise(may)})
    assert f"Corrects invoice {april.number}, line 2" in pdf


@pytest.mark.parametrize(("tariff", "interest"), [("telcove-mo", "-4.22"), ("tcg-mo", "0.00")])
def test_only_some_tariffs_pay_interest_with_no_dispute(office, clock, tariff, interest):
    story = Story(office, clock, tariff)
    charge = story.charge(200, "03-10")
    story.pay(200, "04-20")
    story.on("05-10")
    reverse_mistake(charge, on=story.day("05-10"), reason="Wrong account")
    # 42 days to June 1: 200 x (1.015 x (1 + 1.5% x 12 / 30) - 1) = 4.218.
    assert story.billed("interest", "07-01") == interest


def test_a_payment_that_names_no_bill_is_overpaid_if_the_later_bills_were_paid_too(story):
    charge = story.charge(200, "03-10")
    story.charge(500, "04-10")
    story.pay(200, "05-01")
    story.pay(500, "05-31")
    story.on("06-10")
    reverse_mistake(charge, on=story.day("06-10"), reason="Wrong account")
    # 61 days to July 1: 200 x (1.015^2 x (1 + 1.5% / 30) - 1).
    assert story.billed("interest", "07-01") == "-6.15"


def test_a_void_takes_back_the_manual_credits_that_name_the_invoice(story, wrong_file):
    story.credit("252.24", "04-10")
    story.withdraw(wrong_file, "04-12")
    draft = story.void(story.bill("04-01"), "04-12")
    review.approve(draft, seen=draft.digest, today=story.day("04-12"), by_id=None)
    assert story.charged("05-01") == "252.24"


def test_staff_are_led_from_voiding_an_older_invoice_to_crediting_it_in_full(story, wrong_file):
    story.tax(5)
    story.withdraw(wrong_file, "06-10")
    april, clerk = story.bill("04-01"), Staff("Billing clerk")
    assert "choose Credit in full" in words(
        clerk.post("invoices_invoice_void", april.pk, reason="x")
    )
    clerk.post("invoices_invoice_credit_in_full", april.pk, reason="Another carrier's calls")
    assert story.billed("tax", "07-01") == story.billed("late_charge", "07-01") == "0.00"
    assert story.balance("07-01") == 0


def test_a_payment_that_names_no_bill_goes_to_the_one_due_first(story):
    story.charge(500, "03-10")
    story.charge(200, "04-10")
    for _ in ("April", "May"):
        review.advance_account(story.account.pk, today=story.day("05-10"))
        draft = open_drafts().get()
        review.approve(draft, seen=draft.digest, today=story.day("05-10"), by_id=None)
    # April's would have been overdue as it went, so it has 30 days from mailing.
    assert [str(story.bill(day).due_date) for day in ("04-01", "05-01")] == [
        "2011-06-09",
        "2011-05-31",
    ]
    story.pay(200, "05-25")
    story.pay(500, "06-08")
    assert story.owed("06-05").past_due == 0
    assert story.billed("late_charge", "07-01") == "0.00"
