"""What each account owes, bill by bill, at the end of a day."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from billing.accounts.models import Account
from billing.common.gl_accounts import Book
from billing.disputes.history import claims_by_account
from billing.ledger.models import LedgerEntry
from billing.ledger.posting import touching, without_reversed
from billing.receivables.history import history_of
from billing.receivables.pending import pending_reductions, refresh_reductions
from tariffs.interest import total
from tariffs.money import ZERO
from tariffs.receivables.allocation import Bill
from tariffs.receivables.history import History, Reduction


@dataclass(frozen=True, kw_only=True)
class OpenItem:
    """A bill that is not fully paid."""

    bill_date: date
    # Blank for an opening balance.
    invoice_number: str
    due_on: date
    days_past_due: int
    billed: Decimal
    unpaid: Decimal
    # The part of `unpaid` that is in open dispute.
    disputed: Decimal
    # The part that the next invoice will take off: approved, credited or corrected.
    awaiting_credit: Decimal = ZERO

    @property
    def payable(self) -> Decimal:
        return self.unpaid - self.disputed - self.awaiting_credit


@dataclass(frozen=True, kw_only=True)
class Standing:
    account: Account
    on: date
    # Every bill, oldest first, with what was applied to it.
    bills: list[Bill]
    open_items: list[OpenItem]
    # Paid or credited, and not yet used by any bill.
    credit: Decimal

    @property
    def balance(self) -> Decimal:
        return total(item.unpaid for item in self.open_items) - self.credit

    @property
    def disputed(self) -> Decimal:
        return total(item.disputed for item in self.open_items)

    @property
    def awaiting_credit(self) -> Decimal:
        return total(item.awaiting_credit for item in self.open_items)

    @property
    def overdue_items(self) -> list[OpenItem]:
        return [item for item in self.open_items if item.days_past_due and item.payable]

    @property
    def past_due(self) -> Decimal:
        """Never includes an amount that is disputed, or waiting for its credit."""
        return total(item.payable for item in self.overdue_items)

    @property
    def next_due(self) -> OpenItem | None:
        coming = [item for item in self.open_items if item.payable and not item.days_past_due]
        return min(coming, key=lambda item: item.due_on, default=None)


def standing(account: Account, *, on: date, as_posted: bool = False) -> Standing:
    return standings([account], on=on, as_posted=as_posted)[0]


def standing_to_act_on(account: Account, *, on: date) -> Standing:
    """Before a carrier is chased, any change that has not been priced yet is."""
    owed = standing(account, on=on)
    if not owed.past_due:
        return owed
    refresh_reductions(account, on=on)
    return standing(account, on=on)


def standings_today(accounts: Iterable[Account]) -> list[Standing]:
    """Each on its own issuer's date, so select the issuers with the accounts."""
    by_day = defaultdict(list)
    for account in accounts:
        by_day[account.issuer.today()].append(account)
    owing = [owed for day, own in by_day.items() for owed in standings(own, on=day)]
    return sorted(owing, key=lambda owed: owed.account.ban)


def standings(accounts: Iterable[Account], *, on: date, as_posted: bool = False) -> list[Standing]:
    """In the order given, and in the same few queries however many there are.

    A later void or reversal reaches back to the day, as late charges need. With `as_posted` it does
    not, and the result is the books as they stood then, as a report needs.
    """
    by_id = {account.pk: account for account in accounts}
    rows = LedgerEntry.objects.filter(
        touching(Book.RECEIVABLE), account__in=by_id, value_on__lte=on
    )
    as_of = on if as_posted else date.max
    rows = rows.filter(posted_on__lte=as_of)
    entries, numbers = defaultdict(list), {}
    for entry in without_reversed(rows):
        entries[entry.account_id].append(entry)
    live = rows.filter(invoice__isnull=False).exclude(invoice__voided_on__lte=as_of)
    live = live.order_by().distinct()
    for id_, day, number in live.values_list("account", "invoice__bill_date", "invoice__number"):
        numbers[id_, day] = number
    claims = claims_by_account(by_id, as_of=as_of)
    pending = pending_reductions(by_id, on=on, as_of=as_of)
    return [
        _standing(account, history_of(entries[id_], claims[id_]), pending[id_], numbers, on)
        for id_, account in by_id.items()
    ]


def _standing(
    account: Account,
    history: History,
    pending: list[Reduction],
    numbers: dict[tuple[int, date], str],
    on: date,
) -> Standing:
    bills, credit = history.as_corrected(through=on)
    to_be = history.with_reductions(pending).as_corrected(through=on)[0] if pending else bills
    open_items = [
        OpenItem(
            bill_date=bill.bill_date,
            invoice_number=numbers.get((account.pk, bill.bill_date), ""),
            due_on=bill.due_on,
            days_past_due=max(0, (on - bill.due_on).days),
            billed=bill.billed + bill.reduced,
            unpaid=bill.unpaid,
            disputed=min(bill.unpaid, reduced.disputed_on(on)),
            awaiting_credit=max(ZERO, bill.unpaid - reduced.unpaid),
        )
        for bill, reduced in zip(bills, to_be, strict=True)
        if bill.unpaid
    ]
    return Standing(account=account, on=on, bills=bills, open_items=open_items, credit=credit)
