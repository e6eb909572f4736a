"""Each switch's own layout."""

import gzip
from datetime import datetime, timedelta

import pytest

from billing.tables import unpacking
from billing.usage.frames import parts
from billing.usage.importing import profile_named
from billing.usage.models import CallPart, ImportProfile, SuspenseGroup
from billing.usage.suspense import records_as_csv, release
from tariffs.errors import FaultyFile
from tests.calls import counts, imported, open_groups, rows_of, suspended, usage, written
from tests.switches import (
    CALLED,
    CALLING,
    START,
    acme_record,
    asterisk_row,
    emi_record,
    freeswitch_row,
    ribbon_record,
    sansay_record,
)

pytestmark = pytest.mark.usefixtures("two_carriers")
BOTH_WAYS = {"5001/T": (1, 60_000), "5002/O": (1, 70_000)}
NOON_IN_UTC = "1299758400.1"  # 2011-03-10 12:00:00 UTC


def read(office, profile, *records):
    return imported(office, "".join(records), profile=profile_named(profile))


def billed():
    return usage("route__cic", "direction")


def stored(*columns):
    accepted = CallPart.objects.filter(holds_duplicates=False).order_by("day", "id")
    return [row for part in accepted for row in parts.read(part.file).select(columns).rows()]


def written_off():
    return dict(SuspenseGroup.objects.filter(state="written_off").values_list("subject", "records"))


def test_emi_record_types_and_flags(office):
    records = [
        emi_record("110120", at={91: "9", 157: "8165550000", 172: "3145550000", 99: "2"}),
        emi_record("110199", cic="0000", trunk="0102", at={149: "Z"}),
        emi_record(at={149: "6"}),
        emi_record(at={149: "7"}),
        emi_record("115001"),
        emi_record(cic="0000", trunk="0999"),
    ]
    assert counts(imported(office, "\n".join(records))) == (2, 0, 2, 2)
    assert stored("cic", "voip", "calling_lrn", "called_lrn") == [
        (5001, True, 8165550000, 3145550000),
        (None, False, None, None),
    ]
    assert written_off() == {"local call": 1, "extended area service call": 1}
    assert suspended() == [
        ("record type not billed: EMI summary record 115001", 5, 1),
        ("unknown CIC: no CIC, trunk group 0999", 6, 1),
    ]


PACK = [
    emi_record("202401"),
    *(emi_record(clock=f"1200{n:02d}") for n in range(40)),
    emi_record("202402"),
]


@pytest.mark.parametrize("chunk_bytes", [100, 2**24])
@pytest.mark.parametrize(
    "content",
    [
        "".join(PACK).encode(),
        "".join(PACK).encode() + b"\r\n",
        "".join(PACK).encode("cp037"),
        "".join(PACK).encode("cp037") + b"\n",
        "\x85".join(PACK).encode("cp037"),
        gzip.compress("".join(PACK).encode("cp037")),
        "\n".join("".join(PACK[at : at + 2]) for at in range(0, 42, 2)).encode(),
        "".join(f"{record}103A module\r\n" for record in PACK).encode(),
    ],
    ids=["run", "last end", "EBCDIC", "EBCDIC, end", "EBCDIC lines", "gz", "pairs", "modules"],
)
def test_emi_however_its_records_are_divided(office, monkeypatch, content, chunk_bytes):
    monkeypatch.setattr(unpacking, "CHUNK_BYTES", chunk_bytes)
    assert counts(imported(office, content)) == (40, 0, 0, 0)
    assert usage() == (40, 40 * 60_000)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("".join(PACK)[:-9].encode(), "do not divide into records of 210 bytes"),
        (bytes.fromhex("00500000aa40625c110c036c0123456c") * 9, r"binary AMA \(BAF\).*EMI"),
        (b'<?xml version="1.0"?>\n<calls/>', "an XML file; export its calls as CSV"),
        ("<cdr>\n <call/></cdr>".encode("utf-16"), "an XML file"),
    ],
    ids=["cut short", "AMA", "XML", "wide XML"],
)
def test_a_file_that_cannot_be_read_is_named_for_what_it_is(office, content, cause):
    with pytest.raises(FaultyFile, match=cause):
        imported(office, content)


@pytest.mark.parametrize("custom", [False, True])
def test_asterisk_goes_by_its_channels_and_not_by_accountcode_or_context(office, custom):
    inbound = asterisk_row(accountcode="5002", dcontext="outbound", custom=custom)
    outbound = asterisk_row("SIP/5001-0000000c", "IAX2/102-4569", accountcode="5001", custom=custom)
    read(office, "asterisk", inbound, outbound)
    assert billed() == BOTH_WAYS
    assert stored("start") == [(START,), (START,)]


