"""The issuer's working days: weekdays, less federal holidays and its own closed days."""

from datetime import date, timedelta

import holidays

from billing.accounts.models import Issuer


class BusinessDays:
    def __init__(self, issuer: Issuer) -> None:
        self._closed = set(issuer.closed_days.values_list("day", flat=True))
        self._federal = holidays.country_holidays("US") if issuer.keeps_federal_holidays else ()

    def __contains__(self, day: object) -> bool:
        return (
            isinstance(day, date)
            and day.weekday() < 5
            and day not in self._closed
            and day not in self._federal
        )

    def after(self, day: date, count: int) -> date:
        for _ in range(count):
            day += timedelta(days=1)
            while day not in self:
                day += timedelta(days=1)
        return day
