"""The federal checks on drafts. A call is 1,000 minutes unless it says otherwise."""

from datetime import date
from itertools import count

import pytest
from django.core.management import CommandError

from billing.accounts.models import Account, Issuer
from billing.bill_run.drafting import draft_bill
from billing.bill_run.federal import federal_findings
from billing.bill_run.flags import flags_of
from billing.invoices.schedule import next_period
from billing.tariff_office.revisions import upload_tariff
from billing.usage.frames import parts
from tariffs.library import publish_tariff
from tariffs.periods import Period
from tests.office import BAN, call
from tests.own_tariff import tariff_text
from tests.staff import Staff, words

OFFICE, NEAR, FAR = "EXMPMO00DS0", "EXMPMO01DS0", "EXMPMO02DS0"
OURS, NOT_OURS, IN_STATE, NEW_YORK = "3145550100", "6605550100", "5735550100", "2125550100"
NUMBERS, MILES, PIU = (
    "Not the end office's numbers",
    "Unusual transport miles",
    "PIU far from the calls",
)
STIMULATION, TRANSPORT = "Access stimulation", "Transport billed during access stimulation"
_seconds = count()


def draft(ban=BAN, period=None):
    account = Account.objects.get(ban=ban)
    return draft_bill(account, period or next_period(account))


def found(ban=BAN, period=None):
    return {each.title: str(each.amount) for each in federal_findings(draft(ban, period))}


def minutes(number, day="2011-03-10", **columns):
    minute, second = divmod(next(_seconds) % 3600, 60)
    return call(f"{day} 01:{minute:02}:{second:02}", number * 60, **columns)


def set_issuer(office, **columns):
    issuer = Issuer.objects.get()
    known = {"code": issuer.code, "name": issuer.name, "time_zone": issuer.time_zone}
    office.load(issuers=[known | columns])


def add_far_office(office, miles, lata="520"):
    """A mile is the square root of 10 steps, so 3 steps one way and 1 the other."""
    place = {"state": "MO", "time_zone": "America/Chicago", "v": 5498 + 3 * miles}
    office.load(offices=[{"clli": FAR, "lata": lata, "h": 2895 + miles, **place}])


@pytest.fixture
def tandem_account(office):
    """Intrastate minutes cost $0.01 at the end office, and $0.001 for each mile."""
    rates = {"local_switching": "rate: 0.01", "transport_facility": "rate: 0.001, per_mile: true"}
    publish_tariff(tariff_text(**rates), file="own")

    def open_account(cic="5001", far_office=NEAR, **columns):
        route = {"routing": "tandem", "far_office": far_office}
        ban = f"{cic}D00000001"
        office.open_account(ban=ban, acna=f"X{cic}", cic=cic, tariff="own", route=route, **columns)
        return ban

    return open_account


def test_each_contested_pattern_has_a_flag_that_a_clean_bill_lacks(office):
    add_far_office(office, 234, lata="524")
    clean = {"local": OURS, "far": NEAR, "piu": 50, "distant": (IN_STATE, NEW_YORK)}
    changes = {
        "5001": {},
        "5002": {"local": NOT_OURS},
        "5003": {"far": FAR},
        "5004": {"piu": 95, "distant": (IN_STATE, IN_STATE)},
    }
    calls = []
    for cic, change in changes.items():
        its = clean | change
        route = {"routing": "tandem", "far_office": its["far"]}
        office.open_account(ban=cic, acna=f"X{cic}", cic=cic, route=route)
        office.add_factor("piu_terminating", its["piu"], source="report", on="2011-03-01", ban=cic)
        for distant in its["distant"]:
            calls.append(minutes(1000, cic=cic, calling=distant, called=its["local"]))
            calls.append(
                minutes(1000, cic=cic, calling=its["local"], called=distant, direction="O")
            )
    office.load(office_numbers=[{"number": "314555", "end_office": OFFICE}])
    office.import_calls(*calls)
    control, *others = ({flag.title for flag in flags_of(draft(cic))} for cic in changes)
    assert found("5001") == {}
    assert [titles - control for titles in others] == [{NUMBERS}, {MILES}, {PIU}]


