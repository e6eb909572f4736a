"""Takes whatever step is due on an account and not done, so any number of runs is safe."""

import logging
from datetime import date

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.collections import disconnection_notices
from billing.collections.models import CollectionPolicy, CutOffNotice
from billing.collections.plans import kept_plan
from billing.collections.reminders import not_reminded, remind, reminded_on
from billing.receivables.balances import Standing, standing_to_act_on
from tariffs.errors import Refusal

_log = logging.getLogger(__name__)
_State = CutOffNotice.State


@transaction.atomic
def chase(account_id: int, *, on: date) -> None:
    account = lock_account(account_id)
    owed = standing_to_act_on(account, on=on)
    _clear_what_is_settled(owed)
    if not owed.past_due or kept_plan(owed):
        return
    policy = CollectionPolicy.objects.filter(issuer=account.issuer_id).first() or CollectionPolicy()
    wait = policy.remind_after_days
    if wait and any(item.days_past_due >= wait for item in not_reminded(owed)):
        remind(account, on=on)
    if notice := disconnection_notices.running_notice(account):
        disconnection_notices.send_last_reminder_if_due(notice, owed)
    elif account.is_open_on(on) and _is_time_for_notice(owed, policy):
        try:
            disconnection_notices.give_notice(account, on=on)
        except Refusal as refusal:
            # The account stays on the past-due list, where the step shows staff the same cause.
            _log.warning("No cut-off notice went to account %s: %s", account, refusal)


def _clear_what_is_settled(owed: Standing) -> None:
    account, overdue = owed.account, [item.bill_date for item in owed.overdue_items]
    account.reminders.filter(cleared_on=None).exclude(bill_date__in=overdue).update(
        cleared_on=owed.on
    )
    notice = disconnection_notices.running_notice(account)
    if notice and (reason := disconnection_notices.reason_to_lapse(notice, owed)):
        disconnection_notices.end_notice(notice, _State.LAPSED, on=owed.on, outcome=reason)
    if not overdue:
        account.repayment_plans.filter(ended_on=None).update(ended_on=owed.on)


def _is_time_for_notice(owed: Standing, policy: CollectionPolicy) -> bool:
    """Not while a person's decision on an earlier notice stands."""
    decided = owed.account.cut_off_notices.filter(state__in=(_State.WITHDRAWN, _State.CUT_OFF))
    if not policy.notice_after_days or any(
        disconnection_notices.still_past_due(n, owed) for n in decided
    ):
        return False
    waited = ((owed.on - day).days for day in reminded_on(owed.account).values())
    return any(days >= policy.notice_after_days for days in waited)
