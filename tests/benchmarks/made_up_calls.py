"""A month of fictional calls, and the set-up they need."""

from datetime import datetime

import polars as pl

ACCOUNTS, END_OFFICES = 40, 20
FIRST_DAY, DAYS = datetime(2011, 3, 1), 31
_CLLIS = [f"EXMPMO{number:02d}DS0" for number in range(END_OFFICES)]
_CICS = [str(5001 + number) for number in range(ACCOUNTS)]
_FAR_CODES = [314, 816, 417, 573, 636, 212, 312, 415, 618, 913, 416, 800, 888]
_AT_ONCE = 1_000_000
_FIRST_TRUNK = 1000


def write_setup(folder, *, with_trunks=False):
    place = {"state": "MO", "lata": "520", "time_zone": "America/Chicago"}
    offices = [
        {"clli": clli, "v": 5400 + 7 * number, "h": 2895, **place}
        for number, clli in enumerate([*_CLLIS, "EXMPMO99GT0"])
    ]
    accounts = [
        {
            "ban": f"{cic}D0001",
            "acna": f"X{cic}",
            "carrier": f"Example Carrier {cic}",
            "email": f"bills@carrier{cic}.example",
            "tariff": "telcove-mo",
            "interstate_tariff": "example-interstate",
            "bill_day": 1,
            "opened_on": f"{FIRST_DAY:%F}",
        }
        for cic in _CICS
    ]
    tandem = {"routing": "tandem", "far_office": "EXMPMO99GT0"}
    routes = [
        {"ban": f"{cic}D0001", "end_office": clli, "cic": cic, **tandem}
        | ({"trunk_group": _FIRST_TRUNK + account * END_OFFICES + office} if with_trunks else {})
        for account, cic in enumerate(_CICS)
        for office, clli in enumerate(_CLLIS)
    ]
    for name, rows in {"offices": offices, "accounts": accounts, "routes": routes}.items():
        pl.DataFrame(rows).write_csv(folder / f"{name}.csv")


def write_calls(path, count, *, in_order=True, layout="plain"):
    """Each layout holds the same calls."""
    with path.open("wb") as file:
        for first in range(0, count, _AT_ONCE):
            numbers = pl.select(n=pl.int_range(first, min(first + _AT_ONCE, count)))
            calls = numbers.with_columns(**_columns(count, in_order))
            laid_out = {"plain": _plain, "trunks": _with_trunks, "emi": _as_emi}[layout](calls)
            laid_out.write_csv(
                file, include_header=not first and layout != "emi", datetime_format="%F %T"
            )


def write_both_sides(ours, theirs, count):
    """One account's calls, and its own record of them by a fast clock, with 1% of each fault."""
    numbers = pl.select(n=pl.int_range(count))
    calls = numbers.with_columns(**_columns(count, True)).with_columns(cic=pl.lit(_CICS[0]))
    calls.drop("n").write_csv(ours)
    fault, lead = _draw(10, 100), pl.duration(seconds=90 + _draw(11, 5))
    calls.filter(fault != 0).select(
        start=pl.col("start").str.to_datetime() + lead,
        seconds=pl.col("seconds").cast(pl.Float64).ceil()
        // pl.when(fault == 1).then(2).otherwise(1),
        calling=pl.col("calling"),
        called=pl.col("called"),
    ).write_csv(theirs, datetime_format="%F %T")


def _draw(seed, below):
    return (pl.col("n").hash(seed) % below).cast(pl.Int64)


def _pick(seed, values):
    return pl.lit(pl.Series(values)).gather(_draw(seed, len(values)))


def _columns(count, in_order):
    turn = pl.col("n") if in_order else _draw(9, count)
    start = FIRST_DAY + pl.duration(seconds=turn * (DAYS * 86_400) // count)
    originating = _draw(1, 5) < 2
    near = 3_142_000_000 + _draw(2, 8_000_000)
    far = _pick(3, _FAR_CODES) * 10_000_000 + 2_000_000 + _draw(4, 8_000_000)
    # Clocks skip 2:00 to 2:59 on March 13.
    skipped = start.is_between(datetime(2011, 3, 13, 2), datetime(2011, 3, 13, 3), closed="left")
    start = pl.when(skipped).then(start + pl.duration(hours=1)).otherwise(start)
    return {
        "call_id": pl.col("n") + 100_000_000,
        "start": start.dt.strftime("%F %T"),
        "seconds": pl.format("{}.{}", _draw(5, 600), _draw(6, 10)),
        "direction": pl.when(originating).then(pl.lit("O")).otherwise(pl.lit("T")),
        "calling": pl.when(originating).then(near).otherwise(far),
        "called": pl.when(originating).then(far).otherwise(near),
        "cic": _pick(7, _CICS),
        "end_office": _pick(8, _CLLIS),
    }


def _plain(calls):
    return calls.drop("n")


def _trunk():
    return (_FIRST_TRUNK + _draw(7, ACCOUNTS) * END_OFFICES + _draw(8, END_OFFICES)).cast(pl.String)


def _with_trunks(calls):
    """No length, direction, CIC or office: all come from the times and trunks."""
    start, originating = pl.col("start").str.to_datetime(), pl.col("direction") == "O"
    answer = start + pl.duration(seconds=_draw(12, 30))
    return calls.select(
        "call_id",
        "start",
        "calling",
        "called",
        answer=answer,
        end=answer + pl.duration(seconds=_draw(5, 600)),
        ingress_trunk=pl.when(originating).then(pl.lit("LINES")).otherwise(_trunk()),
        egress_trunk=pl.when(originating).then(_trunk()).otherwise(pl.lit("LINES")),
    )


def _as_emi(calls):
    start, seconds = pl.col("start").str.to_datetime(), _draw(5, 600)
    billable = (seconds // 60 * 1000 + seconds % 60 * 10 + _draw(6, 10)).cast(pl.String)
    return calls.select(
        pl.format(
            "110101{}10{}00010{}{}{}0{}00000{}{}"
            + "0" * 81
            + "Z"
            + "0" * 7
            + "{}00000{}"
            + "0" * 29,
            start.dt.strftime("%y%m%d"),
            "calling",
            "called",
            pl.col("direction").replace({"O": "1", "T": "2"}),
            _trunk(),
            "cic",
            start.dt.strftime("%H%M%S"),
            billable.str.zfill(7),
            pl.col("calling") // 10_000 * 10_000,
            pl.col("called") // 10_000 * 10_000,
        )
    )
