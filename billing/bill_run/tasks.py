from datetime import date, timedelta

from django.db.models import Q
from django.utils import timezone

from billing.accounts.models import Account
from billing.bill_run.issuing import close_next_cycle
from billing.bill_run.models import open_drafts
from billing.bill_run.review import advance_account, approve_if_clean
from billing.common.background import background_task, enqueue
from billing.common.tenancy import carrier_scope
from billing.invoices.documents import render_invoice_pdf
from billing.invoices.models import Invoice
from billing.invoices.schedule import next_period

# A waiting draft is worked out again this often, so that late calls clear its flags unasked.
FRESH_FOR = timedelta(hours=1)


def accounts_due() -> list[Account]:
    accounts = Account.objects.select_related("issuer")
    return [account for account in accounts if next_period(account).end <= account.issuer.today()]


@background_task(
    name="billing.review.tasks.draft_due_bills", queue="rating", every=timedelta(minutes=15)
)
def draft_due_bills() -> None:
    fresh = Q(drafted_at__gt=timezone.now() - FRESH_FOR)
    left_alone = open_drafts().filter(fresh | ~Q(held_because=""))
    done = set(left_alone.values_list("account_id", flat=True))
    for account in accounts_due():
        if account.pk not in done:
            enqueue(draft_account, account.pk)


@background_task(name="billing.review.tasks.draft_account", queue="rating")
def draft_account(account_id: int) -> None:
    today = Account.objects.get(pk=account_id).issuer.today()
    while advance_account(account_id, today=today):
        pass


@background_task(name="billing.review.tasks.approve_clean_draft", queue="rating")
def approve_clean_draft(draft_id: int, by_id: int) -> None:
    approve_if_clean(draft_id, by_id=by_id)


@background_task(name="billing.invoices.tasks.bill_account", queue="rating", ignore_result=False)
def bill_account(account_id: int, through: str) -> None:
    # Narrowed to the one carrier, so that no other's rows can reach the bill even by mistake.
    with carrier_scope([Account.objects.get(pk=account_id).carrier_id]):
        while close_next_cycle(account_id, through=date.fromisoformat(through)):
            pass


@background_task(
    name="billing.invoices.tasks.render_missing_pdfs", queue="pdf", every=timedelta(minutes=10)
)
def render_missing_pdfs() -> None:
    for invoice_id in Invoice.objects.filter(pdf=None).values_list("pk", flat=True):
        enqueue(render_invoice_pdf, invoice_id)
