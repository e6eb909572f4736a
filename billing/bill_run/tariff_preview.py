"""What publishing a revision would do. Nothing here saves anything."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from billing.accounts.models import Account, Issuer
from billing.bill_run.drafting import CHARGE_SOURCES, draft_bill
from billing.invoices.drafts import Draft
from billing.invoices.schedule import next_period
from billing.invoices.stored_ratings import stored_usage
from billing.tariff_office.back_billing import barred_charges
from billing.tariff_office.models import TariffRevision
from tariffs.ceilings import checks
from tariffs.ceilings.limits import Area
from tariffs.comparing import Difference, differences
from tariffs.money import ZERO
from tariffs.periods import Period
from tariffs.rating.inputs import PeriodUsage, TariffPlan
from tariffs.rating.results import Rating
from tariffs.rating.usage import rate_usage
from tariffs.schema.tariff import Tariff


@dataclass(frozen=True, kw_only=True)
class LastMonth:
    """An account's last billed calls, priced as if they had all been made on one day."""

    period: Period
    priced_on: date
    current: Rating
    revised: Rating

    @property
    def change(self) -> Decimal:
        return self.revised.total - self.current.total

    @property
    def more_unpriced(self) -> bool:
        return len(self.revised.unpriced) > len(self.current.unpriced)


@dataclass(frozen=True, kw_only=True)
class AccountEffect:
    account: Account
    last_month: LastMonth | None
    ceilings: list[checks.CeilingPassed]
    next_bill_date: date
    # To the next bill as it now stands, corrections to earlier ones included.
    next_bill_change: Decimal
    barred: Decimal


@dataclass(frozen=True, kw_only=True)
class Preview:
    differences: list[Difference]
    effects: list[AccountEffect]
    rates_above_ceilings: list[checks.RateAboveCeiling]
    stimulation: list[checks.Stimulation]

    @property
    def last_month_change(self) -> Decimal:
        return sum((each.last_month.change for each in self.effects if each.last_month), ZERO)

    @property
    def next_bill_change(self) -> Decimal:
        return sum((effect.next_bill_change for effect in self.effects), ZERO)

    @property
    def barred(self) -> Decimal:
        return sum((effect.barred for effect in self.effects), ZERO)


def preview_revision(
    revision: TariffRevision, accounts: Sequence[Account], *, today: date
) -> Preview:
    revised = revision.document
    found = differences(revision.based_on.document if revision.based_on else None, revised)
    days = [difference.starts_on or date.min for difference in found] or [date.min]
    effects = [_effect(account, revised, min(days), max(days)) for account in accounts]

    issuers = [account.issuer for account in accounts] or Issuer.objects.all()
    areas = sorted({Area(issuer.area) for issuer in issuers} or Area)
    day = min(max(today, *days), revised.in_force.through or date.max)
    above = [rate for a in areas for rate in checks.rates_above_ceilings(revised, a, day=day)]
    months = [effect.last_month for effect in effects if effect.last_month]
    return Preview(
        differences=found,
        effects=effects,
        rates_above_ceilings=list(dict.fromkeys(above)),
        stimulation=checks.stimulated_offices(month.revised for month in _latest(months)),
    )


def _effect(account: Account, revised: Tariff, first: date, last: date) -> AccountEffect:
    current = draft_bill(account, next_period(account))
    plan = _with_revision(current.plan, revised)
    proposed = _redrafted(current, plan, changed_from=first)
    month = _last_month(current, plan, last)
    area = Area(account.issuer.area)
    return AccountEffect(
        account=account,
        last_month=month,
        ceilings=checks.ceilings_passed(month.revised.lines, area) if month else [],
        next_bill_date=current.bill_date,
        next_bill_change=proposed.current_charges - current.current_charges,
        barred=sum((charge.amount for charge in barred_charges(proposed)), ZERO),
    )


def _with_revision(plan: TariffPlan, revised: Tariff) -> TariffPlan:
    field = "interstate" if revised.jurisdiction == "interstate" else "tariff"
    return TariffPlan(
        tuple(
            replace(coverage, **{field: revised})  # type: ignore[arg-type]
            if (under := getattr(coverage, field)) and under.code == revised.code
            else coverage
            for coverage in plan.coverages
        )
    )


def _redrafted(current: Draft, plan: TariffPlan, *, changed_from: date) -> Draft:
    """With no version to refer to, a period's fingerprint differs, and so it is rated again."""
    untouched = all(cycle.bill_date <= changed_from for cycle in current.earlier_cycles)
    references = current.plan_references if untouched else []
    proposed = replace(
        current, plan=plan, plan_references=references, lines=[], unpriced=[], usage_ratings=[]
    )
    for add_charges in CHARGE_SOURCES:
        add_charges(proposed)
    return proposed


def _last_month(current: Draft, plan: TariffPlan, last_change: date) -> LastMonth | None:
    ratings = current.account.usage_ratings.filter(invoice__voided_on=None)
    rating = ratings.order_by("period_start", "pk").last()
    if rating is None:
        return None
    day = max(rating.period.last_day, last_change)
    if not current.account.is_open_on(day):
        day = rating.period.last_day
    usage = _on_one_day(stored_usage(rating), day)
    return LastMonth(
        period=rating.period,
        priced_on=day,
        current=rate_usage(usage, current.plan),
        revised=rate_usage(usage, plan),
    )


def _on_one_day(usage: PeriodUsage, day: date) -> PeriodUsage:
    totals = tuple(replace(total, day=day) for total in usage.totals)
    return replace(usage, period=Period(day, day + timedelta(days=1)), totals=totals)


def _latest(months: list[LastMonth]) -> list[LastMonth]:
    """Leaves out accounts whose last calls were in an earlier month than the others'."""
    newest = max((month.period.end for month in months), default=date.min)
    return [month for month in months if (newest - month.period.end).days < 31]
