"""Builds the demo, or brings it up to today. What is already there stays."""

from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl
from django.db import transaction
from django.db.models import Max

from billing.accounts.lookups import find_account, lock_account
from billing.accounts.models import Account
from billing.bill_run.models import DraftBill, open_drafts
from billing.bill_run.review import hold_next_bill, redraft, release
from billing.bill_run.run import run_billing
from billing.common.background import postponing
from billing.invoices.models import Invoice
from billing.invoices.schedule import due_periods, next_period
from billing.payments.models import Payment
from billing.setup.loading import load_setup
from billing.usage.importing import import_usage
from portal.demo import cast, events
from portal.demo.files import demo_calls, write_offices, write_setup, write_table
from tariffs.calendar import add_months
from tariffs.errors import Refusal
from tariffs.periods import Period

MONTHS_OF_HISTORY = 6
_HOLD = "The demo is being built."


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
        else:
            _move_to_example_tariffs(folder)
        _import_calls(folder, today)
        flagged_draft = _bill(folder, today)
        if first_time:
            events.leave_open_work(folder, today)
        if flagged_draft:
            release(flagged_draft)
            redraft(flagged_draft)


def _move_to_example_tariffs(folder: Path) -> None:
    """A demo that the first release built takes the example tariffs from its next invoice on."""
    bans = [demo.ban for demo in cast.ACCOUNTS if demo.tariff == cast.STATE_TARIFF]
    behind = Account.objects.filter(ban__in=bans, tariff__code="telcove-oh", tariff_moves=None)
    tariffs = cast.STATE_TARIFF, cast.INTERSTATE_TARIFF, "interstate"
    if rows := [(account.ban, next_period(account).start, *tariffs) for account in behind]:
        header = "ban starts_on tariff interstate_tariff terms_from"
        load_setup([write_offices(folder), write_table(folder / "tariff_moves.csv", header, rows)])


def _bill(folder: Path, today: date) -> DraftBill | None:
    """Issues all that is due but the flagged account's latest bill, since only a draft shows flags.

    It gives that draft, if it had to put it on hold.
    """
    flagged, held = find_account(cast.FLAGGED.ban), None
    due = due_periods(flagged, through=today)
    for bill_date in _bill_dates(today):
        _pay(folder, bill_date)
        if due and bill_date == due[-1].end:
            held = _hold(flagged)
        if failures := run_billing(through=bill_date).failures:
            raise Refusal(f"The demo could not be billed: {failures}")
    return held


@transaction.atomic
def _hold(account: Account) -> DraftBill | None:
    """A hold that someone placed while trying the demo stays as it is."""
    if open_drafts().filter(account=account).exclude(held_because__in=("", _HOLD)).exists():
        return None
    return hold_next_bill(lock_account(account.pk), reason=_HOLD)


def _import_calls(folder: Path, today: date) -> None:
    calls = []
    for demo in cast.ACCOUNTS:
        account = find_account(demo.ban)
        last = account.daily_usage.aggregate(last=Max("day"))["last"]
        start = last + timedelta(days=1) if last else account.opened_on
        end = min(today, account.closed_on + timedelta(days=1)) if account.closed_on else today
        if start < end:
            # A demo that the first release built lacks the later routes.
            routed = replace(demo, routes=demo.routes[: account.routes.count()])
            calls.append(demo_calls(routed, Period(start, end)))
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
