"""Tells a carrier that its bill day will move."""

from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone

from billing.accounts.bill_days import bill_day_rule
from billing.accounts.lookups import lock_account
from billing.accounts.models import Account, BillDayNotice
from billing.common.validation import save_valid
from billing.notices.outbox import notify
from tariffs.errors import Refusal


@transaction.atomic
def give_notice(account: Account, *, bill_day: int) -> date:
    """Gives the first day on which staff may make the change."""
    account = lock_account(account.pk)
    rule, citation = bill_day_rule(account)
    if bill_day == account.bill_day:
        raise Refusal(f"The account is already billed on day {bill_day}.", "bill_day")
    earliest = account.issuer.today() + timedelta(days=rule.notice_days if rule else 0)
    last = account.bill_day_notices.last()
    if last and (last.bill_day, last.earliest_on) == (bill_day, earliest):
        return earliest
    recent = account.bill_day_notices.filter(given_at__gt=timezone.now() - timedelta(days=365))
    if rule and rule.most_a_year and recent.count() >= rule.most_a_year:
        raise Refusal(f"A bill day may move {rule.most_a_year} times in a year ({citation}).")
    given = save_valid(BillDayNotice(account=account, bill_day=bill_day, earliest_on=earliest))
    context = {"bill_day": bill_day, "earliest": earliest, "citation": citation}
    notify(account, kind="bill_day_moves", key=str(given.pk), context=context)
    return earliest
