"""What an audit adds to the bill that corrects for it: a late charge, and the auditor's cost.

The back-bill itself needs nothing here, since a back-dated factor makes each period be rated again.
What an audit is worth is the difference between the bill and the same bill without its results.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.db.models import Sum

from billing.bill_run.usage_charges import add_usage
from billing.facilities import charges as facilities
from billing.factors.audits import audit_charges, audit_rule, audit_subject
from billing.factors.models import Audit, Factor
from billing.invoices.drafts import ChargeSource, Draft
from billing.invoices.line_kinds import SERVICE_KINDS, LineKind
from billing.invoices.models import BillCycle, InvoiceLine
from billing.invoices.schedule import due_date
from billing.invoices.shapes import Working
from billing.receivables.models import InterestRate
from billing.receivables.terms import issuer_rate
from tariffs.auditing import carrier_pays_cost
from tariffs.interest import (
    DAYS_A_MONTH,
    DailyRate,
    as_percent,
    late_rate,
    rounded,
    total,
)
from tariffs.money import ZERO, dollars
from tariffs.periods import Period
from tariffs.schema.reporting import AuditRule


def add_audit_charges(draft: Draft) -> None:
    for audit, results in _new_results(draft).items():
        rule = audit_rule(audit)
        if not audit_charges(audit).exists():
            underpaid = _underpaid_by_due_date(draft, {factor.pk for factor in results})
            since = min(factor.applies_from or date.max for factor in results)
            if rule.late_charge:
                draft.lines += _late_charges(draft, audit, underpaid)
            draft.lines += _cost(draft, audit, rule, total(underpaid.values()), since)


def _new_results(draft: Draft) -> dict[Audit, list[Factor]]:
    """The back-dated results that this bill is the first to know of."""
    sent = [cycle for cycle in draft.earlier_cycles if cycle.outcome != BillCycle.Outcome.HELD]
    results: dict[Audit, list[Factor]] = defaultdict(list)
    back_dated = draft.account.factors.filter(
        applies_from__lt=draft.bill_date, received_on__lte=draft.bill_date
    )
    for factor in back_dated.select_related("audit"):
        known = any(
            factor.pk <= cycle.last_factor_id and factor.received_on <= cycle.bill_date
            for cycle in sent
        )
        if factor.audit and not known:
            results[factor.audit].append(factor)
    return results


def _underpaid_by_due_date(draft: Draft, result_ids: set[int]) -> dict[date, Decimal]:
    """What the results add to each earlier bill. It is negative where they take off."""
    others = [factor for factor in draft.factors_on_file if factor.id not in result_ids]
    unaudited = replace(draft, factors_on_file=others, lines=[], unpriced=[], usage_ratings=[])
    for add_charges in (add_usage, *facilities.CHARGE_SOURCES):
        add_charges(unaudited)
    due_dates = _first_due_dates(draft)
    underpaid: dict[date, Decimal] = defaultdict(lambda: ZERO)
    for sign, lines in ((1, draft.lines), (-1, unaudited.lines)):
        for line in lines:
            if due_on := due_dates.get((line.subject, line.period_start)):
                underpaid[due_on] += sign * line.amount
    return underpaid


def _first_due_dates(draft: Draft) -> dict[tuple[str, date | None], date]:
    """By subject and period. Usage that was unpriced counts from the bill that listed it."""
    due_dates = {}
    unpriced = draft.account.unpriced_items.filter(invoice__voided_on=None).order_by("-cycle_id")
    for subject, start, day in unpriced.values_list("subject", "period_start", "cycle__bill_date"):
        terms = draft.plan.on(day).terms.payment_terms_on(day)
        due_dates[subject, start] = due_date(draft.account, terms.due, bill_date=day)
    lines = draft.account.lines.filter(invoice__voided_on=None).order_by("-invoice__due_date")
    billed = lines.values_list("subject", "period_start", "invoice__due_date").distinct()
    return due_dates | {(subject, start): due_on for subject, start, due_on in billed}


def _late_charges(
    draft: Draft, audit: Audit, underpaid: dict[date, Decimal]
) -> Iterator[InvoiceLine]:
    terms = draft.tariff.payment_terms_on(draft.bill_date)
    rate = late_rate(terms)
    if isinstance(rate, DailyRate):
        rate = late_rate(terms, issuer_rate(draft.account.issuer_id, InterestRate.Kind.LEGAL_LIMIT))
    for due_on, amount in sorted(underpaid.items()):
        overdue = Period(due_on, draft.bill_date)
        if isinstance(rate, DailyRate):
            growth, formula = rate.over(overdue)
            how = f"{as_percent(growth)} [{formula}]"
        else:
            growth = rate.simple(overdue)
            how = f"{as_percent(rate.on(due_on))} a month × {overdue.days} days / {DAYS_A_MONTH}"
        if (charge := rounded(Fraction(amount) * growth)) > 0:
            yield _line(
                audit,
                charge,
                kind=LineKind.LATE_CHARGE,
                key=f"late/{due_on}",
                description=f"Late charge on what an audit added to the bill due {due_on}",
                arithmetic=f"{dollars(amount)} × {how} = {dollars(charge)}",
            )


def _cost(
    draft: Draft, audit: Audit, rule: AuditRule, underpaid: Decimal, since: date
) -> Iterator[InvoiceLine]:
    lines = draft.account.lines.filter(
        kind__in=SERVICE_KINDS, invoice__voided_on=None, invoice__bill_date__gte=since
    )
    billed = lines.aggregate(total=Sum("amount"))["total"] or ZERO
    if audit.cost and carrier_pays_cost(rule, underpaid=underpaid, billed=billed):
        yield _line(
            audit,
            audit.cost,
            kind=LineKind.ADJUSTMENT,
            key="cost",
            description=f"Cost of the audit of {audit.requested_on}",
            arithmetic=(
                f"{dollars(underpaid)} underpaid is at least {rule.carrier_pays_at_percent}% "
                f"of the {dollars(billed)} billed, so the auditor's {dollars(audit.cost)} is owed"
            ),
        )


def _line(audit: Audit, amount: Decimal, **naming: str) -> InvoiceLine:
    return InvoiceLine(
        subject=audit_subject(audit),
        quantity=Decimal(1),
        rate=amount,
        amount=amount,
        citation=audit.citation,
        working=Working(audit_id=audit.pk),
        **naming,
    )


CHARGE_SOURCES: tuple[ChargeSource, ...] = (add_audit_charges,)