def test_asterisk_does_not_bill_an_extension_that_looks_like_a_cic(office):
    own = {"accountcode": "5001", "dcontext": "from-internal"}
    inside = asterisk_row("SIP/2000-0000000c", src="2000", dst="1001", **own)
    outside = asterisk_row("SIP/5001-0000000d", "SIP/voip-0000000e", **own)
    assert counts(read(office, "asterisk", inside, outside)) == (0, 0, 2, 0)
    assert {group.reason for group in open_groups()} == {"unknown_trunk"}


def test_a_companys_own_rule_outranks_asterisks_channels(office):
    profile_named("asterisk").rules.create(position=9, field="cic", column="userfield")
    read(office, "asterisk", asterisk_row(userfield="5002"))
    assert billed() == {"5002/T": (1, 60_000)}


def test_uniqueid_shows_the_zone(office):
    read(office, "asterisk", asterisk_row(uniqueid=f"pbx1-{NOON_IN_UTC}"))
    assert stored("start") == [(datetime(2011, 3, 10, 6),)]


def test_a_zone_that_uniqueid_contradicts_is_named(office):
    profile = ImportProfile.objects.filter(name="asterisk")
    profile.update(time_zone="America/Chicago")
    path = written(office, asterisk_row(uniqueid=NOON_IN_UTC))
    assert "contradicts the import profile's time zone" in office.run(
        "import_usage", path, "--profile", "asterisk"
    )
    profile.update(time_zone="UTC")
    release(open_groups(), by="staff")
    assert stored("start") == [(datetime(2011, 3, 10, 6),)]


def rows_of_one_call(channel="PJSIP/101-0000000a"):
    """Talk runs from second 10 to 70, 10 to 40, and after a transfer 75 to 105: 90 s in all."""
    same = {"uniqueid": "1299780000.7"}
    later = START + timedelta(seconds=70)
    return [
        asterisk_row(channel, "PJSIP/1003-0000000d", talking=None, **same),
        asterisk_row(channel, **same),
        asterisk_row(channel, "PJSIP/1002-0000000c", talking=30, **same),
        asterisk_row(
            channel, "PJSIP/1004-0000000e", start=later, ringing=5, talking=30, dst="1004", **same
        ),
    ]


def test_the_rows_of_one_channel_are_one_call(office):
    assert counts(read(office, "asterisk", *rows_of_one_call())) == (1, 3, 0, 0)
    assert stored("start", "milliseconds", "called") == [(START, 90_000, int(CALLED))]


def test_one_calls_rows_may_lie_in_several_blocks(office, monkeypatch):
    monkeypatch.setattr(unpacking, "CHUNK_BYTES", 100)
    assert counts(read(office, "asterisk", *rows_of_one_call())) == (1, 3, 0, 0)
    assert usage() == (1, 90_000)


def test_one_calls_rows_are_one_call_when_reprocessed_one_by_one(office):
    file = read(office, "asterisk", *rows_of_one_call("PJSIP/new-0000000a"))
    office.load(routes="ban,end_office,trunk_group,routing\n5002D1,EXMPMO00DS0,new,direct\n")
    for group in open_groups():
        release([group], by="staff")
    assert (counts(file), usage()) == ((1, 3, 0, 0), (1, 90_000))


def test_each_carrier_side_channel_is_a_call(office):
    tried = asterisk_row("PJSIP/1001-00000001", "PJSIP/101-00000002", talking=None)
    then = asterisk_row("PJSIP/1001-00000001", "PJSIP/102-00000003")
    after_a_restart = asterisk_row(
        "PJSIP/1001-00000001", "PJSIP/102-00000003", start=START + timedelta(hours=1)
    )
    read(office, "asterisk", tried, then, after_a_restart)
    assert billed() == {"5001/O": (1, 10_000), "5002/O": (2, 140_000)}


def test_a_corrected_asterisk_row_keeps_its_zone_and_its_ringing(office):
    read(
        office,
        "asterisk",
        asterisk_row("SIP/1-01", "SIP/102-02", dst="3.14556E+09", uniqueid=NOON_IN_UTC),
    )
    (row,) = rows_of(records_as_csv(open_groups()[0]))
    with office.write("fixed.csv", [row | {"called": CALLED}]).open("rb") as fixed:
        release(open_groups(), by="staff", corrections=("fixed.csv", fixed))
    assert stored("start", "milliseconds") == [(datetime(2011, 3, 10, 6), 70_000)]


