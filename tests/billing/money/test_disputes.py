from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError

from billing.common.gl_accounts import Book
from billing.disputes.decisions import accept_credit, ask_for_review, decide, withdraw
from billing.disputes.filing import file_dispute
from billing.disputes.history import periods_in_dispute
from billing.disputes.limits import room_to_claim
from billing.disputes.queues import claims_not_filed, waiting_on_carrier, waiting_on_staff
from billing.disputes.thread import add_message, request_more
from tariffs.errors import Refusal
from tariffs.periods import Period
from tests.billing.money.books import Books
from tests.office import BAN, call
from tests.staff import upload

ROW = {
    "ban": BAN,
    "bill_date": "2011-04-01",
    "claim": "P-1",
    "amount": "300.00",
    "received_on": "2011-04-20",
    "reason": "Too many minutes",
}
DECIDED = {"decided_on": "2011-04-25", "credited": "120.00"}


def file(books, on="04-10", **values):
    given = {
        "claim": "K-1",
        "amount": Decimal(100),
        "reason": "Too many minutes",
        "items": "Local switching",
        "element": "local_switching",
        "contact": "Access billing desk",
        "attachments": [upload("calls.csv", "start,seconds")],
    }
    return file_dispute(books.invoice, received_on=books.day(on), **given | values)


@pytest.mark.parametrize(
    ("tariff", "required"),
    [
        ("telcove-mo", {"items", "attachments"}),
        ("xspedius-mo", {"items"}),
        ("tcg-mo", {"items", "element", "contact", "records"}),
    ],
)
def test_each_tariff_requires_its_own_details(office, tariff, required):
    books, asked_for = Books(office, tariff), set()
    for name in ("items", "element", "contact", "attachments"):
        try:
            file(books, claim=name, **{name: [] if name == "attachments" else ""})
        except Refusal as refusal:
            asked_for.add(refusal.field)
    assert asked_for == required


@pytest.mark.parametrize(
    ("tariff", "last", "late"), [("telcove-oh", "07-05", "07-06"), ("tcg-mo", "06-30", "07-01")]
)
def test_only_staff_can_take_a_claim_after_the_last_day(office, tariff, last, late):
    books = Books(office, tariff)
    dispute = file(books, on=last)
    (notice,) = books.notices("dispute_acknowledged")
    assert dispute.reference in notice.subject
    assert "Commission" in notice.body
    for attempt in (lambda: file(books, on=late, claim="K-2"), lambda: books.claim(5, late)):
        with pytest.raises(Refusal, match=f"last day to dispute this bill was {books.day(last)}"):
            attempt()
    assert "Accepted after" in books.claim(5, late, accept_late=True).events.get().text


@pytest.mark.parametrize(
    ("values", "field", "cause"),
    [
        ({"amount": Decimal(-1)}, "amount", "negative"),
        ({"amount": Decimal("0.001")}, "amount", "finer than a cent"),
        ({"amount": Decimal("900.01")}, "amount", r"Only \$900.00"),
        ({"amount": None}, "amount", "Pick the lines"),
        ({"withheld": Decimal(101)}, "withheld", "No more can be withheld"),
        ({"claim": "k-1"}, "claim", "already on file"),
        ({"reason": " "}, "reason", "Give the reason"),
        ({"on": "03-31"}, "received_on", "after the claim"),
        ({"attachments": [upload("empty.csv", "")]}, "attachments", "is empty"),
        ({"attachments": [upload("a.csv", "a")] * 11}, "attachments", "at most 10"),
    ],
)
def test_a_bad_claim_is_refused_whole(office, values, field, cause):
    books = Books(office)
    file(books)
    with pytest.raises(Refusal, match=cause) as refused:
        file(books, **{"claim": "K-2"} | values)
    assert refused.value.field == field
    assert books.account.disputes.count() == len(books.notices("dispute_acknowledged")) == 1


def with_usage(office):
    """An invoice of two lines: $17.20 and $8.03."""
    books = Books(office, first=0)
    office.add_factor("piu_terminating", 0)
    office.import_calls(call())
    books.invoice = books.bill("04-01")
    return books


def test_lines_give_the_amount_and_cannot_be_claimed_twice(office):
    books = with_usage(office)
    line = books.invoice.lines.last()
    dispute = file(books, lines=[line], amount=None, items="", element="")
    assert (dispute.amount, dispute.withheld) == (Decimal("8.03"), Decimal("8.03"))
    assert (dispute.items, dispute.element) == ("Line 2", "local_switching")
    with pytest.raises(Refusal, match=r"Only \$0.00 of these lines"):
        file(books, claim="K-2", lines=[line], amount=Decimal(1))
    march = Period(date(2011, 3, 1), date(2011, 4, 1))
    assert periods_in_dispute() == {(books.account.pk, march)}
    books.decide(dispute, 0, "04-20")
    assert periods_in_dispute() == set()


