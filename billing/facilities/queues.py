"""What waits on staff."""

from datetime import timedelta
from functools import partial

from django.db.models import Max, Q, QuerySet

from billing.facilities.models import CircuitService, OneTimeCharge, Outage
from tariffs.calendar import DAY
from tariffs.facilities.prices import facilities_of
from tariffs.models import Tariff, TariffVersion
from tariffs.schema.facilities import Listing
from tariffs.schema.facility_prices import NoPrice
from tariffs.terms import TariffKind


def open_outages() -> QuerySet[Outage]:
    return Outage.objects.filter(restored_at=None)


def services_awaiting_price() -> QuerySet[CircuitService]:
    on = partial(_case_by_case, "monthly", "circuit__account")
    case_by_case = (Q(billed_through=None) & on("started_on")) | on("billed_through", later=DAY)
    return CircuitService.objects.filter(case_by_case, monthly_rate=None).distinct()


def charges_awaiting_price() -> QuerySet[OneTimeCharge]:
    case_by_case = _case_by_case("one_time", "account", "charged_on")
    return OneTimeCharge.objects.filter(case_by_case, agreed_price=None, waiver="").distinct()


def _case_by_case(listing: Listing, account: str, day: str, *, later: timedelta = timedelta()) -> Q:
    """Rows whose element is priced case by case, on their day, in a tariff of their account.

    `later` is how long after the field's date that day is.
    """
    latest = Tariff.objects.annotate(latest=Max("versions")).values("latest")
    matching = Q(pk__in=())
    for version in TariffVersion.objects.filter(pk__in=latest):
        under = Q(**{f"{account}__tariff": version.tariff_id})
        under |= Q(**{f"{account}__tariff_moves__tariff": version.tariff_id})
        for holder in (account, f"{account}__tariff_moves"):
            named = {f"{holder}__interstate_tariff": version.tariff_id}
            under |= Q(jurisdiction=TariffKind.INTERSTATE, **named)
        for element, item in facilities_of(version.document).items(listing).items():
            entries = item.rates.entries
            for entry, following in zip(entries, (*entries[1:], None), strict=True):
                if entry.rate is NoPrice.ICB:
                    until = {f"{day}__lt": following.starts_on - later} if following else {}
                    dates = {f"{day}__gte": entry.starts_on - later, **until}
                    matching |= under & Q(element=element, **dates)
    return matching
