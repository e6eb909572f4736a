"""Tariffs in admin."""

from datetime import date
from decimal import Decimal

import pytest

from billing.tariff_office.models import TariffRevision
from billing.tariff_office.revisions import digest
from tariffs.library import find_tariff, install_shipped_tariffs
from tariffs.models import Tariff
from tests.office import call, totals
from tests.own_tariff import OWN_TARIFF, change_rate, publish_own
from tests.staff import Staff, upload, words


@pytest.fixture
def staff(office):
    return Staff()


@pytest.fixture
def own(office):
    return publish_own()


def add_rate(staff, tariff, starts_on, rate, element="usage/local_switching", **more):
    values = {"element": element, "starts_on": starts_on, "rate": rate, "cite": "§2.1", **more}
    return staff.post("tariffs_tariff_add_rate", tariff.pk, **values)


def upload_rates(staff, tariff, text):
    return staff.post("tariffs_tariff_upload_rates", tariff.pk, file=upload("rates.csv", text))


def publish(staff, seen=None):
    revision = TariffRevision.objects.get()
    seen = seen or digest(revision.text)
    return staff.post("tariff_office_tariffrevision_publish", revision.pk, seen=seen)


def test_an_upload_is_no_tariff_until_it_is_published(staff):
    staff.post("tariffs_tariff_upload", file=upload("own.yaml", OWN_TARIFF))
    assert not Tariff.objects.filter(code="own").exists()
    assert "Published own version 1." in words(publish(staff))
    version = find_tariff("own").current_version()
    assert version.published_by == staff.user
    assert staff.get("tariffs_tariff_yaml", version.tariff_id).content.decode() == OWN_TARIFF


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (OWN_TARIFF.replace("0.01,", "-1,"), "own.yaml, line 14, column 34: usage.rates"),
        (OWN_TARIFF.replace("code: own\n", "code: telcove-oh\n"), "telcove-oh is filed in OH"),
        (b"%PDF-1.7\x00\x81\x8d\x8f\x90", "own.yaml"),
    ],
)
def test_a_faulty_upload_changes_nothing(staff, content, cause):
    assert cause in words(staff.post("tariffs_tariff_upload", file=upload("own.yaml", content)))
    assert not TariffRevision.objects.exists()


def test_a_copy_of_a_cancelled_tariff_can_live_elsewhere(staff):
    original = find_tariff("tcg-mo")
    values = {"code": "mine", "title": "Mine", "state": "KS", "starts_on": "2024-01-01"}
    staff.post("tariffs_tariff_copy", original.pk, **values)
    publish(staff)
    copy = find_tariff("mine").current_version().document
    assert (copy.state, copy.issuer, copy.filed_by) == ("KS", None, None)
    assert date(2030, 1, 1) in copy.in_force
    assert copy.usage == original.current_version().document.usage
    assert "There is already a tariff mine" in words(
        staff.post("tariffs_tariff_copy", original.pk, **values)
    )


def test_a_back_dated_rate_is_previewed_and_then_corrects_the_next_invoice(staff, own, office):
    office.open_account(tariff="own")
    office.import_calls(call())
    (april,) = office.bill("2011-04-01")

    page = words(add_rate(staff, own, "2010-01-01", "$0.012"))
    assert "rate: 0.01 (§2) rate: 0.012 (§2.1) Changed" in page
    assert "All accounts $2.00 $2.00 $0.00" in page
    publish(staff)

    again, may = office.bill("2011-05-01")
    assert again == april
    assert totals(may) == {"usage_adjustment": "2.00"}
    assert own.versions.first().text == OWN_TARIFF


def test_a_future_rate_is_tried_on_last_month_and_corrects_nothing(staff, own, office):
    office.open_account(tariff="own")
    office.import_calls(call())
    office.bill("2011-04-01")
    page = words(add_rate(staff, own, "2011-09-01", "0.007"))
    assert "$10.00 $7.00 -$3.00" in page
    assert "All accounts -$3.00 $0.00 $0.00" in page


