from datetime import date

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.accounts.plans import tariff_on
from billing.collections.models import Reminder
from billing.notices.outbox import notify
from billing.receivables.balances import OpenItem, Standing, standing_to_act_on
from tariffs.errors import Refusal


@transaction.atomic
def remind(account: Account, *, on: date) -> Standing:
    """One message for all that is past due. The same one is not sent twice in a day."""
    account = lock_account(account.pk)
    owed = standing_to_act_on(account, on=on)
    if not owed.past_due:
        raise Refusal(f"Nothing undisputed is past due on account {account}.")
    Reminder.objects.bulk_create(
        Reminder(account=account, bill_date=item.bill_date, sent_on=on, amount=item.payable)
        for item in not_reminded(owed)
    )
    late_charge = tariff_on(account, on).payment_terms_on(on).late_charge
    notify(
        account,
        kind="past_due_reminder",
        key=f"{on}/{owed.past_due}",
        context={"owed": owed, "late_charge": late_charge},
        to_billing_contact=True,
    )
    return owed


def reminded_on(account: Account) -> dict[date, date]:
    """By bill date."""
    return dict(account.reminders.filter(cleared_on=None).values_list("bill_date", "sent_on"))


def not_reminded(owed: Standing) -> list[OpenItem]:
    reminded = reminded_on(owed.account)
    return [item for item in owed.overdue_items if item.bill_date not in reminded]
