"""Works out what one bill should stand at, given all its corrections and credits.

Only their amounts count, and never their order. Take a bill of $1,000 with $50 of tax, a
correction of $200 and a credit of $315 that names no line. The correction and its tax come to $210,
which the credit replaces. The other $105 is $100 of charges and $5 of tax. That leaves $700 of
charges and $35 of tax.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import TypeVar

from tariffs.interest import total
from tariffs.money import ZERO, to_cents

_Key = TypeVar("_Key", bound=Hashable)


@dataclass(frozen=True, kw_only=True)
class Charge:
    """One line of the bill, and what has come off it since."""

    line_id: int
    amount: Decimal
    # For errors. A credit for the same line is given in their place.
    corrected: Decimal = ZERO
    # For outages, and for days billed ahead. No credit takes their place.
    refunded: Decimal = ZERO
    # The date of the bill whose taxes it takes, if it takes any.
    taxed_on: date | None = None
    jurisdiction: str = ""
    # What it counts as for a tax that is limited by kind of charge.
    kind: str = ""

    @property
    def net(self) -> Decimal:
        return self.amount - self.corrected - self.refunded


@dataclass(frozen=True, kw_only=True)
class BillTax:
    """One tax on those of the bill's charges that take the taxes of one date."""

    key: str
    taxed_on: date
    percent: Decimal
    # Blank is every jurisdiction.
    jurisdiction: str = ""
    # Empty is every kind of charge.
    kinds: frozenset[str] = frozenset()
    # The charges as corrected, before any credit.
    base: Decimal = ZERO
    # The charges of that date which earlier bills carry. All are rounded together.
    base_before: Decimal = ZERO
    # What the bill itself showed, and on which line.
    billed: Decimal = ZERO
    line_id: int | None = None

    def on(self, base: Decimal) -> Decimal:
        before, after = self.base_before, self.base_before + base
        return to_cents(after * self.percent / 100) - to_cents(before * self.percent / 100)

    def falls_on(self, charge: Charge) -> bool:
        return (
            charge.taxed_on == self.taxed_on
            and self.jurisdiction in ("", charge.jurisdiction)
            and (not self.kinds or charge.kind in self.kinds)
        )


@dataclass(frozen=True, kw_only=True)
class BillCredit:
    """An approved dispute, or a manual credit that names the bill."""

    amount: Decimal
    # With none, it is for the whole bill.
    line_ids: frozenset[int] = frozenset()
    separate_matter: bool = False
    # The first release gave a credit as a plain sum, which changed no tax.
    is_plain_sum: bool = False
    for_claim: bool = False


@dataclass(frozen=True, kw_only=True)
class Settlement:
    # What each tax falls on, by its key.
    bases: dict[str, Decimal] = field(default_factory=dict)
    # The part of the credits that corrections replace, or that is more than the bill.
    replaced: Decimal = ZERO
    # The part of the credits that is tax, and so comes off the tax lines instead.
    tax_included: Decimal = ZERO
    # What approved disputes come to, with the tax that they get on top.
    approved: Decimal = ZERO
    # All that is still charged, tax included.
    left: Decimal = ZERO


def settle(
    charges: Sequence[Charge], taxes: Sequence[BillTax], credits: Iterable[BillCredit]
) -> Settlement:
    """The carrier gets the greater of a credit and a correction, and never more than was billed."""
    tax_lines = {tax.line_id for tax in taxes}
    bill = _Bill(charges, taxes)
    plain, with_tax, without_tax = [], [], []
    # The narrowest goes first, since a wider one has other lines to fall on.
    for credit in sorted(credits, key=lambda each: (not each.line_ids, len(each.line_ids))):
        if credit.is_plain_sum:
            plain.append(credit)
        elif credit.line_ids and credit.line_ids.isdisjoint(tax_lines):
            without_tax.append(credit)
        else:
            with_tax.append(credit)
    approved = total(credit.amount for credit in with_tax if credit.for_claim)
    for credit in without_tax:
        with_its_tax = bill.give_before_tax(credit)
        approved += with_its_tax if credit.for_claim else ZERO
    bill.give_with_tax(with_tax)
    left = bill.left() - total(credit.amount for credit in plain)
    return Settlement(
        bases={tax.key: bill.base(tax) for tax in taxes},
        replaced=bill.replaced + max(ZERO, -left),
        tax_included=bill.tax_included,
        approved=approved,
        left=max(ZERO, left),
    )


def apportion(amount: Decimal, weights: Mapping[_Key, Decimal]) -> dict[_Key, Decimal]:
    """Shares out as much as the weights allow, in proportion, and to the cent."""
    whole = total(weights.values())
    amount, shares = min(amount, whole), {}
    for key, weight in weights.items():
        shares[key] = to_cents(amount * weight / whole) if weight else ZERO
        amount, whole = amount - shares[key], whole - weight
    return shares


