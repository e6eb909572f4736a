"""Tax follows the charge. 10,000 minutes cost $252.24, and 100,000 cost $2,522.40."""

from decimal import Decimal

import pytest

from billing.common.gl_accounts import Book


@pytest.mark.parametrize(("before", "left"), [(5, "126.12"), (None, "0.00")])
def test_tax_goes_back_at_the_percent_of_the_bill_that_is_corrected(story, before, left):
    if before:
        story.tax(before)
    story.calls(3, 100_000)
    story.withdraw(story.calls(3, 100_000), "04-10")
    story.tax(10, "05-01")
    story.pay(Decimal("2522.40") + Decimal(left), "04-25")
    assert (story.billed("tax", "05-01"), story.balance("05-01")) == (left, 0)


def test_an_increase_takes_the_old_percent_and_is_rounded_with_the_old_bill(story):
    story.tax(5)
    story.calls(3, 10_000)
    assert story.billed("tax", "04-01") == "12.61"
    story.tax(10, "05-01")
    story.calls(3, 20_000)
    # 5% of 756.72 is 37.836. Rounded apart, the two would give 12.61 + 25.22.
    assert story.billed("tax", "05-01") == story.billed("tax", "06-01") == "37.84"
    assert story.unpaid("05-01")["05-01"] == Decimal("504.48") + Decimal("25.23")


def test_an_exemption_lasts_through_a_new_percent(story):
    tax = story.tax(5)
    story.account.tax_exemptions.create(tax=tax, certificate="R-1", starts_on=story.day("03-01"))
    story.tax(10, "04-01")
    story.calls(3, 10_000)
    assert (story.charged("04-01"), story.billed("tax", "04-01")) == ("252.24", "0.00")


@pytest.mark.parametrize(
    ("amount", "kinds"), [(100, ["recurring"]), (105, []), (105, ["recurring", "tax"])]
)
def test_a_credit_returns_its_tax_once(story, amount, kinds):
    """It is on top for the lines named, and included if none is, or if the tax line is."""
    story.tax(5)
    service = story.circuit(1000, ended_on="2011-03-31")
    story.pay(945, "04-20")
    story.credit(amount, "04-10", lines=[story.line("04-01", kind=kind) for kind in kinds])
    assert (story.charged("05-01"), story.billed("tax", "05-01")) == ("900.00", "45.00")
    service.monthly_rate = Decimal(900)
    service.save()
    assert (story.charged("06-01"), story.balance("06-01")) == ("900.00", 0)
    assert story.balance("06-01", book=Book.TAX_PAYABLE) == -45


def test_a_dispute_of_the_tax_and_an_exemption_return_it_once(story):
    tax = story.tax(5)
    story.circuit(1000, ended_on="2011-03-31")
    story.pay(1000, "04-20")
    story.on("04-20")
    story.decide(story.claim(50, "04-20"), 50, "04-25")
    story.on("05-10")
    story.account.tax_exemptions.create(tax=tax, certificate="R-1", starts_on=story.day("03-01"))
    assert (story.billed("tax", "06-01"), story.balance("06-01")) == ("0.00", 0)


def test_what_is_too_old_to_bill_is_not_taxed(story):
    story.tax(5)
    text = story.office.run("export_tariff", "telcove-mo")
    limit = 'back_billing:\n  - {from: 2000-04-28, months: 1, cite: "§9"}\n'
    story.office.run("load_tariff", story.office.write("limited.yaml", text + limit))
    story.on("07-10")
    story.circuit(1000, ended_on="2011-03-31")
    assert story.bill("08-01").lines.filter(kind="recurring").exists()
    assert story.charged("08-01") == story.billed("tax", "08-01") == "0.00"
