"""Late charges and interest. The arithmetic is in fractions, and is rounded once at the end."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from tariffs.money import CENT, ZERO, plain
from tariffs.periods import Period
from tariffs.schema.payment import PaymentTerms

DAYS_A_MONTH = 30


@dataclass(frozen=True)
class MonthlyRate:
    """A share of the principal for each 30 days. It may change over time."""

    on: Callable[[date], Fraction]
    change_days: frozenset[date] = frozenset()

    def spans(self, period: Period) -> list[tuple[Period, Fraction]]:
        if period.days <= 0:
            return []
        return [(span, self.on(span.start)) for span in period.split_at(self.change_days)]

    def simple(self, period: Period) -> Fraction:
        by_span = (rate * span.days / DAYS_A_MONTH for span, rate in self.spans(period))
        return sum(by_span, Fraction())

    def compounded(self, period: Period) -> Fraction:
        """By 30 days, and then simple on the compounded sum."""
        months = (period.start + timedelta(days=n) for n in range(0, period.days, DAYS_A_MONTH))
        growth = Fraction(1)
        for month in period.split_at(months):
            growth *= 1 + self.simple(month)
        return growth - 1


@dataclass(frozen=True)
class YearlyPercents:
    """A rate that is set outside the tariff, as (first day, percent a year), oldest first."""

    entries: tuple[tuple[date, Decimal], ...] = ()

    @property
    def change_days(self) -> frozenset[date]:
        return frozenset(day for day, _ in self.entries)

    def on(self, day: date) -> Decimal | None:
        return next((percent for start, percent in reversed(self.entries) if start <= day), None)


NOT_SET = YearlyPercents()


@dataclass(frozen=True)
class DailyRate:
    """A factor that is compounded daily: 0.000407 for 30 days adds 1.2282%."""

    factor: Decimal
    legal_limit: YearlyPercents = NOT_SET
    # The deposit rate, where interest on an overpayment is never less than that.
    at_least: YearlyPercents = NOT_SET

    def over(self, *periods: Period) -> tuple[Fraction, str]:
        """Gives the share that the periods add to one amount, and how it was found."""
        days = sum(max(0, period.days) for period in periods)
        growth, how = self._compounded(days), f"(1 + {self.factor:f})^{days} − 1"
        limit, days_with_none = _simple(self.legal_limit, periods)
        if (most := limit + self._compounded(days_with_none)) < growth:
            growth, how = most, f"the legal limit, which is less than {how}"
        if (least := _simple(self.at_least, periods)[0]) > growth:
            growth, how = least, f"the deposit rate, which is more than {how}"
        return growth, how

    def _compounded(self, days: int) -> Fraction:
        return (1 + Fraction(self.factor)) ** days - 1


def _simple(percents: YearlyPercents, periods: Iterable[Period]) -> tuple[Fraction, int]:
    """Gives the simple interest, and the number of days that have no percent on file."""
    share, days_with_none = Fraction(), 0
    for period in (each for each in periods if each.days > 0):
        for span in period.split_at(percents.change_days):
            if (percent := percents.on(span.start)) is None:
                days_with_none += span.days
            else:
                share += Fraction(percent) / 1200 * span.days / DAYS_A_MONTH
    return share, days_with_none


LateRate = MonthlyRate | DailyRate


def late_rate(terms: PaymentTerms, legal_limit: YearlyPercents = NOT_SET) -> LateRate:
    rule = terms.late_charge
    limits = legal_limit if rule and rule.or_legal_limit else NOT_SET
    if rule and rule.daily_factor is not None:
        return DailyRate(rule.daily_factor, limits)
    filed = Fraction(rule.percent_a_month or 0) / 100 if rule else Fraction()

    def on(day: date) -> Fraction:
        limit = limits.on(day)
        return filed if limit is None else min(filed, Fraction(limit) / 1200)

    return MonthlyRate(on, limits.change_days)


def overpayment_rate(
    terms: PaymentTerms, legal_limit: YearlyPercents, deposit_rate: YearlyPercents
) -> LateRate:
    late, rule = late_rate(terms, legal_limit), terms.overpayment_interest
    if not (rule and rule.at_least_deposit_rate):
        return late
    if isinstance(late, DailyRate):
        return replace(late, at_least=deposit_rate)
    return MonthlyRate(
        lambda day: max(late.on(day), Fraction(deposit_rate.on(day) or 0) / 1200),
        late.change_days | deposit_rate.change_days,
    )


def late_charge(amount: Decimal, terms: PaymentTerms, *, due_on: date, until: date) -> Decimal:
    """On one amount that stood unpaid from its due date until a payment or a bill date."""
    rate, overdue = late_rate(terms), Period(due_on, until)
    growth = rate.over(overdue)[0] if isinstance(rate, DailyRate) else rate.simple(overdue)
    return rounded(Fraction(amount) * growth)


def rounded(exact: Fraction) -> Decimal:
    """Half up to the cent."""
    cents = int(abs(exact) * 100 + Fraction(1, 2))
    return (cents if exact >= 0 else -cents) * CENT


def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)


def as_decimal(share: Fraction) -> Decimal:
    """For showing only: to ten places at most."""
    return Decimal(plain(round(Decimal(share.numerator) / share.denominator, 10)))


def as_percent(share: Fraction) -> str:
    return f"{as_decimal(share * 100):f}%"
