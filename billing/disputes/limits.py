"""Claims and credits never add up to more than was billed."""

from collections.abc import Collection, Iterable
from datetime import date
from decimal import Decimal

from django.db.models import Q, QuerySet, Sum

from billing.accounts.models import Account
from billing.common.gl_accounts import Book
from billing.disputes.models import OPEN_STATES
from billing.invoices.line_kinds import SERVICE_KINDS, USAGE_KINDS, LineKind
from billing.invoices.models import InvoiceLine
from billing.ledger.models import LedgerEntry
from billing.ledger.posting import net
from tariffs.errors import Refusal
from tariffs.interest import total
from tariffs.money import ZERO, dollars


def uncredited(account: Account, bill_date: date) -> Decimal:
    """A bill's own charges, less every credit since: for claims, by hand, or by correction."""
    credited = net(_entries(account).filter(bill_date=bill_date), Book.ALLOWANCES)
    return max(ZERO, corrected_charges(account, bill_date) - credited)


def credits_by_bill(account: Account, *, on: date) -> dict[date, Decimal]:
    """For claims and by hand, on the bills dated before a day."""
    credits = _entries(account).filter(debit=Book.ALLOWANCES, bill_date__lt=on, value_on__lte=on)
    return dict(credits.order_by("bill_date").values_list("bill_date").annotate(Sum("amount")))


def corrected_charges(
    account: Account, bill_date: date, drafted: Iterable[InvoiceLine] = ()
) -> Decimal:
    """A bill's own charges, less what later bills, or lines drafted for one, took off them."""
    own = _entries(account).filter(bill_date=bill_date).exclude(due_on=None)
    lines = account.lines.filter(invoice__voided_on=None)
    first_billed = lines.filter(invoice__bill_date=bill_date, kind__in=SERVICE_KINDS).exclude(
        Q(working__has_key="billed_before") | Q(kind=LineKind.USAGE_ADJUSTMENT)
    )
    charges = {_charge(*row) for row in first_billed.values_list("kind", "subject", "key")}
    later = lines.filter(
        subject__in=first_billed.values("subject"), invoice__bill_date__gt=bill_date
    )
    corrected = total(
        line.amount
        for line in (*later.only("kind", "subject", "key", "amount", "account"), *drafted)
        if _charge(line.kind, line.subject, line.key) in charges
    )
    return max(ZERO, net(own, Book.RECEIVABLE) + min(corrected, ZERO))


def room_to_claim(account: Account, bill_date: date) -> Decimal:
    """A claim that was denied or withdrawn frees its amount."""
    open_claims = account.disputes.filter(bill_date=bill_date, state__in=OPEN_STATES)
    return max(ZERO, uncredited(account, bill_date) - total(d.uncredited for d in open_claims))


def check_room(account: Account, bill_date: date, amount: Decimal) -> None:
    if amount > (room := room_to_claim(account, bill_date)):
        raise Refusal(
            f"Only {dollars(room)} of this bill is not already claimed or credited.", "amount"
        )


def check_lines(account: Account, lines: Collection[InvoiceLine], amount: Decimal) -> None:
    """The same for the lines picked, together with the other claims that name any of them."""
    if barred := next((line for line in lines if not line.meaning.can_be_disputed), None):
        raise Refusal(f"Line {barred.position} is a credit that cannot be disputed.", "lines")
    others = account.disputes.filter(Q(state__in=OPEN_STATES) | Q(credited__gt=0), lines__in=lines)
    sharing = list(others.distinct().prefetch_related("lines"))
    every_line = {*lines, *(line for dispute in sharing for line in dispute.lines.all())}
    taken = total(d.amount if d.is_open else d.credited for d in sharing)
    room = min(total(ln.amount for ln in lines), total(ln.amount for ln in every_line) - taken)
    if amount > room:
        raise Refusal(
            f"Only {dollars(max(room, ZERO))} of these lines can still be claimed.", "amount"
        )


def _entries(account: Account) -> QuerySet[LedgerEntry]:
    return account.ledger_entries.filter(reverses=None, reversal=None)


def _charge(kind: str, subject: str, key: str) -> tuple[str, str]:
    """A usage period is corrected whole, since its minutes can move from one line to another."""
    return subject, "" if kind in USAGE_KINDS else key
