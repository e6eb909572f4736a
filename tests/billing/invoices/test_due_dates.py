from datetime import date

import pytest
from django.core.management import CommandError

from billing.bill_run.drafting import draft_bill
from billing.bill_run.issuing import close_cycle
from billing.invoices.schedule import due_date, next_period
from tariffs.schema.payment import DueDate
from tests.billing.todays_tariffs import open_account, publish_state
from tests.office import call

NEAREST, NEXT = "nearest_business_day", "next_business_day"


def due(account, falls_on, if_closed, days=30):
    day = date.fromisoformat(falls_on)
    rule = DueDate(days=days, after="bill_date", if_closed=if_closed)
    return str(due_date(account, rule, bill_date=date.fromordinal(day.toordinal() - days)))


def test_a_due_date_moves_off_a_closed_day(office):
    account = open_account(office)
    account.issuer.closed_days.create(day=date(2025, 11, 28))
    for falls_on, nearest, following in [
        ("2025-05-14", "2025-05-14", "2025-05-14"),  # A Wednesday.
        ("2025-05-17", "2025-05-16", "2025-05-19"),  # A Saturday.
        ("2025-05-18", "2025-05-19", "2025-05-19"),  # A Sunday.
        ("2025-05-26", "2025-05-27", "2025-05-27"),  # Memorial Day, a Monday.
        ("2025-05-25", "2025-05-27", "2025-05-27"),  # The Sunday before it.
        ("2025-11-11", "2025-11-10", "2025-11-12"),  # Veterans Day, a Tuesday.
        ("2025-11-28", "2025-11-26", "2025-12-01"),  # The company's own day, after Thanksgiving.
        ("2026-07-04", "2026-07-02", "2026-07-06"),  # A Saturday, observed on the Friday.
        ("2027-07-05", "2027-07-06", "2027-07-06"),  # The Monday on which July 4 is observed.
        ("2027-12-31", "2027-12-30", "2028-01-03"),  # The next New Year's Day, as observed.
    ]:
        assert (due(account, falls_on, NEAREST), due(account, falls_on, NEXT)) == (
            nearest,
            following,
        )
    assert due(account, "2025-05-17", None) == "2025-05-17"
    assert due(account, "2025-05-17", NEAREST, days=0) == "2025-05-19"


@pytest.mark.parametrize(
    ("mailed_on", "due_on"),
    [
        (date(2025, 4, 10), date(2025, 5, 1)),
        # It would be overdue as it goes, so it gets April's 30 days from its mailing.
        (date(2025, 5, 20), date(2025, 6, 19)),
    ],
)
def test_the_next_bill_date_never_makes_a_bill_overdue_as_it_is_mailed(office, mailed_on, due_on):
    account = open_account(office, {"due": "days: 31, after: mailing, or_next_bill_date: true"})
    office.import_calls(call("2025-03-10 12:00:00"))
    close_cycle(draft_bill(account, next_period(account)), mailed_on=mailed_on)
    assert account.invoices.get().due_date == due_on


def test_an_unknown_rule_is_refused_with_its_line(office):
    with pytest.raises(CommandError, match=r"line \d+.*due.if_closed"):
        publish_state(office, due="days: 30, after: bill_date, if_closed: sooner")
