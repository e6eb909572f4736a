"""Works out a bill, as of its own bill date, and saves nothing."""

from billing.accounts.models import Account
from billing.accounts.plans import plan_from, plan_references
from billing.bill_run import audit_charges as factors
from billing.bill_run import receivable_charges as receivables
from billing.bill_run.checkpoints import start_from_checkpoint
from billing.bill_run.usage_charges import add_usage
from billing.facilities import charges as facilities
from billing.factors.in_force import factors_on_file
from billing.invoices.drafts import ChargeSource, Draft
from billing.ledger.posting import balance
from billing.orders import charges as orders
from tariffs.money import ZERO
from tariffs.periods import Period

# In order: a later source may read the lines of an earlier one.
CHARGE_SOURCES: tuple[ChargeSource, ...] = (
    add_usage,
    *facilities.CHARGE_SOURCES,
    *orders.CHARGE_SOURCES,
    *factors.CHARGE_SOURCES,
    *receivables.CHARGE_SOURCES,
)


def draft_bill(account: Account, period: Period) -> Draft:
    draft = blank_draft(account, period)
    start_from_checkpoint(draft)
    for add_charges in CHARGE_SOURCES:
        add_charges(draft)
    return draft


def blank_draft(account: Account, period: Period) -> Draft:
    references = plan_references(account)
    previous = account.invoices.filter(voided_on=None, bill_date__lt=period.end).first()
    return Draft(
        account=account,
        period=period,
        plan=plan_from(references),
        plan_references=references,
        factors_on_file=factors_on_file(account),
        earlier_cycles=list(account.cycles.filter(bill_date__lt=period.end)),
        previous_balance=previous.amount_due if previous else ZERO,
        balance_forward=balance(account, on=period.end),
    )
