from datetime import date
from decimal import Decimal
from pathlib import Path

import polars as pl
import pytest
from django.core.files.storage import storages
from django.core.management import CommandError

from billing.accounts.models import Office, Route
from billing.invoices.models import InvoiceLine
from billing.usage import moving
from billing.usage.control_report import month_report
from billing.usage.detail import calls_behind
from billing.usage.frames import parts
from billing.usage.models.calls import CallPart, UsageFile
from billing.usage.retention import purge_call_detail
from billing.usage.suspense import release, reprocess_all
from billing.usage.verifying import verify_call_detail
from billing.usage.withdrawing import withdraw
from portal.staff.groups import CLERK, READ_ONLY
from tests.calls import counts, imported, open_groups, rows_of, suspended, usage
from tests.office import BAN, call
from tests.own_tariff import publish_own
from tests.staff import Staff, upload, words

OTHER = "5002D1"
# 1,000 minutes each. Common line and switching cost 17.20 + 8.03 = 25.23 for one,
# 34.39 + 16.05 = 50.44 for two, and 51.59 + 24.08 = 75.67 for three.
CALLS = [call(f"2011-03-{day} 12:00:00", cic="", trunk_group="TG1") for day in (10, 20, 21)]
ROUTE = {"end_office": "EXMPMO00DS0", "trunk_group": "TG1", "routing": "direct"}
ENDED = ROUTE | {"ban": BAN, "ends_on": "2011-03-14"}
STARTED = ROUTE | {"ban": OTHER, "starts_on": "2011-03-15"}
AS_IMPORTED = {BAN: (3, 180_000_000)}
AS_MOVED = {BAN: (1, 60_000_000), OTHER: (2, 120_000_000)}


@pytest.fixture
def file(office):
    office.open_account(cic="", route={"trunk_group": "TG1"})
    office.open_account(ban=OTHER, acna="EXB", cic="5002")
    for ban in (BAN, OTHER):
        office.add_factor("piu_terminating", 0, ban=ban)
    return imported(office, CALLS)


def move(office, *routes):
    return office.run("load", office.write("routes.csv", list(routes)), "--move-calls")


def charged(invoices, ban):
    own = (invoice for invoice in invoices if invoice["ban"] == ban)
    lines = (line for invoice in own for line in invoice["lines"])
    return sum(Decimal(line["amount"]) for line in lines if line["kind"].startswith("usage"))


def stored_files():
    return {path for path in Path(storages["default"].path("usage")).rglob("*") if path.is_file()}


def test_load_shows_the_dollars_and_saves_nothing_until_it_is_told_to(office, file):
    office.bill("2011-04-01")
    files = stored_files()
    with pytest.raises(CommandError, match="--move-calls") as refusal:
        office.load(routes=[ENDED, STARTED])
    assert f"{BAN}, Carrier EXA: -2 calls, -2,000 minutes, -$50.44." in str(refusal.value)
    assert f"{OTHER}, Carrier EXB: +2 calls, +2,000 minutes, +$50.44." in str(refusal.value)
    assert (usage("account__ban"), stored_files()) == (AS_IMPORTED, files)
    assert Route.objects.get(trunk_group="TG1").ends_on is None


@pytest.mark.parametrize("billed_through", ["2011-03-01", "2011-04-01"])
def test_each_carrier_ends_up_billed_for_its_own_calls(office, file, billed_through):
    office.bill(billed_through)
    assert "+2,000 minutes, +$50.44." in move(office, ENDED, STARTED)
    invoices = office.bill("2011-05-01")
    assert (charged(invoices, BAN), charged(invoices, OTHER)) == (
        Decimal("25.23"),
        Decimal("50.44"),
    )
    assert counts(file) == (3, 0, 0, 0)
    report = month_report(date(2011, 3, 1), today=date(2011, 5, 1))
    assert report.total == {"read": 3, "accepted": 3}
    office.run("verify")


def test_an_issued_invoice_still_lists_the_calls_that_it_billed(office, file):
    office.bill("2011-04-01")
    line = InvoiceLine.objects.filter(kind="usage").first()
    move(office, ENDED, STARTED)
    assert len(rows_of(calls_behind(line))) == 3


def test_the_same_calls_are_still_duplicates_and_follow_their_first_copy(office, file):
    earlier_copy = imported(office, CALLS[::-1])
    move(office, ENDED, STARTED)
    assert counts(imported(office, CALLS)) == (0, 3, 0, 0)
    assert counts(imported(office, [*CALLS[1:], CALLS[0]])) == (0, 3, 0, 0)
    withdraw(file, by="staff", note="Sent twice.")
    assert (counts(earlier_copy), usage("account__ban")) == ((3, 0, 0, 0), AS_MOVED)
    assert not list(verify_call_detail())


