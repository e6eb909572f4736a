"""Builds the demo, or brings it up to today. What is already there stays."""

from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl
from django.db.models import Max

from billing.accounts.lookups import find_account
from billing.accounts.models import Account
from billing.bill_run.run import run_billing
from billing.common.background import postponing
from billing.invoices.models import Invoice
from billing.invoices.schedule import due_periods
from billing.payments.models import Payment
from billing.setup.loading import load_setup
from billing.usage.importing import import_usage
from portal.demo import cast, events
from portal.demo.files import demo_calls, write_setup, write_table
from tariffs.calendar import add_months
from tariffs.errors import Refusal
from tariffs.periods import Period

MONTHS_OF_HISTORY = 6


def build_demo(*, today: date) -> None:
    # PDFs would take most of the time. They follow once the site is up, or when one is opened.
    with TemporaryDirectory() as scratch, postponing("pdf"):
        folder = Path(scratch)
        if first_time := not Account.objects.exists():
            start = add_months(today, -MONTHS_OF_HISTORY)
            opened_on = {a: a.opened_on or start.replace(day=a.bill_day) for a in cast.ACCOUNTS}
            write_setup(folder, opened_on, today)
            events.write_past(folder, opened_on)
            load_setup([folder])
        _import_calls(folder, today)
        for bill_date in _bill_dates(today):
            _pay(folder, bill_date)
            if failures := run_billing(through=bill_date).failures:
                raise Refusal(f"The demo could not be billed: {failures}")
        _pay(folder, today)
        if first_time:
            events.leave_open_work(folder, today)


def _import_calls(folder: Path, today: date) -> None:
    calls = []
    for demo in cast.ACCOUNTS:
        account = find_account(demo.ban)
        last = account.daily_usage.aggregate(last=Max("day"))["last"]
        start = last + timedelta(days=1) if last else account.opened_on
        end = min(today, account.closed_on + timedelta(days=1)) if account.closed_on else today
        if start < end:
            calls.append(demo_calls(demo, Period(start, end)))
    if calls:
        path = folder / f"demo-calls-to-{today}.csv"
        pl.concat(calls).sort("start").write_csv(path)
        import_usage(path)


def _bill_dates(today: date) -> list[date]:
    """The dates before which a payment may be due; one run covers the quiet years between."""
    return sorted(
        {
            period.end
            for account in Account.objects.all()
            for period in due_periods(account, through=today)
            if period.start <= (account.closed_on or today) + timedelta(days=31)
        }
        | {today}
    )


def _pay(folder: Path, today: date) -> None:
    """Each carrier pays every bill in full, after its own usual wait."""
    waits = {demo.ban: timedelta(days=demo.days_to_pay) for demo in cast.ACCOUNTS}
    paid = set(Payment.objects.values_list("reference", flat=True))
    invoices = Invoice.objects.filter(current_charges__gt=0, voided_on=None)
    rows = [
        (i.account.ban, paid_on, i.current_charges, f"ACH-{i.number}", i.bill_date)
        for i in invoices.filter(account__ban__in=waits).select_related("account")
        if (paid_on := i.bill_date + waits[i.account.ban]) <= today
        and f"ACH-{i.number}" not in paid
    ]
    if rows:
        header = "ban received_on amount reference bill_date"
        load_setup([write_table(folder / "payments.csv", header, rows)])