class TestOtherNumbers:
    @pytest.fixture(autouse=True)
    def _numbers(self, office, tandem_account):
        tandem_account()
        office.load(office_numbers=[{"number": "314555", "end_office": OFFICE}])

    def test_more_than_the_threshold_is_flagged_with_its_end_office_charges(self, office):
        office.import_calls(minutes(800), minutes(200, called=NOT_OURS))
        assert found() == {}
        office.import_calls(minutes(1, called=NOT_OURS))
        assert found() == {NUMBERS: "2.01"}  # 201 x .01, and none of the transport
        set_issuer(office, other_numbers_percent=21)
        assert found() == {}

    def test_the_local_party_of_an_originating_call_is_the_caller(self, office):
        office.import_calls(minutes(1000, direction="O", calling=OURS, called=NOT_OURS))
        assert found() == {}
        office.import_calls(minutes(1000, direction="O", calling=NOT_OURS, called=OURS))
        assert found() == {NUMBERS: "10.00"}

    @pytest.mark.parametrize(
        "columns",
        [
            {"called": NOT_OURS, "called_lrn": OURS},
            {"called": ""},
            {"called": "8005550100"},
            {"direction": "O", "calling": NOT_OURS, "jip": "314555"},
            {"direction": "O", "calling": NOT_OURS, "charge_number": OURS},
        ],
    )
    def test_ported_and_unknown_numbers_pass(self, office, columns):
        assert "1 accepted" in office.import_calls(minutes(1000, **columns))
        assert found() == {}

    def test_numbers_are_read_as_they_now_stand(self, office):
        office.import_calls(minutes(1000, called=NOT_OURS))
        office.load(office_numbers=[{"number": "660555", "end_office": NEAR}])
        assert found() == {NUMBERS: "10.00"}
        office.load(office_numbers=[{"number": "660555", "end_office": OFFICE}])
        assert found() == {}

    def test_an_office_with_only_an_lrn_on_file_is_not_checked(self, office):
        rows = [{"number": "314555", "end_office": NEAR}, {"number": OURS, "end_office": OFFICE}]
        office.load(office_numbers=rows)
        office.import_calls(minutes(1000, called=NOT_OURS))
        assert found() == {}

    def test_calls_are_read_once_for_all_accounts(self, office, tandem_account, monkeypatch):
        other = tandem_account("5002")
        office.import_calls(minutes(1000), minutes(500, cic="5002", called=NOT_OURS))
        assert found() == {}
        monkeypatch.delattr(parts, "scan")
        assert found(other) == {NUMBERS: "5.00"}

    def test_late_calls_are_checked(self, office):
        office.bill("2011-04-01")
        office.import_calls(minutes(1000, called=NOT_OURS))
        (finding,) = federal_findings(draft())
        assert finding.message.startswith("For all the usage of 2011-03-01 to 2011-03-31: ")


@pytest.mark.parametrize(
    ("miles", "lata", "settings", "expected"),
    [
        (5, "524", {}, {MILES: "5.00"}),  # 1,000 x 5 miles x .001
        (5, "52001", {}, {}),
        (37, "520", {}, {}),  # Over 3 times the usual 12 miles, and only 25 more.
        (38, "520", {}, {MILES: "26.00"}),  # 1,000 x (38 - 12) x .001
        (48, "520", {"long_route_times": 4}, {}),
        (38, "520", {"long_route_miles": 26}, {}),
    ],
)
def test_miles_are_compared_with_the_offices_other_routes(
    office, tandem_account, miles, lata, settings, expected
):
    add_far_office(office, miles, lata)
    tandem_account(far_office=FAR)
    other = tandem_account("5002")
    set_issuer(office, **settings)
    office.import_calls(minutes(1000), minutes(1000, cic="5002"))
    assert (found(), found(other)) == (expected, {})


def test_a_far_office_is_no_matter_where_no_mile_is_billed(office, account):
    add_far_office(office, 234, lata="524")
    route = {"ban": BAN, "end_office": OFFICE, "cic": "5001", "routing": "tandem"}
    office.load(routes=[route | {"far_office": FAR}])
    office.import_calls(minutes(1000))
    assert found() == {}


@pytest.mark.parametrize(
    ("piu", "known", "unknown", "settings", "expected"),
    [
        # At a PIU of 0 the 1,000 minutes cost 10.00. At 21: 790 x .01 + 210 x .002563 = 8.44.
        (21, 1000, 1000, {}, {PIU: "1.56"}),
        (20, 1000, 1000, {}, {}),
        (95, 999, 1000, {}, {}),
        (95, 1000, 0, {}, {}),
        (21, 1000, 1000, {"piu_gap_points": 21}, {}),
        (21, 1000, 1000, {"piu_gap_minutes": 1001}, {}),
    ],
)
def test_a_piu_in_use_is_compared_with_the_calls(
    office, account, piu, known, unknown, settings, expected
):
    set_issuer(office, **settings)
    office.add_factor("piu_terminating", piu, source="report", on="2011-03-01")
    office.import_calls(minutes(known), *([minutes(unknown, calling="")] if unknown else []))
    assert found() == expected