def test_calls_that_no_route_takes_wait_in_suspense(office, file):
    assert "because no route takes them: 2 records" in move(office, ENDED)
    assert counts(file) == (1, 0, 2, 0)
    assert [(first_line, records) for _, first_line, records in suspended()] == [(3, 2)]
    assert not list(verify_call_detail())
    office.load(routes=[STARTED])
    release(open_groups(), by="staff")
    assert (counts(file), usage("account__ban")) == ((3, 0, 0, 0), AS_MOVED)


def test_a_new_route_takes_its_calls_from_a_wider_one(office):
    office.open_account()
    imported(office, [each | {"cic": "5001"} for each in CALLS] + [call("2011-03-22 12:00:00")])
    move(office, STARTED | {"ban": BAN})
    assert usage("route__trunk_group") == {"": (2, 120_000_000), "TG1": (2, 120_000_000)}


def test_a_change_that_moves_nothing_needs_no_flag(office, file):
    office.load(routes=[ENDED | {"ends_on": "2011-03-21"}, STARTED | {"starts_on": "2011-03-22"}])
    assert file.batches.count() == 1


def test_what_is_too_old_to_bill_is_shown_apart(office):
    # 1,000 minutes cost $10.00, and March can be charged more only through June.
    publish_own('back_billing:\n  - {from: 2010-01-01, months: 2, cite: "§6"}\n')
    office.open_account(tariff="own", cic="", route={"trunk_group": "TG1"})
    office.open_account(tariff="own", ban=OTHER, acna="EXB", cic="5002")
    imported(office, CALLS)
    office.bill("2011-07-01")
    printed = move(office, ENDED, STARTED)
    assert "-2,000 minutes, -$20.00." in printed
    assert "+2,000 minutes, $0.00. A further $20.00 is too old to bill." in printed
    invoices = office.bill("2011-08-01")
    assert (charged(invoices, BAN), charged(invoices, OTHER)) == (10, 0)


def test_the_first_releases_calls_move_by_their_routes_trunk(office, file):
    for part in CallPart.objects.all():
        calls = parts.read(part.file).with_columns(trunk_group=pl.lit(None, pl.String))
        part.file, part.read_by_first_release = parts.put_calls(calls, day=part.day), True
        part.file.save()
        part.save()
    UsageFile.objects.update(read_by_first_release=True)
    move(office, ENDED, STARTED)
    assert usage("account__ban") == AS_MOVED
    assert not CallPart.objects.filter(read_by_first_release=False).exists()
    assert counts(imported(office, CALLS[::-1])) == (0, 3, 0, 0)


def test_calls_found_by_their_trunks_move_too(office, file):
    record = call("2011-03-25 12:00:00", direction="", cic="")
    trunks = imported(office, [record | {"ingress_trunk": "tg1", "egress_trunk": "lines"}])
    move(office, ENDED)
    assert [group.reason for group in trunks.suspense.all()] == ["unknown_trunk"]
    office.load(routes=[STARTED])
    reprocess_all(by="staff")
    assert usage("account__ban")[OTHER] == (3, 180_000_000)


def test_a_change_can_be_put_back(office, file):
    move(office, ENDED, STARTED)
    office.bill("2011-04-01")
    move(
        office, STARTED | {"ends_on": "2011-03-15"}, ROUTE | {"ban": BAN, "starts_on": "2011-03-16"}
    )
    invoices = office.bill("2011-05-01")
    # The two routes of the first account are rounded apart: 25.23 + 50.44.
    assert (charged(invoices, BAN), charged(invoices, OTHER)) == (Decimal("75.67"), 0)
    assert not list(verify_call_detail())


def test_only_days_whose_detail_is_kept_can_move(office, file):
    purge_call_detail(before=date(2011, 3, 21))
    with pytest.raises(CommandError, match="on 2011-03-20 cannot be moved, because retention"):
        move(office, ENDED, STARTED)
    assert usage("account__ban") == AS_IMPORTED
    move(office, ENDED | {"ends_on": "2011-03-20"}, STARTED | {"starts_on": "2011-03-21"})
    assert usage("account__ban") == {BAN: (2, 120_000_000), OTHER: (1, 60_000_000)}
    assert not list(verify_call_detail())


