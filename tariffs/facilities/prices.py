"""Looks up what one unit of a monthly or one-time item costs on a day."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from tariffs.money import grouped, plain
from tariffs.rating.inputs import Coverage
from tariffs.rating.quotes import NoRate, NothingFiled
from tariffs.schema.facilities import Facilities, Listing
from tariffs.schema.facility_prices import FacilityRate, Item, NoPrice, PriceRow, VolumeRow
from tariffs.schema.tariff import Tariff

_NO_FACILITIES = Facilities()


class Incomplete(NoRate):
    """The tariff has a price, but the circuit's details do not pick one out."""

    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True, kw_only=True)
class Wanted:
    """An item, with all that its price may depend on."""

    listing: Listing
    element: str
    quantity: int = 1
    agreed_price: Decimal | None = None
    region: str = ""
    zone: int | None = None
    term_months: int | None = None
    off_net: bool = False
    miles: int | None = None
    ends: int = 2
    billing_percent: Decimal = Decimal(100)
    # Wholly interstate, so that no PIU splits it.
    interstate: bool = False


@dataclass(frozen=True, kw_only=True)
class Price:
    rate: Decimal
    citation: str
    # How `rate` is made up, where it has parts.
    parts: str = ""
    additional: Decimal | None = None
    most: Decimal | None = None

    def __str__(self) -> str:
        return f"{_money(self.rate)} ({self.parts})" if self.parts else _money(self.rate)

    def for_units(self, units: Decimal) -> tuple[Decimal, str]:
        """The unrounded cost of so many on one order, and its working."""
        if self.additional is not None and units > 1:
            total = self.rate + (units - 1) * self.additional
            working = f"({self} first + {plain(units - 1)} × {_money(self.additional)} additional)"
        else:
            total, working = units * self.rate, f"{plain(units)} × {self}"
        if self.most is not None and total > self.most:
            return self.most, f"{working}, held to {_money(self.most)}"
        return total, working


def facilities_of(tariff: Tariff) -> Facilities:
    return tariff.facilities or _NO_FACILITIES


def facilities_under(coverage: Coverage, *, interstate: bool = False) -> Facilities:
    """Gives the account's facility rules, with the items that describe such a circuit.

    An interstate circuit takes the interstate tariff's item, where that has one of the name.
    """
    own = facilities_of(coverage.primary)
    if not (interstate and coverage.interstate):
        return own
    theirs = facilities_of(coverage.interstate)
    items = {"monthly": own.monthly | theirs.monthly, "one_time": own.one_time | theirs.one_time}
    return own.model_copy(update=items)


def listed_in(wanted: Wanted, coverage: Coverage) -> Tariff:
    """Gives the tariff that describes the item."""
    theirs = coverage.interstate
    if wanted.interstate and theirs and _lists(theirs, wanted):
        return theirs
    return coverage.primary


def _lists(tariff: Tariff, wanted: Wanted) -> bool:
    return wanted.element in facilities_of(tariff).items(wanted.listing)


def offered_on(tariff: Tariff, listing: Listing, day: date) -> dict[str, Item]:
    items = facilities_of(tariff).items(listing) if day in tariff.in_force else {}
    return {name: item for name, item in items.items() if item.rate_on(day)}


def label_of(tariff: Tariff, listing: Listing, element: str) -> str:
    item = facilities_of(tariff).items(listing).get(element)
    return item.label if item else element


