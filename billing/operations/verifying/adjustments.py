"""Proves each adjustment and dispute credit against the record that it was made from."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal

from django.db.models import Max, Sum

from billing.common.gl_accounts import Book
from billing.disputes.models import DisputeEvent
from billing.facilities.invoice_lines import SUBJECTS as FACILITIES
from billing.ledger.invoices import DEPOSIT_SUBJECT, OFFSET_SUBJECT, UNBILLED_SUBJECT
from billing.operations.verifying.billings import Billing
from billing.payments.estimating import REPLACED_SUBJECT
from billing.tariff_office.models import BarredCharge
from tariffs.money import ZERO


def adjustment_faults(billing: Billing) -> Iterator[str]:
    if check := _BY_SUBJECT.get(billing.line.subject.partition("/")[0]):
        yield from check(billing)
    else:
        yield from _unless_on_record(billing, None)


def dispute_credit_faults(billing: Billing) -> Iterator[str]:
    decisions = DisputeEvent.objects.filter(dispute__account=billing.account)
    decision = decisions.filter(pk=_id_in(billing.line.key)).first()
    if decision and decision.ledger_key == billing.line.key:
        return billing.unless_worth(-decision.credited)
    return _posted(billing)


def _posted(billing: Billing) -> Iterator[str]:
    entry = billing.account.ledger_entries.filter(key=billing.line.key).first()
    return _unless_on_record(billing, entry.change_to(Book.UNBILLED) if entry else None)


def _deposit(billing: Billing) -> Iterator[str]:
    deposit = billing.account.deposits.filter(pk=_id_in(billing.line.key)).first()
    return _unless_on_record(billing, -deposit.amount if deposit else None)


def _advance(billing: Billing) -> Iterator[str]:
    order = billing.account.orders.filter(pk=_id_in(billing.line.subject)).first()
    if order and billing.line.key == "credited":
        return billing.unless_worth(-(order.advance_credited or ZERO))
    return _unless_on_record(billing, order.advance_amount if order else None)


def _audit_cost(billing: Billing) -> Iterator[str]:
    audit = billing.account.audits.filter(pk=_id_in(billing.line.subject)).first()
    return _unless_on_record(billing, audit.cost if audit else None)


def _replaced_estimate(billing: Billing) -> Iterator[str]:
    """It is taken back whole, unless a part stays for calls that were too old to bill."""
    estimate = billing.account.adjustments.filter(pk=_id_in(billing.line.key)).first()
    if estimate is None:
        return _unless_on_record(billing, None)
    may_stay = BarredCharge.objects.filter(account=billing.account).exists()
    taken_back = min(estimate.amount, -billing.line.rate) if may_stay else estimate.amount
    return billing.unless_priced_at(-taken_back)


def _barred_facilities(billing: Billing) -> Iterator[str]:
    """It cancels what its own invoice changes on the old bill, and never becomes a charge."""
    due_on = date.fromisoformat(billing.line.key)
    before = billing.account.cycles.filter(bill_date__lt=due_on).aggregate(day=Max("bill_date"))
    changes = billing.line.invoice.lines.filter(
        subject__startswith=FACILITIES,
        period_start__gt=before["day"] or date.min,
        period_start__lte=due_on,
    )
    change = changes.aggregate(net=Sum("amount"))["net"] or ZERO
    return billing.unless_worth(min(ZERO, billing.billed_before - change))


def _as_stated(billing: Billing) -> Iterator[str]:
    return billing.unless_priced_at(billing.line.rate)


def _unless_on_record(billing: Billing, amount: Decimal | None) -> Iterator[str]:
    if amount is None:
        yield "no record accounts for it"
    else:
        yield from billing.unless_worth(amount)


def _id_in(name: str) -> int:
    """Gives the id at the end of a name such as "deposit/12/", or 0, which no row has."""
    last = name.rstrip("/").rpartition("/")[2]
    return int(last) if last.isdecimal() else 0


_BY_SUBJECT: dict[str, Callable[[Billing], Iterator[str]]] = {
    UNBILLED_SUBJECT: _posted,
    DEPOSIT_SUBJECT: _deposit,
    REPLACED_SUBJECT: _replaced_estimate,
    "order": _advance,
    "audit": _audit_cost,
    "barred": _barred_facilities,
    # These two follow from other lines, and are proved when those are rated or settled again.
    "usage": _as_stated,
    OFFSET_SUBJECT: _as_stated,
}
