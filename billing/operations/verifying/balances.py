"""Checks that the A/R aging, the statement and the ledger give each account the same balance."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Max

from billing.accounts.models import Account
from billing.common.gl_accounts import Book
from billing.ledger.posting import net
from billing.payments.statements import statement
from billing.receivables.aging import aged_balances
from tariffs.interest import total
from tariffs.money import dollars

# Each day reads the account's whole history, so only so many of its bill dates are tried.
_BILL_DATES = 12


def balance_faults() -> Iterator[str]:
    for account in Account.objects.select_related("issuer"):
        if last := account.ledger_entries.aggregate(day=Max("posted_on"))["day"]:
            cycles = account.cycles.order_by("-bill_date")[:_BILL_DATES]
            for day in sorted({last, *cycles.values_list("bill_date", flat=True)}):
                for fault in _faults(account, day, is_last=day >= last):
                    yield f"Account {account} on {day}: {fault}."


def _faults(account: Account, day: date, *, is_last: bool) -> Iterator[str]:
    entries = account.ledger_entries.filter(posted_on__lte=day)
    owed, shown = net(entries, Book.RECEIVABLE), statement(account, last_day=day)
    aging = total(aged.balance for aged in aged_balances([account], on=day))
    sums = [("the A/R aging", aging, owed), ("the statement", shown.closing_balance, owed)]
    if is_last:
        waiting = total(each.amount for each in shown.awaiting_bill)
        sums.append(("what waits for the next invoice", waiting, net(entries, Book.UNBILLED)))
    for name, found, in_ledger in sums:
        if found != in_ledger:
            yield f"{name} comes to {dollars(found)}, but the ledger has {dollars(in_ledger)}"
