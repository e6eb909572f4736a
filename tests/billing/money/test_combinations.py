"""Corrections, credits and taxes that meet on one bill. Random histories found each of these."""

from datetime import date
from decimal import Decimal

import pytest

from billing.payments.reversing import reverse_mistake
from tariffs.interest import total
from tariffs.receivables.corrections import BillCredit, BillTax, Charge, settle
from tests.office import BAN

APRIL = date(2011, 4, 1)


def charge(line_id, amount, corrected=0):
    amounts = {"amount": Decimal(amount), "corrected": Decimal(corrected)}
    return Charge(line_id=line_id, taxed_on=APRIL, **amounts)


def tax(key, line_id=None, **amounts):
    amounts = {name: Decimal(amount) for name, amount in amounts.items()}
    return BillTax(key=key, taxed_on=APRIL, line_id=line_id, **amounts)


def april_bill(story, through):
    """The April 1 bill, less what later invoices took off it."""
    story.bill(through)
    return total(line.amount for line in story.account.lines.filter(applies_to=APRIL))


def test_a_tax_that_replaces_another_does_not_use_up_a_credit():
    taxes = [tax("ended", 2, percent=0, billed=50), tax("new", percent=5, base=1000)]
    assert settle([charge(1, 1000)], taxes, [BillCredit(amount=Decimal(210))]).left == 1050 - 210


def test_a_credit_matches_a_corrections_tax_at_the_raised_percent():
    raised = tax("raised", 2, percent=10, base=800, billed=50)
    # The correction is worth 200 + 10%, which is all of the credit.
    settled = settle([charge(1, 1000, corrected=200)], [raised], [BillCredit(amount=Decimal(220))])
    assert settled.left == 800 + 80


def test_a_correction_never_leaves_the_carrier_worse_off():
    credits = [
        BillCredit(amount=Decimal(64), line_ids=frozenset({1}), separate_matter=True),
        BillCredit(amount=Decimal(500)),
    ]
    # Only 1 of the correction has room on its line, and the credit of 500 is the greater.
    assert settle([charge(1, 65, corrected=26), charge(2, 935)], [], credits).left == 1000 - 564


def test_reversing_a_credit_that_a_correction_replaced_pays_nothing(story):
    story.calls(3, 20_000)
    wrong = story.calls(3, 10_000)
    credit = story.credit(100, "04-10")
    story.withdraw(wrong, "04-20")
    with story.on("05-10"):
        reverse_mistake(credit, on=story.day("05-10"), reason="Entered twice")
    story.bill("06-01")
    assert story.unpaid("06-01")["04-01"] == Decimal("504.48")  # The 20,000 true minutes.


def test_tax_that_a_credit_no_longer_includes_is_no_new_charge(story):
    story.tax(10)
    story.circuit(3000)
    wrong = story.charge(1000, "03-10")
    story.credit(760, "04-10")  # A tenth of the bill, so 60 of it is tax.
    with story.on("05-10"):
        reverse_mistake(wrong, on=story.day("05-10"), reason="Wrong account")
    assert april_bill(story, "06-01") == 6000 + 600


def test_a_refund_and_a_correction_do_not_both_come_off_one_increase(story):
    story.circuit(3000)
    story.on("04-05")
    story.circuit(3300)
    story.on("05-05")
    story.circuit(3000, ended_on="2011-04-10")
    assert april_bill(story, "06-01") == 3000 + 1000  # March, and 10/30 of April.


def test_an_outage_credit_at_a_raised_price_is_netted_with_the_rise(story):
    story.circuit(3000)
    story.on("04-20")
    story.circuit(3300)
    down = {"reported_at": "2011-04-10 00:00", "restored_at": "2011-04-10 20:00"}
    story.office.load(outages=[{"ban": BAN, "circuit": "C1", **down}])
    assert april_bill(story, "05-01") == 6000
    assert story.bill("05-01").current_charges == 300 + 300 - 110 + 3300


def test_one_disputes_credit_frees_nothing_withheld_for_another(story):
    story.circuit(3000)
    story.on("04-10")
    story.claim(500, "04-10", withheld=Decimal(500))
    paid_anyway = story.claim(200, "04-10", withheld=Decimal(0))
    story.on("05-05")
    story.pay(5500 + 2000, "05-04")
    story.decide(paid_anyway, 200, "05-05")
    story.bill("06-01")
    # April takes 6,000 - 200 - 500, which leaves 2,200 for May.
    unpaid = story.unpaid("06-01")
    assert (unpaid["04-01"], unpaid["05-01"]) == (500, 3000 - 2200)


