"""Minutes billed, and usage that has yet to be."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal

from django.db.models import Max

from billing.bill_run.drafting import blank_draft
from billing.bill_run.usage_charges import add_usage
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import UsageRating
from billing.invoices.schedule import next_period
from billing.invoices.shapes import Working
from billing.invoices.usage_lines import usage_subject
from billing.reports.tables import Column, Scope, Table, money, number
from tariffs.money import ZERO
from tariffs.periods import Period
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
    """Calls since each account's last bill, priced as if it were billed the day after."""
    rows = []
    for account in scope.accounts():
        start = next_period(account).start
        period = Period(start, max(start, scope.last_day + timedelta(days=1)))
        draft = blank_draft(account, period)
        add_usage(draft)
        first_billed = {line.subject for line in draft.lines if line.kind == LineKind.USAGE}
        pools = [
            pool
            for rating in draft.usage_ratings
            if rating.period == period or usage_subject(rating.period) in first_billed
            for pool in rating.pools
        ]
        if pools or draft.lines or draft.unpriced:
            first = sum((line.amount for line in draft.lines if line.subject in first_billed), ZERO)
            rows.append(
                (
                    *(account.carrier.name, account.ban, start),
                    *(sum(pool[figure] for pool in pools) for figure in ("calls", "minutes")),
                    *(first, draft.current_charges - first, draft.current_charges),
                    "; ".join(dict.fromkeys(item.reason for item in draft.unpriced)),
                )
            )
    return Table(
        [
            *(Column("Carrier"), Column("BAN"), Column("Since")),
            *(number("Calls"), number("Minutes")),
            *(money("Usage"), money("Corrections"), money("Unbilled"), Column("Left unpriced")),
        ],
        rows,
    )