class TestStimulation:
    @pytest.fixture(autouse=True)
    def _six_to_one_in_march(self, office, tandem_account):
        tandem_account(opened_on="2020-03-01")
        office.import_calls(
            minutes(600, "2020-03-31", calling=NEW_YORK),
            minutes(100, "2020-03-01", direction="O", calling=OURS, called=NEW_YORK),
        )

    def test_terminating_transport_is_barred_in_every_jurisdiction(self, office):
        office.import_calls(minutes(100, "2020-03-10"))
        # Interstate transport: 600 x .000053, .000288 and 12 x .00003 is .03 + .17 + .22.
        # Its end office: 600 x .002563 and .0009 is 1.54 + .54. Intrastate: 100 x 12 x .001.
        assert (found()[STIMULATION], found()[TRANSPORT]) == ("2.50", "1.62")

    def test_the_issuers_kind_picks_the_test(self, office):
        set_issuer(office, carrier_type="incumbent")
        assert not found().keys() & {STIMULATION, TRANSPORT}
        set_issuer(office, shares_revenue="yes")
        assert found().keys() >= {STIMULATION, TRANSPORT}

    def test_a_third_partys_office_is_not_the_issuers_traffic(self, office):
        assert STIMULATION in found()
        route = {"ban": BAN, "end_office": OFFICE, "cic": "5001", "routing": "tandem"}
        office.load(routes=[route | {"third_party": "yes"}])
        assert found() == {}

    def test_the_status_holds_through_september(self, office):
        office.import_calls(minutes(1000, "2020-09-20"), minutes(1000, "2020-10-20"))
        # 15 of the 30 days are in September: 1,000 x 12 x .001 / 2.
        assert found(period=Period(date(2020, 9, 16), date(2020, 10, 16)))[TRANSPORT] == "6.00"
        assert TRANSPORT not in found(period=Period(date(2020, 10, 1), date(2020, 11, 1)))


def test_an_unpaid_invoice_is_flagged_as_it_nears_two_years(office, account):
    office.import_calls(minutes(1000))
    office.bill("2011-04-01")
    payment = {"ban": BAN, "received_on": "2011-05-01", "amount": "4.00", "reference": "1"}
    office.load(payments=[payment])

    def on(bill_date):
        return found(period=Period(date(2012, 12, 1), bill_date))

    # 2013-01-01 is 90 days before 2013-04-01.
    assert (on(date(2012, 12, 31)), on(date(2013, 1, 1))) == ({}, {"Time to sue": "6.00"})
    set_issuer(office, suit_warning_days=89)
    assert on(date(2013, 1, 1)) == {}
    office.load(payments=[payment | {"amount": "6.00", "reference": "2"}])
    assert on(date(2013, 3, 1)) == {}


@pytest.mark.parametrize(
    "column", [{"carrier_type": "rural"}, {"piu_gap_points": 101}, {"long_route_times": 0}]
)
def test_a_bad_setting_is_refused_by_name(office, account, column):
    with pytest.raises(CommandError, match=next(iter(column))):
        set_issuer(office, **column)


def test_staff_see_the_settings_in_admin(account):
    page = words(Staff().get("accounts_issuer_change", account.issuer_id))
    assert "Federal checks Kind of area" in page
    assert "PIU gap, points" in page


def test_a_revision_is_checked_against_its_accounts_interstate_tariff(account):
    port = "{port: {label: Port, services: [fgd], routings: {direct: full}}}"
    rates = {"local_switching": "rate: as_interstate", "tandem_switching": "rate: 1"}
    text = tariff_text(port, port="rate: 0.1", **rates)
    revision = upload_tariff(text=text, file="own.yaml")
    page = words(Staff().get("tariff_office_tariffrevision_change", revision.pk))
    assert "Terminating end office, price-cap area: $0.002563 a minute is above" in page
    assert "Terminating tandem and transport: $1 a minute in Own Tariff No. 1 is above" in page
    assert "Port has no class" in page
