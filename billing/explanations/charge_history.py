"""Tells what has become of a charge: how it was billed, corrected, disputed, credited and paid.

The carrier's page, the staff's page and the API all show what `charge_history` gives.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db import models
from django.db.models import Q
from django.utils.formats import date_format

from billing.common.gl_accounts import EntryKind
from billing.disputes.models import Dispute, DisputeEvent
from billing.invoices.line_kinds import Change, LineKind
from billing.invoices.models import Invoice, InvoiceLine
from billing.ledger.credits import credit_entries
from billing.ledger.invoices import OFFSET_SUBJECT, UNBILLED_SUBJECT
from billing.ledger.models import LedgerEntry
from billing.receivables.balances import Standing, standing
from tariffs.interest import total
from tariffs.money import ZERO, dollars


class Happening(models.TextChoices):
    """In the order in which one day's events are told."""

    BILLED = "billed", "Billed"
    INCREASED = "increased", "Increased"
    CORRECTED = "corrected", "Corrected"
    REFUNDED = "refunded", "Refunded"
    DISPUTED = "disputed", "Disputed"
    DECIDED = "decided", "Dispute closed"
    CREDITED = "credited", "Credited"
    OFFSET = "offset", "Credit given another way"
    REVERSED = "reversed", "Credit reversed"
    PAID = "paid", "Paid"
    VOIDED = "voided", "Voided"


_BY_CHANGE = {
    "": Happening.BILLED,
    Change.INCREASE: Happening.INCREASED,
    Change.CORRECTION: Happening.CORRECTED,
    Change.REFUND: Happening.REFUNDED,
    Change.CREDIT: Happening.CREDITED,
    Change.OFFSET: Happening.OFFSET,
}
_MOST_LINES_SHOWN = 12


@dataclass(frozen=True, kw_only=True)
class ChargeEvent:
    day: date
    kind: Happening
    # Negative where it lowers what is owed. A dispute's is the amount in dispute.
    amount: Decimal
    description: str
    invoice: Invoice
    lines: Sequence[InvoiceLine] = ()
    dispute: Dispute | None = None
    # The amount is for more than this charge, as a payment is for its whole invoice.
    is_shared: bool = False

    @property
    def first_lines(self) -> Sequence[InvoiceLine]:
        return self.lines[:_MOST_LINES_SHOWN]

    @property
    def more_lines(self) -> int:
        return len(self.lines) - len(self.first_lines)


@dataclass(frozen=True, kw_only=True)
class InvoiceBalance:
    """What is unpaid today on an invoice that billed the charge."""

    invoice: Invoice
    balance_due: Decimal = ZERO
    disputed: Decimal = ZERO
    awaiting_credit: Decimal = ZERO


@dataclass(frozen=True, kw_only=True)
class ChargeHistory:
    charge: str
    title: str
    # What its lines come to on all invoices that are not void, before credits.
    amount: Decimal
    events: list[ChargeEvent]
    balances: list[InvoiceBalance]

    @property
    def has_shared_amounts(self) -> bool:
        return any(event.is_shared for event in self.events)


def charge_history(line: InvoiceLine) -> ChargeHistory:
    """Gives the events oldest first. A credit has the history of the charge that it names."""
    if line.change == Change.CREDIT and line.corrects:
        line = line.corrects
    account = line.account
    of_charge = account.lines.filter(charge=line.charge).select_related("invoice")
    lines = list(of_charge.defer("working", "citation", "arithmetic"))
    billed = [each for each in lines if each.is_own and each.amount > 0]
    live = [each for each in billed if not each.invoice.voided_on]
    invoices = {each.invoice.bill_date: each.invoice for each in live}
    owed = standing(account, on=max([account.issuer.today(), *invoices]))
    events = [
        *_on_invoices(lines, line),
        *_disputes(billed),
        *_credits(line, live, invoices),
        *_payments(owed, invoices),
    ]
    return ChargeHistory(
        charge=line.charge,
        title=_title(line, lines),
        amount=total(each.amount for each in lines if not each.invoice.voided_on),
        events=sorted(events, key=lambda e: (e.day, e.invoice.pk, Happening.values.index(e.kind))),
        balances=[_balance(owed, invoice) for invoice in invoices.values()],
    )


