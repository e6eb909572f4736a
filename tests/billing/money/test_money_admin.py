"""Each step that staff take, through the admin site and with their own group's rights."""

import pytest
import time_machine

from billing.common.gl_accounts import Book
from billing.operations.verifying.ledger import ledger_faults
from tests.billing.money.books import Books
from tests.office import BAN
from tests.staff import Staff, upload, words

CHECK = {"account": BAN, "received_on": "2011-05-09", "amount": "600", "reference": "CHK7"}


@pytest.fixture
def clock():
    with time_machine.travel("2011-05-10 18:00 +0000") as traveller:
        yield traveller


@pytest.fixture
def books(office, clock):
    yield Books(office)
    assert ledger_faults() == []


@pytest.fixture
def clerk(books):
    return Staff("Billing clerk")


@pytest.fixture
def analyst(books):
    return Staff("Dispute analyst")


def test_a_payment_is_recorded_once_and_marked_returned(clerk, books):
    check = CHECK | {"amount": "1100", "invoices": f"{books.invoice} 1,050.00"}
    assert "$1,100.00 is posted" in words(clerk.post("payments_payment_record", **check))
    assert "already on file" in words(clerk.post("payments_payment_record", **check))
    named = books.account.payments.get(bill_date="2011-04-01")
    page = words(clerk.get("payments_payment_change", named.pk))
    assert "$1,000.00 to the bill of 2011-04-01 $50.00 held as credit" in page

    bounce = {"on": "2011-05-10", "reason": "No funds", "charge_fee": "on"}
    page = words(clerk.post("payments_payment_mark_returned", named.pk, **bounce))
    assert "$25.00 will be on the next bill" in page
    assert "Mark returned" not in page
    assert books.balance("05-10") == 1000


def test_an_uploaded_file_of_payments_posts_whole_and_once(clerk, books):
    def send(second):
        text = (
            f"ban,received_on,amount,reference\n{BAN},2011-05-02,10,A\n{BAN},2011-05-03,{second},B"
        )
        return words(clerk.post("payments_payment_upload", file=upload("lockbox.csv", text)))

    assert "lockbox.csv, line 3, column amount" in send("-20")
    assert books.balance("05-10") == 1000
    assert "2 added" in send("20")
    assert "2 unchanged" in send("20")
    assert books.balance("05-10") == 970


def test_an_adjustment_needs_a_reason_and_a_mistake_is_reversed(clerk, books):
    credit = {"account": BAN, "made_on": "2011-05-10", "is_credit": "credit", "amount": "40"}
    assert "required" in words(clerk.post("payments_adjustment_make", **credit))
    credit |= {"reason": "Goodwill", "bill_date": "2011-04-01"}
    too_much = credit | {"amount": "1000.01"}
    assert "Only $1,000.00" in words(clerk.post("payments_adjustment_make", **too_much))
    assert "-$40.00 is posted" in words(clerk.post("payments_adjustment_make", **credit))
    made = books.account.adjustments.get(reason="Goodwill")
    assert made.entered_by == clerk.user
    clerk.post("payments_adjustment_reverse", made.pk, on="2011-05-10", reason="Wrong account")
    assert books.balance("05-10", book=Book.UNBILLED) == 0


def test_a_closed_account_leaves_the_list_of_refunds_once_it_is_paid(office, clock):
    books = Books(office, closed_on="2011-04-15")
    books.pay(1030, "04-20")
    books.bill("05-01")
    clerk = Staff("Billing clerk")
    assert "$30.00 The tariff sets no day" in words(clerk.get("payments_refund_due"))
    paid = {"account": BAN, "paid_on": "2011-05-10", "amount": "30", "reference": "R1"}
    clerk.post("payments_refund_record", **paid)
    assert "No closed account is in credit" in words(clerk.get("payments_refund_due"))
    assert "$30.00" in books.notices("refund_paid")[0].body


def test_a_deposit_is_taken_within_its_limit_and_released(clerk, books):
    rate = {"kind": "deposit", "starts_on": "2011-01-01", "percent_a_year": "5"}
    clerk.post("receivables_interestrate_add", issuer=books.account.issuer_id, **rate)
    page = words(clerk.post("payments_deposit_take", **CHECK | {"amount": "3000.01"}))
    assert "3 × $1,000.00 a month = $3,000.00" in page
    clerk.post("payments_deposit_take", **CHECK | {"amount": "730"})
    held = books.account.deposits.get()
    page = words(clerk.post("payments_deposit_end", held.pk, how="credited", on="2011-05-10"))
    assert "The deposit is released" in page
    # 10 cents a day for the 23 days to June 1.
    assert books.billed("interest", "06-01") == "-2.30"
    assert books.balance("06-01", book=Book.DEPOSITS) == 0