def intrastate_price(
    wanted: Wanted, tariff: Tariff, interstate: Tariff | None, day: date
) -> Price | None:
    """None where the item is not charged."""
    if day not in tariff.in_force:
        raise NoRate(f"{tariff.label} is not in force on {day}")
    item = facilities_of(tariff).items(wanted.listing).get(wanted.element)
    entry = item.rate_on(day) if item else None
    if item is None or entry is None or entry.rate is NoPrice.UNPRICED:
        name = label_of(tariff, wanted.listing, wanted.element)
        raise NoRate(f"{tariff.label} has no rate on file for '{name}' on {day}")
    citation = tariff.citation(entry.cite)
    match entry.rate:
        case NoPrice.NOT_CHARGED:
            return None
        case NoPrice.AS_INTERSTATE:
            borrowed = interstate_price(wanted, interstate, day)
            return borrowed and replace(borrowed, citation=f"{citation}; {borrowed.citation}")
        case NoPrice.ICB if wanted.agreed_price is not None:
            return Price(rate=wanted.agreed_price, citation=citation, parts="agreed price")
        case NoPrice.ICB:
            raise NoRate("Priced case by case, and no price has been agreed")
    return _filed_price(wanted, item, entry, citation)


def interstate_price(wanted: Wanted, interstate: Tariff | None, day: date) -> Price | None:
    """None where the interstate tariff says that the item is not charged."""
    if interstate is None:
        raise NoRate("The account has no interstate tariff")
    if not _lists(interstate, wanted) and day in interstate.in_force:
        kind = "monthly" if wanted.listing == "monthly" else "one-time"
        raise NothingFiled(f"{interstate.label} has no {kind} charge '{wanted.element}'")
    return intrastate_price(wanted, interstate, None, day)


def _filed_price(wanted: Wanted, item: Item, entry: FacilityRate, citation: str) -> Price:
    row = _table_row(wanted, entry.table) if entry.table else entry
    assert isinstance(row.rate, Decimal)
    volume_rates = [
        volume.rate
        for volume in entry.volume
        if wanted.quantity >= volume.at_least and not wanted.off_net and _fits(volume, wanted)
    ]
    rate = min([row.rate, *volume_rates])
    note = " volume rate" if rate < row.rate else ""
    if wanted.listing == "one_time" or not (item.per_end or row.per_mile or row.mileage_fixed):
        return Price(
            rate=rate,
            citation=citation,
            parts=note.strip(),
            additional=row.additional,
            most=row.most,
        )

    ends = f"{wanted.ends} end{'' if wanted.ends == 1 else 's'}"
    parts = [(rate, _money(rate) + note)]
    if item.per_end:
        parts = [(rate * wanted.ends, f"{ends} × {_money(rate)}{note}")]
    if wanted.miles is None and (row.per_mile or row.mileage_fixed):
        raise Incomplete("The price depends on distance: give the miles, or both offices", "miles")
    if wanted.miles and row.mileage_fixed:
        fixed = f"{ends} × {_money(row.mileage_fixed)} fixed mileage"
        parts.append((row.mileage_fixed * wanted.ends, fixed))
    if wanted.miles and row.per_mile:
        share = wanted.billing_percent
        text = f"{wanted.miles} miles × {_money(row.per_mile)}"
        text += "" if share == 100 else f" × {plain(share)}% billing percent"
        parts.append((row.per_mile * wanted.miles * share / 100, text))
    return Price(
        rate=sum((amount for amount, _ in parts), Decimal(0)),
        citation=citation,
        parts=" + ".join(text for _, text in parts),
    )


def _table_row(wanted: Wanted, table: tuple[PriceRow, ...]) -> PriceRow:
    rows = list(table)
    for column, field in (("region", "region"), ("zone", "zone"), ("term", "term_months")):
        listed = sorted({getattr(row, column) for row in rows} - {None})
        value = getattr(wanted, field)
        exact = [row for row in rows if getattr(row, column) == value]
        rows = exact or [row for row in rows if getattr(row, column) is None]
        if not rows:
            choices = ", ".join(map(str, listed))
            raise Incomplete(f"The price depends on the {column}: give one of {choices}", field)
    return rows[0]


def _fits(row: VolumeRow, wanted: Wanted) -> bool:
    pairs = (row.region, wanted.region), (row.zone, wanted.zone), (row.term, wanted.term_months)
    return all(condition in (None, actual) for condition, actual in pairs)


def _money(rate: Decimal) -> str:
    return f"${grouped(rate, places=2)}"
