"""An invoice's lines, added up for the face page and for each end office. Page and PDF share it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TypeVar

from billing.invoices.line_kinds import USAGE_KINDS, LineKind
from billing.invoices.models import Invoice, InvoiceLine, UnpricedItem
from billing.invoices.shapes import Working
from tariffs.money import ZERO
from tariffs.rating.results import Basis
from tariffs.terms import Direction, Jurisdiction, Routing, Service

_Item = TypeVar("_Item", InvoiceLine, UnpricedItem)
_COLUMNS = (*Jurisdiction, "")


@dataclass(frozen=True)
class KindTotals:
    label: str
    # Intrastate, interstate, VoIP, and then charges with no jurisdiction.
    amounts: list[Decimal]

    @property
    def total(self) -> Decimal:
        return sum(self.amounts, ZERO)


@dataclass(frozen=True)
class LikeLines:
    """Lines that differ only in their pool. Each was rounded by itself."""

    first: InvoiceLine
    count: int
    quantity: Decimal
    amount: Decimal
    source_number: int
    # The lines that they correct, such as "invoice EX-000012, lines 3, 5".
    corrects: str = ""


@dataclass(frozen=True)
class OfficeUsage:
    end_office: str
    pools: list[Working]
    charges: list[LikeLines]

    @property
    def calls(self) -> int:
        return sum(pool["calls"] for pool in self.pools)

    @property
    def minutes(self) -> int:
        return sum(pool["minutes"] for pool in self.pools)

    @property
    def total(self) -> Decimal:
        return sum((charge.amount for charge in self.charges), ZERO)


@dataclass(frozen=True)
class UsageSection:
    first_day: date
    last_day: date
    is_correction: bool
    offices: list[OfficeUsage]


@dataclass(frozen=True)
class InvoiceSummary:
    invoice: Invoice
    kinds: list[KindTotals]
    all_kinds: KindTotals
    usage: list[UsageSection]
    other_lines: list[InvoiceLine]
    unpriced: list[tuple[UnpricedItem, Decimal]]
    # Tariff citations, numbered from 1 in `LikeLines.source_number`.
    sources: list[str]

    @property
    def paid_or_credited(self) -> Decimal:
        return Decimal(self.invoice.balance_forward - self.invoice.previous_balance)


def summarise(invoice: Invoice) -> InvoiceSummary:
    lines = list(invoice.lines_in_full)
    usage = [line for line in lines if line.kind in USAGE_KINDS]
    sources = list(dict.fromkeys(line.citation for line in usage))
    by_kind = _grouped(lines, lambda line: line.kind)
    unpriced = _grouped(
        invoice.unpriced_items.all(),
        lambda u: (u.period_start, u.description, u.jurisdiction, u.unit, u.reason),
    )
    return InvoiceSummary(
        invoice=invoice,
        kinds=[_totals(str(kind.label), by_kind[kind]) for kind in LineKind if kind in by_kind],
        all_kinds=_totals("Current charges", lines),
        usage=_usage_sections(invoice, usage, sources),
        other_lines=[line for line in lines if line.kind not in USAGE_KINDS],
        unpriced=[(like[0], sum((u.quantity for u in like), ZERO)) for like in unpriced.values()],
        sources=sources,
    )


def labelled_pool(pool: Working) -> Working:
    return {
        **pool,
        "direction": Direction(pool["direction"]).label,
        "service": Service(pool["service"]).label,
        "routing": Routing(pool["routing"]).label,
        "basis": Basis(pool["basis"]).label,
    }


def _usage_sections(
    invoice: Invoice, lines: list[InvoiceLine], sources: list[str]
) -> list[UsageSection]:
    sections = []
    for rating in invoice.usage_ratings.defer("inputs"):
        period = rating.period
        own = [line for line in lines if line.period_start and line.period_start in period]
        if not own and period != invoice.period:
            continue
        by_office = _grouped(own, lambda line: line.end_office)
        names = {pool["end_office"] for pool in rating.pools} | {line.end_office for line in own}
        offices = [
            OfficeUsage(
                name,
                [labelled_pool(pool) for pool in rating.pools if pool["end_office"] == name],
                _like_lines(by_office.get(name, []), sources),
            )
            for name in sorted(names)
        ]
        is_correction = any(line.kind == LineKind.USAGE_ADJUSTMENT for line in own)
        sections.append(UsageSection(period.start, period.last_day, is_correction, offices))
    return sections


def _like_lines(lines: list[InvoiceLine], sources: list[str]) -> list[LikeLines]:
    def likeness(line: InvoiceLine) -> Hashable:
        terms = map(line.working.get, ("condition", "miles", "terminations", "route_share_percent"))
        return line.jurisdiction, line.description, line.rate, line.citation, *terms

    ordered = sorted(lines, key=lambda line: (_COLUMNS.index(line.jurisdiction), line.description))
    return [
        LikeLines(
            first=like[0],
            count=len(like),
            quantity=sum((line.quantity for line in like), ZERO),
            amount=sum((line.amount for line in like), ZERO),
            source_number=sources.index(like[0].citation) + 1,
            corrects=_corrected_by(like),
        )
        for like in _grouped(ordered, likeness).values()
    ]


def _corrected_by(lines: list[InvoiceLine]) -> str:
    positions = defaultdict(set)
    for line in lines:
        if line.corrects:
            positions[line.corrects.invoice.number].add(line.corrects.position)
    return "; ".join(
        f"invoice {number}, line{'s' * (len(own) > 1)} {', '.join(map(str, sorted(own)))}"
        for number, own in positions.items()
    )


def _totals(label: str, lines: list[InvoiceLine]) -> KindTotals:
    return KindTotals(
        label,
        [
            sum((ln.amount for ln in lines if ln.jurisdiction == column), ZERO)
            for column in _COLUMNS
        ],
    )


def _grouped(
    items: Iterable[_Item], key: Callable[[_Item], Hashable]
) -> dict[Hashable, list[_Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)
