"""March had calls on two days: 2,000 intrastate minutes, at 34.39 + 16.05 = 50.44."""

from datetime import date
from decimal import Decimal
from importlib import import_module

import pytest
import time_machine
from django.apps import apps

from billing.accounts.models import Account, Office
from billing.common import guards
from billing.operations.verifying.ledger import ledger_faults
from billing.payments.adjusting import adjust
from billing.payments.models import Adjustment
from billing.payments.reversing import reverse_mistake
from billing.usage.models import UsageFile
from billing.usage.withdrawing import withdraw
from tariffs.library import publish_tariff
from tests.office import BAN, call, totals
from tests.staff import Staff, words


@pytest.fixture
def estimate(office):
    account = office.open_account()
    office.add_factor("piu_terminating", 0)
    office.import_calls(call(), call("2011-03-11 12:00"), call("2011-04-10 12:00"))
    office.bill("2011-04-01")
    values = {"account": account.ban, "end_office": Office.objects.get(clli="EXMPMO00DS0").pk}
    with time_machine.travel("2011-04-20 18:00Z"):
        staff = Staff()
        yield lambda first, last: words(
            staff.post("payments_adjustment_estimate", first_day=first, last_day=last, **values)
        )


def test_each_lost_day_is_billed_as_an_average_day_and_marked(office, estimate):
    assert "$75.66 is posted" in estimate("2011-04-11", "2011-04-13")
    may = office.bill("2011-05-01")[-1]
    assert totals(may)["adjustment"] == "75.66"
    line = next(line for line in may["lines"] if line["kind"] == "adjustment")
    assert line["description"] == (
        "Estimate for lost call records of 2011-04-11 at EXMPMO00DS0: "
        "$50.44 on invoice TELCOVE-MO-000001 ÷ 2 days"
    )
    assert line["citation"].endswith("§2.10.1")
    assert list(ledger_faults()) == []


@pytest.mark.parametrize(
    ("first", "last", "said"),
    [
        ("2011-04-09", "2011-04-10", "On 2011-04-10 EXMPMO00DS0 sent calls"),
        ("2011-04-11", "2011-04-12", "2011-04-12 has an estimate already"),
        ("2011-04-19", "2011-04-20", "all before today"),
        ("2011-03-02", "2011-03-03", "No earlier bill has usage"),
    ],
)
def test_an_unfounded_estimate_posts_nothing(office, estimate, first, last, said):
    estimate("2011-04-12", "2011-04-12")
    assert said in estimate(first, last)
    assert totals(office.bill("2011-05-01")[-1])["adjustment"] == "25.22"


def adjustments(office, through):
    return totals(office.bill(through)[-1]).get("adjustment")


def test_each_days_calls_replace_its_estimate_until_their_file_is_withdrawn(office, estimate):
    estimate("2011-04-11", "2011-04-13")
    assert adjustments(office, "2011-05-01") == "75.66"
    office.import_calls(call("2011-04-11 12:00"), call("2011-04-13 12:00"))
    assert adjustments(office, "2011-06-01") == "-50.44"  # Two of the three days, at 25.22.
    assert adjustments(office, "2011-07-01") is None
    withdraw(UsageFile.objects.latest("pk"), by="a clerk", note="From another switch.")
    assert adjustments(office, "2011-08-01") == "50.44"
    assert list(ledger_faults()) == []


def test_calls_that_come_before_the_bill_leave_nothing_estimated(office, estimate):
    estimate("2011-04-11", "2011-04-11")
    office.import_calls(call("2011-04-11 12:00"))
    assert adjustments(office, "2011-05-01") is None


def test_an_estimate_that_is_also_reversed_is_taken_back_once(office, estimate):
    estimate("2011-04-11", "2011-04-11")
    office.bill("2011-05-01")
    office.import_calls(call("2011-04-11 12:00"))
    assert adjustments(office, "2011-06-01") == "-25.22"
    with time_machine.travel("2011-06-10 18:00Z"):
        reverse_mistake(Adjustment.objects.get(), on=date(2011, 6, 10), reason="Found.")
    assert adjustments(office, "2011-07-01") is None


def test_another_carriers_calls_replace_nothing(office, estimate):
    estimate("2011-04-11", "2011-04-11")
    office.open_account(ban="5002D00000001", acna="EXB", cic="5002")
    office.import_calls(call("2011-04-11 12:00", cic="5002"))
    ours = [invoice for invoice in office.bill("2011-05-01") if invoice["ban"] == BAN]
    assert totals(ours[-1])["adjustment"] == "25.22"


def test_the_upgrade_links_only_estimates_whose_calls_are_still_lost(office, estimate):
    account = Account.objects.get()
    for day in ("2011-04-10", "2011-04-11"):  # Only the 10th has calls.
        reason = f"Estimate for lost call records of {day} at EXMPMO00DS0: $50.44 ÷ 2 days"
        adjust(
            account, made_on=date(2011, 4, 20), amount=Decimal(25), is_credit=False, reason=reason
        )
    guards.remove_guards()
    import_module("billing.payments.migrations.0003_estimates_from_reasons").name_days(apps, None)
    linked = account.adjustments.order_by("pk").values_list(
        "estimated_day", "estimated_office__clli"
    )
    assert list(linked) == [(None, None), (date(2011, 4, 11), "EXMPMO00DS0")]


@pytest.mark.parametrize(
    ("seconds", "taken_back"),
    [(120_000, None), (24_000, "-15.13")],  # Worth 50.44; and 6.88 + 3.21, against 25.22.
)
def test_calls_too_old_to_bill_only_lower_their_estimate(office, estimate, seconds, taken_back):
    limit = 'back_billing:\n  - {from: 2000-04-28, months: 1, cite: "§9"}\n'
    publish_tariff(f"{office.run('export_tariff', 'telcove-mo')}\n{limit}", file="limited")
    estimate("2011-04-11", "2011-04-11")
    office.bill("2011-07-01")
    office.import_calls(call("2011-04-11 12:00", seconds))
    august = totals(office.bill("2011-08-01")[-1])
    assert (august.get("usage_adjustment"), august.get("adjustment")) == (None, taken_back)
    assert adjustments(office, "2011-09-01") is None
