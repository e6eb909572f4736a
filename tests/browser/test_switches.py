"""A layout that no profile knows is set up from a sample, imported and billed."""

from decimal import Decimal

import pytest
from playwright.sync_api import expect

from billing.accounts.models import Route
from portal.staff.groups import CLERK
from tests.browser.looking import faults_in
from tests.office import BAN, call, totals
from tests.staff import Staff

pytestmark = pytest.mark.browser

# No header, times in UTC, and the duration in hundredths of a second.
CALLS = [
    ("2011-03-10 18:00:00", "2011-03-11 10:40:00", 6_000_000, "8165550100", "tg1", "lines"),
    ("2011-03-20 18:00:00", "2011-03-22 03:20:00", 12_000_000, "8165550102", "tg9", "lines"),
    ("2011-03-21 18:00:00", "2011-03-21 18:01:00", 6_000, "3145550103", "pbx", "lines"),
]
FILE = {
    "name": "valley.cdr",
    "mimeType": "text/plain",
    "buffer": "".join(
        f"CDR|{start}|{end}|{length}|{calling}|3145550101|{ingress}|{egress}\n"
        for start, end, length, calling, ingress, egress in CALLS
    ).encode(),
}


def press(page, name):
    content = page.locator("#content")
    button, link = (content.get_by_role(role, name=name, exact=True) for role in ("button", "link"))
    button.or_(link).first.click()
    page.wait_for_load_state()


def row(page, name):
    return page.get_by_role("row").filter(has=page.get_by_role("rowheader", name=name))


def test_an_unknown_layout_is_set_up_and_billed(page, sign_in, live_office):
    account = live_office.open_account(route={"trunk_group": "TG1"})
    live_office.add_factor("piu_terminating", 0)
    sign_in(Staff(CLERK).user)
    page.goto("/admin/usage/usagefile/")
    press(page, "Set up a switch")
    page.get_by_label("Sample").set_input_files(FILE)
    press(page, "Set up a switch")
    faults = faults_in(page, "switch-columns")
    expect(page.get_by_label("Unit of duration")).to_have_value("10")
    page.get_by_label("Time zone").fill("UTC")
    page.get_by_label("Default end office").select_option(label="EXMPMO00DS0")
    page.get_by_label("Trunk that it came in on").select_option(label="7: tg1")
    page.get_by_label("Trunk that it left on").select_option(label="8: lines")
    press(page, "Preview the calls")
    first = page.get_by_role("row").filter(has_text="Mar 10, 2011, 12:00:00 PM")
    expect(first).to_contain_text(f"60000Terminating81655501003145550101{BAN}Intrastate")
    faults += faults_in(page, "switch-preview")
    press(page, "Save the profile")

    page.goto("/admin/usage/usagefile/")
    press(page, "Upload a call file")
    page.get_by_label("File", exact=True).set_input_files(FILE)
    page.get_by_label("Profile").select_option(label="valley")
    press(page, "Upload a call file")
    faults += faults_in(page, "switch-file")
    page.goto("/admin/usage/suspensegroup/")
    press(page, "Unknown trunks and CICs")
    expect(row(page, "TG9")).to_contain_text("2,000.0")
    faults += faults_in(page, "switch-unknown-trunks")
    for trunk in ("PBX", "LINES"):
        row(page, trunk).get_by_role("button", name="Mark as local").click()
    row(page, "TG9").get_by_role("link", name="Add the route").click()
    page.locator("#id_account + span").click()
    page.get_by_role("option", name=account.ban).click()
    page.get_by_label("Routing").select_option("direct")
    press(page, "Save")
    press(page, "Reprocess")
    expect(page.locator(".messagelist .info")).to_contain_text("released from suspense: 2 of 2")

    (invoice,) = live_office.bill("2011-04-01")
    # 1,000 minutes on TG1 cost 17.20 + 8.03, and 2,000 on TG9 cost 34.39 + 16.05.
    assert sum(map(Decimal, totals(invoice).values())) == Decimal("75.67")
    assert faults == []


def test_a_late_route_change_shows_its_dollars_first(page, sign_in, live_office):
    live_office.open_account(cic="", route={"trunk_group": "TG1"})
    other = live_office.open_account(ban="5002D1", acna="EXB", cic="5002")
    live_office.add_factor("piu_terminating", 0, ban=other.ban)
    live_office.import_calls(call(cic="", trunk_group="TG1"))
    sign_in(Staff(CLERK).user)
    route_page = f"/admin/accounts/route/{Route.objects.get(trunk_group='TG1').pk}/change/"
    page.goto(route_page)
    page.get_by_label("Ends on").fill("2011-03-04")
    press(page, "Save")
    expect(page.locator("#content")).to_contain_text("No route would take 1 call,")
    faults = faults_in(page, "route-ended")
    page.goto(route_page)
    press(page, "Change from a date")
    page.get_by_label("First day").fill("2011-03-05")
    page.get_by_label("Account").select_option(other.ban)
    press(page, "Change from a date")
    # 1,000 minutes cost 17.20 + 8.03.
    expect(page.get_by_role("row").filter(has_text="+$25.23")).to_contain_text(other.ban)
    faults += faults_in(page, "route-handed-over")
    press(page, "Save and move the calls")
    assert [invoice["ban"] for invoice in live_office.bill("2011-04-01")] == [other.ban]
    assert faults == []
