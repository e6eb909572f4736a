"""Who and what is in the demo. Every name, office and number is made up."""

from dataclasses import dataclass
from datetime import date
from typing import Any

STATE_TARIFF, INTERSTATE_TARIFF = "example-state-2026", "example-interstate-2026"

# End office number, routing and billing percent. Office 9 is the carriers' serving wire center.
ROUTES = ((1, "direct", ""), (1, "tandem", ""), (2, "tandem", ""), (3, "meet_point", "60"))
RATE_ZONES = {1: "metro", 2: "rural", 3: "rural", 4: "rural", 9: "metro"}
THIRD_PARTY_OFFICE = 4


@dataclass(frozen=True, kw_only=True)
class DemoAccount:
    ban: str
    acna: str
    cic: str
    state: str
    tariff: str
    bill_day: int
    calls_a_day: int
    interstate_percent: int
    days_to_pay: int = 24
    # Ohio accounts have no dates of their own: they open some months before the first run.
    opened_on: date | None = None
    closed_on: date | None = None
    routes: tuple[tuple[int, str, str], ...] = ROUTES
    # The element of its interstate Ethernet circuit, if it has one.
    ethernet: str = ""

    @property
    def issuer(self) -> str:
        return f"demo-{self.state.lower()}"

    @property
    def interstate_tariff(self) -> str:
        return INTERSTATE_TARIFF if self.tariff == STATE_TARIFF else "example-interstate"

    @property
    def terms_from(self) -> str:
        return "interstate" if self.tariff == STATE_TARIFF else "intrastate"


CARRIERS = {"EXA": "Example Long Distance", "SMP": "Sample Toll Company", "MCK": "Mock Networks"}

ACCOUNTS = (
    DemoAccount(
        ban="5001D00000001",
        acna="EXA",
        cic="5001",
        state="OH",
        tariff=STATE_TARIFF,
        bill_day=1,
        calls_a_day=2400,
        interstate_percent=42,
        routes=(*ROUTES, (THIRD_PARTY_OFFICE, "tandem", "")),
        ethernet="ethernet_1g",
    ),
    DemoAccount(
        ban="5002D00000001",
        acna="SMP",
        cic="5002",
        state="OH",
        tariff=STATE_TARIFF,
        bill_day=10,
        calls_a_day=1200,
        interstate_percent=65,
        days_to_pay=36,
        routes=(*ROUTES, (THIRD_PARTY_OFFICE, "tandem", "")),
        ethernet="ethernet_100m",
    ),
    # It was left on an old tariff, whose rates are above today's federal ceilings.
    DemoAccount(
        ban="5003D00000001",
        acna="MCK",
        cic="5003",
        state="OH",
        tariff="telcove-oh",
        bill_day=20,
        calls_a_day=600,
        interstate_percent=20,
        days_to_pay=40,
    ),
    # These closed long ago. They show the filed Missouri tariffs, in the years of their force.
    DemoAccount(
        ban="5001D00000002",
        acna="EXA",
        cic="5001",
        state="MO",
        tariff="telcove-mo",
        bill_day=1,
        calls_a_day=300,
        interstate_percent=45,
        opened_on=date(2012, 2, 1),
        closed_on=date(2012, 3, 31),
    ),
    DemoAccount(
        ban="5002D00000002",
        acna="SMP",
        cic="5002",
        state="MO",
        tariff="tcg-mo",
        bill_day=1,
        calls_a_day=300,
        interstate_percent=55,
        opened_on=date(2012, 7, 1),
        closed_on=date(2012, 8, 31),
    ),
    DemoAccount(
        ban="5003D00000002",
        acna="MCK",
        cic="5003",
        state="MO",
        tariff="xspedius-mo",
        bill_day=15,
        calls_a_day=300,
        interstate_percent=30,
        opened_on=date(2003, 11, 15),
        closed_on=date(2004, 1, 14),
    ),
)
FLAGGED = ACCOUNTS[2]

STATES: dict[str, dict[str, Any]] = {
    "OH": {"name": "Ohio", "lata": "324", "zone": "America/New_York", "v": 5970, "h": 2550},
    "MO": {"name": "Missouri", "lata": "520", "zone": "America/Chicago", "v": 6800, "h": 3480},
}
# Fictional numbers all have the exchange 555, so each end office takes an area code of its own.
AREA_CODES = {"OH": ["614", "216", "513", "419"], "MO": ["314", "816", "573", "417"]}
ELSEWHERE = ["212", "415", "312", "305", "206", "713"]


def clli(state: str, number: int) -> str:
    return f"DEMO{state}0{number}DS0"


def area_code(state: str, office: int) -> str:
    return AREA_CODES[state][office - 1]


def trunk_group(account: DemoAccount, route_index: int) -> str:
    return f"{account.cic[-1]}0{route_index + 1}"
