"""Bills an estimate for days whose call records were lost, where the tariff allows one."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from django.db.models import Exists, OuterRef, Sum

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account, Office
from billing.accounts.plans import tariff_on
from billing.common.gl_accounts import Book
from billing.invoices.differences import bill_difference
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import Invoice, InvoiceLine
from billing.payments.adjusting import post_adjustment
from billing.payments.models import Adjustment
from billing.tariff_office.back_billing import barred_charges, standing_barred_charges
from billing.usage.gaps import silent_days
from tariffs.errors import Refusal
from tariffs.money import ZERO, dollars, to_cents
from tariffs.periods import Period

REPLACED_SUBJECT = "replaced-estimates"
_MOST_DAYS = 92


@transaction.atomic
def estimate_lost_calls(
    account: Account, *, end_office: Office, first_day: date, last_day: date, by_id: int | None
) -> list[Adjustment]:
    """Makes one adjustment for each day, so that each day's calls can replace their own."""
    account = lock_account(account.pk)
    today, tariff = account.issuer.today(), tariff_on(account, first_day)
    rule = tariff.payment_terms_on(first_day).lost_recordings
    if rule is None:
        raise Refusal(f"{tariff.label} does not allow an estimate.", "account")
    if not first_day <= last_day < today or (last_day - first_day).days >= _MOST_DAYS:
        raise Refusal(f"Give from 1 to {_MOST_DAYS} days, all before today.", "last_day")
    lost = Period(first_day, last_day + timedelta(days=1))
    silent = silent_days(lost, account).get(end_office.clli, [])
    if heard := sorted(set(lost.each_day()) - set(silent)):
        raise Refusal(f"On {heard[0]} {end_office} sent calls, or had no route for this account.")
    invoice, charged, days = _last_known(account, end_office, before=first_day)

    standing = account.adjustments.filter(estimated_office=end_office, reversed_on=None)
    made = []
    for day in silent:
        what = f"Estimate for lost call records of {day} at {end_office}"
        if standing.filter(estimated_day=day).exists():
            raise Refusal(f"{day} has an estimate already.")
        adjustment = Adjustment(
            account=account,
            made_on=today,
            amount=to_cents(charged / days),
            reason=f"{what}: {dollars(charged)} on invoice {invoice} ÷ {days} days",
            estimated_day=day,
            estimated_office=end_office,
            entered_by_id=by_id,
        )
        post_adjustment(adjustment, book=Book.REVENUE, citation=tariff.citation(rule.cite))
        made.append(adjustment)
    return made


def replace_estimates(draft: Draft) -> None:
    """Takes back each estimate whose calls have arrived, since they are now billed as usage.

    If their file is withdrawn, the estimate is charged again.
    """
    account = draft.account
    calls = account.daily_usage.filter(
        batch__withdrawn_at=None,
        day=OuterRef("estimated_day"),
        route__end_office=OuterRef("estimated_office"),
    )
    replaced = account.adjustments.filter(
        Exists(calls), reversed_on=None, made_on__lte=draft.bill_date
    )
    estimates = list(replaced.select_related("estimated_office").order_by("estimated_day"))
    lines = map(_replacement, estimates, _parts_that_stay(draft, estimates))
    draft.lines += bill_difference(account, [REPLACED_SUBJECT], lines)


def _parts_that_stay(draft: Draft, estimates: list[Adjustment]) -> Iterator[Decimal]:
    """Calls that come too late to bill replace only the part of an estimate above their worth."""
    if not estimates:
        return
    standing = standing_barred_charges().filter(account=draft.account).select_related("rating")
    barred = {charge.rating.period: charge.amount for charge in standing}
    barred |= {rating.period: ZERO for rating in draft.usage_ratings}
    barred |= {charge.rating.period: charge.amount for charge in barred_charges(draft)}
    lines = draft.account.lines.filter(subject=REPLACED_SUBJECT, invoice__voided_on=None)
    taken_back = dict(lines.order_by().values_list("key").annotate(Sum("amount")))
    for estimate in estimates:
        stays = ZERO
        if period := next((p for p in barred if (estimate.estimated_day or date.min) in p), None):
            stays = min(barred[period], estimate.amount + taken_back.get(estimate.ledger_key, ZERO))
            barred[period] -= stays
        yield stays


def _replacement(estimate: Adjustment, stays: Decimal) -> InvoiceLine:
    day, amount = estimate.estimated_day, stays - estimate.amount
    working = f"{dollars(estimate.amount)} was estimated, and the call records have arrived"
    if stays:
        working += f". {dollars(stays)} of it stays, for calls past the back-billing limit"
    return InvoiceLine(
        kind=LineKind.ADJUSTMENT,
        subject=REPLACED_SUBJECT,
        key=estimate.ledger_key,
        description=f"Estimate of {day} at {estimate.estimated_office}, replaced by its calls",
        quantity=Decimal(1),
        rate=amount,
        amount=amount,
        arithmetic=f"{working}: {dollars(amount)}",
    )


def _last_known(account: Account, office: Office, *, before: date) -> tuple[Invoice, Decimal, int]:
    """The last earlier bill with usage at the office, that usage, and the days that it took."""
    usage = account.lines.filter(kind=LineKind.USAGE, end_office=office.clli, amount__gt=0)
    earlier = usage.filter(invoice__voided_on=None, invoice__bill_date__lte=before)
    if (line := earlier.order_by("-invoice__bill_date").first()) is None:
        raise Refusal(f"No earlier bill has usage at {office} to estimate from.", "end_office")
    period = line.invoice.period
    own = usage.filter(invoice=line.invoice, period_start__gte=period.start)
    charged = own.aggregate(total=Sum("amount"))["total"] or ZERO
    silent = silent_days(period, account).get(office.clli, [])
    return line.invoice, charged, max(period.days - len(silent), 1)
