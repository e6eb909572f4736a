"""An account's bill dates."""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date
from itertools import takewhile

from billing.accounts.business_days import BusinessDays
from billing.accounts.models import Account
from tariffs.calendar import add_months
from tariffs.periods import Period
from tariffs.schema.payment import DueDate


def bill_date_after(day: date, *, bill_day: int) -> date:
    def in_month(month: date) -> date:
        return month.replace(day=min(bill_day, monthrange(month.year, month.month)[1]))

    return in_month(day) if in_month(day) > day else in_month(add_months(day, 1))


def unbilled_periods(account: Account) -> Iterator[Period]:
    """Without end, oldest first. Each ends on its bill date."""
    last = account.cycles.last()
    start = last.bill_date if last else account.opened_on
    while True:
        end = bill_date_after(start, bill_day=account.bill_day)
        yield Period(start, end)
        start = end


def next_period(account: Account) -> Period:
    return next(unbilled_periods(account))


def due_periods(account: Account, *, through: date) -> list[Period]:
    return list(takewhile(lambda period: period.end <= through, unbilled_periods(account)))


def due_date(
    account: Account,
    rule: DueDate,
    *,
    bill_date: date,
    mailed_on: date | None = None,
    counted_from: date | None = None,
) -> date:
    """A bill whose time is counted from a later day has as long as it would have had."""
    start = counted_from or bill_date
    return rule.settled_on(
        bill_date=start,
        mailed_on=mailed_on or bill_date,
        next_bill_date=start + (bill_date_after(bill_date, bill_day=account.bill_day) - bill_date),
        open_days=BusinessDays(account.issuer) if rule.if_closed else (),
    )
