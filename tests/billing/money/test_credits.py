"""A credit and a correction of the same charges. 10,000 minutes cost $252.24."""

from decimal import Decimal

import pytest

from billing.disputes.limits import room_to_claim
from billing.payments.reversing import reverse_mistake
from billing.receivables.aging import aged
from tariffs.errors import Refusal
from tests.office import BAN


@pytest.fixture
def wrong_file(story):
    """The April 1 bill is $756.72, of which $252.24 is wrong."""
    story.calls(3, 20_000)
    return story.calls(3, 10_000)


@pytest.mark.parametrize(
    ("credited_on", "withdrawn_on"), [("04-10", "04-20"), ("04-10", "05-10"), ("05-10", "04-10")]
)
@pytest.mark.parametrize(("credit", "left"), [("100", "504.48"), ("600", "156.72")])
def test_the_carrier_gets_the_greater_whichever_came_first(
    story, wrong_file, credit, left, credited_on, withdrawn_on
):
    story.pay(left, "04-05", "04-01")
    if credited_on < withdrawn_on:
        story.credit(credit, credited_on)
    story.withdraw(wrong_file, withdrawn_on)
    if credited_on > withdrawn_on:
        story.credit(credit, credited_on)
    assert (story.charged("07-01"), story.balance("07-01")) == (left, 0)


def test_a_separate_matter_is_credited_as_well(story, wrong_file):
    story.on("04-10")
    row = {"ban": BAN, "bill_date": "2011-04-01", "claim": "K", "amount": 100, "reason": "Noise"}
    row |= {"received_on": "2011-04-10", "decided_on": "2011-04-10", "credited": 100}
    story.office.load(disputes=[row | {"separate_matter": "yes"}])
    story.withdraw(wrong_file, "05-10")
    assert story.charged("06-01") == "404.48"


def test_a_credit_on_other_lines_is_given_as_well(story, wrong_file):
    story.charge(80, "03-10")
    story.credit(50, "04-10", lines=[story.line("04-01", kind="adjustment")])
    story.withdraw(wrong_file, "05-10")
    assert story.charged("06-01") == "534.48"  # 504.48 + 80 - 50


def test_all_together_never_exceed_the_bill(story):
    file = story.calls(3, 10_000)
    story.tax(5)
    story.credit(200, "04-10", separate_matter=True)
    story.withdraw(file, "05-10")
    assert story.charged("06-01") == story.billed("tax", "06-01") == "0.00"
    with pytest.raises(Refusal, match=r"Only \$0.00"):
        story.credit("0.01", "06-10", separate_matter=True)


def test_a_late_charge_that_was_credited_is_not_taken_back_as_well(story):
    charge = story.charge(1000, "03-10")
    story.credit("15.50", "06-10", "06-01", lines=[story.line("06-01", kind="late_charge")])
    story.on("07-10")
    reverse_mistake(charge, on=story.day("07-10"), reason="Wrong account")
    assert story.bill("08-01").amount_due == 0


def test_a_credit_absorbs_neither_an_outage_credit_nor_a_month_billed_ahead(story):
    story.circuit(3000, ended_on="2011-04-20")
    story.pay(6000, "04-01")
    story.credit(500, "04-10")
    outage = {"reported_at": "2011-04-05 08:00", "restored_at": "2011-04-05 12:00"}
    story.office.load(outages=[{"ban": BAN, "circuit": "C1", **outage}])
    story.on("05-02")
    # Two months, less 10 days, a fifth of a day, and the credit.
    assert story.charged("06-01") == "4480.00"


def test_an_outage_credit_earns_no_interest(story):
    story.circuit(3000, ended_on="2011-04-30")
    story.pay(6000, "04-01")
    story.on("05-20")
    outage = {"reported_at": "2011-04-05 08:00", "restored_at": "2011-04-05 12:00"}
    story.office.load(outages=[{"ban": BAN, "circuit": "C1", **outage}])
    assert story.bill("06-01").current_charges == -20


def test_a_credit_that_is_reversed_is_due_again_without_its_interest(story):
    story.charge(1000, "03-10")
    story.pay(1000, "04-01")
    credit = story.credit(200, "05-10")
    assert story.billed("interest", "06-01") == "-6.15"  # 200 x (1.015^2 x 1.0005 - 1)
    reverse_mistake(credit, on=story.day("06-10"), reason="Wrong account")
    assert story.bill("07-01").amount_due == 0


@pytest.mark.parametrize(("paid", "interest"), [("252.24", "0.00"), ("756.72", "-10.64")])
@pytest.mark.parametrize("approved_first", [True, False])
def test_a_right_dispute_is_approved_and_fixed_in_either_order(
    story, approved_first, paid, interest
):
    story.calls(3, 10_000)
    file = story.calls(3, 20_000)
    story.pay(paid, "04-20", "04-01")
    story.on("04-25")
    dispute = story.claim("504.48", "04-25")
    if approved_first:
        story.decide(dispute, "504.48", "05-10")
    story.withdraw(file, "06-10" if approved_first else "05-10")
    if not approved_first:
        story.bill("06-01")
        story.decide(dispute, "504.48", "06-10")
    assert (dispute.state, story.charged("08-01")) == ("upheld", "252.24")
    # From April 20 to June 1 is 42 days: 504.48 x (1.015 x (1 + 1.5% x 12 / 30) - 1).
    assert (story.billed("late_charge", "08-01"), story.billed("interest", "08-01")) == (
        "0.00",
        interest,
    )


def test_a_credit_for_an_older_period_leaves_this_bill_whole_to_dispute(story, wrong_file):
    story.pay("504.48", "04-25", "04-01")
    story.calls(4, 30_000)
    story.withdraw(wrong_file, "04-10")
    assert story.bill("05-01").current_charges == Decimal("504.48")
    assert room_to_claim(story.account, story.day("05-01")) == Decimal("756.72")
    story.decide(story.claim("756.72", "05-10", "05-01"), "756.72", "05-20")
    assert (story.charged("06-01"), story.balance("06-01")) == ("504.48", 0)


def test_none_of_a_decided_dispute_shows_as_in_dispute(story):
    story.charge(500, "03-10")
    story.pay(200, "04-20", "04-01")
    story.on("04-20")
    story.decide(story.claim(300, "04-20", withheld=Decimal(300)), 100, "05-10")
    story.bill("06-01")
    shown = [(aged(o).disputed, o.past_due) for o in map(story.owed, ("05-09", "05-20", "06-02"))]
    assert shown == [(300, 0), (0, 200), (0, 200)]
