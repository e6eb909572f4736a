"""All that the issuer is waiting for from a carrier, besides its ordinary payments."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta

from django.urls import reverse

from billing.accounts.models import Account
from billing.collections.models import CutOffNotice
from billing.disputes.queues import waiting_on_carrier
from billing.factors.due import due_from
from billing.orders.queues import orders_awaiting_carrier


@dataclass(frozen=True)
class Wanted:
    account: Account
    what: str
    due_on: date | None
    overdue: bool
    url: str


def wanted_from(accounts: Collection[Account]) -> list[Wanted]:
    """Soonest first. What has no date is wanted now."""
    wanted = [Wanted(d.account, d.what, d.due_on, d.overdue, d.url) for d in due_from(accounts)]
    by_id = {account.pk: account for account in accounts}
    for dispute in waiting_on_carrier().filter(account__in=accounts):
        what = f"More information for dispute {dispute}"
        wanted.append(Wanted(dispute.account, what, None, False, dispute.get_absolute_url()))
    for order in orders_awaiting_carrier().filter(account__in=accounts):
        account, due_on = by_id[order.account_id], order.needed_by
        overdue = due_on is not None and due_on < account.issuer.today()
        what, url = order.needed_from_carrier, order.get_absolute_url()
        wanted.append(Wanted(account, what, due_on, overdue, url))
    running = CutOffNotice.objects.filter(account__in=accounts, state=CutOffNotice.State.RUNNING)
    for notice in running:
        account = by_id[notice.account_id]
        what = "Payment of what is past due, or service may be cut off"
        url = reverse("statement", args=[account.ban])
        wanted.append(Wanted(account, what, notice.cut_off_on - timedelta(days=1), True, url))
    return sorted(wanted, key=lambda item: item.due_on or date.min)