def _title(line: InvoiceLine, lines: Sequence[InvoiceLine]) -> str:
    if line.subject.startswith("usage/"):
        start = date.fromisoformat(line.subject.removeprefix("usage/"))
        return f"All usage of the period from {date_format(start)}"
    if line.kind == LineKind.TAX:
        return f"All taxes on the invoice of {date_format(date.fromisoformat(line.key[:10]))}"
    return lines[0].description


def _on_invoices(lines: Sequence[InvoiceLine], viewed: InvoiceLine) -> Iterator[ChargeEvent]:
    groups = defaultdict(list)
    for line in lines:
        groups[line.invoice, line.change].append(line)
    for (invoice, change), group in groups.items():
        # A replacement keeps its bill date, but goes out only after the void.
        voids = (each.voided_on for each, _ in groups if each.pk < invoice.pk and each.voided_on)
        yield ChargeEvent(
            day=max([invoice.bill_date, *voids]),
            kind=_BY_CHANGE[change],
            amount=total(line.amount for line in group),
            description=_part_for(viewed, group),
            invoice=invoice,
            lines=group,
        )
    for invoice in {line.invoice for line in lines}:
        if invoice.voided_on:
            yield ChargeEvent(
                day=max(invoice.voided_on, invoice.bill_date),
                kind=Happening.VOIDED,
                amount=-total(line.amount for line in lines if line.invoice == invoice),
                description="A credit note took back the whole invoice.",
                invoice=invoice,
            )


def _part_for(viewed: InvoiceLine, group: Sequence[InvoiceLine]) -> str:
    if viewed in group:
        return f"This line is {dollars(viewed.amount)} of it." if len(group) > 1 else "This line."
    if corrections := [line for line in group if line.corrects_id == viewed.pk]:
        return f"It changes this line by {dollars(total(line.amount for line in corrections))}."
    return ""


def _disputes(billed: Sequence[InvoiceLine]) -> Iterator[ChargeEvent]:
    """Gives those that name one of the lines, or that name none and so cover the whole invoice."""
    disputes = Dispute.objects.filter(invoice__in={line.invoice_id for line in billed})
    for dispute in disputes.select_related("invoice").prefetch_related("lines", "events"):
        named = list(dispute.lines.all())
        if _covers(named, billed):
            yield from _rounds(dispute, named, is_shared=_is_shared(named, billed))


def _rounds(
    dispute: Dispute, named: Sequence[InvoiceLine], *, is_shared: bool
) -> Iterator[ChargeEvent]:
    assert dispute.invoice
    kinds, in_dispute = DisputeEvent.Kind, dispute.amount
    for event in dispute.events.all():
        if event.kind in (kinds.FILED, kinds.REVIEW):
            kind = Happening.DISPUTED
            words = dispute.reason if event.kind == kinds.FILED else "In-depth review requested."
        elif event.kind in (kinds.DECIDED, kinds.WITHDRAWN, kinds.CLOSED):
            kind, words = Happening.DECIDED, _outcome(event, in_dispute)
        else:
            continue
        yield ChargeEvent(
            day=event.day,
            kind=kind,
            amount=in_dispute,
            description=words,
            invoice=dispute.invoice,
            lines=named,
            dispute=dispute,
            is_shared=is_shared,
        )
        in_dispute -= event.credited


def _outcome(event: DisputeEvent, in_dispute: Decimal) -> str:
    if event.kind != DisputeEvent.Kind.DECIDED:
        return "Withdrawn." if event.kind == DisputeEvent.Kind.WITHDRAWN else event.text
    if not event.credited:
        return "Denied."
    return "Approved." if event.credited == in_dispute else f"{dollars(event.credited)} approved."


