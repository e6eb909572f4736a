"""Disputes and credits never add up to more than was billed."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal

from billing.accounts.models import Account
from billing.common.gl_accounts import Book
from billing.disputes.models import OPEN_STATES
from billing.invoices.charges import charges_of, lines_of_bill
from billing.invoices.models import InvoiceLine
from billing.ledger.credits import credits_given
from billing.ledger.posting import net
from tariffs.errors import Refusal
from tariffs.interest import total
from tariffs.money import ZERO, dollars
from tariffs.receivables.corrections import BillCredit, Charge, settle


def bill_charges(account: Account, bill_date: date, lines: Iterable[InvoiceLine]) -> list[Charge]:
    """The charges in a bill's lines, and its opening balance if it has one."""
    if bill_date > account.opened_on:
        return charges_of(lines)
    opening = -net(account.ledger_entries.filter(bill_date=bill_date), Book.OPENING)
    return [Charge(line_id=0, amount=max(ZERO, opening))]


def uncredited(account: Account, bill_date: date) -> Decimal:
    """What can still be approved. Corrections do not count, since a credit takes their place."""
    billed = total(charge.amount for charge in _charges(account, bill_date))
    return max(ZERO, billed - total(credit.amount for credit in _credits(account, bill_date)))


def credits_by_bill(account: Account, *, on: date) -> dict[date, Decimal]:
    """For disputes and by hand, on the bills dated before a day."""
    credits = credits_given(account, first=date.min, last=on, known_on=on)
    return {day: total(c.amount for c in credits[day]) for day in sorted(credits) if day < on}


def corrected_charges(
    account: Account, bill_date: date, drafted: Iterable[InvoiceLine] = ()
) -> Decimal:
    """A bill's own charges, less what later bills, or lines drafted for one, took off them."""
    lines = lines_of_bill(account, bill_date)
    lines += [line for line in drafted if line.applies_to == bill_date]
    return total(charge.net for charge in bill_charges(account, bill_date, lines))


def room_to_claim(account: Account, bill_date: date) -> Decimal:
    """What would be left of the bill if its open disputes were all approved."""
    claimed = [*_credits(account, bill_date), *_open_claims(account, bill_date)]
    return settle(_charges(account, bill_date), (), claimed).left


def check_room(
    account: Account, bill_date: date, amount: Decimal, *, separate_matter: bool = False
) -> None:
    """An amount may cover what was corrected, since it then takes the correction's place."""
    claimed = [*_credits(account, bill_date), *_open_claims(account, bill_date)]
    if amount > (room := settle(_charges(account, bill_date, separate_matter), (), claimed).left):
        raise Refusal(
            f"Only {dollars(room)} of this bill is not already claimed or credited.", "amount"
        )


def check_lines(
    account: Account,
    lines: Collection[InvoiceLine],
    amount: Decimal,
    *,
    separate_matter: bool = False,
) -> None:
    """The same for the lines picked, together with all else that names any of them."""
    if barred := next((line for line in lines if not line.meaning.can_be_disputed), None):
        raise Refusal(f"Line {barred.position} is a credit that cannot be disputed.", "lines")
    room = ZERO
    for bill_date in {line.invoice.bill_date for line in lines}:
        picked, charges = {line.pk for line in lines}, _charges(account, bill_date, separate_matter)
        others = (*_credits(account, bill_date), *_open_claims(account, bill_date))
        sharing = [other for other in others if other.line_ids & picked]
        every_line = picked.union(*(other.line_ids for other in sharing))
        together = settle([each for each in charges if each.line_id in every_line], (), sharing)
        room += min(total(each.net for each in charges if each.line_id in picked), together.left)
    if amount > room:
        raise Refusal(f"Only {dollars(room)} of these lines can still be claimed.", "amount")


def _charges(account: Account, bill_date: date, as_corrected: bool = True) -> list[Charge]:
    charges = bill_charges(account, bill_date, lines_of_bill(account, bill_date))
    return charges if as_corrected else [replace(each, corrected=ZERO) for each in charges]


def _credits(account: Account, bill_date: date) -> list[BillCredit]:
    return credits_given(account, first=bill_date, last=bill_date)[bill_date]


def _open_claims(account: Account, bill_date: date) -> list[BillCredit]:
    disputes = account.disputes.filter(bill_date=bill_date, state__in=OPEN_STATES)
    return [
        BillCredit(
            amount=dispute.uncredited,
            line_ids=frozenset(line.pk for line in dispute.lines.all()),
            separate_matter=dispute.separate_matter,
        )
        for dispute in disputes.prefetch_related("lines")
    ]
