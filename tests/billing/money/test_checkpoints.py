"""A bill that skips settled history has the same lines as one that works it all out."""

import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from billing.accounts.models import ContractRate, Route, TariffMove, ZoneChange
from billing.bill_run.checkpoints import WATCHED
from billing.bill_run.drafting import CHARGE_SOURCES, blank_draft, draft_bill
from billing.bill_run.issuing import close_cycle
from billing.bill_run.price_settings import PRICE_SETTINGS
from billing.factors.models import Factor
from billing.invoices.schedule import next_period
from billing.payments.receiving import return_payment
from tariffs.models import TariffVersion


def same_as_in_full(account):
    account.refresh_from_db()
    period = next_period(account)
    quick, full = draft_bill(account, period), blank_draft(account, period)
    for add_charges in CHARGE_SOURCES:
        add_charges(full)
    lines = [
        sorted((ln.subject, ln.key, ln.applies_to, ln.amount) for ln in d.lines)
        for d in (quick, full)
    ]
    assert lines[0] == lines[1]
    return quick


def test_every_price_setting_is_watched():
    in_plan_routes_or_factors = {TariffMove, ContractRate, TariffVersion, Route, ZoneChange, Factor}
    assert set(PRICE_SETTINGS) - set(WATCHED) == in_plan_routes_or_factors


@pytest.fixture
def settled(story):
    """Five months, each paid on time."""
    story.tax(5)
    story.service = story.circuit(300)
    story.file = story.calls(3, 10_000)
    for month in range(4, 9):
        story.payment = story.pay(story.bill(f"{month:02}-01").current_charges, f"{month:02}-20")
    return story


def test_settled_months_are_skipped(settled):
    draft = same_as_in_full(settled.account)
    assert (draft.priced_from, draft.owing_from) == (date(2011, 7, 1), date(2011, 8, 1))


def test_a_new_bill_day_takes_nothing_back(settled):
    type(settled.account).objects.update(bill_day=15)
    for _ in range(4):
        settled.bill(str(same_as_in_full(settled.account).bill_date))


@pytest.mark.parametrize("seed", [1])
def test_any_change_to_the_past_is_seen(settled, seed):
    story, draw = settled, random.Random(seed)

    def correct_circuit():
        story.service.monthly_rate = Decimal(draw.randrange(200, 400))
        story.service.save()

    def old_bill():
        return str(draw.choice(story.account.invoices.all()).bill_date)

    changes = [
        correct_circuit,
        lambda: story.calls(draw.randrange(3, 8), 1000),
        lambda: story.withdraw(story.file, day),
        lambda: story.credit(20, day, old_bill()),
        lambda: story.decide(story.claim(30, day, old_bill(), accept_late=True), 10, day),
        lambda: story.tax(6, "06-01"),
        lambda: return_payment(story.payment, on=story.day(day), reason="No funds"),
        lambda: story.pay(50, "04-10"),
    ]
    draw.shuffle(changes)
    for change in changes:
        for step in (change, None):
            day = str(next_period(story.account).end - timedelta(days=5))
            if step:
                step()
            invoice = story.bill(str(same_as_in_full(story.account).bill_date))
            if invoice and invoice.amount_due > 0:
                story.pay(
                    invoice.amount_due, str(invoice.bill_date + timedelta(draw.randrange(35)))
                )


def test_a_reduction_that_the_first_release_netted_keeps_its_tax(story):
    story.tax(5)
    wrong = story.calls(3, 20_000)
    story.pay(story.bill("04-01").amount_due, "04-20")
    story.withdraw(wrong, "04-25")
    story.charge(1000, "04-25")
    draft = blank_draft(story.account, next_period(story.account))
    for add_charges in CHARGE_SOURCES:
        add_charges(draft)
        for line in draft.lines:
            if line.kind == "usage_adjustment":
                line.is_netted, line.taxed_on = True, draft.bill_date
    close_cycle(draft, mailed_on=draft.bill_date)
    story.bill("06-01")
    assert same_as_in_full(story.account).owing_from == date(2011, 5, 1)
