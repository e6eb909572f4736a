"""Repayment plans. While one is kept, service cannot be cut off for non-payment."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.accounts.plans import tariff_on
from billing.collections.models import RepaymentPlan
from billing.ledger.limits import check_day
from billing.notices.outbox import notify
from billing.receivables.balances import Standing, standing_to_act_on
from tariffs.errors import Refusal
from tariffs.interest import total
from tariffs.money import ZERO, dollars
from tariffs.receivables.deposit_limits import average_bill
from tariffs.schema.payment import RepaymentTerms


@transaction.atomic
def agree_plan(account: Account, *, on: date, by_id: int | None = None) -> RepaymentPlan:
    account = lock_account(account.pk)
    check_day(account, on, "on")
    tariff = tariff_on(account, on)
    cut_off = tariff.payment_terms_on(on).cut_off
    if not (cut_off and (rule := cut_off.repayment_plan)):
        raise Refusal(f"{tariff.label} does not provide for a repayment plan.")
    citation = tariff.citation(rule.cite)
    if (earlier := running_plan(account)) and on <= earlier.instalments[-1][0]:
        raise Refusal(f"The plan of {earlier.agreed_on} has not run its course.")
    owed = standing_to_act_on(account, on=on)
    average = average_bill(owed.bills, months=rule.average_of_months, on=on)
    if owed.past_due <= rule.above_average_bills * average:
        raise Refusal(
            f"{dollars(owed.past_due)} is past due. A plan needs more than "
            f"{rule.above_average_bills} × the average bill of {dollars(average)} ({citation})."
        )
    if unpaid := _unpaid_current_bills(owed, rule):
        raise Refusal(f"{dollars(unpaid)} of current bills must be paid first ({citation}).")
    account.repayment_plans.filter(ended_on=None).update(ended_on=on)
    plan = account.repayment_plans.create(
        agreed_on=on,
        arrears=owed.past_due,
        months=rule.months,
        citation=citation,
        agreed_by_id=by_id,
    )
    notify(account, kind="repayment_plan", key=str(plan.pk), context={"plan": plan})
    return plan


def running_plan(account: Account) -> RepaymentPlan | None:
    return account.repayment_plans.filter(ended_on=None).first()


def shortfall(plan: RepaymentPlan, owed: Standing) -> Decimal:
    """What it would take to keep the plan. Current bills count, whichever bill a payment named."""
    not_yet_due = total(amount for day, amount in plan.instalments if day >= owed.on)
    return max(ZERO, owed.past_due - not_yet_due)


def kept_plan(owed: Standing) -> RepaymentPlan | None:
    plan = running_plan(owed.account)
    return plan if plan and not shortfall(plan, owed) else None


def _unpaid_current_bills(owed: Standing, rule: RepaymentTerms) -> Decimal:
    """A payment that names no bill goes to the oldest, and here still counts for the current."""
    current = [item for item in owed.overdue_items if item.days_past_due <= rule.current_days]
    if not current:
        return ZERO
    since = current[0].bill_date
    paid_to_older = total(
        credit.amount
        for bill in owed.bills
        if bill.bill_date < since
        for credit in bill.applied
        if credit.day >= since and credit.bill_date is None
    )
    return max(ZERO, total(item.payable for item in current) - paid_to_older)
