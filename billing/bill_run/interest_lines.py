"""Late charges, and interest on overpayments and deposits.

Each is worked out whole on every bill, less what was billed before. So a payment entered late, a
returned check or a decision corrects it with no further step.
"""

from datetime import date
from decimal import Decimal

from django.db.models import Q

from billing.bill_run.accrual_lines import accrual_line
from billing.bill_run.overpayment_lines import overpayment_lines
from billing.invoices.attaching import attach_each
from billing.invoices.differences import bill_difference
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import Change, LineKind
from billing.invoices.models import InvoiceLine
from billing.ledger.invoices import DEPOSIT_SUBJECT
from billing.payments.deposits import DEPOSIT_INTEREST_SUBJECT
from billing.payments.models import Deposit
from billing.receivables.history import drafted_reductions, history_before
from billing.receivables.models import InterestRate
from billing.receivables.settling import settle_bills
from billing.receivables.terms import issuer_rate, terms_on
from tariffs import interest
from tariffs.money import dollars
from tariffs.periods import Period
from tariffs.receivables import accrual
from tariffs.receivables.history import History

_LATE_SUBJECT = "late-charges"


def add_late_charges_and_interest(draft: Draft) -> None:
    """Also settles each bill's tax and credits, since these all depend on each other."""
    is_reopened = any(line.applies_to < draft.owing_from for line in draft.lines)
    since = date.min if is_reopened else draft.owing_from
    history, others = history_before(draft, since), draft.lines
    late: list[InvoiceLine] = []
    # A late charge that is taken back frees what paid it, which can lower a later bill's in turn.
    for _ in range(len(history.bills) + 1):
        draft.lines = [*others, *late]
        settled = settle_bills(draft, since=since)
        corrected = history.with_reductions(drafted_reductions(draft))
        counted, late = late, _late_charges(draft, corrected, since)
        if _taken_back(draft, counted) == _taken_back(draft, late):
            break
    taxes_and_offsets = draft.lines[len(others) + len(counted) :]
    draft.lines = [*others, *late, *taxes_and_offsets]
    draft.lines += _as_own(draft, overpayment_lines(draft, corrected, settled, since=since))
    draft.lines.sort(key=lambda line: line.kind == LineKind.TAX)
    if checkpoint := draft.checkpoint:
        checkpoint.owing_from, checkpoint.paid_by = corrected.settled_part(through=draft.bill_date)
        # An opening balance enters the books later than its own date, so it cannot start a part.
        if checkpoint.owing_from <= draft.account.opened_on:
            checkpoint.owing_from = date.min


def late_charge_lines(draft: Draft, history: History) -> list[InvoiceLine]:
    """What each bill has accrued in all, had it been right the first time."""
    legal_limit = issuer_rate(draft.account.issuer_id, InterestRate.Kind.LEGAL_LIMIT)
    lines = []
    for bill in history.as_corrected(through=draft.bill_date)[0]:
        tariff, terms = terms_on(draft, bill.bill_date)
        if not (rule := terms.late_charge):
            continue
        rate = interest.late_rate(terms, legal_limit)
        if accruals := accrual.late_accruals(bill, rule, rate, until=draft.bill_date):
            line = accrual_line(accruals, LineKind.LATE_CHARGE, tariff.citation(rule.cite))
            line.subject, line.key = _LATE_SUBJECT, str(bill.bill_date)
            line.description = f"Late charge on the bill of {bill.bill_date}, due {bill.due_on}"
            lines.append(line)
    return lines


def _late_charges(draft: Draft, history: History, since: date) -> list[InvoiceLine]:
    worth = [line for line in late_charge_lines(draft, history) if line.key >= str(since)]
    lines = bill_difference(draft.account, [_LATE_SUBJECT], worth, among=Q(key__gte=str(since)))
    claims = (claim for bill in history.bills for claim in bill.claims)
    in_dispute = {str(claim.bill_date) for claim in claims if claim.open_on(draft.bill_date)}
    for line in lines:
        line.charge = f"{_LATE_SUBJECT}/{line.key}"
        # Until the dispute is decided, the late charge is only put aside. It was no error.
        if line.amount < 0 and line.key in in_dispute:
            line.change = Change.REFUND
    attached = attach_each(draft, lines)
    for line in attached:
        # More days are a charge of their own, and correct nothing.
        if line.amount > 0:
            line.change, line.corrects = "", None
    return attached


def _taken_back(draft: Draft, lines: list[InvoiceLine]) -> list[tuple[str, date, Decimal]]:
    return [(ln.key, ln.applies_to, ln.amount) for ln in lines if ln.applies_to < draft.bill_date]


def _as_own(draft: Draft, lines: list[InvoiceLine]) -> list[InvoiceLine]:
    for line in lines:
        line.charge, line.applies_to = f"{line.subject}/{line.key}", draft.bill_date
    return lines


def add_deposits(draft: Draft) -> None:
    """Interest after each anniversary and at the end, and the deposit itself once released."""
    deposits = list(draft.account.deposits.filter(received_on__lte=draft.bill_date))
    if not deposits:
        return
    rate = issuer_rate(draft.account.issuer_id, InterestRate.Kind.DEPOSIT)
    applied_on = _billed_on(draft, DEPOSIT_SUBJECT)
    lines = []
    for deposit in deposits:
        tariff, terms = terms_on(draft, deposit.received_on)
        citation = tariff.citation(terms.deposit.cite) if terms.deposit else ""
        key = deposit.ledger_key
        if key not in applied_on and _is_applied(deposit, draft):
            applied_on[key] = draft.bill_date
            draft.lines += _as_own(draft, [_deposit_line(deposit, citation)])
        held = Period(deposit.received_on, applied_on.get(key) or _earns_until(deposit, draft))
        rule = terms.deposit
        if rule and (accruals := accrual.deposit_accruals(deposit.amount, rule, rate, held)):
            line = accrual_line(accruals, LineKind.INTEREST, citation)
            line.subject, line.key = DEPOSIT_INTEREST_SUBJECT, key
            line.description = f"Interest on deposit {deposit.reference}"
            lines.append(line)
    draft.lines += _as_own(draft, bill_difference(draft.account, [DEPOSIT_INTEREST_SUBJECT], lines))


def _is_applied(deposit: Deposit, draft: Draft) -> bool:
    if deposit.released_on is None:
        return draft.is_final
    is_due = draft.is_final or deposit.released_on <= draft.bill_date
    return is_due and deposit.release == Deposit.Release.CREDITED


def _earns_until(deposit: Deposit, draft: Draft) -> date:
    if deposit.release == Deposit.Release.MISTAKE:
        return deposit.received_on
    if deposit.released_on and deposit.released_on <= draft.bill_date:
        return deposit.released_on
    return accrual.last_anniversary(deposit.received_on, by=draft.bill_date)


def _deposit_line(deposit: Deposit, citation: str) -> InvoiceLine:
    return InvoiceLine(
        kind=LineKind.ADJUSTMENT,
        subject=DEPOSIT_SUBJECT,
        key=deposit.ledger_key,
        description=f"{deposit} credited to the account",
        quantity=Decimal(1),
        rate=-deposit.amount,
        amount=-deposit.amount,
        citation=citation,
        arithmetic=f"Received on {deposit.received_on}: {dollars(-deposit.amount)}",
    )


def _billed_on(draft: Draft, subject: str) -> dict[str, date]:
    lines = draft.account.lines.filter(subject=subject, invoice__voided_on=None)
    return dict(lines.values_list("key", "invoice__bill_date"))