def test_an_unpublished_revision_touches_no_bill(staff, own, office):
    office.open_account(tariff="own")
    office.import_calls(call())
    add_rate(staff, own, "2011-01-01", "0.5")
    assert office.bill("2011-04-01")[0]["current_charges"] == "10.00"
    staff.post("tariff_office_tariffrevision_discard", TariffRevision.objects.get().pk)
    assert not TariffRevision.objects.exists()


def test_a_new_rate_stays_per_mile_unless_told_otherwise(staff):
    ohio = find_tariff("telcove-oh")
    add_rate(staff, ohio, "2020-01-01", "0.0001", "usage/transport_facility")
    add_rate(staff, ohio, "2021-01-01", "0.002", "usage/transport_facility", per_mile="false")
    rates = TariffRevision.objects.get().document.usage.rates["transport_facility"]
    assert [entry.per_mile for entry in rates.entries[-2:]] == [True, False]


def test_many_rates_come_by_spreadsheet(staff, own):
    upload_rates(
        staff,
        own,
        "element,from,rate,originating,terminating,cite\n"
        "local_switching,2012-01-01,,0.009,as interstate,p. 4\n"
        "transport_facility,2012-01-01,0-25: .005; 25-: .007,,,p. 5\n",
    )
    rates = TariffRevision.objects.get().document.usage.rates
    assert rates["local_switching"].entries[-1].terminating == "as_interstate"
    assert rates["transport_facility"].entries[0].rate.covering(26).rate == Decimal("0.007")


def test_every_faulty_row_is_named_and_no_row_is_taken(staff, own):
    page = words(
        upload_rates(
            staff,
            own,
            "element,from,rate,cite\n"
            "local_switching,2012-01-01,0.02,p\n"
            "local_switching,2012-01-01,0.03,p\n"
            "local_switching,2013-01-01,-0.03,p\n"
            "local_swiching,2013-01-01,0.03,p\n"
            "transport_facility,2013-01-01,0-5: .1; 9-: .2,p\n"
            "transit,2013-01-01,,p\n",
        )
    )
    assert "line 3, column from: line 2 also gives local_switching for 2012-01-01" in page
    assert "line 4, column rate: a rate cannot be negative" in page
    assert "line 5, column element: 'local_swiching' is not a usage element" in page
    assert "the bands leave a gap from 5 to 9 miles" in page
    assert "line 7, column rate" in page
    assert not TariffRevision.objects.exists()


@pytest.mark.parametrize("code", ["tcg-mo", "telcove-oh"])
def test_a_tariffs_own_spreadsheet_changes_nothing(staff, code):
    tariff = find_tariff(code)
    sheet = staff.get("tariffs_tariff_rates", tariff.pk).content
    assert "This changes nothing" in words(upload_rates(staff, tariff, sheet))


def test_only_the_text_that_was_seen_is_published_or_replaced(staff, own):
    add_rate(staff, own, "2012-01-01", "0.02")
    seen = digest(TariffRevision.objects.get().text)
    add_rate(staff, own, "2013-01-01", "0.9")
    assert "has just been changed" in words(publish(staff, seen))
    edit = staff.post("tariffs_tariff_edit_text", own.pk, seen=seen, text=OWN_TARIFF)
    assert "Someone changed the tariff meanwhile" in words(edit)
    assert own.versions.count() == 1


def test_terms_are_edited_as_text(staff, own):
    text = OWN_TARIFF.replace("days: 30", "days: 45").replace("\n", "\r\n")
    staff.post("tariffs_tariff_edit_text", own.pk, seen=digest(OWN_TARIFF), text=text)
    assert "45 days after mailing" in words(publish(staff))


def test_a_revision_cannot_undo_a_version_published_meanwhile(staff, own):
    add_rate(staff, own, "2012-01-01", "0.02")
    change_rate("2011-01-01", "0.03")
    assert "own version 2 was published after this revision began" in words(publish(staff))


def test_an_upgrade_leaves_a_shipped_tariff_that_staff_revised(office):
    change_rate("2012-01-01", "0.03", code="telcove-mo")
    install_shipped_tariffs()
    assert not find_tariff("telcove-mo").current_version().shipped


