"""How much of a month is charged. Every month counts as 30 days."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from tariffs.calendar import DAY, months_later
from tariffs.periods import Period

MONTH = 30


@dataclass(frozen=True, kw_only=True)
class Served:
    """The part of one bill month that a circuit was in service."""

    period: Period
    days: int
    # Days added to a circuit's last month to make up its minimum period.
    top_up: int = 0

    def days_in(self, part: Period) -> int:
        """Parts of a month add up to the month: the last takes what is left."""
        return self._days_before(part.end) - self._days_before(part.start)

    def _days_before(self, day: date) -> int:
        if day >= self.period.end:
            return self.days + self.top_up
        return min(self.days, max(0, (day - self.period.start).days))


def served_by_month(
    months: Sequence[Period],
    *,
    first_day: date,
    last_day: date | None,
    minimum_days: int,
    since: date | None = None,
) -> dict[Period, Served]:
    """A service that carries on another, which began on `since`, takes the rest of its month."""
    served = {}
    for month in months:
        end = min(month.end, last_day + DAY) if last_day else month.end
        part = Period(max(month.start, first_day), end)
        if part.days > 0:
            both = Period(max(month.start, min(since or first_day, first_day)), end)
            whole = both == month and _is_whole_month(month) and not _opens_late(month, months)
            days = MONTH - (both.days - part.days) if whole else part.days
            served[month] = Served(period=part, days=days)
    short = minimum_days - sum(each.days for each in served.values())
    if last_day and served and short > 0:
        last = max(served)
        served[last] = replace(served[last], top_up=short)
    return served


def _opens_late(month: Period, months: Sequence[Period]) -> bool:
    """January 31 to February 28 is a month if bills come on the 31st, but not if on the 28th."""
    if month != months[0] or len(months) == 1:
        return False
    return max(month.end.day, months[1].end.day) < month.start.day


def _is_whole_month(period: Period) -> bool:
    # Tried both ways, since a bill day late in the month is cut short in February.
    return (
        months_later(period.start, 1) == period.end or months_later(period.end, -1) == period.start
    )
