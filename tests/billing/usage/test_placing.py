"""The office is in Missouri (816, 314). 316 is Kansas, 212 New York and 416 Canada."""

from datetime import date

import pytest

from billing.accounts.models import Route
from billing.bill_run.drafting import draft_bill
from billing.bill_run.flags import flags_of
from billing.comparisons.running import run_comparison
from billing.comparisons.starting import start_comparison
from billing.files.store import local_path
from billing.invoices.schedule import next_period
from billing.usage.detail import calls_behind
from billing.usage.frames import parts
from billing.usage.models import CallPart
from billing.usage.previewing import preview_file
from billing.usage.suspense import reprocess_all
from billing.usage.verifying import verify_call_detail
from portal.staff.groups import CLERK
from tests.calls import counts, imported, rows_of, suspended, usage, written
from tests.office import BAN, call
from tests.own_tariff import OWN_TARIFF, publish_own
from tests.staff import Staff, upload, words

MO, KS, NY, TOLL_FREE = "8165550100", "3165550100", "2125550100", "8005550100"
KANSAS_BAN = "5001KS"
ROUTE = {"ban": BAN, "end_office": "EXMPMO00DS0", "cic": "5001", "routing": "direct"}
KANSAS_ROUTE = ROUTE | {"ban": KANSAS_BAN, "trunk_group": "101", "state": "KS"}
LATER_ONLY = "affects later imports only"


def numbered(*calls):
    """Each call's id is its place in the list."""
    return [call(call_id=number, **columns) for number, columns in enumerate(calls, 1)]


def detail(office, account, *columns):
    office.bill("2011-04-01")
    calls = (row for line in account.lines.all() for row in rows_of(calls_behind(line)))
    by_id = {int(row["call_id"]): tuple(row[name] for name in columns) for row in calls}
    return [by_id[number] for number in sorted(by_id)]


def placed(office, account):
    return detail(office, account, "placement", "calling_placed_by", "called_placed_by")


def calls_by(*fields):
    return {key: calls for key, (calls, _) in usage(*fields).items()}


def strays(account):
    flags = flags_of(draft_bill(account, next_period(account)))
    return [flag for flag in flags if flag.title == "Calls within another state"]


@pytest.fixture
def missouri(office):
    publish_own()
    return office.open_account(tariff="own", route={"trunk_group": "101"})


@pytest.fixture
def kansas(office, missouri):
    """The same carrier's account under a Kansas tariff, with no route yet."""
    text = OWN_TARIFF.replace("code: own\n", "code: own-ks\n").replace("state: MO", "state: KS")
    office.run("load_tariff", office.write("own-ks.yaml", text))
    row = {"ban": KANSAS_BAN, "acna": "EXA", "carrier": "Carrier EXA", "email": "b@exa.example"}
    row |= {"tariff": "own-ks", "interstate_tariff": "example-interstate"}
    office.load(accounts=[row | {"bill_day": 1, "opened_on": "2011-03-01"}])
    return type(missouri).objects.get(ban=KANSAS_BAN)


class TestFields:
    def test_each_end_takes_the_first_field_that_gives_a_place(self, office, missouri):
        cases = [
            ({"charge_number": NY, "called_lrn": NY}, ("intrastate", "calling", "called")),
            (
                {"calling": "", "charge_number": NY, "jip": "816555"},
                ("interstate", "charge_number", "called"),
            ),
            (
                {"calling": TOLL_FREE, "charge_number": "0", "jip": "816555", "calling_lrn": NY},
                ("intrastate", "jip", "called"),
            ),
            (
                {"calling": "anonymous", "jip": "999555", "calling_lrn": "4165550100"},
                ("interstate", "calling_lrn", "called"),
            ),
            ({"calling": "+442079460000", "jip": "816555"}, ("interstate", "calling", "called")),
            ({"called": "", "called_lrn": MO}, ("intrastate", "calling", "called_lrn")),
            ({"called": "", "calling": "", "jip": "816555"}, ("unknown", "", "")),
            ({"direction": "O", "called": TOLL_FREE, "called_lrn": NY}, ("unknown", "", "")),
            ({"called": TOLL_FREE, "called_lrn": MO}, ("unknown", "", "")),
        ]
        imported(office, numbered(*(columns for columns, _ in cases)))
        assert placed(office, missouri) == [expected for _, expected in cases]

    def test_a_wireless_route_tries_the_jip_and_lrn_first(self, office, missouri):
        office.load(routes=[ROUTE | {"trunk_group": "102", "place_by": "JIP"}])
        wireless = {"trunk_group": "102", "calling": NY}
        calls = numbered(
            wireless | {"jip": "816555", "calling_lrn": KS},
            wireless | {"calling_lrn": MO},
            wireless | {"charge_number": MO},
            wireless | {"calling": "", "charge_number": MO},
            wireless | {"trunk_group": "101", "jip": "816555"},
        )
        imported(office, calls)
        assert [each[:2] for each in placed(office, missouri)] == [
            ("intrastate", "jip"),
            ("intrastate", "calling_lrn"),
            ("interstate", "calling"),
            ("intrastate", "charge_number"),
            ("interstate", "calling"),
        ]

    def test_a_part_of_the_first_release_was_placed_by_its_numbers(self, office, missouri):
        imported(office, numbered({}, {"calling": ""}))
        file = CallPart.objects.get().file
        calls = parts.read(file)
        with local_path(file) as path:
            calls.select(calls.columns[: calls.columns.index("trunk_group")]).write_parquet(path)
        assert placed(office, missouri) == [
            ("intrastate", "calling", "called"),
            ("unknown", "", ""),
        ]

    def test_a_change_leaves_imported_calls_alone_and_staff_are_told(self, office, missouri):
        roaming = {"calling": NY, "jip": "816555"}
        imported(office, [call(**roaming)])
        route = ROUTE | {"trunk_group": "101", "place_by": "jip"}
        assert LATER_ONLY in office.load(routes=[route])
        assert LATER_ONLY not in office.load(routes=[route])
        imported(office, [call("2011-03-11 12:00:00", **roaming)])
        assert set(usage("day", "placement")) == {"2011-03-10/interstate", "2011-03-11/intrastate"}

        saved = Route.objects.get()
        typed = route | {"account": missouri.pk, "end_office": saved.end_office_id}
        typed |= {"place_by": "number", "terminations": 1}
        assert LATER_ONLY in words(Staff(CLERK).post("accounts_route_change", saved.pk, **typed))


