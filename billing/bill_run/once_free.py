"""Names the accounts with charges that the first release left free, and that are now unpriced."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from billing.accounts.models import Account
from billing.accounts.plans import tariff_plan
from billing.facilities.models import CircuitService
from billing.facilities.one_time import charge_shares
from billing.facilities.pricing import Pricer
from billing.invoices.stored_ratings import stored_usage
from tariffs.calendar import DAY
from tariffs.facilities.shares import Share
from tariffs.periods import Period
from tariffs.rating.usage import rate_usage

_HEADING = (
    "These accounts have billed usage that was free only because no tariff priced it. Such usage "
    "is now listed as unpriced. File a rate to bill it, or not_charged to keep it free."
)
_FACILITIES_HEADING = (
    "These accounts have monthly or one-time charges with a share that was free only because the "
    "interstate tariff lacks the element. Such a share is now listed as unpriced, in the same way."
)


def once_free_report() -> list[str]:
    """Gives the lines to print, or none. It changes nothing."""
    accounts = Account.objects.filter(usage_ratings__isnull=False).distinct()
    usage = [f"  {account}: {cause}" for account in accounts for cause in _causes(account)]
    billed = Account.objects.filter(cycles__isnull=False).select_related("issuer").distinct()
    facilities = [f"  {account}: {cause}." for account in billed for cause in _shares(account)]
    return [
        *([_HEADING, *usage] if usage else ()),
        *([_FACILITIES_HEADING, *facilities] if facilities else ()),
    ]


def _shares(account: Account) -> list[str]:
    """Gives the cause of each unpriced share of the monthly and one-time charges billed so far."""
    pricer = Pricer.today(account)
    last = pricer.cycles[-1].bill_date
    months = [
        *(cycle.period for cycle in pricer.cycles),
        Period(last, pricer.first_bill(last + DAY)),
    ]
    shares: list[Share] = []
    for charge in account.one_time_charges.filter(charged_on__lte=last, waiver=""):
        shares += charge_shares(pricer, charge)
    for service in CircuitService.objects.filter(circuit__account=account, started_on__lte=last):
        for month in months:
            day = max(month.start, service.billed_here_from)
            if day in month and service.units_on(day):
                shares += pricer.shares_on(service, day)
    return list(dict.fromkeys(share.unpriced_reason for share in shares if share.nothing_filed))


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
