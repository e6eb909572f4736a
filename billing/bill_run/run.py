"""The bill run: one task for each account, one bill date after another."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from django.db.models import Max

from billing.accounts.models import Account
from billing.bill_run.closed_accounts import pass_quiet_cycles
from billing.bill_run.models import DraftBill, open_drafts
from billing.bill_run.tasks import bill_account
from billing.common.task_results import run_and_wait
from billing.invoices.models import Invoice
from billing.invoices.schedule import due_periods


@dataclass(frozen=True)
class BillRun:
    issued: list[Invoice]
    # Why each account that failed did. The others are billed all the same.
    failures: dict[Account, str]
    # Due, and left because staff have put them on hold.
    on_hold: list[DraftBill]


def run_billing(*, through: date) -> BillRun:
    """Returns when every bill due is issued. Dates go in order, so that invoice numbers do."""
    last_before = Invoice.objects.aggregate(last=Max("pk"))["last"] or 0
    due: dict[date, list[Account]] = defaultdict(list)
    for account in Account.objects.all():
        for period in due_periods(account, through=through):
            due[period.end].append(account)

    failures: dict[Account, str] = {}
    dormant: set[Account] = set()
    for bill_date in sorted(due):
        jobs = {
            account: bill_account.s(account.pk, bill_date.isoformat())
            for account in due[bill_date]
            if account not in failures and account not in dormant
        }
        for account, error in run_and_wait(jobs).items():
            failures[account] = f"the bill of {bill_date} failed: {error!r}"
        closed = [account for account in jobs if account.closed_on and account not in failures]
        dormant |= {account for account in closed if pass_quiet_cycles(account.pk, through=through)}
    issued = Invoice.objects.filter(pk__gt=last_before).select_related("account").order_by("pk")
    held = open_drafts().filter(bill_date__lte=through).exclude(held_because="")
    return BillRun(list(issued), failures, list(held.select_related("account")))