class TestTwoStates:
    WITHIN_KANSAS = call(calling=KS, called=KS)

    def test_the_local_party_picks_the_route_and_else_the_office(self, office, kansas, missouri):
        assert LATER_ONLY in office.load(routes=[KANSAS_ROUTE])
        calls = numbered(
            {"calling": KS, "called": KS},
            {"calling": MO, "called": KS, "cic": "", "trunk_group": "101"},
            {"direction": "O", "calling": KS, "called": MO},
            {"direction": "O", "calling": KS, "called": TOLL_FREE},
            {"direction": "O", "calling": MO, "called": KS},
            {"calling": MO, "called": MO},
            # No route is for New York, and the last two have no local number.
            {"calling": KS, "called": NY},
            {"calling": KS, "called": ""},
            {"direction": "O", "calling": "", "called": KS},
        )
        imported(office, calls)
        assert strays(kansas) == strays(missouri) == []
        assert detail(office, kansas, "call_id", "placement") == [
            *(("1", "intrastate"), ("2", "interstate"), ("3", "interstate"), ("4", "unknown"))
        ]
        assert detail(office, missouri, "call_id", "placement") == [
            *(("5", "interstate"), ("6", "intrastate"), ("7", "interstate")),
            *(("8", "unknown"), ("9", "unknown")),
        ]

    def test_a_call_is_not_billed_to_one_state_because_the_other_closed(self, office, kansas):
        office.load(routes=[KANSAS_ROUTE])
        kansas.closed_on = date(2011, 3, 5)
        kansas.save()
        assert counts(imported(office, [self.WITHIN_KANSAS, call()])) == (1, 0, 1, 0)
        assert suspended()[0][0].startswith("account not open")

    def test_both_ends_in_another_state_is_unknown_and_flagged(self, office, missouri):
        canadian = call(calling="4165550100", called="4165550101")
        imported(office, [self.WITHIN_KANSAS, canadian, call(seconds=120_000)])
        assert calls_by("placement") == {"unknown": 2, "intrastate": 1}
        (flag,) = strays(missouri)
        # The default PIU is 0, so 4,000 minutes cost $40.00, and 1,000 of them are within Kansas.
        assert str(flag.amount) == "10.00"
        assert "(EXMPMO00DS0 trunk group 101: 1)" in flag.message

    def test_reprocessed_calls_are_routed_and_placed_alike(self, office, kansas):
        imported(office, [call(calling="", jip="316555", called=KS, cic="5009"), call(cic="5009")])
        office.load(
            routes=[ROUTE | {"cic": "5009"}, KANSAS_ROUTE | {"cic": "5009", "trunk_group": ""}]
        )
        reprocess_all(by="staff")
        assert calls_by("account__ban", "placement") == {
            f"{KANSAS_BAN}/intrastate": 1,
            f"{BAN}/intrastate": 1,
        }

    def test_a_dry_run_shows_the_account_and_the_field(self, office, kansas):
        office.load(routes=[KANSAS_ROUTE])
        calls = [call(calling="", jip="316555", called=KS), call(calling=NY, called=NY), call()]
        preview = preview_file(written(office, calls), name="calls.csv")
        assert [(each.account, each.outcome) for each in preview.first_calls] == [
            (KANSAS_BAN, "Intrastate, by JIP"),
            (BAN, "Unknown jurisdiction: both ends are in another state"),
            (BAN, "Intrastate"),
        ]

    def test_a_back_dated_route_takes_its_states_calls(self, office, kansas, missouri):
        def move(**dates):
            routes = [KANSAS_ROUTE | {"starts_on": "2011-03-01"} | dates]
            office.run("load", office.write("routes.csv", routes), "--move-calls")
            assert list(verify_call_detail()) == []
            return calls_by("account__ban", "placement"), len(strays(missouri))

        calls = [self.WITHIN_KANSAS, call(called=KS), call()]
        imported(office, calls)
        stays = {f"{BAN}/intrastate": 1}
        assert move() == (stays | {f"{KANSAS_BAN}/intrastate": 1, f"{KANSAS_BAN}/interstate": 1}, 0)
        assert counts(imported(office, calls[::-1])) == (0, 3, 0, 0)
        assert move(ends_on="2011-03-05") == (
            stays | {f"{BAN}/unknown": 1, f"{BAN}/interstate": 1},
            1,
        )

    def test_a_comparison_names_the_other_states_account(self, office, kansas, missouri):
        office.load(routes=[KANSAS_ROUTE])
        calls = [call(), call("2011-03-10 18:00:00", calling=KS, called=KS)]
        imported(office, calls)
        office.bill("2011-04-01")
        theirs = upload("ours.csv", written(office, calls).read_text())
        comparison = start_comparison(missouri.invoices.get(), file=theirs)
        run_comparison(comparison.pk)
        comparison.refresh_from_db()
        assert (comparison.matched, comparison.only_ours, comparison.only_theirs) == (1, 0, 1)
        assert f"KS numbers are billed on account {KANSAS_BAN}" in comparison.cautions[0]
