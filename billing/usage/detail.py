"""The calls behind a usage line, as they stood when it was billed."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.http import StreamingHttpResponse

from billing.invoices.models import InvoiceLine, UnpricedItem, UsageRating
from billing.invoices.shapes import Working
from billing.tables.writing import streamed_csv_response
from billing.usage.models import CallPart
from tariffs.errors import Refusal
from tariffs.periods import Period
from tariffs.rating.results import Basis


def has_calls(line: InvoiceLine | UnpricedItem) -> bool:
    return "pool" in line.working


def calls_behind(line: InvoiceLine | UnpricedItem) -> Iterator[bytes]:
    """CSV whose seconds add up to the line's. A correction gives its whole pool, rated again."""
    if has_calls(line):
        first_day = line.working["first_day"]
        ratings = line.account.usage_ratings.filter(
            period_start__lte=first_day, period_end__gt=first_day
        )
        if line.invoice_id:
            ratings = ratings.filter(invoice_id__lte=line.invoice_id)
        # A line that reverses a pool describes it as an earlier rating had it.
        for rating in ratings.defer("inputs").order_by("-id"):
            for pool in rating.pools:
                if all(pool[key] == line.working[key] for key in ("pool", "calls", "seconds")):
                    return calls_in_pool(rating, pool | _condition_of(line))
    raise Refusal("This line was not worked out from calls.")


def _condition_of(line: InvoiceLine | UnpricedItem) -> Working:
    return Working(condition=line.working["condition"]) if "condition" in line.working else {}


def calls_in_pool(rating: UsageRating, pool: Working) -> Iterator[bytes]:
    """`pool` is one of `rating.pools`. The database is not used once this returns."""
    from billing.usage.frames.listing import pool_as_csv

    last_day = date.fromisoformat(pool["last_day"])
    days = Period(date.fromisoformat(pool["first_day"]), last_day + timedelta(days=1))
    return pool_as_csv(
        parts_as_billed(rating, days),
        account_id=rating.account_id,
        pool=pool,
        placements=Basis(pool["basis"]).placements,
    )


def parts_as_billed(rating: UsageRating, days: Period) -> list[CallPart]:
    """They hold other accounts' calls too."""
    found = CallPart.objects.filter(
        batch_id__in=rating.batch_ids, holds_duplicates=False, day__gte=days.start, day__lt=days.end
    )
    usage = rating.account.daily_usage.filter(day__gte=days.start, day__lt=days.end)
    used = set(usage.values_list("batch_id", "day").distinct())
    parts = found.select_related("file").order_by("day", "first_start", "id")
    wanted = [part for part in parts if (part.batch_id, part.day) in used]
    if any(part.has_purged(rating.account_id) for part in wanted):
        raise Refusal("The call detail of this period is no longer kept.")
    return wanted


def calls_response(line: InvoiceLine | UnpricedItem, *, name: str) -> StreamingHttpResponse:
    return streamed_csv_response(name, calls_behind(line))
