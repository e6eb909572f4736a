"""A year on each tariff, by the clock: each notice, and the factor on each bill."""

from datetime import UTC, datetime, timedelta

import pytest
import time_machine

from billing.bill_run.issuing import close_next_cycle
from billing.factors.tasks import remind_carriers
from tests.billing.factors.filings import day, notices, percents_billed, report, unplaced_calls

# The order says 20. The carrier reports 30 in time in April, 40 late in July, and then nothing.
# Bills are dated the 25th, from February on.
NEXT_BILL = [20, 20, 30, 30, 30, 30, 40, 40, 40, 40, 40, 40]
# April's report waits for May, and July's late one for November.
MONTH_AFTER = [20, 20, 20, 30, 30, 30, 30, 30, 30, 40, 40, 40]
YEARS = {
    # tariff: year, PIU deadline, day of the second reminder, PIU by bill
    "telcove-mo": (2010, 21, 16, MONTH_AFTER),
    # Where a PVU is asked, the reminder comes five days before its deadline, the 16th.
    "telcove-oh": (2014, 21, 11, MONTH_AFTER),
    "xspedius-mo": (2005, 16, 11, NEXT_BILL),
    "tcg-mo": (2012, 21, 11, NEXT_BILL),
}


@pytest.mark.parametrize("tariff", YEARS)
def test_a_year_of_reports(office, tariff):
    year, deadline, reminder, pius = YEARS[tariff]
    account = office.open_account(tariff=tariff, opened_on=f"{year}-01-25", bill_day=25)
    office.add_factor("piu_terminating", 20)
    months = [f"{year}-{month:02}" for month in range(2, 13)] + [f"{year + 1}-01"]
    if tariff == "tcg-mo":
        months.pop()  # It is cancelled in December.
    end_office = account.routes.get().end_office.clli
    # Enough that no bill is held as too small.
    office.import_calls(*unplaced_calls(*months, minutes=10_000, end_office=end_office))
    scope = {"lata": "520"} if tariff == "tcg-mo" else None
    reports = {day(f"{year}-04-05"): 30, day(f"{year}-07-26"): 40}

    heard, today = [], account.opened_on
    with time_machine.travel(0) as clock:
        while (today := today + timedelta(days=1)) <= day(f"{months[-1]}-25"):
            # Each day on which a notice could fall, and a sample of the rest.
            if not (today.month % 3 == 1 or today.day in (1, 25)):
                continue
            clock.move_to(datetime(today.year, today.month, today.day, 18, tzinfo=UTC))
            if today in reports:
                report(account, today, piu_terminating=reports[today], scope=scope)
                if tariff in ("telcove-oh", "tcg-mo") and today.month == 4:
                    report(account, today, pvu=0)
            remind_carriers()
            if today.day == 25:
                close_next_cycle(account.pk, through=today)
            new = notices(account, "report_").exclude(kind="report_received")[len(heard) :]
            heard += [(str(today), notice.kind, notice.body) for notice in new]

    def unanswered(month):
        return [
            (f"{month}-01", "report_due"),
            (f"{month}-{reminder}", "report_due_soon"),
            (f"{month}-{deadline + 1}", "report_missed"),
        ]

    silent = [f"{year}-07", f"{year}-10", *months[11:]]
    expected = [(f"{year}-04-01", "report_due"), *(n for m in silent for n in unanswered(m))]
    assert [(on, kind) for on, kind, _ in heard] == expected
    missed = [body for _, kind, body in heard if kind == "report_missed"]
    assert f"30% (Report of {account.reports.last().received_on:%b} 5, {year})" in missed[0]
    assert all(": 40% (Report of" in body for body in missed[1:])
    assert percents_billed(account) == {
        f"{m}-25": str(p) for m, p in zip(months, pius, strict=False)
    }
    assert list(account.reports.filter(late=True).values_list("received_on", flat=True)) == [
        day(f"{year}-07-26")
    ]
    assert not account.lines.filter(kind="usage_adjustment").exists()
