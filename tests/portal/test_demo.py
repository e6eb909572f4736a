"""The demo, built with fewer calls and months than the real one, so that it is quick."""

from dataclasses import replace
from datetime import date

import pytest

from billing.accounts.lookups import find_account
from billing.bill_run.drafting import draft_bill
from billing.bill_run.flags import flags_of
from billing.bill_run.models import open_drafts
from billing.invoices.models import Invoice, InvoiceLine
from billing.invoices.schedule import next_period
from billing.usage.gaps import suspended_in
from billing.usage.misreading import files_in_doubt
from portal.demo import building, cast, events
from portal.demo.building import build_demo

CURRENT = [account for account in cast.ACCOUNTS if account.closed_on is None]


@pytest.fixture(autouse=True)
def small_cast(monkeypatch):
    monkeypatch.setattr(cast, "ACCOUNTS", [replace(each, calls_a_day=600) for each in CURRENT])
    monkeypatch.setattr(events, "_LARGEST", cast.ACCOUNTS[0])
    monkeypatch.setattr(building, "MONTHS_OF_HISTORY", 3)


def flags_of_next_bill(ban):
    """Its period is not over, so it lacks some days' calls and some of its usual charges."""
    account = find_account(ban)
    titles = {flag.title for flag in flags_of(draft_bill(account, next_period(account)))}
    return titles - {"Days with no usage", "Large swing"}


def test_only_one_account_is_flagged_and_the_books_are_sound(office):
    build_demo(today=date(2026, 3, 20))
    build_demo(today=date(2026, 4, 28))

    draft = open_drafts().get()
    assert (draft.account.ban, draft.bill_date) == (cast.FLAGGED.ban, date(2026, 4, 20))
    assert draft.held_because == ""
    assert "Above a federal ceiling" in [flag["title"] for flag in draft.flags]
    assert [flags_of_next_bill(each.ban) for each in CURRENT[:2]] == [set(), set()]
    assert not files_in_doubt()

    lines = InvoiceLine.objects.exclude(invoice__account__ban=cast.FLAGGED.ban)
    shown = {name for pair in lines.values_list("element", "kind") for name in pair}
    assert shown >= {"toll_free_query", "joint_tandem_transport", "tandem_switching"}
    assert shown >= {"ethernet_1g", "tax", "late_charge", "dispute_credit"}
    assert "FAULTY" not in office.run("verify")


def test_a_demo_on_the_old_tariff_moves_to_the_examples(office, monkeypatch):
    old = {"tariff": "telcove-oh", "routes": cast.ROUTES, "ethernet": ""}
    with monkeypatch.context() as first_release:
        first_release.setattr(cast, "ACCOUNTS", [replace(each, **old) for each in cast.ACCOUNTS])
        first_release.setattr(cast, "RATE_ZONES", dict.fromkeys(cast.RATE_ZONES, ""))
        first_release.setattr(events, "_LARGEST", cast.ACCOUNTS[0])
        build_demo(today=date(2026, 3, 25))
    build_demo(today=date(2026, 4, 5))

    invoice = Invoice.objects.get(account__ban=CURRENT[0].ban, bill_date=date(2026, 4, 1))
    usage = invoice.lines.filter(kind__startswith="usage")
    assert {line.kind for line in usage} == {"usage"}
    assert all("2026 (illustrative)" in line.citation for line in usage)
    assert flags_of_next_bill(CURRENT[0].ban) == set()
    # Only the three calls of the unknown carrier.
    assert sum(each.records for each in suspended_in(None)) == 3
