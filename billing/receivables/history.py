"""Reads ledger entries as the history that the rules in `tariffs.receivables` take."""

from collections.abc import Iterable, Sequence
from datetime import date

from django.db.models import Q

from billing.common.gl_accounts import Book, EntryKind
from billing.disputes.history import claims_by_account
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import MEANINGS
from billing.ledger.invoices import posting_of
from billing.ledger.models import LedgerEntry
from billing.ledger.posting import net, touching
from tariffs.receivables.allocation import Bill, Credit
from tariffs.receivables.claims import Claim
from tariffs.receivables.history import History, Part, Reduction

_BY_BEARING: dict[str, Part] = {
    "yes": "charges",
    "unless_net_of_tax": "taxes",
    "no": "late_charges",
}
_PARTS: dict[str, Part] = {
    meaning.entry_kind: _BY_BEARING[meaning.bears_late_charges] for meaning in MEANINGS.values()
}


def history_of(entries: Sequence[LedgerEntry], claims: Sequence[Claim]) -> History:
    """The entries are one account's that touch the receivable, without any that are reversed."""
    return History(
        bills=_bills(entries, claims),
        credits=[
            Credit(
                day=entry.value_on,
                amount=entry.amount,
                bill_date=entry.bill_date,
                for_claim=entry.kind == EntryKind.DISPUTE_CREDIT,
                for_late_charges=entry.kind == EntryKind.LATE_CHARGES,
                source=entry.pk,
            )
            for entry in entries
            if entry.credit == Book.RECEIVABLE and not entry.reaches_back
        ],
        refunds=[(e.value_on, e.amount) for e in entries if e.kind == EntryKind.REFUND],
        reductions=[
            Reduction(
                bill_date=entry.bill_date,
                day=entry.value_on,
                amount=-entry.change_to(Book.RECEIVABLE),
                part=part_of_bill(entry.kind),
                for_claim=entry.kind == EntryKind.DISPUTE_CREDIT,
            )
            for entry in entries
            if entry.reaches_back and entry.bill_date
        ],
    )


def history_before(draft: Draft, since: date) -> History:
    """As the books stand without the draft. What came before `since` is brought forward as one."""
    account = draft.account
    entries = account.ledger_entries.filter(
        touching(Book.RECEIVABLE), reverses=None, value_on__lte=draft.bill_date
    ).exclude(reversal__value_on__lte=draft.bill_date)
    recent = Q(value_on__gte=since) | Q(bill_date__isnull=False, bill_date__gte=since)
    claims = claims_by_account([account.pk])[account.pk]
    history = history_of(list(entries.filter(recent)), claims)
    if since == date.min:
        return history
    return history.bringing_forward(net(entries.exclude(recent), Book.RECEIVABLE), to=since)


def drafted_reductions(draft: Draft) -> list[Reduction]:
    return [
        Reduction(
            bill_date=line.applies_to,
            day=draft.bill_date,
            amount=-line.amount,
            part=part_of_bill(kind),
            for_claim=kind == EntryKind.DISPUTE_CREDIT,
        )
        for line in draft.lines
        if line.applies_to < draft.bill_date and not line.is_netted
        for kind, _ in [posting_of(line)]
    ]


def part_of_bill(entry_kind: str) -> Part:
    return _PARTS.get(entry_kind, "charges")


def _bills(entries: Iterable[LedgerEntry], claims: Sequence[Claim]) -> list[Bill]:
    bills: dict[date, Bill] = {}
    for entry in entries:
        if not (entry.bill_date and entry.due_on):
            continue
        if entry.bill_date not in bills:
            bills[entry.bill_date] = Bill(
                bill_date=entry.bill_date,
                due_on=entry.due_on,
                late_from=max(entry.due_on, entry.value_on),
                claims=[claim for claim in claims if claim.bill_date == entry.bill_date],
            )
        bill, part = bills[entry.bill_date], part_of_bill(entry.kind)
        setattr(bill, part, getattr(bill, part) + entry.amount)
    return [bills[day] for day in sorted(bills)]