def test_an_exemption_corrects_no_tax_that_a_credit_has_returned():
    credits = [
        BillCredit(amount=Decimal(400), line_ids=frozenset({1})),
        BillCredit(amount=Decimal(300)),
    ]
    # Before the exemption, 1,100 - 440 - 300 was left. The 60 of tax is less than the credit.
    exempted = tax("exempted", 2, percent=0, billed=100)
    assert settle([charge(1, 1000)], [exempted], credits).left == 360


def test_a_reversed_credit_moves_no_tax_to_the_new_bill(story):
    story.tax(10)
    story.circuit(3000)
    wrong = story.charge(1000, "03-10")
    story.credit(1520, "04-10")
    mistaken = story.credit(76, "04-10")
    with story.on("05-10"):
        for record in (wrong, mistaken):
            reverse_mistake(record, on=story.day("05-10"), reason="Wrong account")
    # The credit of 1,520 is greater than the correction, and the 76 is due with June.
    assert april_bill(story, "06-01") == 7600 - 1520 - 76


def test_an_offset_that_is_too_large_for_its_bill_is_split_between_two(story):
    state_tax = story.tax(5)
    story.circuit(3000)
    story.credit(1155, "04-10")  # It includes 55 of tax.
    story.on("05-10")
    story.circuit(2700)
    state_tax.percent = Decimal(10)
    state_tax.save()
    # The correction of 600 replaces 660 of the credit, and the other 495 includes 45 of tax.
    # So the offset is 660 + 45 - 55, and only 600 of it has anything to cancel on April's bill.
    offsets = story.bill("06-01").lines.filter(change="offset")
    assert total(line.amount for line in offsets.filter(applies_to=APRIL)) == 600
    assert total(line.amount for line in offsets.filter(applies_to=story.day("06-01"))) == 50
    assert april_bill(story, "06-01") == 6300 - 1155
    # In all: March and April at 10%, less the credit, which is the greater. Then May and June.
    late_charges = Decimal(story.billed("late_charge", "06-01"))
    assert story.balance("06-01") - late_charges == 6600 - 1155 + 2 * 2970


def test_a_tax_that_replaces_an_increases_tax_does_not_use_up_a_credit(story):
    story.tax(5)
    story.on("04-10")
    story.circuit(3000)  # Entered late, so May's bill has March and April at April's tax.
    story.on("05-05")
    story.tax(5, "03-15")
    story.tax(4, "04-15")
    story.credit(1000, "05-10", bill="05-01")
    story.bill("06-01")
    # The correction of May's own tax, by 30, is all that the credit replaces.
    assert story.unpaid("06-01")["05-01"] == 9450 - 1000


def test_new_calls_that_are_netted_with_wrong_files_stay_on_the_newest_bill(story):
    first = story.calls(3, 20_000)
    story.on("04-10")
    second = story.calls(3, 20_000)
    story.withdraw(first, "05-10")
    story.withdraw(second, "05-10")
    story.calls(3, 10_000)
    assert april_bill(story, "06-01") == 0
    assert story.unpaid("06-01")["05-01"] == Decimal("252.24")


def test_a_credit_does_not_replace_a_late_charge_that_a_dispute_puts_aside(story):
    story.charge(1000, "03-10")
    story.charge(500, "05-10")
    story.credit(100, "06-05", bill="06-01")
    dispute = story.claim(1000, "06-05")
    story.on("07-05")
    story.decide(dispute, 0, "07-05")
    story.bill("08-01")
    # August bills the 15.50 again, so June must not keep it too.
    assert story.unpaid("08-01")["06-01"] == 500 - 100


@pytest.mark.parametrize("amount", [60, 100, 200])
def test_a_credit_given_in_place_of_a_reversed_one_is_replaced_too(story, amount):
    story.calls(3, 20_000)
    wrong = story.calls(3, 10_000)
    first = story.credit(100, "04-10")
    story.withdraw(wrong, "04-20")
    with story.on("05-10"):
        reverse_mistake(first, on=story.day("05-10"), reason="Wrong amount")
    story.credit(amount, "05-10")
    # The correction of 252.24 is greater than either credit, so the 20,000 true minutes stand.
    assert april_bill(story, "06-01") == Decimal("504.48")
    assert story.charged("06-01") == "504.48"
