from datetime import timedelta

from billing.accounts.models import Account
from billing.collections.models import CutOffNotice, Reminder, RepaymentPlan
from billing.collections.past_due import chase
from billing.common.background import background_task, enqueue
from billing.receivables.balances import standings_today


@background_task(
    name="billing.collections.tasks.chase_past_due", queue="mail", every=timedelta(hours=1)
)
def chase_past_due() -> None:
    unfinished = (
        Reminder.objects.filter(cleared_on=None),
        CutOffNotice.objects.filter(state=CutOffNotice.State.RUNNING),
        RepaymentPlan.objects.filter(ended_on=None),
    )
    ids = {id_ for rows in unfinished for id_ in rows.values_list("account", flat=True)}
    owing = standings_today(Account.objects.select_related("issuer"))
    ids |= {owed.account.pk for owed in owing if owed.past_due}
    for account_id in sorted(ids):
        enqueue(chase_account, account_id)


@background_task(name="billing.collections.tasks.chase_account", queue="mail")
def chase_account(account_id: int) -> None:
    chase(account_id, on=Account.objects.get(pk=account_id).issuer.today())
