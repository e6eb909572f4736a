"""Late charges, and interest on overpayments and deposits.

Each is worked out whole on every bill, less what was billed before. So a payment entered late, a
returned check or a decision corrects it with no further step.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from billing.disputes.models import DisputeEvent
from billing.invoices.differences import bill_difference
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine
from billing.ledger.invoices import DEPOSIT_SUBJECT, UNBILLED_SUBJECT
from billing.payments.deposits import DEPOSIT_INTEREST_SUBJECT
from billing.payments.models import Deposit
from billing.receivables.balances import standing
from billing.receivables.models import InterestRate
from billing.receivables.terms import issuer_rate, terms_on
from tariffs import interest
from tariffs.interest import YearlyPercents, as_decimal, as_percent
from tariffs.money import dollars
from tariffs.periods import Period
from tariffs.receivables import accrual
from tariffs.receivables.accrual import Accrual
from tariffs.receivables.allocation import Bill

_LATE_SUBJECT = "late-charges"


def add_late_charges_and_interest(draft: Draft) -> None:
    bills = standing(draft.account, on=draft.bill_date).bills
    legal_limit = issuer_rate(draft.account.issuer_id, InterestRate.Kind.LEGAL_LIMIT)
    _add_late_charges(draft, bills, legal_limit)
    if disputed := {bill.bill_date: bill for bill in bills if bill.claims}:
        _add_overpayment_interest(draft, disputed, legal_limit)


def _add_late_charges(draft: Draft, bills: list[Bill], legal_limit: YearlyPercents) -> None:
    lines = []
    for bill in bills:
        tariff, terms = terms_on(draft, bill.bill_date)
        if not (rule := terms.late_charge):
            continue
        rate = interest.late_rate(terms, legal_limit)
        if accruals := accrual.late_accruals(bill, rule, rate, until=draft.bill_date):
            line = _line(accruals, LineKind.LATE_CHARGE, tariff.citation(rule.cite))
            line.subject, line.key = _LATE_SUBJECT, str(bill.bill_date)
            line.description = f"Late charge on the bill of {bill.bill_date}, due {bill.due_on}"
            lines.append(line)
    draft.lines += bill_difference(draft.account, [_LATE_SUBJECT], lines)


def _add_overpayment_interest(
    draft: Draft, bills: dict[date, Bill], legal_limit: YearlyPercents
) -> None:
    deposit_rate = issuer_rate(draft.account.issuer_id, InterestRate.Kind.DEPOSIT)
    credited_on = _billed_on(draft, UNBILLED_SUBJECT)
    decisions = DisputeEvent.objects.filter(
        dispute__account=draft.account,
        dispute__bill_date__in=bills,
        dispute__invoice__voided_on=None,
        credited__gt=0,
        day__lte=draft.bill_date,
    )
    before: dict[date, Decimal] = defaultdict(Decimal)
    subjects, lines = [], []
    for decision in decisions.select_related("dispute").order_by("day", "pk"):
        dispute, key = decision.dispute, decision.ledger_key
        tariff, terms = terms_on(draft, dispute.bill_date)
        if not (rule := terms.overpayment_interest):
            continue
        accruals = accrual.overpayment_accruals(
            bills[dispute.bill_date],
            rule,
            interest.overpayment_rate(terms, legal_limit, deposit_rate),
            credited=decision.credited,
            credited_before=before[dispute.bill_date],
            claimed_on=dispute.received_on,
            until=credited_on.get(key, draft.bill_date),
        )
        before[dispute.bill_date] += decision.credited
        subjects.append(f"interest/{key}")
        if accruals:
            line = _line(accruals, LineKind.INTEREST, tariff.citation(rule.cite))
            line.subject, line.key = subjects[-1], "interest"
            line.description = f"Interest on the overpayment in {dispute}"
            if rule.compounded:
                line.description += ", compounded every 30 days"
            lines.append(line)
    draft.lines += bill_difference(draft.account, subjects, lines)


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
            draft.lines.append(_deposit_line(deposit, citation))
        held = Period(deposit.received_on, applied_on.get(key) or _earns_until(deposit, draft))
        rule = terms.deposit
        if rule and (accruals := accrual.deposit_accruals(deposit.amount, rule, rate, held)):
            line = _line(accruals, LineKind.INTEREST, citation)
            line.subject, line.key = DEPOSIT_INTEREST_SUBJECT, key
            line.description = f"Interest on deposit {deposit.reference}"
            lines.append(line)
    draft.lines += bill_difference(draft.account, [DEPOSIT_INTEREST_SUBJECT], lines)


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


def _line(accruals: Sequence[Accrual], kind: LineKind, citation: str) -> InvoiceLine:
    """Its quantity is dollar-days, and its rate the average for a day."""
    sign = -1 if kind == LineKind.INTEREST else 1
    amount = accrual.accrued(accruals)
    dollar_days = interest.total(each.principal * each.period.days for each in accruals)
    exact = sum((Fraction(each.principal) * each.growth for each in accruals), Fraction())
    parts = [
        f"{dollars(each.principal)} × {as_percent(each.growth)} for the {each.period.days} "
        f"day{'s' * (each.period.days != 1)} from {each.period.start} to {each.period.end}"
        for each in accruals
    ]
    return InvoiceLine(
        kind=kind,
        period_start=min(each.period.start for each in accruals),
        period_end=max(each.period.end for each in accruals),
        quantity=dollar_days,
        unit="dollar-day",
        rate=sign * as_decimal(exact / Fraction(dollar_days)),
        amount=sign * amount + 0,  # Adding zero turns -0.00 into 0.00.
        citation=citation,
        arithmetic=f"{' + '.join(parts)} = {dollars(sign * amount)}",
    )
