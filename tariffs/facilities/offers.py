"""Whether a tariff offers an item as it is asked for."""

from contextlib import suppress
from datetime import date

from tariffs.errors import Refusal
from tariffs.facilities.prices import (
    Incomplete,
    Wanted,
    facilities_of,
    intrastate_price,
    listed_in,
    offered_on,
)
from tariffs.rating.inputs import Coverage
from tariffs.rating.quotes import NoRate
from tariffs.schema.facility_prices import Item, MonthlyItem, NoPrice
from tariffs.schema.tariff import Tariff


def check_offered_under(wanted: Wanted, coverage: Coverage, day: date) -> Item:
    """Checks the item against whichever of the account's tariffs describes it."""
    if wanted.interstate and coverage.interstate is None and wanted.agreed_price is None:
        raise Refusal("The account has no interstate tariff to price this.", "jurisdiction")
    tariff = listed_in(wanted, coverage)
    if coverage.interstate and wanted.element not in facilities_of(tariff).items(wanted.listing):
        if wanted.interstate:
            tariff = coverage.interstate
        elif wanted.element in facilities_of(coverage.interstate).items(wanted.listing):
            cause = f"Only {coverage.interstate.label} has '{wanted.element}'"
            raise Refusal(f"{cause}, so its jurisdiction must be interstate.", "jurisdiction")
    return check_offered(wanted, tariff, day)


def check_offered(wanted: Wanted, tariff: Tariff, day: date) -> Item:
    """An item with no price yet passes: it is listed as unpriced until it has one."""
    offered = offered_on(tariff, wanted.listing, day)
    item = offered.get(wanted.element)
    if item is None:
        raise Refusal(_why_not(wanted, tariff, day, sorted(offered)), "element")
    entry = item.rate_on(day)
    if wanted.agreed_price is not None and entry and entry.rate is not NoPrice.ICB:
        field = "monthly_rate" if wanted.listing == "monthly" else "agreed_price"
        raise Refusal(f"'{item.label}' is not priced case by case: leave this blank.", field)
    if isinstance(item, MonthlyItem):
        if (wanted.term_months or 0) < (item.shortest_term or 0):
            raise Refusal(f"The shortest term is {item.shortest_term} months.", "term_months")
        if item.most_units and wanted.quantity > item.most_units:
            raise Refusal(f"The tariff allows {item.most_units} at most.", "quantity")
    with suppress(NoRate):
        try:
            intrastate_price(wanted, tariff, None, day)
        except Incomplete as lacking:
            raise Refusal(f"{lacking}.", lacking.field) from None
    return item


def _why_not(wanted: Wanted, tariff: Tariff, day: date, offered: list[str]) -> str:
    refusal = f"{tariff.label} does not offer '{wanted.element}' on {day}"
    if day not in tariff.in_force:
        return f"{refusal}: the tariff is not in force then."
    item = facilities_of(tariff).items(wanted.listing).get(wanted.element)
    if item and day < (first := item.rates.entries[0].starts_on):
        return f"{refusal}: it is offered from {first}."
    return f"{refusal}. It offers: {', '.join(offered) or 'nothing of the kind'}."
