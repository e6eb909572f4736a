"""Corrections to billed usage, within the tariff's back-billing limit.

A period is corrected by its net change. Where the limit bars all of it, the invoice says nothing.
Where it bars a part, one line takes that part off again, so that the rest still shows its working.
"""

from dataclasses import replace
from decimal import Decimal

from django.db.models import Exists, OuterRef, QuerySet, Sum

from billing.accounts.models import Account
from billing.invoices.differences import bill_difference
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import InvoiceLine, UsageRating
from billing.invoices.shapes import Working
from billing.invoices.stored_ratings import stored_usage
from billing.invoices.usage_lines import usage_subject
from billing.tariff_office.models import BarredCharge
from tariffs.money import ZERO, dollars
from tariffs.periods import Period
from tariffs.rating.back_billing import barred_amount
from tariffs.rating.inputs import PeriodUsage
from tariffs.rating.usage import rate_usage
from tariffs.terms import FactorSource

_BARRED = "barred"


def correction_lines(
    draft: Draft, usage: PeriodUsage, worth_now: list[InvoiceLine]
) -> list[InvoiceLine]:
    period = usage.period
    limit, earlier = _limit_passed(draft, period), _barred_before(draft.account, period)
    if limit or earlier:
        worth = sum((line.amount for line in worth_now), ZERO)
        billed = _billed(draft.account, period)
        barred = barred_amount(
            worth=worth,
            worth_before_audit=_worth_before_audit(draft, usage, worth),
            billed=billed,
            barred_before=earlier.amount if earlier else ZERO,
            past_limit=bool(limit),
        )
        if barred and worth - barred == billed:
            return []
        if barred:
            worth_now = [*worth_now, _barred_line(period, barred, _citation(draft, period))]
    lines = bill_difference(draft.account, [usage_subject(period)], worth_now)
    for line in lines:
        if line.key != _BARRED:
            line.kind = LineKind.USAGE_ADJUSTMENT
    return lines


def barred_charges(draft: Draft) -> list[BarredCharge]:
    """Unsaved: for each period that the draft rates again, what it leaves unbilled."""
    barred = []
    for rating in draft.usage_ratings:
        period, subject = rating.period, usage_subject(rating.period)
        if period != draft.period and (citation := _citation(draft, period)):
            on_draft = sum((line.amount for line in draft.lines if line.subject == subject), ZERO)
            if amount := rating.total - _billed(draft.account, period) - on_draft:
                barred.append(
                    BarredCharge(
                        account=draft.account, rating=rating, amount=amount, citation=citation
                    )
                )
    return barred


def standing_barred_charges() -> QuerySet[BarredCharge]:
    """For each period, what is barred as of its latest rating."""
    later = UsageRating.objects.filter(
        account=OuterRef("account"),
        period_start=OuterRef("rating__period_start"),
        pk__gt=OuterRef("rating_id"),
        invoice__voided_on=None,
    )
    return BarredCharge.objects.filter(~Exists(later), rating__invoice__voided_on=None)


def _limit_passed(draft: Draft, period: Period) -> str:
    """The citation of the limit, if the period is past it.

    The limit is that of the tariff which the usage was under, as it reads on the bill date.
    """
    tariff = draft.plan.on(period.last_day).primary
    rule = tariff.back_billing_on(draft.bill_date)
    if rule and rule.bars(first_due_on=period.end, bill_date=draft.bill_date):
        return tariff.citation(rule.cite)
    return ""


def _citation(draft: Draft, period: Period) -> str:
    if limit := _limit_passed(draft, period):
        return limit
    earlier = _barred_before(draft.account, period)
    return earlier.citation if earlier else ""


def _barred_before(account: Account, period: Period) -> BarredCharge | None:
    of_period = standing_barred_charges().filter(account=account, rating__period_start=period.start)
    return of_period.first()


def _billed(account: Account, period: Period) -> Decimal:
    lines = account.lines.filter(subject=usage_subject(period), invoice__voided_on=None)
    return lines.aggregate(total=Sum("amount"))["total"] or ZERO


def _worth_before_audit(draft: Draft, usage: PeriodUsage, worth: Decimal) -> Decimal:
    """The period's worth without the audit factors that are new since it was last rated."""
    ratings = draft.account.usage_ratings.filter(
        period_start=usage.period.start, invoice__voided_on=None
    )
    last = ratings.last()
    if last is None:
        return worth
    known = {factor.id for factor in stored_usage(last).factors}
    factors = tuple(f for f in usage.factors if f.source is not FactorSource.AUDIT or f.id in known)
    if factors == usage.factors:
        return worth
    return rate_usage(replace(usage, factors=factors), draft.plan).total


def _barred_line(period: Period, barred: Decimal, citation: str) -> InvoiceLine:
    return InvoiceLine(
        kind=LineKind.ADJUSTMENT,
        subject=usage_subject(period),
        key=_BARRED,
        description="Not charged: corrections past the back-billing limit",
        period_start=period.start,
        period_end=period.end,
        quantity=Decimal(1),
        rate=-barred,
        amount=-barred,
        citation=citation,
        arithmetic=f"The part of the period's worth that is too old to bill: {dollars(-barred)}",
        working=Working(barred=str(barred)),
    )
