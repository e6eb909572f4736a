"""Writes the demo's input files."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from pathlib import Path

import polars as pl

from billing.tables.writing import write_csv
from portal.demo import cast
from portal.demo.cast import DemoAccount
from tariffs.calendar import add_months, quarter_start
from tariffs.periods import Period


def write_table(path: Path, header: str, rows: Iterable[Sequence[object]]) -> Path:
    path.write_bytes(write_csv(header.split(), rows))
    return path


def write_setup(folder: Path, opened_on: Mapping[DemoAccount, date], today: date) -> None:
    write_table(
        folder / "issuers.csv",
        "code name time_zone ocn remit_to email phone invoice_prefix",
        (
            (
                *(f"demo-{code.lower()}", f"Demo Telephone Company of {state['name']}"),
                *(state["zone"], "DEMO", f"P.O. Box 0\nExampleville, {code} 00000"),
                *("access-billing@telco.example", "614-555-0100", f"DEMO-{code}"),
            )
            for code, state in cast.STATES.items()
        ),
    )
    write_offices(folder)
    write_table(
        folder / "office_numbers.csv",
        "number end_office",
        (
            (f"{area_code}555", cast.clli(state, office))
            for state, area_codes in cast.AREA_CODES.items()
            for office, area_code in enumerate(area_codes, start=1)
        ),
    )
    write_table(
        folder / "accounts.csv",
        "ban acna carrier email address issuer tariff "
        "interstate_tariff terms_from bill_day opened_on closed_on",
        (
            (
                *(a.ban, a.acna, cast.CARRIERS[a.acna], f"bills@{a.acna.lower()}.example"),
                *("1 Placeholder Plaza\nSampleton, NY 00000", a.issuer, a.tariff),
                *(a.interstate_tariff, a.terms_from, a.bill_day, opened, a.closed_on),
            )
            for a, opened in opened_on.items()
        ),
    )
    write_table(
        folder / "routes.csv",
        "ban end_office cic trunk_group routing far_office billing_percent third_party",
        (
            (
                *(a.ban, cast.clli(a.state, office), a.cic, cast.trunk_group(a, index), routing),
                *("" if routing == "direct" else cast.clli(a.state, 9), percent),
                "yes" if office == cast.THIRD_PARTY_OFFICE else "no",
            )
            for a in opened_on
            for index, (office, routing, percent) in enumerate(a.routes)
        ),
    )
    write_table(
        folder / "factors.csv",
        "ban factor percent source received_on",
        (row for a, opened in opened_on.items() for row in _factors(a, opened, today)),
    )
    write_table(
        folder / "taxes.csv",
        "name percent starts_on jurisdiction kinds issuer",
        _surcharges(min(day for a, day in opened_on.items() if a.closed_on is None), today),
    )


def write_offices(folder: Path) -> Path:
    return write_table(
        folder / "offices.csv",
        "clli state lata v h time_zone rate_zone",
        (
            (cast.clli(code, n), code, s["lata"], s["v"] + 11 * n, s["h"], s["zone"], rate_zone)
            for code, s in cast.STATES.items()
            for n, rate_zone in cast.RATE_ZONES.items()
        ),
    )


def _surcharges(start: date, today: date) -> Iterable[Sequence[object]]:
    """Gives a made-up percent for each quarter, as the federal surcharge has a real one."""
    name, quarter = "Example universal service surcharge", quarter_start(start)
    while quarter <= today:
        yield name, 30 + quarter.month % 4, quarter, "interstate", "recurring", "demo-oh"
        quarter = add_months(quarter, 3)


def _factors(account: DemoAccount, opened_on: date, today: date) -> Iterable[Sequence[object]]:
    ban, piu = account.ban, account.interstate_percent
    for name in ("piu_originating", "piu_terminating", "piu_toll_free"):
        yield ban, name, piu + 5, "order", opened_on
    if account.tariff != "xspedius-mo":
        name = "pvu_company" if account.tariff == "tcg-mo" else "pvu_default"
        yield ban, name, 20, "company", opened_on
    quarter = add_months(quarter_start(opened_on), 3)
    while (received_on := quarter + timedelta(days=11)) <= (account.closed_on or today):
        yield ban, "piu_terminating", piu + quarter.month % 4, "report", received_on
        quarter = add_months(quarter, 3)


def demo_calls(account: DemoAccount, period: Period) -> pl.DataFrame:
    count = account.calls_a_day * period.days
    first_id = period.start.toordinal() * account.calls_a_day

    def roll(salt: int, sides: int) -> pl.Expr:
        return (pl.col("call_id").hash(salt + int(account.cic) * 100) % sides).cast(pl.Int64)

    def pick(salt: int, choices: Sequence[str]) -> pl.Expr:
        return roll(salt, len(choices)).replace_strict(dict(enumerate(choices)))

    def number(area_code: pl.Expr, salt: int) -> pl.Expr:
        # 555-0100 to 555-0199 are reserved for fiction.
        return area_code + "555" + (100 + roll(salt, 100)).cast(pl.String).str.zfill(4)

    home, outbound = cast.AREA_CODES[account.state], roll(1, 100) < 45
    offices = [office for office, *_ in account.routes]
    near = number(pick(11, [cast.area_code(account.state, office) for office in offices]), 2)
    far = number(
        pl.when(outbound & (roll(3, 100) < 12))
        .then(pl.lit("800"))
        .when(roll(4, 100) < account.interstate_percent)
        .then(pick(5, cast.ELSEWHERE))
        .otherwise(pick(6, home)),
        7,
    )
    # Of the terminating calls, 18% lack a calling number, and 4% are placed by a charge number.
    withheld = roll(12, 100)
    day = (pl.col("call_id") - first_id) // account.calls_a_day
    start = pl.lit(period.start).cast(pl.Datetime) + pl.duration(
        days=day, hours=6, seconds=roll(8, 16 * 3600)
    )
    return pl.select(call_id=pl.int_range(first_id, first_id + count)).with_columns(
        start=start.dt.strftime("%Y-%m-%d %H:%M:%S"),
        seconds=roll(9, 45) * roll(10, 45) + 6,
        direction=pl.when(outbound).then(pl.lit("O")).otherwise(pl.lit("T")),
        calling=pl.when(outbound).then(near).when(withheld >= 18).then(far),
        charge_number=pl.when(~outbound & (withheld < 4)).then(far),
        called=pl.when(outbound).then(far).otherwise(near),
        cic=pl.lit(account.cic),
        end_office=pick(11, [cast.clli(account.state, office) for office in offices]),
        trunk_group=pick(11, [cast.trunk_group(account, i) for i in range(len(offices))]),
    )
