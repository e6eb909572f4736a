"""Prices circuits and one-time charges as invoice lines, for bills, quotes and pages."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine, UnpricedItem
from tariffs.facilities.prices import Price
from tariffs.facilities.shares import Share
from tariffs.money import ZERO, dollars, plain, to_cents
from tariffs.periods import Period
from tariffs.terms import Jurisdiction

# Every subject of this app's lines begins so.
SUBJECTS = "facilities/"

# The unrounded cost of the whole at a price, before it is shared out, and its working.
Cost = Callable[[Price], tuple[Fraction, str]]


@dataclass(frozen=True, kw_only=True)
class Chargeable:
    kind: LineKind
    subject: str
    key: str = ""
    description: str
    element: str
    period: Period
    quantity: Fraction
    unit: str
    end_office: str = ""
    circuit: str = ""
    # The rule behind the charge, where that is not the rate's own.
    citation: str = ""


@dataclass(frozen=True, kw_only=True)
class PricedRow:
    description: str
    jurisdiction: str
    # None where there is no price yet, and then `working` says why.
    amount: Decimal | None
    working: str
    citation: str = ""

    @property
    def jurisdiction_label(self) -> str:
        return Jurisdiction(self.jurisdiction).label if self.jurisdiction else ""


@dataclass(frozen=True)
class Priced:
    """A worth in the form that is shown, and kept with an order."""

    rows: tuple[PricedRow, ...] = ()

    @classmethod
    def of_all(cls, parts: Iterable["Priced"]) -> "Priced":
        return cls(tuple(row for part in parts for row in part.rows))

    def __bool__(self) -> bool:
        return bool(self.rows)

    @property
    def total(self) -> Decimal:
        """Of the part that has a price."""
        return sum((row.amount or ZERO for row in self.rows), ZERO)

    @property
    def complete(self) -> bool:
        return all(row.amount is not None for row in self.rows)

    def __str__(self) -> str:
        if self.complete:
            return dollars(self.total)
        return (
            f"{dollars(self.total)} and a part not yet priced" if self.total else "Not yet priced"
        )


@dataclass
class Worth:
    lines: list[InvoiceLine] = field(default_factory=list)
    unpriced: list[UnpricedItem] = field(default_factory=list)

    @classmethod
    def of_all(cls, parts: Iterable["Worth"]) -> "Worth":
        whole = cls()
        for part in parts:
            whole.lines += part.lines
            whole.unpriced += part.unpriced
        return whole

    def priced(self) -> Priced:
        lines = [
            PricedRow(
                description=line.description,
                jurisdiction=line.jurisdiction,
                amount=line.amount,
                working=line.arithmetic,
                citation=line.citation,
            )
            for line in self.lines
        ]
        unpriced = [
            PricedRow(
                description=item.description,
                jurisdiction=item.jurisdiction,
                amount=None,
                working=item.reason,
            )
            for item in self.unpriced
        ]
        return Priced((*lines, *unpriced))

    def add_shares(self, what: Chargeable, shares: Iterable[Share], cost: Cost) -> None:
        for share in shares:
            if share.unpriced_reason:
                self.add_unpriced(what, share.unpriced_reason, share=share)
            elif share.price:
                whole, working = cost(share.price)
                self.add_line(
                    what,
                    amount=to_cents(_decimal(whole * Fraction(share.percent) / 100)),
                    rate=share.price.rate,
                    working=working + share.times,
                    citation="; ".join(filter(None, (what.citation, share.price.citation))),
                    share=share,
                )

    def add_line(
        self,
        what: Chargeable,
        *,
        amount: Decimal,
        rate: Decimal,
        working: str,
        citation: str,
        share: Share | None = None,
    ) -> None:
        fields = _fields(what, share)
        self.lines.append(
            InvoiceLine(
                **fields,
                kind=what.kind,
                key=fields["working"]["key"],
                rate=rate,
                amount=amount,
                citation=citation,
                arithmetic=f"{working} = {dollars(amount)}",
            )
        )

    def add_unpriced(self, what: Chargeable, reason: str, *, share: Share | None = None) -> None:
        self.unpriced.append(UnpricedItem(**_fields(what, share), reason=reason))


def _fields(what: Chargeable, share: Share | None) -> dict[str, Any]:
    jurisdiction, percent = (
        (share.jurisdiction.value, share.percent) if share else ("", Decimal(100))
    )
    quantity = round(_decimal(what.quantity) * percent / 100, 6)
    return {
        "subject": SUBJECTS + what.subject,
        "description": what.description[:300],
        "element": what.element,
        "jurisdiction": jurisdiction,
        "end_office": what.end_office,
        "period_start": what.period.start,
        "period_end": what.period.end,
        "quantity": Decimal(plain(quantity, places=2)),
        "unit": what.unit,
        "working": {
            "key": f"{what.key}/{jurisdiction}",
            "circuit": what.circuit,
            "jurisdiction_percent": plain(percent),
        },
    }


def _decimal(number: Fraction) -> Decimal:
    return Decimal(number.numerator) / number.denominator
