"""Rates each billed usage period again, from the daily totals, and compares it with the lines."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from django.db.models import Exists, OuterRef, Sum

from billing.invoices.line_kinds import USAGE_KINDS
from billing.invoices.models import InvoiceLine, UsageRating
from billing.invoices.stored_ratings import stored_inputs
from billing.invoices.usage_lines import usage_subject
from billing.tariff_office.models import BarredCharge
from billing.usage.totals import usage_totals
from tariffs.money import ZERO, dollars
from tariffs.rating.usage import rate_usage


def rerating_faults() -> Iterator[str]:
    barred = dict(BarredCharge.objects.values_list("rating_id", "amount"))
    ratings = UsageRating.objects.filter(invoice__voided_on=None)
    for rating in ratings.select_related("account", "cycle", "invoice").iterator(chunk_size=50):
        where = f"{rating.invoice or rating.cycle}, usage from {rating.period_start}"
        worth, billed = _worth(rating), _billed(rating)
        if rating.pk in barred:
            # What is too old to bill is kept for the period as a whole, not for each line.
            worth = {"all lines": sum(worth.values(), -barred[rating.pk])}
            billed = {"all lines": sum(billed.values(), ZERO)}
        for key in sorted(worth.keys() | billed.keys()):
            now, then = worth.get(key, ZERO), billed.get(key, ZERO)
            if now != then:
                yield f"{where}: {key} rates at {dollars(now)}, but {dollars(then)} was billed."
    yield from _unrated_lines()


def _unrated_lines() -> Iterator[str]:
    rated = UsageRating.objects.filter(
        invoice=OuterRef("invoice"),
        period_start__lte=OuterRef("period_start"),
        period_end__gt=OuterRef("period_start"),
    )
    lines = InvoiceLine.objects.filter(~Exists(rated), kind__in=USAGE_KINDS)
    for number, position in lines.values_list("invoice__number", "position"):
        yield f"{number}, line {position}: no rating accounts for this usage."


def _worth(rating: UsageRating) -> dict[str, Decimal]:
    usage, plan = stored_inputs(rating)
    totals = usage_totals(rating.account, plan.rate_periods(usage.period), rating.batch_ids)
    worth: dict[str, Decimal] = defaultdict(Decimal)
    for line in rate_usage(replace(usage, totals=totals), plan).lines:
        worth[line.key] += line.amount
    return worth


def _billed(rating: UsageRating) -> dict[str, Decimal]:
    """On the rating's own invoice and those before it, since a correction is only a difference."""
    lines = rating.account.lines.filter(
        subject=usage_subject(rating.period),
        invoice__voided_on=None,
        invoice__bill_date__lte=rating.cycle.bill_date,
    )
    return dict(lines.order_by().values_list("key").annotate(billed=Sum("amount")))
