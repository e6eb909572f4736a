"""Zones, third parties and floors, from the set-up files to the invoice and all that explains it.

An intrastate minute costs $0.01, or $0.02 in the north. An interstate one costs $0.002.
"""

from datetime import date
from io import StringIO
from types import SimpleNamespace

import pytest
import time_machine
from django.apps import apps
from django.core.management import CommandError
from django.db import connection
from django.db.models.signals import post_migrate
from django.template.loader import render_to_string

from billing.accounts.models import Office, Route, ZoneChange
from billing.bill_run.drafting import draft_bill
from billing.bill_run.models import DraftBill
from billing.bill_run.review import advance_account
from billing.common import guards
from billing.comparisons.running import run_comparison
from billing.comparisons.starting import start_comparison
from billing.explanations.calculations import steps_of
from billing.invoices.exports import lines_csv_response
from billing.invoices.models import UsageRating
from billing.invoices.schedule import next_period
from billing.invoices.summary import summarise
from billing.operations.verifying.minutes import minute_faults
from billing.usage.detail import calls_behind
from tariffs.library import publish_tariff
from tests.billing.bill_run.test_repricing import Clerk
from tests.office import BAN, call, totals
from tests.portal.clients import api_client
from tests.staff import Staff, upload, words
from tests.tariffs.rating.made_up import entry, federal_text, piu_entry, state_text

CLLI = "EXMPMO00DS0"
PLACE = {"clli": CLLI, "state": "MO", "lata": 520, "v": 5498, "h": 2895}
PLACE |= {"time_zone": "America/Chicago"}
RATES = [entry("0.01"), entry("0.02", "zone: north"), entry("0", "toll_free: true", cite="§8")]
INTRASTATE, INTERSTATE = (f"usage/local_switching/{j}" for j in ("intrastate", "interstate"))


@pytest.fixture
def account(office):
    state = state_text(local_switching=RATES, piu=[piu_entry("unidentified_floor: 10")])
    publish_tariff(state, file="state")
    publish_tariff(federal_text(local_switching=[entry("0.002")]), file="federal")
    account = office.open_account(tariff="state", interstate_tariff="federal")
    office.add_factor("piu_terminating", 60)
    return account


def set_zones(office, *zones):
    rows = [PLACE | {"rate_zone": zone, "rate_zone_from": day} for zone, day in zones]
    return office.load(offices=rows)


def drafted(account):
    advance_account(account.pk, today=date(2011, 4, 1))
    return DraftBill.objects.get()


def tamper(**values):
    if connection.vendor == "postgresql":
        connection.check_constraints()  # Triggers cannot change while checks are pending.
    guards.remove_guards()
    UsageRating.objects.update(**values)


def test_a_late_file_widens_the_floor_and_corrects_the_period(office, account):
    office.import_calls(call(calling=""))
    (april,) = office.bill("2011-04-01")
    # 10% of 1,000 minutes x 60% is 60 interstate, and 940 are intrastate.
    assert totals(april) == {INTRASTATE: "9.40", INTERSTATE: "0.12"}
    office.import_calls(call("2011-03-11 12:00:00"))
    # 1,000 more cost $10.00, and move 60 unidentified minutes from .01 to .002.
    assert totals(office.bill("2011-05-01")[-1]) == {"usage_adjustment": "9.52"}
    office.run("verify")


def test_the_condition_and_the_floor_are_shown_wherever_the_line_is(office, account):
    set_zones(office, ("North", ""))
    office.import_calls(call(calling=""))
    shown = {"draft": words(Staff().get("review_draftbill_change", drafted(account).pk))}
    office.bill("2011-04-01")
    invoice, client = account.invoices.get(), api_client(office.add_user())
    line = invoice.lines.get(jurisdiction="intrastate")
    theirs = upload(
        "ours.csv", "start,seconds,calling,called\n2011-03-10 12:00,30000,,3145550101\n"
    )
    comparison = start_comparison(invoice, file=theirs)
    run_comparison(comparison.pk)
    comparison.refresh_from_db()
    shown |= {
        "steps": str(steps_of(line)),
        "pdf": render_to_string("invoice/detail.html", {"summary": summarise(invoice)}),
        "csv": lines_csv_response(invoice).getvalue().decode(),
        "calls": b"".join(calls_behind(line)).decode(),
        "api": client.get(f"/api/v1/lines/{line.pk}/").text,
        "comparison": client.get(f"/api/v1/comparisons/{comparison.pk}/").text,
    }
    for place, text in shown.items():
        assert "zone north" in text.lower(), place
        assert "only 100 take the piu of 60%" in text.lower(), place
    # Half of 940 x .02 and 60 x .002
    assert str(comparison.estimate) == "9.46"


