"""Minutes billed, and usage that has yet to be."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from django.db.models import Max

from billing.invoices.models import UsageRating
from billing.invoices.shapes import Working
from billing.reports.tables import Column, Scope, Table, money, number
from billing.reports.unbilled import unbilled_on
from tariffs.money import ZERO
from tariffs.terms import Direction


def minutes(scope: Scope) -> Table:
    """Each period counts once, as it was last rated, under its own bill date."""
    standing = UsageRating.objects.filter(
        account__in=scope.accounts(), invoice__voided_on=None, period_end__range=scope.days
    )
    latest = standing.order_by().values("account_id", "period_start").annotate(last=Max("pk"))
    ratings = UsageRating.objects.filter(pk__in=latest.values("last"))
    names = ("account__carrier__name", "account__carrier__acna")
    sums: dict[tuple[str, ...], list[Decimal]] = defaultdict(lambda: [ZERO] * 5)
    for name, acna, pools in ratings.values_list(*names, "pools").iterator(chunk_size=100):
        for pool in pools:
            key = name, acna, Direction(pool["direction"]).label
            sums[key] = [a + b for a, b in zip(sums[key], _figures(pool), strict=True)]
    headings = ("Calls", "Intrastate minutes", "Interstate minutes", "VoIP minutes", "All minutes")
    return Table(
        [Column("Carrier"), Column("ACNA"), Column("Direction"), *map(number, headings)],
        [(*key, *sums[key]) for key in sorted(sums)],
    )


def _figures(pool: Working) -> Iterable[Decimal]:
    whole = Decimal(pool["minutes"])
    interstate = whole * Decimal(pool["piu"]["percent"]) / 100
    voip = (whole - interstate) * Decimal(pool["pvu"]["percent"] if pool["pvu"] else 0) / 100
    return Decimal(pool["calls"]), whole - interstate - voip, interstate, voip, whole


def unbilled_usage(scope: Scope) -> Table:
    """Calls that were unbilled on the last day, priced as if they were billed the day after."""
    found = (unbilled_on(account, scope.last_day) for account in scope.accounts())
    return Table(
        [
            *(Column("Carrier"), Column("BAN"), Column("Since")),
            *(number("Calls"), number("Minutes")),
            *(money("Usage"), money("Corrections"), money("Unbilled"), Column("Left unpriced")),
        ],
        [
            (
                *(each.account.carrier.name, each.account.ban, each.since),
                *(each.calls, each.minutes),
                *(each.usage, each.corrections, each.usage + each.corrections),
                "; ".join(each.unpriced_reasons),
            )
            for each in found
            if each.calls or each.corrections or each.unpriced_reasons
        ],
    )
