"""The notice that a tariff requires before a cut-off, and the record of a person's decision."""

from datetime import date, datetime, timedelta
from decimal import Decimal

from django.db import transaction
from django.db.models import Q, QuerySet

from billing.accounts.business_days import BusinessDays
from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.accounts.plans import tariff_on
from billing.collections.models import CutOffNotice
from billing.collections.plans import kept_plan
from billing.collections.reminders import reminded_on
from billing.ledger.limits import check_reason
from billing.notices.models import Notice
from billing.notices.outbox import notify
from billing.receivables.balances import Standing, standing, standing_to_act_on
from billing.receivables.pending import refresh_reductions
from tariffs.errors import Refusal
from tariffs.interest import total
from tariffs.schema.payment import CutOffTerms

_State = CutOffNotice.State
_DAY = timedelta(days=1)


@transaction.atomic
def give_notice(
    account: Account, *, on: date, by_post: bool = False, at_once: bool = False
) -> CutOffNotice:
    """With `by_post`, staff also mail a copy today, and the period runs from its delivery."""
    account = lock_account(account.pk)
    owed = standing_to_act_on(account, on=on)
    rule, citation = cut_off_terms(account, on)
    _check_grounds(owed, rule, citation, at_once=at_once)
    notice = CutOffNotice(
        account=account,
        given_on=on,
        amount=owed.past_due,
        bill_dates=[item.bill_date.isoformat() for item in owed.overdue_items],
        by_post=by_post,
        at_once=at_once,
        notice_days=0 if at_once else rule.notice_days,
    )
    days = BusinessDays(account.issuer)
    delivered_on = days.after(on, rule.post_takes_business_days if by_post else 0)
    notice.cut_off_on = delivered_on + _period(notice, rule)
    while not _may_cut_off_on(notice.cut_off_on, rule, days):
        notice.cut_off_on += _DAY
    notice.save()
    commission = tariff_on(account, on).payment_terms_on(on).dispute_terms.commission
    context = {"owed": owed, "rule": rule, "citation": citation, "commission": commission}
    notice.message = _tell(notice, "cut_off_notice", **context)
    notice.save()
    return notice


def cut_off_terms(account: Account, day: date) -> tuple[CutOffTerms, str]:
    tariff = tariff_on(account, day)
    if not (rule := tariff.payment_terms_on(day).cut_off):
        raise Refusal(f"{tariff.label} does not provide for a cut-off.")
    return rule, tariff.citation(rule.cite)


def running_notice(account: Account) -> CutOffNotice | None:
    return account.cut_off_notices.filter(state=_State.RUNNING).first()


def awaiting_decision(*, on: date) -> QuerySet[CutOffNotice]:
    """Notices whose period has run."""
    return CutOffNotice.objects.filter(state=_State.RUNNING, cut_off_on__lte=on)


def still_past_due(notice: CutOffNotice, owed: Standing) -> Decimal:
    return total(item.payable for item in owed.overdue_items if notice.names(item.bill_date))


def reason_to_lapse(notice: CutOffNotice, owed: Standing) -> str:
    if not still_past_due(notice, owed):
        return "The amounts that it named are paid or in dispute."
    if plan := kept_plan(owed):
        return f"The repayment plan of {plan.agreed_on} is being kept."
    if owed.account.closed_on and owed.account.closed_on < owed.on:
        return "The account is closed."
    return ""


def send_last_reminder_if_due(notice: CutOffNotice, owed: Standing) -> None:
    """A day early, so that the tariff's hours have passed when the first day begins."""
    rule, _ = cut_off_terms(notice.account, notice.given_on)
    if rule.reminder_hours and not notice.at_once and not notice.last_reminder_id:
        ahead = timedelta(hours=rule.reminder_hours) + _DAY
        if notice.cut_off_on - owed.on <= ahead:
            amount = still_past_due(notice, owed)
            notice.last_reminder = _tell(notice, "cut_off_reminder", amount=amount)
            notice.save()