def test_a_dated_zone_leaves_the_days_before_it(office, account):
    office.import_calls(call("2011-03-14 12:00:00"), call("2011-03-15 12:00:00"))
    assert totals(office.bill("2011-04-01")[0]) == {INTRASTATE: "20.00"}
    zones = ("south", ""), ("North", "2011-03-15"), ("", "2011-05-01")
    assert "billed periods change by $10.00" in set_zones(office, *zones)
    assert "3 unchanged" in set_zones(office, *zones)
    office.import_calls(call("2011-04-30 12:00:00"), call("2011-05-01 12:00:00"))
    may, june = office.bill("2011-06-01")[1:]
    assert totals(may) == {INTRASTATE: "20.00", "usage_adjustment": "10.00"}
    assert totals(june) == {INTRASTATE: "10.00"}
    office.run("verify")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([{"rate_zone": "north"}], "has this zone only from 2011-03-15"),
        ([{"rate_zone_from": "2011-04-01"}], "the file has no rate_zone"),
        ([{"rate_zone": z, "rate_zone_from": "2011-04-01"} for z in "ab"], "line 2 gives other"),
        (
            [{"rate_zone": "a"}, {"rate_zone": "b", "rate_zone_from": "2011-04-01", "v": 1}],
            "line 2 gives other",
        ),
    ],
)
def test_a_doubtful_zone_is_refused(office, account, rows, cause):
    set_zones(office, ("north", "2011-03-15"))
    with pytest.raises(CommandError, match=cause):
        office.load(offices=[PLACE | row for row in rows])
    assert (Office.objects.get(clli=CLLI).rate_zone, ZoneChange.objects.count()) == ("", 1)


def test_a_later_zone_cannot_lose_its_date_either(office, account):
    set_zones(office, ("south", ""), ("east", "2011-03-15"), ("north", "2011-04-15"))
    with pytest.raises(CommandError, match="has this zone only from 2011-04-15"):
        office.load(offices=[PLACE | {"rate_zone": "north"}])
    assert Office.objects.get(clli=CLLI).rate_zone == "south"


@pytest.mark.parametrize(("typed", "kept"), [("2.0", "2"), ("20", "20"), ("2.10", "2.10")])
def test_a_numbered_zone_survives_an_export(office, typed, kept):
    set_zones(office, (typed, ""))
    assert Office.objects.get().rate_zone == kept


def test_admin_asks_whether_a_new_zone_is_from_a_date(office, account):
    office.import_calls(call(), call("2011-04-10 12:00:00"))
    office.bill("2011-04-01")
    with time_machine.travel("2011-04-15 18:00Z"):
        clerk = Clerk()
        question = clerk.edit(Office.objects.get(clli=CLLI), rate_zone="North")
        assert "Total $10.00" in words(question)
        assert "None, then north from 2011-04-01" in words(
            clerk.answer(question, "dated", "2011-04-01")
        )
    assert totals(office.bill("2011-05-01")[-1]) == {INTRASTATE: "20.00"}


@pytest.mark.parametrize(
    ("zone", "message"),
    [
        ("nroth", "is in the zone 'nroth', and state tariff names only north"),
        ("", "has no rate zone"),
    ],
)
def test_a_draft_flags_a_zone_that_no_entry_names(office, account, zone, message):
    set_zones(office, (zone, ""))
    office.import_calls(call())
    (flag,) = (each for each in drafted(account).flags if each["title"] == "Unknown rate zone")
    assert message in flag["message"]
    assert flag["amount"] == "10.00"
    set_zones(office, ("NORTH", ""))
    assert "Unknown rate zone" not in str(drafted(account).flags)


