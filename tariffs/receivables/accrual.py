"""Prices the time that a bill was unpaid, a charge was overpaid or a deposit was held."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from tariffs.interest import DailyRate, LateRate, YearlyPercents, rounded, total
from tariffs.money import ZERO
from tariffs.periods import Period
from tariffs.receivables.allocation import Bill
from tariffs.schema.payment import DepositTerms, LateCharge, OverpaymentInterest

DAYS_A_YEAR = 365


@dataclass(frozen=True)
class Accrual:
    """One amount, over days on which neither it nor its rate changed unless it compounds."""

    principal: Decimal
    period: Period
    # What the whole period adds, as a share of the principal.
    growth: Fraction
    # How the growth was found, under a daily factor.
    formula: str = ""
    # Days of the period that bear nothing, because a dispute was under review.
    days_spared: int = 0

    @property
    def days(self) -> int:
        return self.period.days - self.days_spared


def accrued(accruals: Iterable[Accrual]) -> Decimal:
    return rounded(sum((Fraction(each.principal) * each.growth for each in accruals), Fraction()))


def late_accruals(bill: Bill, rule: LateCharge, rate: LateRate, *, until: date) -> list[Accrual]:
    """Claims count as they stand on `until`, so a decision reaches back to the due date."""
    if until <= bill.late_from:
        return []
    rounds = [round_ for claim in bill.claims for round_ in claim.rounds]
    changes = [
        *(credit.day for credit in bill.applied),
        *(day for r in rounds for day in (r.opened_on, r.closed_on) if day),
    ]
    steady = Period(bill.late_from, until).split_at(changes)
    if isinstance(rate, DailyRate):
        return _compounded_parts(bill, rule, rate, steady)
    spans: list[tuple[Decimal, Period]] = []
    for span in steady:
        principal = _bearing(bill, rule, span.start, until)
        if spans and spans[-1][0] == principal:
            span = replace(span, start=spans.pop()[1].start)
        spans.append((principal, span))
    return [
        Accrual(principal, part, rate.simple(part))
        for principal, span in spans
        if principal > 0
        for part, _ in rate.spans(span)
    ]


def _compounded_parts(
    bill: Bill, rule: LateCharge, rate: DailyRate, spans: list[Period]
) -> list[Accrual]:
    """Each part of the bill compounds over all the days on which it was unpaid.

    Think of the bill as a stack of dollars. Payments take them off the top, and those under review
    are at the bottom, so the dollars that bear a charge on any day are one band of the stack.
    """
    unspared, until = rule.model_copy(update={"denied_claim": "from_due_date"}), spans[-1].end
    bands = {}
    for span in spans:
        if (bearing := _bearing(bill, rule, span.start, until)) > 0:
            unpaid = _bearing(bill, unspared, span.start, until)
            bands[span] = unpaid - bearing, unpaid
    edges = sorted({edge for band in bands.values() for edge in band}, reverse=True)
    accruals = []
    for top, bottom in pairwise(edges):
        if own := [span for span, (low, high) in bands.items() if low <= bottom and top <= high]:
            whole = Period(own[0].start, own[-1].end)
            spared = whole.days - sum(span.days for span in own)
            accruals.append(Accrual(top - bottom, whole, *rate.over(*own), days_spared=spared))
    return accruals


def _bearing(bill: Bill, rule: LateCharge, day: date, known_on: date) -> Decimal:
    """Payments go first to the part of a bill that bears a late charge."""
    spared = ZERO
    for claim in bill.claims:
        reviewed = rule.denied_claim == "except_days_under_review" and claim.open_on(day)
        whole = reviewed or claim.open_on(known_on)
        spared += claim.amount if whole else claim.credited_by(known_on)
    paid = total(c.amount for c in bill.applied if c.day <= day and not c.for_late_charges)
    bearing = bill.charges + (ZERO if rule.net_of_tax else bill.taxes)
    return bearing - paid - max(ZERO, spared - bill.claim_credits_by(day))


def overpayment_accruals(
    bill: Bill,
    rule: OverpaymentInterest,
    rate: LateRate,
    *,
    credited: Decimal,
    credited_before: Decimal,
    claimed_on: date,
    until: date,
    owed_elsewhere: Decimal = ZERO,
    in_doubt_from: date = date.max,
) -> list[Accrual]:
    """On the last dollars paid: those that went beyond what the bill should have been.

    From `in_doubt_from`, a payment that names no bill may have been meant for a later one. It is an
    overpayment only as far as it is more than what was `owed_elsewhere`.
    """
    was_owed = bill.billed - bill.late_charges_taken_back - credited_before
    grace = rule.from_claim_if_filed_days_after_due
    filed_late = grace is not None and claimed_on > bill.due_on + timedelta(days=grace)
    accruals, paid = [], ZERO
    for payment in (c for c in bill.applied if not (c.for_claim or c.for_late_charges)):
        overpaid = min(paid + payment.amount, was_owed) - max(paid, was_owed - credited)
        paid += payment.amount
        if overpaid > 0 and payment.bill_date != bill.bill_date and payment.day >= in_doubt_from:
            misplaced = min(overpaid, owed_elsewhere)
            overpaid, owed_elsewhere = overpaid - misplaced, owed_elsewhere - misplaced
        held = Period(max(payment.day, claimed_on) if filed_late else payment.day, until)
        if overpaid > 0 and held.days > rule.none_within_days:
            if isinstance(rate, DailyRate):
                accruals.append(Accrual(overpaid, held, *rate.over(held)))
            else:
                growth = rate.compounded(held) if rule.compounded else rate.simple(held)
                accruals.append(Accrual(overpaid, held, growth))
    return accruals


def deposit_percent(rule: DepositTerms, issuer_rate: YearlyPercents, day: date) -> Decimal | None:
    percent = issuer_rate.on(day) if rule.percent_a_year is None else rule.percent_a_year
    if percent is None or rule.most_percent_a_year is None:
        return percent
    return min(percent, rule.most_percent_a_year)


def deposit_accruals(
    amount: Decimal, rule: DepositTerms, issuer_rate: YearlyPercents, held: Period
) -> list[Accrual]:
    """Simple, by the day. Days with no rate on file earn theirs once it is entered."""
    if held.days <= 0:
        return []
    return [
        Accrual(amount, span, Fraction(percent) / 100 * span.days / DAYS_A_YEAR)
        for span in held.split_at(issuer_rate.change_days)
        if (percent := deposit_percent(rule, issuer_rate, span.start))
    ]


def last_anniversary(start: date, *, by: date) -> date:
    """`start` itself within the first year. February 29 has its anniversary on March 1."""
    years = by.year - start.year - ((by.month, by.day) < (start.month, start.day))
    return start.replace(year=start.year + years, day=1) + timedelta(days=start.day - 1)
