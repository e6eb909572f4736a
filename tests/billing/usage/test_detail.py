import os
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.files.storage import storages
from django.utils import timezone

from billing.files.models import StoredFile
from billing.invoices.models import InvoiceLine
from billing.usage.detail import calls_behind
from billing.usage.models import CallPart, DailyUsage
from billing.usage.retention import Purged, delete_leftovers, purge_call_detail
from billing.usage.suspense import release
from billing.usage.verifying import verify_call_detail
from billing.usage.withdrawing import withdraw
from tariffs.errors import Refusal
from tariffs.periods import Period
from tests.calls import counts, imported, open_groups, rows_of, suspended, usage
from tests.office import call

APRIL_1 = date(2011, 4, 1)
MINE, THEIRS = call(seconds=6000.125), call(calling="8165550199", cic="5002")


@pytest.fixture
def other(office, account):
    return office.open_account(ban="5002D1", acna="EXB", cic="5002")


def test_the_calls_behind_each_line_add_up_to_it_as_it_was_billed(office, account, other):
    originating = [call(direction="O", called=n) for n in ("2125550100", "8005550100", "")]
    wrong = imported(office, [MINE, MINE, THEIRS, *originating])
    office.bill("2011-04-01")
    withdraw(wrong, by="staff", note="Wrong.")
    imported(office, [call("2011-03-20 08:00", 12_000), call("2011-03-21 08:00", 0.5)])
    office.bill("2011-05-01")
    lines = account.lines.filter(kind__startswith="usage")
    assert {line.kind for line in lines} == {"usage", "usage_adjustment"}
    for line in lines:
        calls = rows_of(calls_behind(line))
        assert sum(Decimal(c["seconds"]) for c in calls) == Decimal(line.working["seconds"])
        assert (len(calls), {c["cic"] for c in calls}) == (line.working["calls"], {"5001"})
    first = lines.filter(working__direction="T").first()
    assert b"".join(calls_behind(first)).endswith(
        b"\r\n,2011-03-10 12:00:00,6000.125,T,8165550100,3145550101,EXMPMO00DS0,5001,,fgd,false,"
        b"intrastate,calling,called,,,,\r\n"
    )


def test_a_purge_keeps_totals_and_spared_calls(office, account, other):
    file = imported(office, [MINE, THEIRS])
    imported(office, [call("2011-04-01 00:00")])
    office.bill("2011-04-01")
    before, spare = usage("account", "day"), [(other.pk, Period(date(2011, 3, 1), APRIL_1))]
    assert purge_call_detail(before=APRIL_1, spare=spare) == Purged(calls=1, originals=0)
    assert purge_call_detail(before=APRIL_1, spare=spare) == Purged(calls=0, originals=0)
    assert len(rows_of(calls_behind(other.lines.first()))) == 1
    with pytest.raises(Refusal, match="no longer kept"):
        calls_behind(account.lines.first())
    assert not list(verify_call_detail())
    assert purge_call_detail(before=APRIL_1) == Purged(calls=1, originals=1)
    assert (usage("account", "day"), counts(file)) == (before, (2, 0, 0, 0))
    assert StoredFile.objects.filter(path__startswith="usage").count() == 2
    assert not list(verify_call_detail())


def test_a_purged_call_is_not_billed_again(office, account):
    imported(office, [MINE])
    purge_call_detail(before=APRIL_1)
    assert counts(imported(office, [MINE])) == (0, 1, 0, 0)
    imported(office, [MINE, call("2011-03-09 08:00")])
    assert suspended() == [("day already purged", 2, 1)]
    assert purge_call_detail(before=APRIL_1).originals == 0
    assert release(open_groups(), by="staff").accepted == 0
    assert release(open_groups(), by="staff", accept_purged_days=True).accepted == 1


def test_verifying_finds_changed_totals_and_damaged_files(office, account):
    imported(office, [MINE, call("2011-03-11 08:00")])
    DailyUsage.objects.filter(day="2011-03-10").update(milliseconds=1)
    with storages["default"].open(CallPart.objects.get(day="2011-03-11").file.path, "ab") as part:
        part.write(b"!")
    faults = "\n".join(verify_call_detail())
    assert "the totals of 2011-03-10 differ" in faults
    assert "the calls of 2011-03-11 cannot be counted" in faults


def test_only_old_files_with_no_row_are_left_over(office, account):
    file, now = imported(office, [MINE]), timezone.now()
    with open(__file__, "rb") as content:
        stray = storages["default"].save("usage/calls/00/stray", content)
    os.utime(storages["default"].path(stray), (0, now.timestamp() + 1))
    assert delete_leftovers(now=now) == 0
    delete_leftovers(now=now + timedelta(days=3))
    assert not storages["default"].exists(stray)
    assert storages["default"].exists(file.original.path)


def test_a_new_database_leaves_an_existing_store_alone(office):
    with open(__file__, "rb") as content:
        earlier = storages["default"].save("usage/calls/00/earlier", content)
    later = timezone.now() + timedelta(days=3)
    assert delete_leftovers(now=later) == 0
    office.open_account()
    imported(office, [MINE])
    delete_leftovers(now=later)
    assert storages["default"].exists(earlier)


def test_a_line_that_is_not_usage_has_no_calls(account):
    with pytest.raises(Refusal, match="not worked out from calls"):
        calls_behind(InvoiceLine(account=account))