def _credits(
    viewed: InvoiceLine, billed: Sequence[InvoiceLine], invoices: dict[date, Invoice]
) -> Iterator[ChargeEvent]:
    given = credit_entries().filter(account=viewed.account, bill_date__in=invoices)
    given = given.select_related("reversal").prefetch_related("credited_lines")
    entries = [entry for entry in given if _covers(list(entry.credited_lines.all()), billed)]
    offsets = {f"{OFFSET_SUBJECT}/{entry.bill_date}" for entry in entries} - {viewed.charge}
    shown = viewed.account.lines.filter(
        Q(subject=UNBILLED_SUBJECT, key__in=[entry.key for entry in entries])
        | Q(charge__in=offsets),
        invoice__voided_on=None,
    )
    by_key = {}
    for line in shown.select_related("invoice"):
        if line.subject == OFFSET_SUBJECT:
            yield _offset(line, billed)
        else:
            by_key[line.key] = line
    for entry in entries:
        assert entry.bill_date
        yield from _credit(entry, by_key.get(entry.key), invoices[entry.bill_date], billed)


def _credit(
    entry: LedgerEntry, shown: InvoiceLine | None, credited: Invoice, billed: Sequence[InvoiceLine]
) -> Iterator[ChargeEvent]:
    is_shared = _is_shared(list(entry.credited_lines.all()), billed)
    reversal: LedgerEntry | None = getattr(entry, "reversal", None)
    waiting = "" if shown or reversal else " (it will be on the next invoice)"
    yield ChargeEvent(
        day=entry.posted_on,
        kind=Happening.CREDITED,
        amount=-entry.amount,
        description=entry.memo + waiting,
        invoice=shown.invoice if shown else credited,
        lines=[shown] if shown else [],
        is_shared=is_shared,
    )
    if reversal:
        yield ChargeEvent(
            day=reversal.posted_on,
            kind=Happening.REVERSED,
            amount=reversal.amount,
            description=reversal.memo,
            invoice=shown.invoice if shown else credited,
            is_shared=is_shared,
        )


def _offset(line: InvoiceLine, billed: Sequence[InvoiceLine]) -> ChargeEvent:
    return ChargeEvent(
        day=line.invoice.bill_date,
        kind=Happening.OFFSET,
        amount=line.amount,
        description=line.description,
        invoice=line.invoice,
        lines=[line],
        is_shared=True,
    )


def _payments(owed: Standing, invoices: dict[date, Invoice]) -> Iterator[ChargeEvent]:
    """Money goes to an invoice and not to a line, so each amount is for the whole invoice."""
    applied: dict[tuple[Invoice, int, date], Decimal] = defaultdict(Decimal)
    for bill in owed.bills:
        if invoice := invoices.get(bill.bill_date):
            for credit in bill.applied:
                applied[invoice, credit.source, credit.day] += credit.amount
    entries = owed.account.ledger_entries.in_bulk({source for _, source, _ in applied})
    for (invoice, source, day), amount in applied.items():
        entry = entries.get(source)
        is_payment = entry and entry.kind == EntryKind.PAYMENT
        # The first release applied a reduction as a payment. It is told as what it was.
        if entry and entry.invoice_id and entry.bill_date == invoice.bill_date:
            continue
        yield ChargeEvent(
            day=day,
            kind=Happening.PAID,
            amount=-amount,
            description=entry.memo if entry and is_payment else "From credit on the account.",
            invoice=invoice,
            is_shared=True,
        )


def _balance(owed: Standing, invoice: Invoice) -> InvoiceBalance:
    item = next((item for item in owed.open_items if item.bill_date == invoice.bill_date), None)
    if item is None:
        return InvoiceBalance(invoice=invoice)
    return InvoiceBalance(
        invoice=invoice,
        balance_due=item.payable,
        disputed=item.disputed,
        awaiting_credit=item.awaiting_credit,
    )


def _covers(named: Sequence[InvoiceLine], billed: Iterable[InvoiceLine]) -> bool:
    return not named or not set(named).isdisjoint(billed)


def _is_shared(named: Sequence[InvoiceLine], billed: Iterable[InvoiceLine]) -> bool:
    return not named or not set(named) <= set(billed)
