"""One made-up call as each switch writes it. By default it rings for 10 s and lasts 60 s more."""

from datetime import datetime, timedelta

START = datetime(2011, 3, 10, 12)
CALLING, CALLED = "8165550100", "3145550101"


def _times(start, ringing, talking):
    answer = start + timedelta(seconds=ringing)
    return start, None if talking is None else answer, answer + timedelta(seconds=talking or 0)


def _line(cells, width, delimiter=","):
    return delimiter.join(str(cells.get(at, "")) for at in range(1, width + 1)) + "\n"


def trunk_call(ingress="101", egress="LINES", *, start=START, ringing=10, talking=60, **columns):
    """A row of a table. An unanswered call has no `talking`."""
    times = dict(zip(("start", "answer", "end"), _times(start, ringing, talking), strict=True))
    trunks = {"ingress_trunk": ingress, "egress_trunk": egress}
    return times | trunks | {"calling": CALLING, "called": CALLED} | columns


def emi_record(kind="110101", *, trunk="0101", cic="5001", clock="120000", at=None):
    """A terminating call of one minute, with no line end. `at` has more text by position."""
    record = [" "] * 210
    fields = {1: kind, 7: "110310", 15: CALLING, 30: CALLED, 40: "2", 41: trunk, 46: cic}
    for position, text in (fields | {55: clock, 61: "0001000"} | (at or {})).items():
        record[position - 1 : position - 1 + len(text)] = text
    return "".join(record)


def asterisk_row(
    channel="PJSIP/101-0000000a",
    dstchannel="PJSIP/1001-0000000b",
    *,
    start=START,
    ringing=10,
    talking=60,
    custom=False,
    **columns,
):
    """`custom` gives the layout of 19 columns. The default id shows Central Standard Time."""
    _, answer, end = _times(start, ringing, talking)
    unix_time = (start - datetime(1970, 1, 1)).total_seconds() + 6 * 3600
    row = {"accountcode": "1001", "src": CALLING, "dst": CALLED, "dcontext": "calls"}
    row |= {"clid": '""Doe, J"" <1>', "channel": channel, "dstchannel": dstchannel}
    row |= {"lastapp": "Dial", "lastdata": "PJSIP/x,30", "start": start, "answer": answer or ""}
    row |= {"end": end, "duration": ringing + (talking or 0), "billsec": talking or 0}
    row |= {"disposition": "ANSWERED" if answer else "NO ANSWER", "amaflags": "DOCUMENTATION"}
    row |= {"uniqueid": f"{unix_time:.0f}.7", "userfield": ""} | columns
    cells = list(row.values())
    if custom:
        cells = [cells[4], *cells[1:4], *cells[5:16], cells[0], *cells[16:], 1]
    return ",".join(f'"{cell}"' for cell in cells) + "\n"


def freeswitch_row(calling, called, accountcode, context="default"):
    start, answer, end = _times(START, 10, 60)
    cells = ["Doe", calling, called, context, start, answer, end, 70, 60, "NORMAL_CLEARING"]
    return ",".join(f'"{cell}"' for cell in [*cells, "a-1", "", accountcode, "PCMU", "PCMU"]) + "\n"


def ribbon_record(ingress="101", egress="LINES", *, kind="STOP", start=START, width=120, at=None):
    _, _, end = _times(start, 10, 60)
    cells = {1: kind, 3: "0x01", 5: "GMT-06:00-Central(US)", 10: 1000, 14: 6000}
    cells |= {6: f"{start:%m/%d/%Y}", 7: f"{start:%T}.0", 11: f"{end:%m/%d/%Y}", 12: f"{end:%T}.0"}
    cells |= {20: CALLING, 21: CALLED, 34: ingress, 52: '"SIP,a@192.0.2.1"', 68: egress}
    return _line(cells | (at or {}), width)


def acme_record(ingress="101", egress="lines", *, kind=2, at=None):
    times = (f"{time:%T}.250 EST {time:%b %d %Y}".upper() for time in _times(START, 10, 60))
    cells = {1: kind, 4: "id-1", 13: 60, 22: egress, 23: ingress}
    cells |= {10: f'"""Doe 7"" <sip:1{CALLING}@192.0.2.1:5060;user=phone>;tag=1"'}
    cells |= {11: f"sips:+1{CALLED}@192.0.2.2", **dict(enumerate(times, start=14))}
    return _line(cells | (at or {}), 40)


def sansay_record(ingress="101", egress="LINES", *, start=START, talking=60, at=None):
    times = (time.ctime() if time else "NA" for time in _times(start, 10, talking))
    cells = {5: "1-0@192.0.2.1", 14: ingress, 16: CALLING, 18: CALLED, 33: egress, 54: talking or 0}
    return _line(cells | dict(enumerate(times, start=7)) | (at or {}), 70, ";")
