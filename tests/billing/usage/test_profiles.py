import pytest
from django.core.exceptions import ValidationError
from django.core.management import CommandError

from billing.accounts.models import Office
from billing.usage.models import AreaCode, ImportProfile, ProfileRule
from billing.usage.suspense import release
from tariffs.errors import FaultyFile
from tests.calls import counts, imported, open_groups, suspended, usage, written
from tests.office import call


def emi(kind="110101", direction="2", time="0012305", lrn="", called="3145550101", cic="5001"):
    record = [" "] * 210
    fields = {1: kind, 7: "110310", 15: "8165550100", 30: called, 40: direction, 41: "0000"}
    fields |= {46: cic, 55: "120000", 61: time, 157 if direction == "1" else 172: lrn}
    for position, text in fields.items():
        record[position - 1 : position - 1 + len(text)] = text
    return "".join(record) + "\n"


def profile(name, *rules, **settings):
    found, _ = ImportProfile.objects.update_or_create(name=name, defaults=settings)
    for field, column, pattern, value in rules:
        found.rules.create(position=9, field=field, column=column, pattern=pattern, value=value)
    return found


def end_office():
    return Office.objects.get(clli="EXMPMO00DS0")


def test_emi_needs_no_profile(office, account):
    toll_free = emi("110105", "1", "0000000", called="8005550100")
    records = [emi("202401"), emi(), toll_free, emi(time="0000750"), emi("100101"), emi()[:40]]
    file = imported(office, "".join(records) + "\n" + emi("202402"))
    assert counts(file) == (2, 0, 2, 1)
    assert usage("direction", "service") == {"T/fgd": (1, 750_500), "O/toll_free": (1, 0)}
    assert suspended() == [("bad length", 4, 1), ("unreadable record", 6, 1)]
    assert counts(imported(office, [call(seconds=750.5)])) == (0, 1, 0, 0)


def test_emi_offices_are_found_by_routing_number_then_by_npa_nxx(office, account):
    office.load(
        routes=f"ban,end_office,cic,routing\n{account},EXMPMO01DS0,5001,direct\n",
        office_numbers="number,end_office\n314-555,EXMPMO00DS0\n3145559999,EXMPMO01DS0\n",
    )
    imported(office, emi() + emi(lrn="3145559999") + emi(called="6365550100", lrn="6365550000"))
    assert usage("route__end_office__clli").keys() == {"EXMPMO00DS0", "EXMPMO01DS0"}
    assert suspended() == [("unknown office: LRN 6365550000", 3, 1)]


def asterisk(context, channel="SIP/carrier-01", code="5001", more=""):
    return (
        f'"{code}","8165550100","3145550101","{context}","""Doe, J"" <8165550100>","{channel}",'
        '"SIP/b-02","Dial","SIP/b,30,""t""","2011-03-11 02:00:00","2011-03-11 02:00:10",'
        f'"2011-03-11 02:01:10",70,60,"ANSWERED","DOCUMENTATION"{more}\n'
    )


def test_asterisk_counts_ringing_only_on_originating_calls(office, account):
    rule = ("not_access", "dcontext", "^voicemail", "")
    profile("asterisk", rule, end_office=end_office(), time_zone="UTC")
    text = asterisk("from-pstn") + asterisk("outbound", more=',"1.1",""') + asterisk("voicemail")
    printed = office.run("import_usage", written(office, text), "--profile", "asterisk")
    assert "3 read, 2 accepted, 0 duplicate, 0 suspended, 1 written off" in printed
    assert usage("day", "direction") == {"2011-03-10/T": (1, 60_000), "2011-03-10/O": (1, 70_000)}


def test_a_release_reads_the_original_with_the_mended_profile(office, account):
    file = imported(
        office, asterisk("from-pstn", "SIP/ixc5001-0a", ""), profile=profile("asterisk")
    )
    assert suspended() == [("unknown trunk: in on IXC5001, out on B", 1, 1)]
    profile("asterisk", ("cic", "channel", r"^SIP/ixc(\d+)-", ""))
    release(open_groups(), by="staff")
    assert counts(file) == (1, 0, 0, 0)


def test_freeswitch(office, account):
    line = (
        '"Doe","+18165550100","3145550101","public","2011-03-10 12:00:00","2011-03-10 12:00:05",'
        '"2011-03-10 12:00:35","35","30","NORMAL_CLEARING","a-1","","5001","PCMU","PCMU"\n'
    )
    imported(office, line + line.replace("a-1", "a-2"), profile=profile("freeswitch"))
    assert usage("direction", "placement") == {"T/intrastate": (2, 60_000)}


@pytest.mark.parametrize(
    ("time_format", "start"), [("%y%m%d%H%M%S", "110310120000"), ("%s", "1299780000")]
)
def test_any_delimited_layout(office, account, time_format, start):
    columns = {"start": "1", "seconds": "2", "calling": "4", "called": "5"}
    tandem = profile(
        "tandem",
        *((field, column, "", "") for field, column in columns.items()),
        ("direction", "3", "^2$", "T"),
        ("cic", "", "", "5001"),
        format="headless",
        delimiter="~",
        time_format=time_format,
        length_unit=100,
    )
    imported(office, f"{start}~615~2~8165550100~3145550101\n", profile=tandem)
    assert counts(imported(office, [call(seconds=61.5)])) == (0, 1, 0, 0)


def test_a_rule_settles_which_column_is_meant(office, account):
    calls = [{"duration": 70, "billsec": 60} | call()]
    del calls[0]["seconds"]
    with pytest.raises(FaultyFile, match="'duration' and 'billsec' could each be"):
        imported(office, calls)
    with pytest.raises(FaultyFile, match="column talk: profile a reads this column"):
        imported(office, calls, profile=profile("a", ("seconds", "talk", "", "")))
    imported(office, calls, profile=profile("b", ("seconds", "BillSec", "", "")))
    assert usage() == (1, 60_000)


def test_a_file_is_not_billed_again_under_another_time_zone(office, account):
    imported(office, [call()])
    with pytest.raises(FaultyFile, match="imported before"):
        imported(office, [call()], profile=profile("utc", time_zone="UTC"))
    assert usage() == (1, 60_000_000)


def test_a_profile_that_could_not_be_applied_is_refused(office):
    with pytest.raises(ValidationError, match="look-around"):
        ProfileRule(profile=profile("a"), field="cic", column="1", pattern="(?=1)").full_clean()
    with pytest.raises(ValidationError, match="a date and a time"):
        ImportProfile(name="b", time_format="%Y%m%d").full_clean()
    with pytest.raises(CommandError, match="The profiles are: a, acme, asterisk, emi, freeswitch"):
        office.run("import_usage", "calls.csv", "--profile", "c")


def test_nanpas_report_adds_area_codes(office, account):
    report = (
        "File Date,01/02/2031\nNPA_ID,type_of_code,ASSIGNED,USE,LOCATION,COUNTRY,IN_SERVICE\n"
        "200,Easily Recognizable Code,No,N,,,N\n314,General Purpose Code,Yes,G,MO,US,Y\n"
        "221,General Purpose Code,Yes,G,MO,US,N\n222,General Purpose Code,Yes,G,ONTARIO,CANADA,Y\n"
    )
    assert "2 added" in office.run("load", written(office, report, "npa_report_2031-01-02.csv"))
    assert dict(AreaCode.objects.values_list("code", "place")) == {"221": "MO", "222": "Canada"}
    imported(office, [call(calling="2215550100")])
    assert list(usage("placement")) == ["intrastate"]
