from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from tariffs.money import grouped, plain
from tariffs.periods import Period
from tariffs.rating.inputs import Route
from tariffs.schema.elements import ElementClass, Unit
from tariffs.terms import Direction, Jurisdiction, Placement, Service, Term


class Basis(Term):
    """Which of a route's calls a pool holds, by what their numbers show."""

    INTRASTATE = "intrastate"
    INTERSTATE = "interstate"
    UNKNOWN = "unknown"
    PLACEABLE = "placeable"
    ALL = "all"

    @property
    def placements(self) -> frozenset[Placement]:
        if self is Basis.ALL:
            return frozenset(Placement)
        if self is Basis.PLACEABLE:
            return frozenset({Placement.INTRASTATE, Placement.INTERSTATE})
        return frozenset({Placement(self.value)})


@dataclass(frozen=True, kw_only=True)
class Pool:
    """Calls that are rounded, split and priced together."""

    route: Route
    direction: Direction
    service: Service
    rate_period: Period
    basis: Basis
    # None where the tariff pays no heed to the calls' VoIP flag.
    voip_flag: bool | None
    calls: int
    milliseconds: int
    minutes: int

    @property
    def key(self) -> str:
        flag = "flagged" if self.voip_flag else "-"
        parts = self.route.id, self.direction, self.service, self.rate_period.start, self.basis
        return "/".join(map(str, (*parts, flag)))

    def quantity(self, unit: Unit) -> int:
        return self.minutes if unit == "minute" else self.calls


@dataclass(frozen=True, kw_only=True)
class AppliedFactor:
    percent: Decimal
    # A FactorSource, or: measured, placed, tariff, default, dearest, combined, flagged, none.
    source: str
    explanation: str
    factor_ids: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Floor:
    """How the floor on unidentified calls limited a route's terminating minutes in a period."""

    percent: int
    terminating_minutes: int
    unidentified_minutes: int
    # The PIU that the allowance takes.
    piu: Decimal
    citation: str

    @property
    def allowance(self) -> Decimal:
        return Decimal(self.terminating_minutes) * self.percent / 100

    @property
    def interstate_share(self) -> Fraction:
        return Fraction(self.allowance) / self.unidentified_minutes * Fraction(self.piu) / 100

    def __str__(self) -> str:
        return (
            f"Of the route's {self.unidentified_minutes:,} unidentified minutes, only "
            f"{grouped(self.allowance)} take the PIU of {plain(self.piu)}%. That is the floor, "
            f"{self.percent}% of its {self.terminating_minutes:,} terminating minutes. "
            f"The rest are intrastate ({self.citation})"
        )


def to_six_places(number: Fraction) -> Decimal:
    """Shows a share that a floor has left with no exact decimal form."""
    return Decimal(plain(Decimal(round(number * 10**6)).scaleb(-6)))


@dataclass(frozen=True, kw_only=True)
class SplitPool:
    pool: Pool
    # Under a floor, this is the percent of the whole pool that is interstate.
    piu: AppliedFactor
    # None where no VoIP rule covers the pool.
    pvu: AppliedFactor | None
    # None unless a floor limits the minutes that take the PIU.
    floor: Floor | None = None

    def percent(self, jurisdiction: Jurisdiction) -> Decimal:
        """The percent of the pool that falls to a jurisdiction. The three add up to 100."""
        return self._part(jurisdiction, whole=Decimal(100), interstate=self.piu.percent)

    def quantity(self, jurisdiction: Jurisdiction, unit: Unit) -> Decimal:
        whole = self.pool.quantity(unit)
        if self.floor is None:
            return whole * self.percent(jurisdiction) / 100
        interstate = to_six_places(whole * self.floor.interstate_share)
        return self._part(jurisdiction, whole=Decimal(whole), interstate=interstate)

    def exact_quantity(self, jurisdiction: Jurisdiction, unit: Unit) -> Fraction:
        """This is what is priced. Under a floor, `quantity` shows it to six places."""
        if self.floor is None:
            return Fraction(self.quantity(jurisdiction, unit))
        whole, interstate = self.pool.quantity(unit), self.floor.interstate_share
        if jurisdiction is Jurisdiction.INTERSTATE:
            return whole * interstate
        of_the_rest = self._part(jurisdiction, whole=Decimal(1), interstate=Decimal(0))
        return whole * (1 - interstate) * Fraction(of_the_rest)

    def _part(self, jurisdiction: Jurisdiction, *, whole: Decimal, interstate: Decimal) -> Decimal:
        if jurisdiction is Jurisdiction.INTERSTATE:
            return interstate
        in_state = whole - interstate
        voip = in_state * self.pvu.percent / 100 if self.pvu else Decimal(0)
        return voip if jurisdiction is Jurisdiction.VOIP else in_state - voip


@dataclass(frozen=True, kw_only=True)
class Line:
    """amount = quantity x rate x miles x terminations x route share, rounded half up."""

    split: SplitPool
    jurisdiction: Jurisdiction
    element: str
    label: str
    unit: Unit
    quantity: Decimal
    rate: Decimal
    # The direction whose rate is charged, which is not always the pool's.
    rate_direction: Direction
    miles: int | None
    terminations: int
    route_share_percent: Decimal
    common_line_share: AppliedFactor | None
    amount: Decimal
    citation: str
    notes: tuple[str, ...]
    # In words, the conditions that chose the rate.
    condition: str = ""
    by_contract: bool = False
    # The class that the tariff gives the element, if it gives one.
    element_class: ElementClass | None = None

    @property
    def key(self) -> str:
        return f"{self.split.pool.key}/{self.jurisdiction}/{self.element}/{self.rate_direction}"


@dataclass(frozen=True, kw_only=True)
class Unpriced:
    split: SplitPool
    jurisdiction: Jurisdiction
    # Blank where no element at all can be priced.
    element: str
    unit: Unit
    quantity: Decimal
    reason: str
    # The first release neither charged nor listed such usage.
    nothing_filed: bool = False


class Fate(Term):
    """What became of a minute. It is unpriced if any of its elements is, else charged if any is."""

    CHARGED = "charged"
    FREE = "free"
    UNPRICED = "unpriced"


@dataclass(frozen=True, kw_only=True)
class PricedShare:
    """One jurisdiction's share of a pool, with all that pricing made of it."""

    split: SplitPool
    jurisdiction: Jurisdiction
    lines: tuple[Line, ...]
    unpriced: tuple[Unpriced, ...]
    # The citations of the elements that apply and cost nothing.
    free_under: tuple[str, ...]

    @property
    def minutes(self) -> Decimal:
        return self.split.quantity(self.jurisdiction, "minute")

    @property
    def fate(self) -> Fate | None:
        """Gives None for minutes that nothing accounts for, so that their sum falls short."""
        if self.unpriced:
            return Fate.UNPRICED
        if self.lines:
            return Fate.CHARGED
        return Fate.FREE if self.free_under else None


def minutes_by_fate(shares: Iterable[PricedShare]) -> dict[Fate, Decimal]:
    minutes = dict.fromkeys(Fate, Decimal(0))
    for share in shares:
        if share.fate:
            minutes[share.fate] += share.minutes
    return minutes


@dataclass(frozen=True, kw_only=True)
class Rating:
    pools: tuple[SplitPool, ...]
    lines: tuple[Line, ...]
    unpriced: tuple[Unpriced, ...]
    shares: tuple[PricedShare, ...] = ()

    @property
    def total(self) -> Decimal:
        return sum((line.amount for line in self.lines), Decimal("0.00"))
