"""Splits the change in usage charges between two bills into volume, factor and rate.

A charge is volume x share x price. The three are changed one at a time, in that order: volume at
the old shares and prices, then shares at the old prices, then prices. Nothing is rounded here.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from billing.invoices.models import InvoiceLine
from billing.invoices.shapes import FactorWorking, Working, volume_of
from tariffs.money import plain
from tariffs.terms import Direction, Jurisdiction, Term

_NO_FACTOR = FactorWorking(percent="0", source="none", explanation="", factor_ids=[])
_LIKE_TRAFFIC = ("route_id", "direction", "service", "basis", "voip_flag")


class Cause(Term):
    VOLUME = "volume"
    FACTOR = "factor"
    RATE = "rate"
    OTHER = "other"


class Effect(NamedTuple):
    cause: Cause
    what: str
    amount: Fraction


class _Charge(NamedTuple):
    jurisdiction: str
    element: str
    unit: str
    # Which direction's rate is paid. A factor divides toll-free minutes between the two.
    rate_direction: str


@dataclass
class _Traffic:
    """Like calls on one bill. A rate change in the period makes them more than one pool."""

    pools: list[Working] = field(default_factory=list)
    lines: dict[_Charge, list[InvoiceLine]] = field(default_factory=dict)

    def volume(self, unit: str) -> int:
        return sum(volume_of(pool, unit) for pool in self.pools)

    def worth(self, charge: _Charge) -> Fraction:
        lines = self.lines.get(charge, ())
        return Fraction(sum(line.quantity * _unit_price(line) for line in lines))

    def share_and_price(self, charge: _Charge) -> tuple[Fraction, Fraction | None]:
        """The price is None where no minute fell to the charge, so that nothing shows it."""
        volume = self.volume(charge.unit)
        if lines := self.lines.get(charge):
            quantity = Fraction(sum(line.quantity for line in lines))
            return Fraction(quantity, volume), self.worth(charge) / quantity
        fell = sum(volume_of(p, charge.unit) * _share(p, charge.jurisdiction) for p in self.pools)
        if not fell or any(other[:3] == charge[:3] for other in self.lines):
            return Fraction(0), None
        return Fraction(fell, volume), Fraction(0)

    def factors(self) -> dict[str, str]:
        lines = [line for like in self.lines.values() for line in like]
        applied: dict[str, list[FactorWorking | None]] = {
            "PIU": [pool["piu"] for pool in self.pools],
            "PVU": [pool["pvu"] or _NO_FACTOR for pool in self.pools],
            "toll-free common line share": [ln.working["common_line_share"] for ln in lines],
        }
        return {
            name: " then ".join(dict.fromkeys(f"{f['percent']}%" for f in factors if f))
            for name, factors in applied.items()
        }

    def prices(self, charge: _Charge) -> list[str]:
        prices = dict.fromkeys(map(_unit_price, self.lines.get(charge, ())))
        return [f"${plain(price, places=2)}" for price in prices] or ["nothing"]


@dataclass(frozen=True)
class BilledUsage:
    pools: list[Working]
    lines: list[InvoiceLine]

    def by_traffic(self) -> dict[Hashable, _Traffic]:
        found: dict[Hashable, _Traffic] = defaultdict(_Traffic)
        for pool in self.pools:
            found[tuple(map(pool.get, _LIKE_TRAFFIC))].pools.append(pool)
        for line in self.lines:
            charge = _Charge(line.jurisdiction, line.element, line.unit, line.key.split("/")[-1])
            traffic = found[tuple(map(line.working.get, _LIKE_TRAFFIC))]
            traffic.lines.setdefault(charge, []).append(line)
        return found

    def minutes_by_office(self) -> dict[str, int]:
        minutes: dict[str, int] = defaultdict(int)
        for pool in self.pools:
            minutes[pool["end_office"]] += pool["minutes"]
        return minutes


def usage_effects(before: BilledUsage, after: BilledUsage) -> Iterator[Effect]:
    old, new = before.by_traffic(), after.by_traffic()
    minutes_before, minutes_after = before.minutes_by_office(), after.minutes_by_office()
    for key in {**old, **new}:
        office = (old[key].pools or new[key].pools)[0]["end_office"]
        was, now = minutes_before[office], minutes_after[office]
        change = f"{was:,} to {now:,} minutes" if was != now else "a different mix of calls"
        yield from _effects(old[key], new[key], f"{office}: {change}")


def _effects(old: _Traffic, new: _Traffic, volume_change: str) -> Iterator[Effect]:
    for charge, lines in (old.lines | new.lines).items():
        old_volume, new_volume = old.volume(charge.unit), new.volume(charge.unit)
        if not old_volume or not new_volume:
            yield Effect(Cause.VOLUME, volume_change, new.worth(charge) - old.worth(charge))
            continue
        old_share, old_price = old.share_and_price(charge)
        new_share, new_price = new.share_and_price(charge)
        if old_price is None:
            old_price = new_price or Fraction(0)
        yield Effect(Cause.VOLUME, volume_change, (new_volume - old_volume) * old_share * old_price)
        if new_share != old_share:
            amount = new_volume * (new_share - old_share) * old_price
            if what := _factor_change(old, new):
                yield Effect(Cause.FACTOR, what, amount)
            else:  # With the same factors, the element was charged for only a part of a period.
                yield Effect(Cause.RATE, _rate_change(old, new, charge, lines[0]), amount)
        if new_price is not None and new_price != old_price:
            amount = new_volume * new_share * (new_price - old_price)
            yield Effect(Cause.RATE, _rate_change(old, new, charge, lines[0]), amount)


def _factor_change(old: _Traffic, new: _Traffic) -> str:
    was, now = old.factors(), new.factors()
    changes = [
        f"{name} {was[name] or '0%'} to {now[name] or '0%'}"
        for name in was
        if was[name] != now[name]
    ]
    pool = new.pools[0]
    where = Direction(pool["direction"]).label
    if pool["piu"]["source"] == "measured":  # Each office has its own, unlike a reported one.
        where += f", measured at {pool['end_office']}"
    if any("floor" in each for each in (*old.pools, *new.pools)):
        where += f", after the floor on unidentified calls at {pool['end_office']}"
    return f"{where}: {', '.join(changes)}" if changes else ""


def _rate_change(old: _Traffic, new: _Traffic, charge: _Charge, line: InvoiceLine) -> str:
    was, now = old.prices(charge), new.prices(charge)
    change = f"{' to '.join(dict.fromkeys(was + now))} a {charge.unit}"
    if was == now or len(was + now) > 2:
        change += " for part of a period"
    if condition := line.working.get("condition"):
        change += f" ({condition})"
    return f"{Jurisdiction(charge.jurisdiction).label}: {line.description}, {change}"


def _unit_price(line: InvoiceLine) -> Decimal:
    working = line.working
    times = (working["miles"] or 1) * working["terminations"]
    return Decimal(line.rate) * int(times) * Decimal(working["route_share_percent"]) / 100


def _share(pool: Working, jurisdiction: str) -> Fraction:
    interstate = Fraction(pool["piu"]["percent"]) / 100
    voip = (1 - interstate) * Fraction(pool["pvu"]["percent"] if pool["pvu"] else 0) / 100
    shares = {Jurisdiction.INTERSTATE: interstate, Jurisdiction.VOIP: voip}
    return shares.get(Jurisdiction(jurisdiction), 1 - interstate - voip)