def test_freeswitch_as_it_is_shipped_bills_no_extension(office):
    rows = [
        freeswitch_row("5001", "1001", "5001"),
        freeswitch_row("5001", CALLED, "5001"),
        freeswitch_row(CALLING, "1001", "5001"),
    ]
    assert counts(read(office, "freeswitch", *rows)) == (0, 0, 2, 1)
    assert written_off() == {"call between extensions": 1}


@pytest.mark.parametrize(
    ("profile", "record", "start"),
    [
        ("ribbon", ribbon_record, START),
        ("acme", acme_record, datetime(2011, 3, 10, 11, 0, 0, 250_000)),
        ("sansay", sansay_record, START),
    ],
)
def test_border_controllers(office, profile, record, start):
    read(office, profile, record(), record("LINES", "102"))
    assert billed() == BOTH_WAYS
    assert set(stored("start", "calling", "called")) == {(start, int(CALLING), int(CALLED))}


@pytest.mark.parametrize(
    ("profile", "record"),
    [
        ("ribbon", ribbon_record(at={14: 60})),
        ("ribbon", ribbon_record("LINES", "102", at={10: "n/a"})),
        ("sansay", sansay_record(at={8: "NA"})),
        ("acme", acme_record(at={13: 60_000})),
        ("sansay", sansay_record(at={54: 70})),
    ],
    ids=["ribbon", "ribbon's answer", "sansay's answer", "acme", "sansay"],
)
def test_a_controllers_length_must_fit_its_times(office, profile, record):
    read(office, profile, record)
    assert suspended() == [("duration contradicts the times", 1, 1)]


def test_ribbons_other_records_are_counted(office):
    records = [ribbon_record(kind=kind) for kind in ("START", "ATTEMPT", "ATTEMPT")]
    records.append(ribbon_record(width=260, at={44: "816555", 45: "5002"}))
    printed = office.run("import_usage", written(office, "".join(records)), "--profile", "ribbon")
    assert "4 read, 1 accepted, 0 duplicate, 2 suspended, 1 written off" in printed
    assert "line 2 and 1 more: record type not billed: Ribbon ATTEMPT record" in printed
    assert stored("jip", "cic") == [(816555, 5002)]


def test_ribbons_zone_is_a_region_with_daylight_saving(office):
    july = datetime(2011, 7, 4, 12)
    zones = ("GMT-05:00-Eastern(US)", "GMT-07:00-Arizona", "GMT", "GMT-06:00-Nowhere")
    read(office, "ribbon", *(ribbon_record(start=july, at={5: zone}) for zone in zones))
    # Missouri is at UTC-5 in July, New York at UTC-4 and Arizona at UTC-7.
    assert [start.hour for (start,) in stored("start")] == [11, 14, 7]
    assert suspended() == [("bad time: in zone GMT-06:00-Nowhere", 4, 1)]


def test_only_acmes_stop_records_are_calls(office):
    assert counts(read(office, "acme", acme_record(kind=1), acme_record())) == (1, 0, 0, 1)


def test_another_switchs_file_is_not_written_off(office):
    assert counts(read(office, "acme", ribbon_record())) == (0, 0, 1, 0)


def test_sansays_unanswered_attempt(office):
    read(office, "sansay", sansay_record("LINES", "102", start=datetime(2011, 3, 5), talking=None))
    assert usage("day", "direction") == {"2011-03-05/O": (1, 10_000)}


def test_ciscos_type_row_and_unix_times(office):
    columns = {"start": "dateTimeOrigination", "calling": "callingPartyNumber"}
    columns |= {"called": "finalCalledPartyNumber", "ingress_trunk": "origDeviceName"}
    columns |= {"egress_trunk": "destDeviceName"}
    cisco = ImportProfile.objects.create(name="cisco")
    for field, column in columns.items():
        cisco.rules.create(field=field, column=column)
    file = read(
        office,
        "cisco",
        f"{','.join(columns.values())},dateTimeConnect,dateTimeDisconnect,duration\n",
        "INTEGER,VARCHAR(50),VARCHAR(50),VARCHAR(129),VARCHAR(129),INTEGER,INTEGER,INTEGER\n",
        f"1299780000,{CALLING},{CALLED},101,SEP01,1299780010,1299780070,60\n",
        f"1299780000,{CALLING},{CALLED},SEP01,102,0,1299780010,0\n",
    )
    assert counts(file) == (2, 0, 0, 0)
    assert stored("start", "milliseconds") == [(START, 60_000), (START, 10_000)]
