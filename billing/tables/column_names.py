"""Other names under which a column is commonly found. Case, spaces and punctuation never count."""

import re

_OTHER_NAMES = {
    "acna": "customer acna, carrier acna",
    "amount": "amt, payment amount, amount paid",
    "answer": "answer time, answered at, answer stamp, answer date time, date time connect",
    "ban": "account, account number, account no, billing account, billing account number",
    "bill_date": "invoice date",
    "bill_day": "billing day, cycle day",
    "billing_percent": "billing percentage, billing pct, bp, bip",
    "call_id": "id, record id, cdr id, unique id, uuid, call reference",
    "called": "to, dst, dnis, destination, b number, called number, called party, to number, "
    "dialed, dialled, dialed number, dialled number, destination number, terminating number",
    "calling": "from, src, ani, cpn, caller, a number, calling number, calling party, from number, "
    "caller id, caller number, caller id number, originating number",
    "carrier": "carrier name, customer, customer name",
    "cic": "carrier code, cic code, carrier identification code",
    "circuit": "circuit id, ckt id",
    "clli": "clli code, office, office clli, end office",
    "closed_on": "closed, close date, date closed",
    "direction": "dir, call direction, orig term, o t",
    "egress_trunk": "egress, egress trunk group, egress tg, outgoing trunk, out trunk, trunk out, "
    "outgoing trunk group",
    "end": "end time, ended at, end stamp, end date time, call end, stop time, release time, "
    "disconnect time, date time disconnect",
    "email": "email address, billing email",
    "end_office": "clli, office, eo, switch, end office clli, office clli, switch clli",
    "ended_on": "ended, end date",
    "ends_on": "end date",
    "far_office": "far office clli, far end office, serving wire center",
    "ingress_trunk": "ingress, ingress trunk group, ingress tg, incoming trunk, in trunk, "
    "trunk in, incoming trunk group",
    "kinds": "kind, kind of charge, kinds of charge, charge kind, charge kinds, charge type",
    "opened_on": "opened, open date, date opened",
    "percent": "percentage, pct",
    "place_by": "find jurisdiction by",
    "quantity": "qty",
    "rate_zone_from": "zone from, zone start date, rate zone start date",
    "received_on": "received, date received, received date",
    "reference": "ref, check number, check no",
    "seconds": "duration, secs, sec, billsec, duration seconds, duration sec, duration secs, "
    "duration s, call duration, billable seconds, elapsed time",
    "service": "service type",
    "start": "start time, start date time, started, started at, start stamp, call start, "
    "connect time, date time, timestamp, call date time",
    "start_date": "date, call date, connect date",
    "start_time": "time, call time, connect time, time of day",
    "started_on": "started, start date",
    "starts_on": "start date",
    "third_party": "3rd party, third party end office, third party's end office",
    "time_zone": "tz, zone",
    "toll_free": "8yy, is toll free, toll free calls",
    "trunk_group": "tg, tgn, trunk, trunk group number, trunk group id",
    "v": "v coordinate, v coord, vertical",
    "h": "h coordinate, h coord, horizontal",
    "voip": "is voip, voip flag",
    "zone": "zones, rate zone",
}


def plain_name(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def other_names(column: str) -> set[str]:
    return {plain_name(name) for name in _OTHER_NAMES.get(column, "").split(",") if name}
