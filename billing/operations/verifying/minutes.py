"""Checks that each accepted minute was charged, free by a cited rate, or listed as unpriced."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from billing.invoices.minute_sums import minute_sum
from billing.invoices.models import UsageRating
from billing.invoices.stored_ratings import stored_inputs
from billing.usage.totals import usage_totals
from tariffs.money import grouped
from tariffs.rating.pooling import share_minutes
from tariffs.rating.results import Fate


def minute_faults() -> Iterator[str]:
    ratings = UsageRating.objects.filter(invoice__voided_on=None)
    for rating in ratings.select_related("account", "cycle", "invoice").iterator(chunk_size=50):
        where = f"{rating.invoice or rating.cycle}, usage from {rating.period_start}"
        yield from (f"{where}: {fault}." for fault in _faults(rating))


def _faults(rating: UsageRating) -> Iterator[str]:
    accepted, found = _accepted(rating), minute_sum(rating)
    if found is None:
        if accepted != (rated := sum(pool["minutes"] for pool in rating.pools)):
            yield f"{accepted:,} minutes were accepted, but {rated:,} were rated"
        return
    if accepted != found.accounted_for:
        yield (
            f"{accepted:,} minutes were accepted, but {grouped(found.charged)} were charged, "
            f"{grouped(found.free)} free and {grouped(found.unpriced)} unpriced"
        )
    if rating.invoice and found.unpriced:
        listed = set(rating.invoice.unpriced_items.values_list("working__pool", flat=True))
        for pool in rating.pools:
            if (minutes := Decimal(pool["fates"][Fate.UNPRICED])) and pool["pool"] not in listed:
                yield f"{grouped(minutes)} unpriced minutes at {pool['end_office']} are not listed"


def _accepted(rating: UsageRating) -> int:
    """Counts from the daily totals, and not from the pools, rounding once for each end office."""
    usage, plan = stored_inputs(rating)
    offices = {route.id: route.end_office for route in usage.routes}
    milliseconds: Counter[str | None] = Counter()
    for total in usage_totals(rating.account, [usage.period], rating.batch_ids):
        milliseconds[offices.get(total.route_id)] += total.milliseconds
    last_day = usage.period.last_day
    rounding = plan.on(last_day).terms.rounding_on(last_day)
    return sum(share_minutes([length], rounding)[0] for length in milliseconds.values())
