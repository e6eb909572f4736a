"""When reports are due, and which bills a factor applies to."""

from calendar import monthrange
from collections.abc import Collection
from datetime import date, timedelta

from tariffs.rating.inputs import Factor, TariffPlan
from tariffs.schema.reporting import FactorKind, ReportingRule
from tariffs.terms import FactorName, FactorSource

DAY = timedelta(days=1)


def add_months(month: date, count: int) -> date:
    """The first day of the month `count` months on."""
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def months_later(day: date, count: int) -> date:
    """The same day of the month, or the last day of a shorter month."""
    month = add_months(day, count)
    return month.replace(day=min(day.day, monthrange(month.year, month.month)[1]))


def quarter_start(day: date) -> date:
    return add_months(day, -((day.month - 1) % 3))


def reporting_rule(plan: TariffPlan, day: date) -> ReportingRule:
    return plan.on(day).terms.reporting_on(day)


def due_on(kind: FactorKind, rule: ReportingRule, day: date) -> date | None:
    """The deadline in the quarter of `day`. None for a kind that is not reported quarterly."""
    due_day = {FactorKind.PIU: rule.piu_due_day, FactorKind.PVU: rule.pvu_due_day}.get(kind)
    return quarter_start(day).replace(day=due_day) if due_day else None


def locked_until(
    name: FactorName, day: date, rule: ReportingRule, on_file: Collection[Factor]
) -> date | None:
    """The first day for a new report, where an audit's result holds on `day`."""
    quarters = rule.audit_of(FactorKind.of(name)).locked_quarters
    ends = [
        months_later(factor.received_on, 3 * quarters)
        for factor in (on_file if quarters else ())
        if factor.source is FactorSource.AUDIT and factor.name is name and factor.received_on <= day
    ]
    return max((end for end in ends if day < end), default=None)


def usable_from(factor: Factor, rule: ReportingRule, on_file: Collection[Factor]) -> date:
    """The factor is first used by the first bill dated on or after this day."""
    if factor.applies_from:
        return factor.applies_from
    if factor.source is not FactorSource.REPORT:
        return factor.received_on + DAY
    counts_on = locked_until(factor.name, factor.received_on, rule, on_file) or factor.received_on
    waits_its_turn = (
        rule.piu_first_used == "month_after_due"
        and factor.name.is_piu
        and any(_came_before(other, factor) for other in on_file)
    )
    if not waits_its_turn:
        return counts_on + DAY
    quarter = quarter_start(counts_on)
    on_time = counts_on <= quarter.replace(day=rule.piu_due_day)
    return add_months(quarter, 1 if on_time else 4)


def factors_for_bill(
    on_file: Collection[Factor], plan: TariffPlan, *, bill_date: date
) -> tuple[Factor, ...]:
    def applies(factor: Factor) -> bool:
        rule = reporting_rule(plan, factor.received_on)
        ends = factor.applies_through or date.max
        return usable_from(factor, rule, on_file) <= bill_date <= ends

    return tuple(filter(applies, on_file))


def _came_before(other: Factor, report: Factor) -> bool:
    if other.name is not report.name:
        return False
    if other.source is FactorSource.REPORT:
        return other.received_on < report.received_on
    return other.received_on <= report.received_on
