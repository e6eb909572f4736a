"""What publishing a revision would do. Nothing here saves anything."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import product

from billing.accounts.models import Account, Issuer
from billing.accounts.plans import tariff_plan
from billing.bill_run.drafting import CHARGE_SOURCES, draft_bill
from billing.bill_run.federal import local_carrier
from billing.invoices.drafts import Draft
from billing.invoices.schedule import next_period
from billing.invoices.stored_ratings import stored_usage
from billing.tariff_office.back_billing import barred_charges
from billing.tariff_office.models import TariffRevision
from tariffs.ceilings import checks
from tariffs.ceilings.elements import rates_with_no_class
from tariffs.ceilings.limits import Area
from tariffs.ceilings.parity import rates_above_interstate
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
    # Rates above the interstate ones, and elements that no check can place.
    federal_warnings: list[str] = field(default_factory=list)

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
    pairs = _tariff_pairs(revised, accounts, day)
    lenders: list[Tariff | None] = [interstate for own, interstate in pairs if own is revised]
    above = [
        rate
        for area, lender in product(areas, lenders or [None])
        for rate in checks.rates_above_ceilings(revised, area, day=day, interstate=lender)
    ]
    unequal = [text for pair in pairs for text in rates_above_interstate(*pair, day=day)]
    return Preview(
        differences=found,
        effects=effects,
        rates_above_ceilings=list(dict.fromkeys(above)),
        stimulation=_stimulation(effects),
        federal_warnings=[*unequal, *rates_with_no_class(revised)],
    )


def _tariff_pairs(
    revised: Tariff, accounts: Sequence[Account], day: date
) -> list[tuple[Tariff, Tariff]]:
    """Gives each intrastate and interstate tariff that an account would have together."""
    coverages = [_with_revision(tariff_plan(account), revised).on(day) for account in accounts]
    pairs = {
        (each.tariff.code, each.interstate.code): (each.tariff, each.interstate)
        for each in coverages
        if each.tariff
        and each.interstate
        and revised.code in (each.tariff.code, each.interstate.code)
    }
    return list(pairs.values())


def _stimulation(effects: list[AccountEffect]) -> list[checks.Stimulation]:
    months: dict[Issuer, list[LastMonth]] = defaultdict(list)
    for effect in effects:
        if effect.last_month:
            months[effect.account.issuer].append(effect.last_month)
    return [
        office
        for issuer, own in months.items()
        for office in checks.stimulated_offices(
            (month.revised for month in _latest(own)), local_carrier(issuer)
        )
    ]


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
    place = "interstate" if revised.jurisdiction == "interstate" else "tariff"
    return TariffPlan(
        tuple(
            replace(coverage, **{place: revised})  # type: ignore[arg-type]
            if (under := getattr(coverage, place)) and under.code == revised.code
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
    if not untouched:
        proposed.priced_from = proposed.owing_from = date.min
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