def test_an_advance_and_an_opening_balance_reach_the_ledger(clerk, books):
    assert "Advance payment CHK7 is posted" in words(
        clerk.post("payments_payment_advance", **CHECK)
    )
    old = {"account": BAN, "bill_date": "2011-02-01", "amount": "75"}
    assert "balance is posted" in words(clerk.post("receivables_openingbalance_enter", **old))
    assert books.unpaid("05-10") == {"04-01": 475}


def test_a_paper_claim_is_entered_late_decided_once_and_reviewed(books, clock):
    clock.move_to("2011-07-10 18:00 +0000")
    analyst = Staff("Dispute analyst")
    claim = {"account": BAN, "bill_date": "2011-04-01", "claim": "P-1", "amount": "300"}
    claim |= {"received_on": "2011-07-06", "reason": "Too many minutes"}
    assert "last day to dispute" in words(analyst.post("disputes_dispute_enter", **claim))
    claim |= {"accept_late": "on", "attachments": upload("letter.txt", "Dear billing office")}
    assert "Accepted after the last day" in words(analyst.post("disputes_dispute_enter", **claim))
    dispute = books.account.disputes.get()
    letter = analyst.get("disputes_dispute_file", dispute.events.get().attachments.get().pk)
    assert letter.getvalue() == b"Dear billing office"

    def step(name, **values):
        return words(analyst.post(f"disputes_dispute_{name}", dispute.pk, **values))

    decision = {"credited": "120", "reason": "One day was doubled.", "decided_on": "2011-07-10"}
    assert "State More information requested" in step("ask_for_more", text="Which days?")
    assert "Only $300.00 is in dispute" in step("decide", **decision | {"credited": "300.01"})
    assert "Upheld in part, with $120.00 credited" in step("decide", **decision)
    assert "already closed" in step("decide", **decision)
    assert "$180.00 is in dispute again" in step("review", text="By your letter of July 9.")
    step("write", text="We are looking again.")
    assert "State Withdrawn" in step("withdraw", text="By your call today.")
    assert books.balance("07-10", book=Book.UNBILLED) == -120
    assert "One day was doubled." in books.notices("dispute_decided")[0].body
    assert len(books.notices("dispute_message")) == 4


def test_the_queue_has_open_claims_first_by_age_and_then_amount(analyst, books):
    closed, newest = books.claim(50, "04-02"), books.claim(400, "04-20")
    small, large = books.claim(10, "04-10"), books.claim(200, "04-10")
    books.decide(closed, 50, "04-03")

    def listed(**query):
        return list(analyst.get("disputes_dispute_changelist", **query).context["cl"].result_list)

    assert listed() == [large, small, newest, closed]
    assert listed(waiting="staff") == [large, small, newest]
    assert listed(q=small.reference) == [small]
    assert "on record" in words(analyst.post("disputes_dispute_accept", closed.pk))


def test_a_clerk_cannot_decide_and_an_analyst_cannot_post(clerk, analyst, books):
    dispute = books.claim(100, "04-10")
    assert clerk.get("disputes_dispute_decide", dispute.pk).status_code == 403
    assert analyst.post("payments_payment_record", **CHECK).status_code == 403


def test_staff_remind_give_notice_and_decide_to_cut_off(
    clerk, books, clock, django_capture_on_commit_callbacks
):
    books.claim(300, "04-10")
    assert "$700.00 9 $300.00 Send one" in words(clerk.get("collections_cutoffnotice_past_due"))
    assert "reminder first" in words(clerk.post("collections_cutoffnotice_give", account=BAN))
    assert "reminded of $700.00" in words(clerk.post("collections_reminder_send", account=BAN))
    with django_capture_on_commit_callbacks(execute=True):
        page = words(clerk.post("collections_cutoffnotice_give", account=BAN))
    assert "first day for a cut-off is 2011-05-11" in page
    notice = books.account.cut_off_notices.get()
    assert "allows until" in words(clerk.post("collections_cutoffnotice_cut_off", notice.pk))

    clock.move_to("2011-05-11 18:05 +0000")
    clerk.client.force_login(clerk.user)
    assert "on record" in words(clerk.post("collections_cutoffnotice_cut_off", notice.pk))
    notice.refresh_from_db()
    assert (notice.state, notice.ended_by) == ("cut_off", clerk.user)


def test_staff_agree_a_repayment_plan_which_the_carrier_sees(office, clock):
    clock.move_to("2012-08-05 18:00 +0000")
    books = Books(office, "tcg-mo", first=3000)
    books.bill("08-01")
    # April's $3,000 and June's $46.50 of late charges are left, after July's $45 is paid.
    books.pay(45, "07-20", bill="07-01")
    clerk = Staff("Billing clerk")
    page = words(clerk.post("collections_repaymentplan_agree", account=BAN))
    assert "$3,046.50 is to be paid over 3 months" in page
    plan = books.account.repayment_plans.get()
    assert "$1,015.50 by 2012-11-05" in words(
        clerk.get("collections_repaymentplan_change", plan.pk)
    )
    clerk.client.force_login(office.add_user())
    assert "It is being kept." in words(clerk.client.get(f"/statements/{BAN}/"))
