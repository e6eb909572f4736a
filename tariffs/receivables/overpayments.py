"""Finds which of a bill's reductions earn interest, and until which invoice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from tariffs.interest import LateRate, total
from tariffs.money import ZERO
from tariffs.receivables.accrual import Accrual, overpayment_accruals
from tariffs.receivables.allocation import Bill
from tariffs.receivables.history import Reduction
from tariffs.schema.payment import OverpaymentInterest


@dataclass(frozen=True, kw_only=True)
class Repayment:
    """What one later invoice took off a bill."""

    day: date
    for_errors: Decimal
    # Outage credits and refunds of days billed ahead, which earn nothing.
    otherwise: Decimal = ZERO


@dataclass(frozen=True, kw_only=True)
class Approval:
    """An approved dispute, with the date of the invoice that shows its credit."""

    amount: Decimal
    claimed_on: date
    credited_on: date


def interest_on_repayments(
    bill: Bill,
    rule: OverpaymentInterest,
    rate: LateRate,
    *,
    repayments: Sequence[Repayment],
    approvals: Sequence[Approval],
    bills: Sequence[Bill],
    reductions: Sequence[Reduction],
    credited_before: Decimal = ZERO,
) -> list[Accrual]:
    """The bills are the account's, as it all happened. The repayments are oldest first."""
    later = (other.bill_date for other in bills if other.bill_date > bill.bill_date)
    in_doubt_from, accruals = min(later, default=date.max), []
    for repayment, approved in zip(repayments, _approved_parts(repayments, approvals), strict=True):
        elsewhere = total(
            _left_owing(other, repayment.day, reductions) for other in bills if other is not bill
        )
        before = credited_before + repayment.otherwise
        credited_before = before + repayment.for_errors
        unclaimed = repayment.for_errors - total(amount for amount, _ in approved)
        parts = [*approved, (unclaimed, bill.bill_date)] if rule.on_any_billing_error else approved
        for amount, claimed_on in parts:
            accruals += overpayment_accruals(
                bill,
                rule,
                rate,
                credited=amount,
                credited_before=before,
                claimed_on=claimed_on,
                until=repayment.day,
                owed_elsewhere=elsewhere,
                in_doubt_from=in_doubt_from,
            )
            before, elsewhere = before + amount, max(ZERO, elsewhere - amount)
    return accruals


def _approved_parts(
    repayments: Sequence[Repayment], approvals: Sequence[Approval]
) -> Iterator[list[tuple[Decimal, date]]]:
    """What a dispute's own invoice did not take off, a correction took off before it."""
    free = {repayment.day: repayment.for_errors for repayment in repayments}
    parts: dict[date, list[tuple[Decimal, date]]] = {day: [] for day in free}
    for approval in approvals:
        rest = approval.amount
        for day in sorted(free, key=lambda day: (day != approval.credited_on, day)):
            if (part := min(rest, free[day])) > 0:
                parts[day].append((part, approval.claimed_on))
                rest, free[day] = rest - part, free[day] - part
    return iter(parts.values())


def _left_owing(bill: Bill, day: date, reductions: Sequence[Reduction]) -> Decimal:
    """Of a bill that was due by then, as it has since been corrected."""
    if bill.due_on > day:
        return ZERO
    # A reduction has no source. Only what an earlier one left over counts as paid.
    paid = total(
        credit.amount
        for credit in bill.applied
        if (credit.day <= day if credit.source else credit.day < day and not credit.for_claim)
    )
    reduced = total(each.amount for each in reductions if each.bill_date == bill.bill_date)
    withheld = total(claim.withheld for claim in bill.claims if not claim.is_closed)
    return max(ZERO, bill.billed - reduced - paid - withheld)
