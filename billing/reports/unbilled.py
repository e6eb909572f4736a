"""The usage that an account had not been billed for at the end of a day, past or present."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import Q, QuerySet, Sum

from billing.accounts.models import Account
from billing.accounts.plans import rating_routes
from billing.bill_run.drafting import blank_draft
from billing.bill_run.usage_charges import add_usage
from billing.factors.in_force import factors_in_force
from billing.invoices.drafts import Draft
from billing.invoices.models import BillCycle, Invoice, InvoiceLine
from billing.invoices.schedule import next_period
from billing.invoices.usage_lines import usage_subject
from billing.ledger.past_days import invoices_standing
from billing.usage.totals import usage_totals
from tariffs.calendar import DAY
from tariffs.interest import total
from tariffs.money import ZERO
from tariffs.periods import Period
from tariffs.rating.inputs import PeriodUsage
from tariffs.rating.results import Rating
from tariffs.rating.usage import rate_usage


@dataclass(frozen=True, kw_only=True)
class Unbilled:
    account: Account
    # The last bill date by then, or else the opening day.
    since: date
    calls: int
    minutes: int
    usage: Decimal
    # What the periods that were billed by then are now worth, less what had been billed for them.
    corrections: Decimal
    unpriced_reasons: list[str]


def unbilled_on(account: Account, day: date) -> Unbilled:
    """A call counts from the day that it was made, whenever its file arrived."""
    invoices = invoices_standing([account], on=day)
    billed, held = _periods(account, invoices, day)
    since = max((period.end for period in (*billed, *held)), default=account.opened_on)
    draft = blank_draft(account, next_period(account))
    add_usage(draft)
    unbilled = [*held, Period(since, day + DAY)] if since <= day else held
    ratings = [_rate(draft, period, known_on=day + DAY) for period in unbilled]
    # A period beyond the next bill's was voided since, and has no worth on that draft.
    subjects = {usage_subject(period) for period in billed if period.start <= draft.period.start}
    lines = account.lines.filter(subject__in=subjects)
    worth = _sum(lines.filter(invoice__voided_on=None))
    worth += total(line.amount for line in draft.lines if line.subject in subjects)
    pools = [split.pool for rating in ratings for split in rating.pools]
    reasons = [item.reason for item in draft.unpriced if item.subject in subjects]
    reasons += [item.reason for rating in ratings for item in rating.unpriced]
    return Unbilled(
        account=account,
        since=since,
        calls=sum(pool.calls for pool in pools),
        minutes=sum(pool.minutes for pool in pools),
        usage=total(rating.total for rating in ratings),
        corrections=worth - _sum(lines.filter(invoice__in=invoices)),
        unpriced_reasons=list(dict.fromkeys(reasons)),
    )


def _periods(
    account: Account, invoices: QuerySet[Invoice], day: date
) -> tuple[list[Period], list[Period]]:
    """Those that were billed by the day, and those that were still held as too small to send."""
    billed = [Period(*days) for days in invoices.values_list("period_start", "bill_date")]
    ratings = account.usage_ratings.filter(
        Q(invoice__in=invoices) | Q(invoice=None, cycle__bill_date__lte=day)
    )
    rated = set(ratings.values_list("period_start", flat=True))
    held: list[Period] = []
    for cycle in account.cycles.filter(bill_date__lte=day).exclude(
        outcome=BillCycle.Outcome.ISSUED
    ):
        is_held = cycle.outcome == BillCycle.Outcome.HELD and cycle.period_start not in rated
        (held if is_held else billed).append(cycle.period)
    return billed, held


def _rate(draft: Draft, period: Period, *, known_on: date) -> Rating:
    account, plan = draft.account, draft.plan
    days = account.daily_usage.filter(
        batch__withdrawn_at=None, day__gte=period.start, day__lt=period.end
    )
    batch_ids = set(days.values_list("batch_id", flat=True).distinct())
    cycle = next((each for each in draft.earlier_cycles if each.bill_date >= period.end), None)
    usage = PeriodUsage(
        period=period,
        routes=rating_routes(account),
        totals=usage_totals(account, plan.rate_periods(period), batch_ids),
        factors=factors_in_force(
            draft.factors_on_file,
            plan,
            bill_date=period.end,
            known_on=known_on,
            last_id_when_billed=cycle.last_factor_id if cycle else None,
        ),
    )
    return rate_usage(usage, plan)


def _sum(lines: QuerySet[InvoiceLine]) -> Decimal:
    return lines.aggregate(total=Sum("amount"))["total"] or ZERO
