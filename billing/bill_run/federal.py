"""The federal checks, on bills that have been drafted. They change nothing."""

from collections import defaultdict
from decimal import Decimal

from django.core.cache import cache
from django.db.models import Count, Max

from billing.accounts.models import Account, Issuer
from billing.accounts.plans import rating_routes, tariff_plan
from billing.factors.in_force import factors_in_force, factors_on_file
from billing.factors.models import Factor
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import LineKind
from billing.invoices.stored_ratings import stored_usage
from billing.invoices.usage_lines import usage_subject
from billing.usage.models import CallBatch
from billing.usage.totals import batches_by_day, usage_totals
from tariffs.ceilings.checks import CeilingPassed, Stimulation, ceilings_passed, stimulated_offices
from tariffs.ceilings.limits import Area, federal_limits
from tariffs.periods import Period
from tariffs.rating.inputs import PeriodUsage
from tariffs.rating.results import Rating
from tariffs.rating.usage import rate_usage
from tariffs.terms import Direction, Jurisdiction


def ceilings_passed_by(draft: Draft) -> list[CeilingPassed]:
    """In the usage that the draft bills for the first time, held periods included."""
    first_billed = {line.subject for line in draft.lines if line.kind == LineKind.USAGE}
    lines = [
        line
        for rating in draft.usage_ratings
        if usage_subject(rating.period) in first_billed
        for line in rate_usage(stored_usage(rating), draft.plan).lines
    ]
    return ceilings_passed(lines, Area(draft.account.issuer.area))


def stimulation_behind(draft: Draft) -> list[tuple[Stimulation, Decimal]]:
    """Each stimulated office, with what this draft charges for interstate calls that end there."""
    charged: dict[str, Decimal] = defaultdict(Decimal)
    for line in draft.lines:
        interstate = line.kind == LineKind.USAGE and line.jurisdiction == Jurisdiction.INTERSTATE
        if interstate and line.working["direction"] == Direction.TERMINATING:
            charged[line.end_office] += line.amount
    if not charged or not federal_limits().stimulation.on(draft.period.last_day):
        return []
    offices = _stimulated_offices(draft.account.issuer, draft.period)
    return [(each, charged[each.end_office]) for each in offices if each.end_office in charged]


def _stimulated_offices(issuer: Issuer, period: Period) -> list[Stimulation]:
    """The ratio is an end office's, so every account is rated, whatever its own bill day.

    The day's drafts share the answer, for as long as no call or factor is added or withdrawn.
    """
    batches = CallBatch.objects.filter(withdrawn_at=None).aggregate(Count("pk"), Max("pk"))
    factors = Factor.objects.aggregate(Max("pk"))
    state = (issuer.pk, period.start, period.end, *batches.values(), *factors.values())
    found = cache.get_or_set(
        "stimulation/" + "/".join(map(str, state)),
        lambda: stimulated_offices(_rate(account, period) for account in issuer.accounts.all()),
        timeout=600,
    )
    return found or []


def _rate(account: Account, period: Period) -> Rating:
    plan, batches = tariff_plan(account), batches_by_day(account)
    batch_ids = {id_ for day in period.each_day() for id_ in batches.get(day, ())}
    usage = PeriodUsage(
        period=period,
        routes=rating_routes(account),
        totals=usage_totals(account, plan.rate_periods(period), batch_ids),
        factors=factors_in_force(
            factors_on_file(account), plan, bill_date=period.end, known_on=period.end
        ),
    )
    return rate_usage(usage, plan)