def revised_rates(element="local_switching"):
    return TariffRevision.objects.get().document.usage.rates[element].entries


def test_the_form_as_a_browser_sends_it_adds_a_rate_with_conditions(staff, own):
    untouched = dict.fromkeys(("per_mile", "toll_free", "third_party", "zone", "state"), "")
    add_rate(staff, own, "2012-01-01", "0.02", **untouched)
    chosen = {"toll_free": "false", "routing": ["tandem", "direct"], "zone": "North"}
    page = add_rate(staff, own, "2012-01-01", "0.03", **untouched | chosen)
    when = "calls that are not toll-free, direct or tandem routing, zone north"
    assert [(str(each.rate), str(each.when or "")) for each in revised_rates()] == [
        ("0.01", ""),
        ("0.02", ""),
        ("0.03", when),
    ]
    assert f"usage.rates.local_switching For {when}" in words(page)
    assert f"Local switching For {when} minute $0.03" in words(page)


def test_conditions_go_out_to_the_spreadsheet_and_come_back(staff, own):
    upload_rates(
        staff,
        own,
        "element,from,rate,per_mile,cite,service,third_party,zone\n"
        "transport_facility,2012-01-01,0.001,yes,a,,,\n"
        'transport_facility,2012-01-01,0.002,,b,"fgd, 900",no,\n'
        "transport_facility,2012-01-01,0.003,no,c,,,1\n"
        "transport_facility,2013-01-01,ended,,d,900; FGD,no,\n",
    )
    uploaded = revised_rates("transport_facility")
    assert [each.per_mile for each in uploaded] == [True, True, False, False]
    revision = TariffRevision.objects.get()
    sheet = staff.get("tariff_office_tariffrevision_rates", revision.pk).getvalue()
    assert "already says so" in words(upload_rates(staff, own, sheet))
    revision.delete()
    upload_rates(staff, own, sheet)
    assert revised_rates("transport_facility") == uploaded


def test_a_condition_may_be_headed_as_the_offices_file_or_the_form_names_it(staff, own):
    header = "element,from,rate,cite,rate_zone,Third party's end office"
    upload_rates(staff, own, f"{header}\nlocal_switching,2012-01-01,0.02,a,North,no\n")
    when = revised_rates("local_switching")[-1].when
    assert (when.zone, when.third_party) == ("north", False)


@pytest.mark.parametrize(
    ("column", "cells", "cause"),
    [
        ("when", ["zone: north"], "line 2, column when: give each condition in its own column"),
        ("state", ["Kansas"], "line 2, column state: 'KANSAS' is not the two-letter code"),
        ("zone", ["north", "North"], "line 2 also gives local_switching"),
        ("service", ["fgd", "fgd; fgb"], "neither outranks the other"),
    ],
)
def test_a_faulty_condition_refuses_the_spreadsheet(staff, own, column, cells, cause):
    rows = "".join(f"local_switching,2012-01-01,0.02,a,{cell}\n" for cell in cells)
    assert cause in words(upload_rates(staff, own, f"element,from,rate,cite,{column}\n{rows}"))
    assert not TariffRevision.objects.exists()


def test_a_rate_that_can_never_apply_is_warned_of(staff, own, office):
    warning = "line 15, column 9: usage.rates.local_switching[2]: the rate for state KS can never"
    assert warning in words(add_rate(staff, own, "2012-01-01", "0.02", state="KS"))
    assert warning in office.run(
        "load_tariff", office.write("own.yaml", TariffRevision.objects.get().text)
    )


@pytest.mark.parametrize("commission", ["", "Kansas Corporation Commission"])
def test_a_copy_keeps_neither_the_commission_nor_the_notes(staff, commission):
    values = {"code": "mine", "title": "Mine", "state": "KS", "commission": commission}
    staff.post("tariffs_tariff_copy", find_tariff("telcove-mo").pk, **values)
    copy = TariffRevision.objects.get().document
    assert copy.notes == ()
    assert {terms.dispute_terms.commission or "" for terms in copy.payment.entries} == {commission}
