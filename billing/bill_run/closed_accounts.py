"""A closed account keeps its bill dates, since a correction may come years later."""

from datetime import date

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.bill_run.drafting import draft_bill
from billing.bill_run.models import open_drafts
from billing.invoices.models import BillCycle
from billing.invoices.schedule import due_periods


@transaction.atomic
def pass_quiet_cycles(account_id: int, *, through: date) -> bool:
    """Closes at once all the due cycles of a settled account, if none has anything to bill.

    What is owed stays owed until it is billed. So if no money has moved, and the last of the bills
    would be empty, so would each before it.
    """
    account = lock_account(account_id)
    last, periods = account.cycles.last(), due_periods(account, through=through)
    if (
        last is None
        or len(periods) < 2
        or last.outcome != BillCycle.Outcome.NOTHING
        or account.closed_on is None
        or account.closed_on >= last.period_start
        or account.ledger_entries.filter(posted_on__gt=last.bill_date).exists()
        or open_drafts().filter(account=account).exists()
    ):
        return False
    draft = draft_bill(account, periods[-1])
    if draft.outcome is not BillCycle.Outcome.NOTHING or draft.usage_ratings or draft.unpriced:
        return False
    BillCycle.objects.bulk_create(draft.cycle_for(period) for period in periods)
    return True