def bar_to_cut_off(notice: CutOffNotice, *, at: datetime) -> str:
    """Why service cannot be cut off at that moment. Blank if it can."""
    account = notice.account
    day = at.astimezone(account.issuer.zone).date()
    rule, citation = cut_off_terms(account, notice.given_on)
    if notice.state != _State.RUNNING:
        return f"The notice ended on {notice.ended_on}: {notice.get_state_display().lower()}."
    if reason := reason_to_lapse(notice, standing(account, on=day)):
        return reason
    if day < notice.cut_off_on:
        return f"The notice allows until {notice.cut_off_on}."
    # A mail outage must not shorten the carrier's time.
    if not notice.by_post and not _sent_by(notice.message, at - _period(notice, rule)):
        return f"The notice has not been in the carrier's hands for its whole period ({citation})."
    hours = 0 if notice.at_once else rule.reminder_hours
    if hours and not _sent_by(notice.last_reminder, at - timedelta(hours=hours)):
        return f"The last reminder must go {hours} hours before a cut-off ({citation})."
    if not _may_cut_off_on(day, rule, BusinessDays(account.issuer)):
        return f"Service cannot be cut off on, or just before, a closed day ({citation})."
    return ""


@transaction.atomic
def record_cut_off(notice: CutOffNotice, *, at: datetime, by_id: int) -> None:
    """Meetpoint switches nothing off: it checks that the tariff allows it, and keeps the record."""
    notice.refresh_from_db(from_queryset=_locked(notice))
    day = at.astimezone(notice.account.issuer.zone).date()
    refresh_reductions(notice.account, on=day)
    if bar := bar_to_cut_off(notice, at=at):
        raise Refusal(bar)
    end_notice(notice, _State.CUT_OFF, on=day, outcome="Cut off for non-payment.", by_id=by_id)


@transaction.atomic
def withdraw_notice(notice: CutOffNotice, *, on: date, reason: str, by_id: int) -> None:
    notice.refresh_from_db(from_queryset=_locked(notice))
    check_reason(reason)
    if notice.state != _State.RUNNING:
        raise Refusal(f"The notice already ended on {notice.ended_on}.")
    end_notice(notice, _State.WITHDRAWN, on=on, outcome=reason, by_id=by_id)


def end_notice(
    notice: CutOffNotice,
    state: CutOffNotice.State,
    *,
    on: date,
    outcome: str,
    by_id: int | None = None,
) -> None:
    notice.state, notice.ended_on, notice.outcome, notice.ended_by_id = state, on, outcome, by_id
    notice.save()
    _tell(notice, "cut_off_ended")


def _check_grounds(owed: Standing, rule: CutOffTerms, citation: str, *, at_once: bool) -> None:
    account = owed.account
    if not account.is_open_on(owed.on):
        raise Refusal(f"Account {account} has no service to cut off.")
    if not owed.past_due:
        raise Refusal(f"Nothing undisputed is past due on account {account}.")
    if notice := running_notice(account):
        raise Refusal(f"The notice of {notice.given_on} is still running.")
    if plan := kept_plan(owed):
        raise Refusal(f"The repayment plan of {plan.agreed_on} is being kept ({plan.citation}).")
    reminded = reminded_on(account)
    if not any(item.bill_date in reminded for item in owed.overdue_items):
        raise Refusal("Send a past-due reminder first.")
    if rule.states_address_and_phone and not (account.address and account.phone):
        raise Refusal(
            "The notice must state the carrier's billing address and telephone number "
            f"({citation}). Add them to account {account}."
        )
    if at_once:
        if (days := rule.at_once_days_past_due) is None:
            raise Refusal("The tariff does not allow a cut-off at once.", "at_once")
        if not any(item.days_past_due >= days for item in owed.overdue_items):
            raise Refusal(f"Nothing is yet {days} days past due ({citation}).", "at_once")


def _period(notice: CutOffNotice, rule: CutOffTerms) -> timedelta:
    """As it was given, whatever the tariff says now. The first release kept none on record."""
    by_tariff = 0 if notice.at_once else rule.notice_days
    return timedelta(days=by_tariff if notice.notice_days is None else notice.notice_days)


def _may_cut_off_on(day: date, rule: CutOffTerms, days: BusinessDays) -> bool:
    return not rule.not_on_or_before_closed_day or (day in days and day + _DAY in days)


def _sent_by(message: Notice | None, moment: datetime) -> bool:
    """The message itself, or a copy that staff sent again."""
    if message is None:
        return False
    sent = message.account.notices.filter(Q(pk=message.pk) | Q(copy_of=message))
    return sent.filter(sent_at__lte=moment).exists()


def _locked(notice: CutOffNotice) -> QuerySet[CutOffNotice]:
    return lock_account(notice.account_id).cut_off_notices.all()


def _tell(notice: CutOffNotice, kind: str, **more: object) -> Notice:
    return notify(notice.account, kind=kind, key=str(notice.pk), context={"notice": notice, **more})