class _Bill:
    """A bill as its credits are given, one after another."""

    def __init__(self, charges: Sequence[Charge], taxes: Sequence[BillTax]) -> None:
        self.charges, self.taxes = charges, taxes
        # By line: the corrections that no credit has yet matched, and what credits took off.
        self.unmatched = {charge.line_id: charge.corrected for charge in charges}
        self.credited = {charge.line_id: ZERO for charge in charges}
        self.replaced = self.tax_included = self.credited_on_tax_lines = ZERO

    def base(self, tax: BillTax) -> Decimal:
        return max(min(tax.base, ZERO), tax.base - self._under(tax, self.credited))

    def left(self) -> Decimal:
        charges = total(charge.net for charge in self.charges) - total(self.credited.values())
        return charges + self._tax(self.taxes) - self.credited_on_tax_lines

    def give_before_tax(self, credit: BillCredit) -> Decimal:
        """Gives the credit, and returns it with its tax."""
        matched = self._match(credit)
        given = self._take(credit.amount - total(matched.values()), self._room(credit))
        self.replaced += credit.amount - total(given.values())
        # A correction that leaves no room for this credit must not also replace another.
        no_room = credit.amount - total(matched.values()) - total(given.values())
        self._match(replace(credit, amount=no_room, separate_matter=False))
        taxed = ((tax, self._under(tax, matched) + self._under(tax, given)) for tax in self.taxes)
        return credit.amount + total(to_cents(base * tax.percent / 100) for tax, base in taxed)

    def give_with_tax(self, credits: Iterable[BillCredit]) -> None:
        # Such a credit also matches the tax that corrections return.
        for day in sorted({tax.taxed_on for tax in self.taxes}):
            self.unmatched |= self._tax_corrected(day)
        for credit in credits:
            rest = credit.amount - total(self._match(credit).values())
            room, tax_before = self._room(credit), self._tax(self.taxes)
            named = self._tax(tax for tax in self.taxes if _names(credit, tax.line_id))
            tax_room = max(ZERO, named - self.credited_on_tax_lines)
            shares = apportion(rest, {"charges": total(room.values()), "tax": tax_room})
            self._take(shares["charges"], room)
            returned = tax_before - self._tax(self.taxes)
            self.tax_included += returned
            self.credited_on_tax_lines += shares["tax"] - returned
            self.replaced += credit.amount - total(shares.values())

    def _tax_corrected(self, taxed_on: date) -> dict[int, Decimal]:
        """By line. One date's taxes are netted, so a tax that replaces another corrects nothing."""
        billed = {charge.line_id: charge.amount for charge in self.charges}
        taken_off = {charge.line_id: charge.amount - charge.net for charge in self.charges}
        for_charges, for_percent = {}, {}
        for number, tax in enumerate(self.taxes, 1):
            if tax.taxed_on != taxed_on:
                continue
            # A tax that began after the bill went out has no line on it.
            id_, unmatched = tax.line_id or -number, self._under(tax, self.unmatched)
            for_charges[id_] = tax.on(self.base(tax) + unmatched) - tax.on(self.base(tax))
            # A lower percent corrects only the tax that refunds and credits have not returned.
            whole, gone = self._under(tax, billed), self._under(tax, taken_off)
            standing = whole - gone - self._under(tax, self.credited) + unmatched
            too_much = tax.billed - tax.on(tax.base + gone)
            for_percent[id_] = to_cents(too_much * standing / whole) if whole else too_much
        falls = {id_: for_charges[id_] + max(ZERO, for_percent[id_]) for id_ in for_charges}
        net = total(for_charges.values()) + max(ZERO, total(for_percent.values()))
        return apportion(net, falls)

    def _match(self, credit: BillCredit) -> dict[int, Decimal]:
        if credit.separate_matter:
            return {}
        named = {id_: amount for id_, amount in self.unmatched.items() if _names(credit, id_)}
        matched = apportion(credit.amount, named)
        for id_, amount in matched.items():
            self.unmatched[id_] -= amount
        return matched

    def _room(self, credit: BillCredit) -> dict[int, Decimal]:
        named = (charge for charge in self.charges if _names(credit, charge.line_id))
        return {charge.line_id: charge.net - self.credited[charge.line_id] for charge in named}

    def _take(self, amount: Decimal, room: Mapping[int, Decimal]) -> dict[int, Decimal]:
        taken = apportion(amount, room)
        for id_, share in taken.items():
            self.credited[id_] += share
        return taken

    def _under(self, tax: BillTax, by_line: Mapping[int, Decimal]) -> Decimal:
        return total(by_line.get(c.line_id, ZERO) for c in self.charges if tax.falls_on(c))

    def _tax(self, taxes: Iterable[BillTax]) -> Decimal:
        return total(max(ZERO, tax.on(self.base(tax))) for tax in taxes)


def _names(credit: BillCredit, line_id: int | None) -> bool:
    return not credit.line_ids or line_id in credit.line_ids
