"""Tells carriers what is due. Each notice has a window, so a long silence sends no backlog."""

from datetime import date, timedelta

from billing.accounts.models import Account
from billing.factors.audits import open_audits
from billing.factors.quarterly_reports import DutyStatus
from billing.factors.reporting_status import InForce, Standing, standings
from billing.notices.outbox import notify
from tariffs.calendar import quarter_start

DAYS_OF_WARNING = timedelta(days=5)
# After this, word of a missed deadline is no longer news.
STALE_AFTER = timedelta(days=14)


def send_report_notices(*, on: date | None = None) -> None:
    for standing in standings(Account.objects.select_related("issuer", "carrier"), on=on):
        if kind := _notice_due(standing):
            context = {
                "standing": standing,
                "duties": [duty for duty in standing.duties if duty.is_open],
                "in_force": _would_stand(standing),
            }
            key = quarter_start(standing.today).isoformat()
            notify(standing.account, kind=kind, key=key, context=context)


def send_audit_notices(*, on: date | None = None) -> None:
    for audit in open_audits().filter(records_received_on=None, inadequate_on=None):
        overdue = (on or audit.account.issuer.today()) - audit.records_due_on
        if -DAYS_OF_WARNING <= overdue <= STALE_AFTER:
            kind = "audit_records_overdue" if overdue.days > 0 else "audit_records_due"
            notify(audit.account, kind=kind, key=str(audit.pk), context={"audit": audit})


def _notice_due(standing: Standing) -> str | None:
    today = standing.today
    if deadlines := [duty.due_on for duty in standing.duties if duty.status is DutyStatus.DUE]:
        if today >= min(deadlines) - DAYS_OF_WARNING:
            return "report_due_soon"
        # A PVU deadline that has passed must not bring back the opening reminder.
        return "report_due" if all(today <= duty.due_on for duty in standing.duties) else None
    missed = [duty.due_on for duty in standing.duties if duty.status is DutyStatus.MISSED]
    return "report_missed" if missed and today <= max(missed) + STALE_AFTER else None


def _would_stand(standing: Standing) -> list[InForce]:
    """Once the reports of earlier quarters have had their turn."""
    turns = [
        row.first_bill_on
        for row in standing.waiting
        if row.factor.received_on < quarter_start(standing.today)
    ]
    return standing.in_force_for(max(turns, default=standing.next_bill_on))