def test_a_dispute_approved_after_a_correction_adds_only_what_the_correction_left(office):
    books = with_usage(office)
    dispute = file(books, amount=Decimal("25.23"))
    office.add_factor(
        "piu_terminating", 100, source="company", on="2011-04-15", applies_from="2011-03-01"
    )
    corrected = Decimal(books.billed("usage_adjustment", "05-01"))
    # All of it is now interstate: 1,000 minutes of switching at .002563.
    assert corrected == Decimal("2.56") - Decimal("25.23")
    books.decide(dispute, "25.23", "05-02")
    assert books.bill("06-01").current_charges == Decimal("-2.56")


def test_a_larger_correction_replaces_a_credit(office):
    books = with_usage(office)
    books.decide(file(books, amount=Decimal(20)), 20, "04-12")
    assert books.bill("05-01").amount_due == Decimal("5.23")
    office.add_factor(
        "piu_terminating", 100, source="company", on="2011-05-15", applies_from="2011-03-01"
    )
    # The correction is $22.67, which takes the place of all the $20, and leaves $2.56.
    assert books.billed("adjustment", "06-01") == "20.00"
    assert books.billed("adjustment", "07-01") == "20.00"
    assert room_to_claim(books.account, books.day("04-01")) == Decimal("2.56")


def test_a_monthly_charge_that_a_later_bill_corrects_cannot_be_claimed_as_well(office):
    books = Books(office, first=0)
    office.add_factor("piu_facilities", 0)
    port = {"ban": BAN, "circuit": "P1", "element": "trunk_port_ds1", "quantity": 1}
    port["started_on"] = "2011-03-01"
    office.load(services=[port | {"ended_on": "2011-04-10"}])
    # $432 for March and for April, of which 20 days then come back.
    assert books.bill("04-01").amount_due == 864
    books.bill("05-01")
    assert room_to_claim(books.account, books.day("04-01")) == 864 - 288


def test_a_message_on_a_closed_claim_waits_on_staff_until_they_answer(office):
    books = Books(office)
    dispute = books.claim(100, "04-10")
    books.decide(dispute, 0, "04-11")
    add_message(dispute, text="Which calls?", on=books.day("04-12"), from_staff=False)
    assert list(waiting_on_staff()) == [dispute]
    add_message(dispute, text="Those of March 10.", on=books.day("04-13"), from_staff=True)
    assert list(waiting_on_staff()) == []


def test_claims_and_credits_never_come_to_more_than_was_billed(office):
    books = Books(office)
    bill_date = books.day("04-01")
    first = books.claim(600, "04-05")
    books.charge(150, "04-06", is_credit=True, bill_date=bill_date)
    assert room_to_claim(books.account, bill_date) == 250
    with pytest.raises(Refusal, match=r"Only \$250.00"):
        books.charge("250.01", "04-06", is_credit=True, bill_date=bill_date)
    books.decide(first, 100, "04-07")
    books.bill("05-01")
    books.claim(750, "05-02")
    with pytest.raises(Refusal, match=r"Only \$0.00"):
        ask_for_review(first, text="Look again.", on=books.day("05-03"))


def test_a_decision_posts_its_credit_once(office):
    books = Books(office)
    dispute = books.claim(300, "04-10")
    stale = books.account.disputes.get()
    for credited, on, cause in (
        ("300.01", "04-20", r"Only \$300.00"),
        ("-1", "04-20", "negative"),
        ("0.001", "04-20", "finer than a cent"),
        ("1", "04-09", "not open until"),
    ):
        with pytest.raises(Refusal, match=cause):
            books.decide(dispute, credited, on)
    with pytest.raises(Refusal, match="Give the reason"):
        decide(dispute, credited=Decimal(0), reason="", decided_on=books.day("04-20"))
    books.decide(dispute, 120, "04-20")
    for again in (lambda: books.decide(stale, 1, "04-21"), lambda: withdraw(stale, on=date.max)):
        with pytest.raises(Refusal, match="already closed on 2011-04-20: upheld in part"):
            again()
    assert books.balance("04-20", book=Book.UNBILLED) == -120
    assert (books.owed("04-20").disputed, books.owed("04-20").awaiting_credit) == (0, 120)
    assert "in-depth review until" in books.notices("dispute_decided")[0].body
    assert books.bill("05-01").amount_due == 880
    assert books.balance("05-01", book=Book.UNBILLED) == 0


