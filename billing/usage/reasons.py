"""Why a record is suspended, and what staff can do about it."""

from django.db import models

LONGEST_CALL_DAYS = 7


class Reason(models.TextChoices):
    """A record with several faults gets the first of them."""

    UNREADABLE = "unreadable", "unreadable record"
    NOT_ACCESS = "not_access", "not an access call"
    UNBILLED_TYPE = "unbilled_type", "record type not billed"
    BAD_CIC = "bad_cic", "bad CIC"
    UNKNOWN_TRUNK = "unknown_trunk", "unknown trunk"
    BETWEEN_ROUTES = "between_routes", "call between two routes"
    UNKNOWN_OFFICE = "unknown_office", "unknown office"
    AMBIGUOUS_DATE = "ambiguous_date", "ambiguous date"
    BAD_TIME = "bad_time", "bad time"
    ZONE_CONFLICT = "zone_conflict", "time zone conflict"
    LENGTH_MISMATCH = "length_mismatch", "duration contradicts the times"
    BAD_LENGTH = "bad_length", "bad length"
    IMPLAUSIBLE_LENGTH = "implausible_length", "implausible length"
    DESTROYED_NUMBER = "destroyed_number", "destroyed number"
    BAD_DIRECTION = "bad_direction", "bad direction"
    UNKNOWN_SERVICE = "unknown_service", "unknown service"
    BAD_VOIP_FLAG = "bad_voip_flag", "bad VoIP flag"
    UNKNOWN_CIC = "unknown_cic", "unknown CIC"
    AMBIGUOUS_ROUTE = "ambiguous_route", "ambiguous route"
    ACCOUNT_NOT_OPEN = "account_not_open", "account not open"
    PURGED_DAY = "purged_day", "day already purged"
    SPLIT_CALL = "split_call", "call partly imported before"

    @property
    def cause(self) -> str:
        return _EXPLANATIONS[self][0]

    @property
    def advice(self) -> str:
        """The cause, and what staff can do about it."""
        return " ".join(_EXPLANATIONS[self])


_EXPLANATIONS = {
    Reason.UNREADABLE: (
        "The record has more cells than the header, a quotation mark that is never closed, or too "
        "few characters for its format.",
    ),
    Reason.NOT_ACCESS: ("The record's type, or a rule of the import profile, says so.",),
    Reason.UNBILLED_TYPE: (
        "Records of this type may stand for calls, but they cannot be read and were not billed.",
        "Ask for a record of each call, or write these off.",
    ),
    Reason.BAD_CIC: (
        "The CIC is not four digits, so the call may not be that of its trunk group's carrier.",
        "Correct the record, or the import profile's rule for the CIC.",
    ),
    Reason.UNKNOWN_TRUNK: (
        "Neither trunk is a route's trunk group on the day, and they are not both local.",
        "Add the route, or mark the trunks as local.",
    ),
    Reason.BETWEEN_ROUTES: (
        "The call came in on one route's trunk group and left on another's.",
        "Give the import profile rules for the side that is billed and for its service.",
    ),
    Reason.ZONE_CONFLICT: (
        "The Unix time in the record's uniqueid contradicts the import profile's time zone.",
        "Correct or clear the profile's time zone.",
    ),
    Reason.LENGTH_MISMATCH: (
        "The duration does not fit the record's own start, answer and end times.",
        "Check the import profile's unit of length, or correct the record.",
    ),
    Reason.UNKNOWN_OFFICE: ("Add the end office, or the office number or rule that finds it.",),
    Reason.AMBIGUOUS_DATE: (
        "Day and month could be either way round, and the file's other dates do not settle it.",
        "Say which comes first, with --dates month-first or on release.",
    ),
    Reason.BAD_TIME: (
        "The start is not a date and time from 1984 to next year. Write YYYY-MM-DD HH:MM:SS.",
    ),
    Reason.BAD_LENGTH: (
        "The length is missing, unreadable or ambiguous (1:30; or 1,234 or 1.234 between "
        "semicolons). Write seconds or h:mm:ss.",
    ),
    Reason.IMPLAUSIBLE_LENGTH: (
        f"The length is negative or over {LONGEST_CALL_DAYS} days.",
        "Correct it, or accept a long call on release.",
    ),
    Reason.DESTROYED_NUMBER: (
        "A spreadsheet wrote a number in scientific notation and dropped its digits. Export the "
        "column as text.",
    ),
    Reason.BAD_DIRECTION: ("The direction is neither originating (O) nor terminating (T).",),
    Reason.UNKNOWN_SERVICE: ("Leave the service blank, or use one of the known names.",),
    Reason.BAD_VOIP_FLAG: ("The VoIP flag is neither yes nor no.",),
    Reason.UNKNOWN_CIC: ("No route has this trunk group or CIC here on the day.", "Add one."),
    Reason.AMBIGUOUS_ROUTE: (
        "Several routes fit.",
        "Give the calls a trunk group, or end a route.",
    ),
    Reason.ACCOUNT_NOT_OPEN: ("The call is dated before its account opened or after it closed.",),
    Reason.PURGED_DAY: (
        "That day's call detail was purged, so a repeat can no longer be told from a new call.",
        "Release these only if they were never imported.",
    ),
    Reason.SPLIT_CALL: (
        "Other rows of this call were accepted earlier, so its time might be billed twice.",
        "Withdraw the file that has those rows and import all of the call's rows in one file, or "
        "write these off.",
    ),
}