def test_a_route_may_serve_another_state_only_under_that_states_tariff(office, account):
    publish_tariff(
        state_text(local_switching=RATES).replace("MO", "KS").replace("code: state", "code: ks"),
        file="ks",
    )
    row = {"ban": "KS1", "acna": "EXA", "carrier": "Carrier EXA", "email": "a@exa.example"}
    office.load(accounts=[row | {"tariff": "ks", "bill_day": 1, "opened_on": "2011-03-01"}])
    route = {"end_office": CLLI, "cic": "5001", "routing": "direct"}
    for ban, state, cause in (
        ("KS1", "", "is in MO, but ks is"),
        (BAN, "KS", "is for KS, but state"),
    ):
        with pytest.raises(CommandError, match=cause):
            office.load(routes=[route | {"ban": ban, "state": state}])
    office.load(routes=[route | {"ban": "KS1", "state": "ks"}, route | {"ban": BAN, "state": "MO"}])
    assert sorted(Route.objects.values_list("state", flat=True)) == ["KS", "MO"]


@pytest.fixture
def three_fates(office, account):
    """1,000 minutes are charged, 100 toll-free ones are free, and 10 meet no element."""
    route = {"ban": BAN, "end_office": CLLI, "cic": "5002", "routing": "tandem"}
    office.load(routes=[route | {"far_office": "EXMPMO01DS0", "third_party": "yes"}])
    toll_free = call(seconds=6000, direction="O", called="8005550100")
    office.import_calls(call(), toll_free, call(seconds=599, cic="5002"))


@pytest.mark.usefixtures("three_fates")
def test_a_draft_shows_what_became_of_every_minute(account):
    page = words(Staff().get("review_draftbill_change", drafted(account).pk))
    assert "Free under state tariff, §8 1,110 1,000 100 10" in page
    assert "on tandem routes to a third party's end office" in page


@pytest.mark.usefixtures("three_fates")
def test_verify_finds_minutes_that_nothing_accounts_for(office):
    office.bill("2011-04-01")
    assert list(minute_faults()) == []
    pools = UsageRating.objects.get().pools
    tamper(pools=[pool | {"fates": pool["fates"] | {"free": "0"}} for pool in pools])
    (fault,) = minute_faults()
    assert "1,110 minutes were accepted, but 1,000 were charged, 0 free and 10 unpriced" in fault
    tamper(pools=pools)
    UsageRating.objects.get().invoice.unpriced_items.all().delete()
    (fault,) = minute_faults()
    assert f"10 unpriced minutes at {CLLI} are not listed" in fault


@pytest.mark.usefixtures("three_fates")
def test_only_the_upgrade_names_accounts_whose_usage_was_free_by_accident(office):
    office.open_account(ban="5003D1", acna="EXC", cic="5003")
    office.import_calls(call(cic="5003"))
    office.bill("2011-04-01")

    def printed_after(migration):
        out, auth = StringIO(), apps.get_app_config("auth")
        plan = [(SimpleNamespace(name=migration), False)]
        post_migrate.send(auth, app_config=auth, verbosity=0, plan=plan, stdout=out)
        return out.getvalue()

    _, named = printed_after("0005_rate_conditions").splitlines()
    assert named.startswith(f"  {BAN}: No element of state tariff applies")
    assert printed_after("0099_later") == ""


def test_a_rating_from_before_routes_had_states_is_not_rated_again(office, account):
    office.import_calls(call())
    office.bill("2011-04-01")
    inputs = UsageRating.objects.get().inputs
    for route in inputs["routes"]:
        del route["state"], route["zone"], route["third_party"]
    tamper(inputs=inputs, fingerprint_version=1)
    assert draft_bill(account, next_period(account)).usage_ratings == []