def test_a_request_for_more_passes_the_move_to_the_carrier_and_back(office):
    books = Books(office)
    small, large = books.claim(10, "04-10"), books.claim(20, "04-10")
    assert list(waiting_on_staff()) == [large, small]
    request_more(large, text="Send the call records.", on=books.day("04-11"))
    assert (list(waiting_on_staff()), list(waiting_on_carrier())) == ([small], [large])
    assert "Send the call records." in books.notices("dispute_message")[0].body
    add_message(large, text="Here they are.", on=books.day("04-12"), from_staff=False)
    assert list(waiting_on_staff()) == [large, small]


def test_there_is_one_review_and_telcove_closes_it_on_the_last_day(office):
    books = Books(office)
    dispute = books.claim(300, "04-10")
    books.decide(dispute, 100, "07-01")
    with pytest.raises(Refusal, match="last day to ask for a review was 2011-07-05"):
        ask_for_review(dispute, text="Look again.", on=books.day("07-06"))
    ask_for_review(dispute, text="Asked by letter.", on=books.day("07-06"), from_staff=True)
    books.decide(dispute, 50, "07-10")
    assert (dispute.state, dispute.credited) == ("partly_upheld", 150)
    with pytest.raises(Refusal, match="has had its in-depth review"):
        ask_for_review(dispute, text="Again.", on=books.day("07-11"), from_staff=True)


@pytest.mark.parametrize(("tariff", "other_state"), [("telcove-mo", "settled"), ("tcg-mo", "open")])
def test_accepting_a_credit_settles_the_period_where_the_tariff_says_so(
    office, tariff, other_state
):
    books = Books(office, tariff)
    dispute, other = books.claim(300, "04-10"), books.claim(50, "04-10")
    books.decide(dispute, 100, "04-20")
    accept_credit(dispute, on=books.day("04-21"))
    other.refresh_from_db()
    assert other.state == other_state
    if other_state == "settled":
        with pytest.raises(Refusal, match="settled this bill"):
            file(books, on="04-22")


@pytest.mark.parametrize("first", [1000, 0], ids=["after the bill", "before the bill"])
def test_a_file_of_claims_loads_once_and_can_gain_its_decisions(office, first):
    books = Books(office, first=first)
    for rows in ([ROW], [ROW], [ROW | DECIDED], [ROW | DECIDED]):
        office.load(disputes=rows)
    if not first:
        books.charge(1000, "04-01")
    assert books.billed("dispute_credit", "05-01") == "-120.00"
    assert "unchanged" in office.load(disputes=[ROW | DECIDED])
    for change, cause in (
        ({"credited": "121"}, "column decided_on: .* already closed"),
        ({"amount": "301"}, "column amount: claim P-1 is on file with 300.00"),
        ({"claim": "P-2", "credited": ""}, "column credited: a decision needs both"),
    ):
        with pytest.raises(CommandError, match=cause):
            office.load(disputes=[ROW | DECIDED | change])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"received_on": "2011-07-06"}, "last day to dispute"),
        ({"bill_date": "2011-04-02"}, "no bill dated"),
        ({"amount": "-1"}, "negative"),
        (DECIDED | {"credited": "300.01"}, r"Only \$300.00"),
    ],
)
def test_a_claim_loaded_before_its_bill_is_checked_at_once(office, change, cause):
    Books(office, first=0)
    with pytest.raises(CommandError, match=cause):
        office.load(disputes=[ROW | change])


def test_claims_loaded_before_their_bill_are_cut_down_to_it(office):
    books = Books(office, first=0)
    rows = [ROW | DECIDED | {"credited": "300.00"}, ROW | {"claim": "P-2"}]
    office.load(disputes=rows)
    books.charge(250, "04-01")
    assert books.billed("dispute_credit", "05-01") == "-250.00"
    assert [claim.claim for claim in claims_not_filed()] == ["P-2"]
    assert "$300.00 was claimed" in books.account.disputes.get().events.first().text
    assert "2 unchanged" in office.load(disputes=rows)


def test_a_claim_on_a_bill_date_that_gave_no_invoice_is_shown_to_staff(office):
    books = Books(office, first=0)
    office.load(disputes=[ROW])
    assert list(claims_not_filed()) == []
    assert books.bill("04-01") is None
    assert claims_not_filed().get().claim == "P-1"
