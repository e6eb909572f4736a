"""The fields of a call, and where each kind of file keeps them."""

from django.db import models

REQUIRED = ("start", "seconds", "direction", "calling", "called", "end_office")
COLUMNS = ("call_id", *REQUIRED, "cic", "trunk_group", "service", "voip")
TRUNK_COLUMNS = ("ingress_trunk", "egress_trunk")
# Numbers, other than the two parties', that show where a call began or ended.
PLACING_COLUMNS = ("charge_number", "jip", "calling_lrn", "called_lrn")
# What a switch may record besides COLUMNS.
FURTHER_COLUMNS = (*TRUNK_COLUMNS, "answer", "end", *PLACING_COLUMNS)
# What staff see of a suspended record, and may correct.
CORRECTABLE = (*COLUMNS, "routing_number", *FURTHER_COLUMNS)


class Field(models.TextChoices):
    CALL_ID = "call_id", "Call id"
    START = "start", "Start"
    START_DATE = "start_date", "Start: date"
    START_TIME = "start_time", "Start: time of day"
    ANSWER = "answer", "Answer time"
    END = "end", "End time"
    TIME_ZONE = "time_zone", "Time zone of the record"
    SECONDS = "seconds", "Length"
    ORIGINATING_SECONDS = "originating_seconds", "Length, if originating"
    TERMINATING_SECONDS = "terminating_seconds", "Length, if terminating"
    DIRECTION = "direction", "Direction (O or T)"
    CALLING = "calling", "Calling number"
    CALLED = "called", "Called number"
    CIC = "cic", "CIC"
    TRUNK_GROUP = "trunk_group", "Trunk group"
    INGRESS_TRUNK = "ingress_trunk", "Trunk that it came in on"
    EGRESS_TRUNK = "egress_trunk", "Trunk that it left on"
    TRANSIT_SIDE = "transit_side", "Between two routes: side billed (ingress or egress)"
    TRANSIT_SERVICE = "transit_service", "Between two routes: service"
    CHARGE_NUMBER = "charge_number", "Charge number"
    JIP = "jip", "JIP"
    CALLING_LRN = "calling_lrn", "Calling party's routing number"
    CALLED_LRN = "called_lrn", "Called party's routing number"
    END_OFFICE = "end_office", "End office"
    ROUTING_NUMBER = "routing_number", "End office's routing number"
    SERVICE = "service", "Service"
    VOIP = "voip", "VoIP flag"
    NOT_ACCESS = "not_access", "Not an access call: write off"


class CallFormat(models.TextChoices):
    HEADED = "headed", "Delimited, with a header"
    HEADLESS = "headless", "Delimited, with no header"
    EMI = "emi", "EMI category 11"
    ASTERISK = "asterisk", "Asterisk Master.csv"
    FREESWITCH = "freeswitch", "FreeSWITCH CSV"
    RIBBON = "ribbon", "Ribbon (Sonus) SBC"
    ACME = "acme", "Acme Packet (Oracle) SBC"
    SANSAY = "sansay", "Sansay SBC"


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split())


SWITCH_COLUMNS = {
    CallFormat.ASTERISK: _names(
        "accountcode src dst dcontext clid channel dstchannel lastapp lastdata start answer end "
        "duration billsec disposition amaflags uniqueid userfield peeraccount linkedid sequence"
    ),
    CallFormat.FREESWITCH: _names(
        "caller_id_name caller_id_number destination_number context start_stamp answer_stamp "
        "end_stamp duration billsec hangup_cause uuid bleg_uuid accountcode read_codec write_codec"
    ),
}

# Asterisk's other file of the same name, which its custom CSV module writes.
ASTERISK_CUSTOM_COLUMNS = _names(
    "clid src dst dcontext channel dstchannel lastapp lastdata start answer end duration billsec "
    "disposition amaflags accountcode uniqueid userfield sequence"
)
# Terminating access is timed from answer, and originating from hand-off, so that ringing counts.
_LENGTHS = {"originating_seconds": "duration", "seconds": "billsec"}
SWITCH_FIELDS = {
    CallFormat.ASTERISK: _LENGTHS
    | {"call_id": "uniqueid", "start": "start", "calling": "src", "called": "dst"},
    CallFormat.FREESWITCH: _LENGTHS
    | {"call_id": "uuid", "start": "start_stamp"}
    | {"calling": "caller_id_number", "called": "destination_number"},
}


# Columns count from 1. Ribbon keeps each date apart from its time, so `switches` joins those.
BORDER_CONTROLLER_FIELDS = {
    CallFormat.RIBBON: {"call_id": 3, "time_zone": 5, "hundredths_until_answer": 10, "seconds": 14}
    | {"calling": 20, "called": 21, "ingress_trunk": 34, "jip": 44, "cic": 45, "egress_trunk": 68},
    CallFormat.ACME: {"call_id": 4, "calling": 10, "called": 11, "seconds": 13}
    | {"start": 14, "answer": 15, "end": 16, "egress_trunk": 22, "ingress_trunk": 23},
    CallFormat.SANSAY: {"call_id": 5, "start": 7, "answer": 8, "end": 9, "ingress_trunk": 14}
    | {"calling": 16, "called": 18, "egress_trunk": 33, "seconds": 54},
}
