from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone
from django.utils.html import format_html_join
from simple_history.admin import SimpleHistoryAdmin

from billing.accounts.models import Account
from billing.collections import disconnection_notices
from billing.collections.models import CollectionPolicy, CutOffNotice, Reminder, RepaymentPlan
from billing.collections.plans import agree_plan, shortfall
from billing.collections.reminders import remind
from billing.common.admin import admin_step
from billing.ledger.admin_parts import AccountForm, BooksAdmin
from billing.receivables.balances import standing, standings_today
from tariffs.money import dollars


class NoticeForm(AccountForm):
    by_post = forms.BooleanField(
        label="Also by post",
        required=False,
        help_text="You mail a copy today. The period runs from its presumed delivery.",
    )
    at_once = forms.BooleanField(
        required=False, help_text="With no waiting period, where the tariff allows that."
    )


class WithdrawalForm(forms.Form):
    reason = forms.CharField(max_length=300, help_text="The carrier is sent these words.")


def _is_running(notice: CutOffNotice) -> bool:
    return notice.state == CutOffNotice.State.RUNNING


@admin.register(Reminder)
class ReminderAdmin(BooksAdmin[Reminder]):
    list_display = ("account", "bill_date", "sent_on", "amount", "cleared_on")

    @admin_step("Send a reminder", form=AccountForm, on_list=True, permission="add")
    def send(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        owed = remind(values["account"], on=values["account"].issuer.today())
        return f"The carrier is being reminded of {dollars(owed.past_due)}."


@admin.register(CutOffNotice)
class CutOffNoticeAdmin(BooksAdmin[CutOffNotice]):
    list_display = ("account", "given_on", "amount", "cut_off_on", "state")
    list_filter = ("state",)
    readonly_fields = ("may_cut_off_now",)
    exclude = ("bill_dates",)
    lists = (("past_due", "Past-due accounts"),)

    def may_cut_off_now(self, notice: CutOffNotice) -> str:
        bar = disconnection_notices.bar_to_cut_off(notice, at=timezone.now())
        return f"No. {bar}" if bar else "Yes."

    def past_due(self, request: HttpRequest) -> dict[str, Any]:
        reminded = dict(Reminder.objects.filter(cleared_on=None).values_list("account", "sent_on"))
        running = CutOffNotice.objects.filter(state=CutOffNotice.State.RUNNING)
        notices = {notice.account_id: notice for notice in running}
        plans = {plan.account_id: plan for plan in RepaymentPlan.objects.filter(ended_on=None)}
        owing = standings_today(Account.objects.select_related("carrier", "issuer"))
        return {
            "rows": [
                (owed, *(each.get(owed.account.pk) for each in (reminded, notices, plans)))
                for owed in sorted(owing, key=lambda owed: -owed.past_due)
                if owed.past_due
            ]
        }

    @admin_step("Give cut-off notice", form=NoticeForm, on_list=True, permission="add")
    def give(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        notice = disconnection_notices.give_notice(**values, on=values["account"].issuer.today())
        return f"Notice is given. The first day for a cut-off is {notice.cut_off_on}."

    @admin_step(
        "Cut off service",
        when=_is_running,
        about="This checks that the tariff allows a cut-off now, records your decision and tells "
        "the carrier. It does not touch the network or close the account.",
    )
    def cut_off(self, request: HttpRequest, notice: CutOffNotice, _: dict[str, Any]) -> str:
        assert request.user.pk
        disconnection_notices.record_cut_off(notice, at=timezone.now(), by_id=request.user.pk)
        return "The cut-off is on record, and the carrier is being told."

    @admin_step("Withdraw the notice", form=WithdrawalForm, when=_is_running)
    def withdraw(self, request: HttpRequest, notice: CutOffNotice, values: dict[str, Any]) -> str:
        assert request.user.pk
        today = notice.account.issuer.today()
        disconnection_notices.withdraw_notice(notice, on=today, by_id=request.user.pk, **values)
        return "The notice is withdrawn."


@admin.register(RepaymentPlan)
class RepaymentPlanAdmin(BooksAdmin[RepaymentPlan]):
    list_display = ("account", "agreed_on", "arrears", "months", "ended_on")
    readonly_fields = ("schedule", "is_it_kept")

    def schedule(self, plan: RepaymentPlan) -> str:
        rows = ((dollars(amount), day) for day, amount in plan.instalments)
        return format_html_join("", "<div>{} by {}</div>", rows)

    def is_it_kept(self, plan: RepaymentPlan) -> str:
        if plan.ended_on:
            return "It has ended."
        short = shortfall(plan, standing(plan.account, on=plan.account.issuer.today()))
        return f"No: {dollars(short)} is late." if short else "Yes."

    @admin_step("Agree a repayment plan", form=AccountForm, on_list=True, permission="add")
    def agree(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        account = values["account"]
        plan = agree_plan(account, on=account.issuer.today(), by_id=request.user.pk)
        return f"{dollars(plan.arrears)} is to be paid over {plan.months} months."


@admin.register(CollectionPolicy)
class CollectionPolicyAdmin(SimpleHistoryAdmin):
    list_display = ("issuer", "remind_after_days", "notice_after_days")
