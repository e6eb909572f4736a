"""Bill the difference: a charge is what its subject is worth now, less what was billed for it.

Late calls, corrected rates, audits, proration and late charges all work this way, which is why a
held or repeated bill run needs no memory besides the invoices themselves.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy

from django.db.models import Q

from billing.accounts.models import Account
from billing.invoices.models import InvoiceLine
from tariffs.money import ZERO, dollars


def bill_difference(
    account: Account,
    subjects: Sequence[str],
    worth_now: Iterable[InvoiceLine],
    *,
    among: Q | None = None,
) -> list[InvoiceLine]:
    """The lines that bring what was billed for the subjects up, or down, to their worth.

    With `among`, only those billed lines count, and the rest of each subject is left as it is.
    """
    billed: dict[tuple[str, str], list[InvoiceLine]] = defaultdict(list)
    for line in account.lines.filter(among or Q(), subject__in=subjects, invoice__voided_on=None):
        billed[line.subject, line.key].append(line)
    lines = [_less(line, billed.pop((line.subject, line.key), [])) for line in worth_now]
    lines += [_less(_worthless(earlier[-1]), earlier) for earlier in billed.values()]
    return [line for line in lines if line.amount]


def _less(line: InvoiceLine, earlier: list[InvoiceLine]) -> InvoiceLine:
    if earlier:
        before = sum((each.amount for each in earlier), ZERO)
        line.working = {**line.working, "worth_now": str(line.amount), "billed_before": str(before)}
        line.quantity -= sum(each.quantity for each in earlier)
        line.amount -= before
        line.arithmetic += f", less {dollars(before)} billed before = {dollars(line.amount)}"
    return line


def _worthless(billed: InvoiceLine) -> InvoiceLine:
    line = copy(billed)
    line.pk, line._state.adding = None, True
    line.charge, line.change, line.corrects, line.is_netted = "", "", None, False
    line.taxed_on = None
    line.quantity = line.amount = ZERO
    line.arithmetic = f"No longer charged: {dollars(ZERO)}"
    return line
