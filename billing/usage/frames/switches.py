"""What each make of switch records beyond the fields that are simply one of its columns."""

import re
from collections.abc import Callable, Iterable

import polars as pl

from billing.usage.formats import ASTERISK_CUSTOM_COLUMNS, SWITCH_COLUMNS, TRUNK_COLUMNS, CallFormat

# Gives a column's text, by its name or its number from 1.
Cell = Callable[[str], pl.Expr]
Fields = dict[str, pl.Expr]

# PJSIP/carrier-a-0000001f is on trunk carrier-a, and DAHDI/i1/8165550100-2f on i1.
_TRUNK_IN_CHANNEL = r"^[^/]+/([^/]+?)(?:/.*|-[0-9a-fA-F]+(?:;[12])?)?$"
_EXTENSION = r"^(?:[0-9]{3,6}|\*[0-9]*)$"
_MOMENT = re.compile(r"\d,?[\sT]+\d\d?:\d\d")
_RIBBON_NO_CALL = r"^(?:[A-Z_]+$|SONUS |RIBBON |FILE ADMINISTRATIVELY)"


def asterisk_columns(rows: Iterable[list[str]]) -> tuple[str, ...]:
    """The two layouts are told apart by where their times are."""
    layouts, rows = (SWITCH_COLUMNS[CallFormat.ASTERISK], ASTERISK_CUSTOM_COLUMNS), list(rows)

    def times_found(names: tuple[str, ...]) -> int:
        places = names.index("start"), names.index("end")
        return sum(bool(_MOMENT.search(row[at])) for row in rows for at in places if at < len(row))

    return max(layouts, key=times_found)


def own_fields(call_format: CallFormat, cell: Cell) -> Fields:
    return _OWN_FIELDS[call_format](cell) if call_format in _OWN_FIELDS else {}


def without_guesses_at_extensions(fields: Fields) -> Fields:
    """An extension in `accountcode` looks like a CIC, and a call to one like an outbound call."""
    fields = dict(fields)
    calling, called = (fields[end].str.strip_chars() for end in ("calling", "called"))
    if (cic := fields.get("fallback_cic")) is not None:
        parties = [calling, called, *(fields[side] for side in TRUNK_COLUMNS if side in fields)]
        is_extension = pl.any_horizontal(cic.eq_missing(party) for party in parties)
        fields["fallback_cic"] = pl.when(~is_extension).then(cic)
    if (direction := fields.get("fallback_direction")) is not None:
        stays_inside = _is_extension(called) & ((direction == "O") | _is_extension(calling))
        fields["fallback_direction"] = pl.when(~stays_inside).then(direction)
    return fields


def _is_extension(number: pl.Expr) -> pl.Expr:
    return number.str.strip_chars().str.contains(_EXTENSION).fill_null(False)


def _asterisk(cell: Cell) -> Fields:
    ingress, egress = (cell(name).str.strip_chars() for name in ("channel", "dstchannel"))
    return {
        "ingress_channel": ingress,
        "egress_channel": egress,
        "ingress_trunk": ingress.str.extract(_TRUNK_IN_CHANNEL),
        "egress_trunk": egress.str.extract(_TRUNK_IN_CHANNEL),
        "unix_time": cell("uniqueid").str.extract(r"(?:^|-)\s*([0-9]{9,10})(?:\.[0-9]+)?\s*$"),
    }


def _freeswitch(cell: Cell) -> Fields:
    is_internal = _is_extension(cell("caller_id_number")) & _is_extension(
        cell("destination_number")
    )
    return {"not_access": pl.when(is_internal).then(pl.lit("call between extensions"))}


def _ribbon(cell: Cell) -> Fields:
    kind = cell("1").str.strip_chars().str.to_uppercase().fill_null("")
    is_no_call = kind.str.contains(_RIBBON_NO_CALL) & ~kind.is_in(["STOP", "ATTEMPT"])
    return {
        "start": _ribbon_moment(cell("6"), cell("7")),
        "end": _ribbon_moment(cell("11"), cell("12")),
        "not_access": pl.when(is_no_call).then(pl.format("Ribbon {} record", kind.str.head(30))),
        "unbilled_type": pl.when(kind == "ATTEMPT")
        .then(pl.lit("Ribbon ATTEMPT record"))
        .when(~is_no_call & (kind != "STOP"))
        .then(pl.lit("not a Ribbon record")),
    }


def _ribbon_moment(day: pl.Expr, clock: pl.Expr) -> pl.Expr:
    day = day.str.strip_chars().str.replace(r"^([0-9]+)/([0-9]+)/([0-9]{4})$", "$3-$1-$2")
    return pl.format("{} {}", day, clock.str.strip_chars())


def _acme(cell: Cell) -> Fields:
    kind = cell("1").str.strip_chars().str.strip_suffix(".0")
    is_radius = kind.str.contains("^[0-9]{1,2}$").fill_null(False)
    return {
        "not_access": pl.when(is_radius & (kind != "2")).then(
            pl.lit("Acme Packet record of type ") + kind
        ),
        "unbilled_type": pl.when(~is_radius).then(pl.lit("not an Acme Packet record")),
    }


_OWN_FIELDS = {
    CallFormat.ASTERISK: _asterisk,
    CallFormat.FREESWITCH: _freeswitch,
    CallFormat.RIBBON: _ribbon,
    CallFormat.ACME: _acme,
}
