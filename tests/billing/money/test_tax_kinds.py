from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError

from billing.disputes.decisions import decide
from billing.disputes.filing import enter_claim
from billing.facilities.models import OneTimeCharge
from billing.facilities.one_time import post_charge
from billing.receivables.models import Tax
from billing.receivables.tax_lines import AccountTaxes, base_of, tax_bases
from tests.billing.facilities.plant import billed, install, interrupt
from tests.billing.todays_tariffs import open_account
from tests.office import call
from tests.staff import Staff, upload, words

APRIL, MAY = "2025-04-01", "2025-05-01"


@pytest.fixture
def account(office):
    """April 1 bills $100 of intrastate usage, and $720 monthly and $250 once, both interstate."""
    account = open_account(office)
    office.import_calls(call("2025-03-10 12:00:00"))
    install(office, APRIL, "ethernet", jurisdiction="interstate")
    post_charge(
        OneTimeCharge(
            account=account,
            element="turn_up",
            charged_on=date(2025, 3, 5),
            jurisdiction="interstate",
        )
    )
    return account


def fund(percent=10, starts_on="2025-01-01", **columns):
    return {"name": "Fund", "percent": percent, "starts_on": starts_on, **columns}


@pytest.mark.parametrize(
    ("columns", "first", "second"),
    [
        # May 1 bills $720, a $6 outage credit and $100 of late calls.
        ({}, "107.00", "81.40"),
        ({"kinds": "usage"}, "10.00", "10.00"),
        ({"kinds": "recurring"}, "72.00", "71.40"),
        ({"Kind": "recurring"}, "72.00", "71.40"),
        ({"kinds": "Nonrecurring usage"}, "35.00", "10.00"),
        ({"kinds": "usage recurring", "jurisdiction": "interstate"}, "72.00", "71.40"),
    ],
)
def test_a_tax_falls_on_its_kinds_of_charge(office, account, columns, first, second):
    office.load(taxes=[fund(**columns)])
    office.bill(APRIL)
    interrupt(office, "2025-04-10 08:00", "2025-04-10 14:00")
    office.import_calls(call("2025-03-20 12:00:00"))
    assert billed(office, MAY, "tax") == {APRIL: first, MAY: second}


def test_a_later_row_ends_the_one_before_and_a_correction_keeps_its_percent(office, account):
    rows = [fund(20, MAY, ends_on="2025-05-31", kinds="recurring"), fund(kinds="recurring")]
    office.load(taxes=rows)
    assert "0 added, 0 updated, 2 unchanged" in office.load(taxes=rows)
    office.bill(APRIL)
    interrupt(office, "2025-04-10 08:00", "2025-04-10 14:00")
    # May is 20% of $720, less April's 10% of the $6 credit. In June neither percent holds.
    assert billed(office, "2025-06-01", "tax") == {APRIL: "72.00", MAY: "143.40"}
    assert "Jan 1, 2025 Apr 30, 2025" in words(Staff().get("receivables_tax_changelist"))


def test_taxes_from_the_first_release_still_add_up(office, account):
    for month in (1, 2):
        Tax.objects.create(
            issuer=account.issuer,
            name="Fund",
            percent=5,
            starts_on=date(2025, month, 1),
            ends_earlier=False,
        )
    assert billed(office, APRIL, "tax") == {APRIL: "107.00"}


def test_a_local_taxs_new_percent_stays_with_its_accounts(office, account):
    other = office.open_account(ban="5002D00000001", acna="EXB", cic="5002")
    office.load(taxes=[fund(issuer=account.issuer.code)])
    Tax.objects.update(authority="City code §7")
    Tax.objects.get().only_accounts.set([other])
    office.load(taxes=[fund(12, APRIL, issuer=account.issuer.code)])
    newer = Tax.objects.get(starts_on=APRIL)
    assert (newer.authority, list(newer.only_accounts.all())) == ("City code §7", [other])
    assert AccountTaxes(account).on(date(2025, 4, 1)) == []
    newer.only_accounts.set([account])
    with pytest.raises(CommandError, match="are for different accounts"):
        office.load(taxes=[fund(14, MAY, issuer=account.issuer.code)])


@pytest.mark.parametrize(("kind", "returned"), [("usage", None), ("recurring", "-5.00")])
def test_a_credit_returns_only_the_tax_that_its_line_bore(office, account, kind, returned):
    office.load(taxes=[fund(kinds="recurring", ends_on=APRIL)])
    office.bill(APRIL)
    dispute = enter_claim(
        account,
        bill_date=date(2025, 4, 1),
        claim="C-1",
        amount=Decimal(50),
        reason="The rate is wrong.",
        received_on=date(2025, 4, 10),
    )
    dispute.lines.set(account.lines.filter(kind=kind))
    decide(dispute, credited=Decimal(50), reason="It is.", decided_on=date(2025, 4, 20))
    assert billed(office, MAY, "tax").get(MAY) == returned


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([fund(kinds="monthly")], "'monthly' is not one of: usage, recurring, nonrecurring"),
        ([fund(), fund(12)], "line 2 gives other values"),
        ([fund(ends_on="2024-01-01")], "before the tax starts"),
    ],
)
def test_a_faulty_row_is_refused(office, account, rows, cause):
    with pytest.raises(CommandError, match=cause):
        office.load(taxes=rows)
    assert not Tax.objects.exists()


def test_staff_load_the_file_in_admin(account):
    file = upload("taxes.csv", "name,percent,starts_on,kinds\nFund,30.4%,2025-01-01,recurring\n")
    assert "1 added" in words(Staff().post("receivables_tax_load", file=file))
    assert Tax.objects.get().percent == Decimal("30.4")


def test_usage_that_is_too_old_to_bill_comes_off_usage_alone():
    day = date(2025, 4, 1)
    bases = tax_bases(
        (day, day, day, kind, jurisdiction, is_usage, Decimal(amount))
        for kind, jurisdiction, is_usage, amount in [
            ("usage_adjustment", "intrastate", True, 100),
            ("adjustment", "", True, -60),
            ("recurring", "interstate", False, 200),
        ]
    )[day][day]
    assert [base_of(Tax(kinds=kinds), bases) for kinds in ("usage", "recurring", "")] == [
        40,
        200,
        240,
    ]