def test_a_move_that_fails_midway_changes_nothing(office, file, monkeypatch):
    imported(office, [call("2011-03-25 12:00:00", cic="", trunk_group="TG1")])
    before, files, record = usage("account__ban"), stored_files(), moving.record_entry

    def record_only_the_first(usage_file, entry):
        if usage_file != file:
            raise OSError("The disk is full.")
        record(usage_file, entry)

    monkeypatch.setattr(moving, "record_entry", record_only_the_first)
    with pytest.raises(OSError, match="disk is full"):
        move(office, ENDED, STARTED)
    assert (usage("account__ban"), stored_files()) == (before, files)
    assert not list(verify_call_detail())


def test_admin_hands_a_route_over_once_the_dollars_are_seen(office, file):
    office.bill("2011-04-01")
    clerk, route = Staff(CLERK), Route.objects.get(trunk_group="TG1")
    typed = ROUTE | {"starts_on": "2011-03-15", "account": OTHER, "terminations": 1}
    assert Staff(READ_ONLY).post("accounts_route_hand_over", route.pk, **typed).status_code == 403
    page = clerk.post("accounts_route_hand_over", route.pk, **typed, seen_move="other figures")
    assert f"{OTHER} Carrier EXB 2 2,000 +$50.44" in words(page)
    assert usage("account__ban") == AS_IMPORTED
    seen = page.context["effect"].digest
    page = clerk.post("accounts_route_hand_over", route.pk, **typed, seen_move=seen)
    assert "The calls are moved." in words(page)
    assert usage("account__ban") == AS_MOVED


def test_the_route_form_asks_too_and_keeps_what_was_typed(office, file):
    clerk, route = Staff(CLERK), Route.objects.get(trunk_group="TG1")
    typed = ENDED | {"account": route.account_id, "end_office": route.end_office_id}
    page = clerk.post("accounts_route_change", route.pk, **typed, terminations=1)
    assert "No route would take 2 calls" in words(page)
    assert 'value="2011-03-14"' in page.text
    assert counts(file) == (3, 0, 0, 0)
    seen = page.context["adminform"].form.effect.digest
    clerk.post("accounts_route_change", route.pk, **typed, terminations=1, seen_move=seen)
    assert counts(file) == (1, 0, 2, 0)


def test_a_spreadsheet_in_admin_asks_too(office, file):
    clerk, routes = Staff(CLERK), office.write("routes.csv", [ENDED, STARTED]).read_text()
    page = clerk.post("accounts_route_load", file=upload("routes.csv", routes))
    assert "+2,000 minutes, +$50.44." in words(page)
    assert usage("account__ban") == AS_IMPORTED
    clerk.post("accounts_route_load", file=upload("routes.csv", routes), move_calls="on")
    assert usage("account__ban") == AS_MOVED


def test_an_edit_that_staff_date_in_the_past_moves_the_later_calls(office, file):
    office.bill("2011-04-01")
    clerk, route = Staff(CLERK), Route.objects.get(trunk_group="TG1")
    typed = ROUTE | {"account": route.account_id, "end_office": route.end_office_id}
    typed |= {"routing": "tandem", "far_office": Office.objects.last().pk, "terminations": 1}
    typed |= {"repricing-how": "dated", "repricing-day": "2011-03-15", "repricing-seen": "-"}
    page = clerk.post("accounts_route_change", route.pk, **typed)
    assert 'name="repricing-day" value="2011-03-15"' in page.text
    seen = page.context["adminform"].form.effect.digest
    clerk.post("accounts_route_change", route.pk, **typed, seen_move=seen)
    assert usage("route__routing") == {"direct": (1, 60_000_000), "tandem": (2, 120_000_000)}


def test_calls_with_no_cic_are_suspended_from_the_day_that_their_trunk_was_shared(office):
    office.open_account(route={"trunk_group": "TG1"})
    office.open_account(ban=OTHER, acna="EXB", cic="5002")
    file = imported(office, [*CALLS, call("2011-03-22 12:00:00", trunk_group="TG1")])
    move(office, STARTED | {"cic": "5003"})
    # The call of March 10 was before the change, and that of March 22 has a CIC.
    assert (counts(file), usage("account__ban")) == ((2, 0, 2, 0), {BAN: (2, 120_000_000)})
    assert not list(verify_call_detail())


def test_a_new_route_takes_calls_whose_trunk_was_padded_with_zeros(office):
    office.open_account()
    office.open_account(ban=OTHER, acna="EXB", cic="5002")
    imported(office, [call("2011-03-20 12:00:00", trunk_group="0777")])
    move(office, STARTED | {"trunk_group": "777"})
    assert usage("account__ban") == {OTHER: (1, 60_000_000)}
