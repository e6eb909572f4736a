"""Looks up one element's rate for a kind of call on a day."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from tariffs.rating.inputs import ContractRate, Route
from tariffs.schema.conditions import CallKind, When, facts_asked_by
from tariffs.schema.elements import Element
from tariffs.schema.prices import Bands, NoNumber, Rate
from tariffs.schema.tariff import Tariff
from tariffs.schema.usage import RateList
from tariffs.terms import Direction, Service

_WHOLE, _HALF = Decimal(100), Decimal(50)
NO_INTRASTATE_TARIFF = "The account has no intrastate tariff"


class NoRate(Exception):
    """The usage is chargeable, but no rate for it is on file."""


class NothingFiled(NoRate):
    """The tariffs do not speak of the usage at all. The first release left such usage free."""


@dataclass(frozen=True)
class NotCharged:
    """The element applies to the call, and the tariff says that it costs nothing."""

    citation: str
    # The entry's `when`, in the tariff that says so.
    when: When | None = None


@dataclass(frozen=True, kw_only=True)
class Quote:
    rate: Decimal
    miles: int | None
    terminations: int
    route_share_percent: Decimal
    citation: str
    notes: tuple[str, ...] = ()
    by_contract: bool = False
    # In words, the conditions that chose the rate.
    condition: str = ""

    @property
    def per_unit(self) -> Decimal:
        miles = 1 if self.miles is None else self.miles
        return self.rate * miles * self.terminations * self.route_share_percent / 100

    def noting(self, note: str) -> "Quote":
        return replace(self, notes=(*self.notes, note))


@dataclass(frozen=True, kw_only=True)
class PriceList:
    """A tariff's ordinary or VoIP rates on one day."""

    tariff: Tariff
    rates: RateList
    day: date
    # Consulted for a rate filed "as interstate".
    interstate: Tariff | None = None
    # The account's own rates, which come first, each with its citation.
    contracts: Mapping[ContractRate, str] = field(default_factory=dict)

    @classmethod
    def of_interstate(cls, tariff: Tariff | None, day: date) -> "PriceList":
        if tariff is None:
            raise NoRate("The account has no interstate tariff")
        return cls(tariff=tariff, rates=tariff.usage.rates, day=day).in_force()

    def in_force(self) -> "PriceList":
        if self.day not in self.tariff.in_force:
            raise NoRate(f"{self.tariff.label} is not in force on {self.day}")
        return self

    def quote(
        self, name: str, direction: Direction, route: Route, call: CallKind | None = None
    ) -> Quote | None:
        """Gives None where the element is not charged. The call is Feature Group D unless given."""
        found = self.look_up(name, direction, route, call or route.call(direction, Service.FGD))
        return found if isinstance(found, Quote) else None

    def look_up(
        self, name: str, direction: Direction, route: Route, call: CallKind
    ) -> Quote | NotCharged | None:
        """Gives None where the element does not apply to the route.

        `direction` says whose rate is paid, which is not always the call's own.
        """
        if name not in self.rates:
            return None
        element = self.tariff.usage.elements[name]
        share = _route_share(name, element, route, call)
        if share is None:
            return None
        if element.free_at_zero_miles and route.miles == 0:
            return NotCharged(self.tariff.citation(element.cite or "no charge at zero miles"))
        terminations = route.terminations if element.per_termination else 1
        for contract, citation in self.contracts.items():
            if contract.element == name and contract.direction in (None, direction):
                return self._replaced(name, direction, route, call) or Quote(
                    rate=contract.rate,
                    miles=_miles(route) if contract.per_mile else None,
                    terminations=terminations,
                    route_share_percent=share,
                    citation=citation,
                    notes=("A contract rate, in place of the filed one",),
                    by_contract=True,
                )
        entry = self.rates[name].for_call(call, self.day)
        price = entry.price(direction) if entry else NoNumber.UNPRICED
        if entry is None or price is NoNumber.UNPRICED:
            raise NoRate(self._lack_of_rate(name, direction, call))
        citation = self.tariff.citation(entry.cite)
        if price is NoNumber.NOT_CHARGED:
            return NotCharged(citation, entry.when)
        if isinstance(price, NoNumber):
            return self._borrowed(name, direction, route, call, entry)

        notes: tuple[str, ...] = ()
        if isinstance(price, Bands):
            band = price.covering(_miles(route))
            if band is None:
                raise NoRate(f"{route.miles} miles is beyond the last band of {citation}")
            price, notes = band.rate, (f"{route.miles} miles, in the band {band}",)
        return Quote(
            rate=price,
            miles=_miles(route) if entry.per_mile else None,
            terminations=terminations,
            route_share_percent=share,
            citation=citation,
            notes=notes,
            condition=str(entry.when or ""),
        )

    def _replaced(
        self, name: str, direction: Direction, route: Route, call: CallKind
    ) -> NotCharged | None:
        """Finds that the tariff takes the element off toll-free calls, which pay another instead.

        A contract rate must not put it back, or those calls would pay for it twice.
        """
        with suppress(NoRate):
            filed = replace(self, contracts={}).look_up(name, direction, route, call)
            if isinstance(filed, NotCharged) and filed.when and filed.when.toll_free:
                return filed
        return None

    def _borrowed(
        self, name: str, direction: Direction, route: Route, call: CallKind, entry: Rate
    ) -> Quote | NotCharged | None:
        """Looks up a rate that is filed "as interstate", for the same call."""
        lender = self.of_interstate(self.interstate, self.day)
        if name not in lender.rates:
            raise NothingFiled(
                f"{self.tariff.label} charges {self.tariff.usage.elements[name].label.lower()} at "
                f"the interstate rate, and {lender.tariff.label} has no such element"
            )
        found = lender.look_up(name, direction, route, call)
        if found is None:
            return None
        citation = f"{self.tariff.citation(entry.cite)}; {found.citation}"
        if isinstance(found, NotCharged):
            return NotCharged(citation, found.when or entry.when)
        unit, their_unit = (each.tariff.usage.elements[name].unit for each in (self, lender))
        if unit != their_unit and found.rate:
            raise NoRate(
                f"{self.tariff.label} charges {self.tariff.usage.elements[name].label.lower()} by "
                f"the {unit} at the interstate rate, which is by the {their_unit}"
            )
        own, theirs = str(entry.when or ""), found.condition
        if theirs not in ("", own):
            own = "; ".join(filter(None, (own, f"{theirs}, in the interstate tariff")))
        return replace(found, citation=citation, condition=own)

    def _lack_of_rate(self, name: str, direction: Direction, call: CallKind) -> str:
        what = f"{direction.label.lower()} {self.tariff.usage.elements[name].label.lower()}"
        cause = f"{self.tariff.label} has no rate on file for {what} on {self.day}"
        conditions = filter(None, self.rates[name].by_condition)
        facts = facts_asked_by(conditions, call)
        return f"{cause} ({facts})" if facts else cause


def _route_share(name: str, element: Element, route: Route, call: CallKind) -> Decimal | None:
    if element.only_where_ordered and name not in route.ordered_elements:
        return None
    match element.share_on(call):
        case "full":
            return _WHOLE
        case "billing_percent":
            return route.billing_percent
        case "half_if_shared":
            return _HALF if route.billing_percent < _WHOLE else _WHOLE
    return None


def _miles(route: Route) -> int:
    if route.miles is None:
        raise NoRate("The rate depends on distance, and the route has no far office")
    return route.miles
