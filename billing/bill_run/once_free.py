"""Names the accounts with usage that the first release left free, and that is now unpriced."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from billing.accounts.models import Account
from billing.accounts.plans import tariff_plan
from billing.invoices.stored_ratings import stored_usage
from tariffs.rating.usage import rate_usage

_HEADING = (
    "These accounts have billed usage that was free only because no tariff priced it. Such usage "
    "is now listed as unpriced. File a rate to bill it, or not_charged to keep it free."
)


def once_free_report() -> list[str]:
    """Gives the lines to print, or none. It changes nothing."""
    accounts = Account.objects.filter(usage_ratings__isnull=False).distinct()
    lines = [f"  {account}: {cause}" for account in accounts for cause in _causes(account)]
    return [_HEADING, *lines] if lines else []


def _causes(account: Account) -> Iterator[str]:
    """Tries each period's calls on today's tariffs, which may since have priced them."""
    plan = tariff_plan(account)
    ratings = account.usage_ratings.filter(invoice__voided_on=None).defer("pools", "tariffs")
    periods: dict[str, set[date]] = defaultdict(set)
    for start, rating in {rating.period_start: rating for rating in ratings}.items():
        for item in rate_usage(stored_usage(rating), plan).unpriced:
            if item.nothing_filed:
                periods[item.reason].add(start)
    for reason, starts in periods.items():
        yield f"{reason}. Billed periods with such usage: {len(starts)}, from {min(starts)}."
