from datetime import timedelta

from billing.common.background import background_task
from billing.factors.company import copy_company_pvus
from billing.factors.receipts import render_receipt
from billing.factors.reminders import send_audit_notices, send_report_notices

__all__ = ["give_company_pvus", "remind_carriers", "render_receipt"]


@background_task(
    name="billing.factors.tasks.remind_carriers", queue="mail", every=timedelta(hours=1)
)
def remind_carriers() -> None:
    send_report_notices()
    send_audit_notices()


@background_task(
    name="billing.factors.tasks.give_company_pvus", queue="rating", every=timedelta(hours=1)
)
def give_company_pvus() -> None:
    copy_company_pvus()
