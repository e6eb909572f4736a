"""Reads a bill's lines as charges, each with what has come off it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import date
from decimal import Decimal

from billing.accounts.models import Account
from billing.invoices.line_kinds import Change
from billing.invoices.models import InvoiceLine
from tariffs.interest import total
from tariffs.money import ZERO
from tariffs.receivables.corrections import Charge, apportion

# A correction can move an amount between lines. A rise cancels the falls nearest to it first.
_NEAREST_FIRST: tuple[Callable[[InvoiceLine], Hashable], ...] = (
    lambda line: (line.charge, line.end_office, line.element),
    lambda line: line.charge,
    lambda line: None,
)


def lines_of_bill(account: Account, bill_date: date) -> list[InvoiceLine]:
    """The bill's own lines, and those of later invoices that reduce it."""
    lines = account.lines.filter(applies_to=bill_date, invoice__voided_on=None)
    return list(lines.select_related("invoice").defer("working", "citation", "arithmetic"))


def charges_of(lines: Iterable[InvoiceLine]) -> list[Charge]:
    """The lines all apply to one bill. Its credits are not counted here."""
    own, later = [], defaultdict(list)
    for line in lines:
        if line.is_own:
            own.append(line)
        else:
            later[line.change].append(line)
    charged = [line for line in own if line.amount > 0]
    room = {line.pk: line.amount for line in charged}
    netted = [line for line in own if line.amount < 0 and line.change not in ("", Change.CREDIT)]
    _take([(line, -line.amount) for line in netted], charged, room)
    amounts = dict(room)
    refunded = _take(_net_falls(later[Change.REFUND]), charged, room)
    corrected = _take(_net_falls(later[Change.CORRECTION]), charged, room)
    return [
        Charge(
            line_id=line.pk,
            amount=amounts[line.pk],
            corrected=corrected[line.pk],
            refunded=refunded[line.pk],
            taxed_on=line.taxed_on,
            jurisdiction=line.jurisdiction,
            kind=line.meaning.taxed_as,
        )
        for line in charged
    ]


def _net_falls(lines: Sequence[InvoiceLine]) -> list[tuple[InvoiceLine, Decimal]]:
    falls = {number: max(ZERO, -line.amount) for number, line in enumerate(lines)}
    for likeness in _NEAREST_FIRST:
        groups = defaultdict(list)
        for number, line in enumerate(lines):
            groups[likeness(line)].append(number)
        for numbers in groups.values():
            net = max(ZERO, -total(lines[number].amount for number in numbers))
            falls |= apportion(net, {number: falls[number] for number in numbers})
    return [(lines[number], fall) for number, fall in falls.items() if fall]


def _take(
    falls: Iterable[tuple[InvoiceLine, Decimal]],
    charged: Sequence[InvoiceLine],
    room: dict[int, Decimal],
) -> dict[int, Decimal]:
    """Takes each fall off the line that it corrects, and any rest off the lines most like it."""
    taken: dict[int, Decimal] = defaultdict(Decimal)
    for line, fall in falls:
        for ids in _places_for(line, charged):
            for id_, share in apportion(fall, {id_: room.get(id_, ZERO) for id_ in ids}).items():
                if share:
                    room[id_], taken[id_], fall = (
                        room[id_] - share,
                        taken[id_] + share,
                        fall - share,
                    )
            if not fall:
                break
    return taken


def _places_for(line: InvoiceLine, charged: Sequence[InvoiceLine]) -> Iterable[list[int]]:
    yield [line.corrects_id] if line.corrects_id else []
    for likeness in (*_NEAREST_FIRST[:-1], lambda each: each.taxed_on, _NEAREST_FIRST[-1]):
        yield [other.pk for other in charged if likeness(other) == likeness(line)]
