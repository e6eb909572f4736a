"""Usage on a bill: its own period, periods held for it, and corrections to periods before."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from billing.accounts.plans import rating_routes
from billing.factors.in_force import factors_in_force
from billing.invoices.drafts import Draft
from billing.invoices.models import BillCycle, UsageRating
from billing.invoices.shapes import RATING_INPUTS
from billing.invoices.stored_ratings import (
    FINGERPRINT_VERSION,
    current_fingerprint,
    fingerprint_of,
    stored_usage,
)
from billing.invoices.usage_lines import (
    invoice_line,
    pool_working,
    pools_with_fates,
    unpriced_item,
    usage_subject,
)
from billing.tariff_office.back_billing import correction_lines
from billing.usage.totals import batches_by_day, usage_totals
from tariffs.money import ZERO
from tariffs.periods import Period
from tariffs.rating.inputs import PeriodUsage
from tariffs.rating.usage import rate_usage


@dataclass(frozen=True)
class _LastRating:
    fingerprint: str
    # Usage that had no rate, on a date that gave no invoice, has yet to be shown to the carrier.
    unpriced_unseen: bool


def add_usage(draft: Draft) -> None:
    routes = rating_routes(draft.account)
    batches = batches_by_day(draft.account, since=draft.priced_from)
    last_ratings = _last_ratings(draft)
    earlier = [cycle for cycle in draft.earlier_cycles if cycle.bill_date > draft.priced_from]
    for cycle in (None, *earlier):
        period = cycle.period if cycle else draft.period
        last = last_ratings.get(period)
        batch_ids = sorted({id_ for day in period.each_day() for id_ in batches.get(day, ())})
        if not batch_ids and last is None:
            continue
        usage = PeriodUsage(
            period=period,
            routes=routes,
            totals=(),
            factors=factors_in_force(
                draft.factors_on_file,
                draft.plan,
                bill_date=period.end,
                known_on=draft.bill_date,
                last_id_when_billed=cycle.last_factor_id if cycle else None,
            ),
        )
        fingerprint = fingerprint_of(usage, draft.plan_references, batch_ids)
        if last is None or last.fingerprint != fingerprint or last.unpriced_unseen:
            first_time = cycle is None or (last is None and cycle.outcome == BillCycle.Outcome.HELD)
            _rate(draft, usage, batch_ids, fingerprint, correction=not first_time)


def wrongly_billed(
    draft: Draft, subject: str, standing: dict[date, Decimal]
) -> dict[date, Decimal]:
    """Of a period that several bills carry: what each has beyond the worth of its own calls.

    So a wrong file comes off the bill that first had it, and a wrong rate comes off them all.
    """
    now = next(each for each in draft.usage_ratings if usage_subject(each.period) == subject)
    usage, account = stored_usage(now), draft.account
    ratings = account.usage_ratings.filter(period_start=now.period_start, invoice__voided_on=None)
    batches = dict(ratings.values_list("cycle__bill_date", "batch_ids"))
    wrong, kept = {}, ZERO
    for bill_date, amount in standing.items():
        ids = set(batches.get(bill_date, ())) & set(now.batch_ids)
        totals = usage_totals(account, draft.plan.rate_periods(now.period), ids)
        worth = rate_usage(replace(usage, totals=totals), draft.plan).total
        right = max(ZERO, min(amount, worth - kept))
        wrong[bill_date], kept = amount - right, kept + right
    return wrong


def _last_ratings(draft: Draft) -> dict[Period, _LastRating]:
    ratings = draft.account.usage_ratings.filter(
        invoice__voided_on=None, period_end__gt=draft.priced_from
    )
    last = {rating.period: rating for rating in ratings.defer("inputs", "tariffs", "pools")}
    return {
        period: _LastRating(current_fingerprint(r), r.has_unpriced and r.invoice_id is None)
        for period, r in last.items()
    }


def _rate(
    draft: Draft, usage: PeriodUsage, batch_ids: list[int], fingerprint: str, *, correction: bool
) -> None:
    period = usage.period
    totals = usage_totals(draft.account, draft.plan.rate_periods(period), batch_ids)
    usage = replace(usage, totals=totals)
    rating = rate_usage(usage, draft.plan)
    pools = {split.pool.key: pool_working(split) for split in rating.pools}
    lines = [invoice_line(line, period, pools[line.split.pool.key]) for line in rating.lines]
    if correction:
        lines = correction_lines(draft, usage, lines)
    draft.lines += lines
    draft.unpriced += [unpriced_item(u, period, pools[u.split.pool.key]) for u in rating.unpriced]
    draft.usage_ratings.append(
        UsageRating(
            period_start=period.start,
            period_end=period.end,
            fingerprint=fingerprint,
            fingerprint_version=FINGERPRINT_VERSION,
            tariffs=draft.plan_references,
            batch_ids=batch_ids,
            inputs=RATING_INPUTS.dump(usage),
            pools=pools_with_fates(rating),
            total=rating.total,
            has_unpriced=bool(rating.unpriced),
        )
    )
