"""Attaches a drafted line to the charge that it changes, and to the bill that it is a part of.

A charge changes by the net of its lines. A rise is a new charge on this bill. A fall comes off the
bills that carried the charge, and its lines are split if there are several.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from datetime import date
from decimal import Decimal

from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import Change
from billing.invoices.models import InvoiceLine
from tariffs.interest import total
from tariffs.money import ZERO, dollars, plain, to_cents

# Given what stands of a charge on each bill, it says how much of each is known to be wrong.
WrongParts = Callable[[dict[date, Decimal]], dict[date, Decimal]]


def billed_lines(draft: Draft, lines: Iterable[InvoiceLine]) -> dict[str, list[InvoiceLine]]:
    """What earlier invoices show for the same charges, oldest first."""
    found = draft.account.lines.filter(
        charge__in={line.charge for line in lines}, invoice__voided_on=None
    )
    by_charge = defaultdict(list)
    for line in found.select_related("invoice").order_by("invoice__bill_date", "position"):
        by_charge[line.charge].append(line)
    return by_charge


def attach_each(draft: Draft, lines: Sequence[InvoiceLine]) -> list[InvoiceLine]:
    """For lines that have their `charge`, and that need no more than the usual rule."""
    if not lines:
        return []
    earlier, groups = billed_lines(draft, lines), defaultdict(list)
    for line in lines:
        groups[line.charge].append(line)
    return [part for name, own in groups.items() for part in attach(draft, own, earlier[name])]


def attach(
    draft: Draft,
    lines: Sequence[InvoiceLine],
    earlier: Sequence[InvoiceLine],
    wrong_parts: WrongParts | None = None,
) -> list[InvoiceLine]:
    """The lines change one charge together. A `change` or `corrects` that is set is kept."""
    fall, attached = -total(line.amount for line in lines), []
    shares = _shares(draft, fall, earlier, wrong_parts)
    for bill_date, parts in zip(shares, _split(lines, list(shares.values())), strict=True):
        is_reduction = bill_date != draft.bill_date
        originals = [
            line
            for line in earlier
            if line.is_own and (line.applies_to == bill_date or not is_reduction)
        ]
        for line in parts:
            line.applies_to = bill_date
            line.corrects = line.corrects or _most_like(line, originals)
            if line.corrects:
                line.change = line.change or (Change.CORRECTION if fall > 0 else Change.INCREASE)
                if line.taxed_on and line.corrects.taxed_on:
                    line.taxed_on = line.corrects.taxed_on
        attached += parts
    return attached


def part_of(line: InvoiceLine, amount: Decimal, why: str) -> InvoiceLine:
    part = copy(line)
    part.amount = amount
    part.quantity = Decimal(plain(round(line.quantity * amount / line.amount, 6), places=2))
    part.arithmetic += f", of which {dollars(amount)} {why}"
    return part


def _shares(
    draft: Draft, fall: Decimal, earlier: Sequence[InvoiceLine], wrong_parts: WrongParts | None
) -> dict[date, Decimal]:
    """How much of the fall comes off each bill: what is known to be wrong, and then the newest."""
    sums: dict[date, Decimal] = defaultdict(Decimal)
    for line in earlier:
        sums[line.applies_to] += line.amount
    standing = {day: sums[day] for day in sorted(sums) if sums[day] > 0}
    if fall <= 0 or not standing:
        return {draft.bill_date: fall}
    shares = dict.fromkeys(standing, ZERO)
    wrong = wrong_parts(standing) if wrong_parts and len(standing) > 1 else {}
    # New calls can make the fall less than what is wrong. They then stay on the newest bill.
    for day, limit in (*sorted(wrong.items()), *reversed(standing.items())):
        more = min(fall, limit - shares[day])
        shares[day], fall = shares[day] + more, fall - more
    return {day: share for day, share in (*shares.items(), (draft.bill_date, fall)) if share}


def _split(lines: Sequence[InvoiceLine], shares: list[Decimal]) -> list[list[InvoiceLine]]:
    """Each line is divided in proportion, and each list adds up to minus its share."""
    if len(shares) == 1:
        return [list(lines)]
    rests, lists = [line.amount for line in lines], []
    largest = rests.index(min(rests))
    for number, share in enumerate(shares):
        amounts = [to_cents(rest * share / total(shares[number:])) for rest in rests]
        amounts[largest] -= total(amounts) + share
        rests = [rest - amount for rest, amount in zip(rests, amounts, strict=True)]
        pairs = zip(lines, amounts, strict=True)
        lists.append([part_of(line, part, "is on this line") for line, part in pairs if part])
    return lists


def _most_like(line: InvoiceLine, originals: Sequence[InvoiceLine]) -> InvoiceLine | None:
    def likeness(other: InvoiceLine) -> tuple[bool, ...]:
        return (
            other.amount > 0,
            other.charge == line.charge,
            other.key == line.key,
            other.end_office == line.end_office,
            other.element == line.element,
            other.jurisdiction == line.jurisdiction,
        )

    return max(originals, key=likeness, default=None)
