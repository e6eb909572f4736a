"""Checks that corrections and credits together never take off more than was billed.

It adds up the issued lines, and does not ask the rules that are meant to keep them so.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from billing.accounts.models import Account
from billing.common.gl_accounts import Book
from billing.invoices.line_kinds import Change, LineKind
from billing.invoices.models import InvoiceLine
from billing.ledger.credits import credit_entries
from billing.ledger.invoices import OFFSET_SUBJECT, UNBILLED_SUBJECT
from billing.ledger.posting import net
from tariffs.interest import total
from tariffs.money import ZERO, dollars


def credit_faults() -> Iterator[str]:
    for account in Account.objects.all():
        live = account.lines.filter(invoice__voided_on=None).select_related("invoice")
        lines = list(live.defer("working", "citation", "arithmetic", "invoice__letterhead"))
        yield from _charge_faults(lines)
        yield from _bill_faults(account, lines)
        yield from _named_line_faults(account, lines)


def _charge_faults(lines: Sequence[InvoiceLine]) -> Iterator[str]:
    by_charge = defaultdict(list)
    for line in lines:
        # An outage can outlast its month, and a refund can be for days that an earlier system
        # billed. Neither is held to the charge that it is filed under.
        if line.kind != LineKind.OUTAGE_CREDIT and not line.key.startswith("left/"):
            by_charge[line.charge].append(line)
    for first, *others in by_charge.values():
        if first.amount > 0 and first.kind != LineKind.INTEREST:
            billed = total(line.amount for line in (first, *others) if line.amount > 0)
            what = f"{first.invoice}, line {first.position} ({first.description})"
            yield from _excess(what, billed, [line for line in others if line.amount < 0])


def _bill_faults(account: Account, lines: Sequence[InvoiceLine]) -> Iterator[str]:
    credited = {line.charge: line.applies_to for line in lines if line.change == Change.CREDIT}
    billed: dict[date, Decimal] = defaultdict(Decimal)
    changes = defaultdict(list)
    for line in lines:
        if line.subject == OFFSET_SUBJECT:
            changes[date.fromisoformat(line.key[:10])].append(line)
        elif line.charge in credited:
            changes[credited[line.charge]].append(line)
        elif not line.is_own:
            changes[line.applies_to].append(line)
        if line.is_own:
            billed[line.applies_to] += max(ZERO, line.amount)
    for bill_date, own in changes.items():
        opening = ZERO
        if bill_date <= account.opened_on:
            # One that was reversed was billed all the same.
            entries = account.ledger_entries.filter(bill_date=bill_date, reverses=None)
            opening = max(ZERO, -net(entries, Book.OPENING))
        what = f"Account {account}, the invoice of {bill_date}"
        yield from _excess(what, billed[bill_date] + opening, own)


def _excess(what: str, billed: Decimal, changes: Sequence[InvoiceLine]) -> Iterator[str]:
    """What the first release gave stands, since an upgrade takes nothing back."""
    taken_off = -total(line.amount for line in changes)
    if taken_off > max(billed, -total(line.amount for line in changes if line.is_netted)):
        yield f"{what}: {dollars(taken_off)} was taken off, but only {dollars(billed)} was billed."


def _named_line_faults(account: Account, lines: Sequence[InvoiceLine]) -> Iterator[str]:
    """Credits that name lines, less any part that was cancelled, fit within those lines."""
    shown = {line.key: -line.amount for line in lines if line.subject == UNBILLED_SUBJECT}
    entries = credit_entries().filter(account=account, reversal=None)
    given: dict[frozenset[InvoiceLine], Decimal] = defaultdict(Decimal)
    for entry in entries.prefetch_related("credited_lines__invoice"):
        if named := frozenset(entry.credited_lines.all()):
            given[named] += shown.get(entry.key, ZERO)
    for named in given:
        invoice = next(iter(named)).invoice
        offsets = f"{OFFSET_SUBJECT}/{invoice.bill_date}"
        credited = total(amount for others, amount in given.items() if others <= named)
        credited -= total(line.amount for line in lines if line.charge == offsets)
        if credited > (billed := total(max(ZERO, line.amount) for line in named)):
            numbers = ", ".join(map(str, sorted(line.position for line in named)))
            yield (
                f"{invoice}, line{'s' * (len(named) > 1)} {numbers}: {dollars(credited)} was "
                f"credited, but only {dollars(billed)} was billed."
            )
