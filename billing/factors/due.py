"""What carriers owe the issuer besides money: quarterly reports, and records for audits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from django.urls import reverse

from billing.accounts.models import Account
from billing.factors.models import Audit
from billing.factors.quarterly_reports import DutyStatus
from billing.factors.reporting_status import Standing, standings
from tariffs.schema.reporting import FactorKind


@dataclass(frozen=True, kw_only=True)
class Due:
    account: Account
    kind: FactorKind
    due_on: date
    overdue: bool
    # Wanted only if the factor has changed.
    optional: bool = False
    # Set where records are wanted, and not a report.
    audit: Audit | None = None

    @property
    def what(self) -> str:
        if self.audit:
            return f"Records for the {self.kind.label} audit"
        return f"{self.kind.label} update, if it has changed" if self.optional else "PIU report"

    @property
    def url(self) -> str:
        if self.audit:
            return self.audit.get_absolute_url()
        return reverse("report-new", args=[self.account.ban])


def due_from(accounts: Iterable[Account], *, on: date | None = None) -> list[Due]:
    """Soonest first, as of each issuer's own today unless a day is given."""
    return due_under(standings(accounts, on=on))


def due_under(found: Sequence[Standing]) -> list[Due]:
    by_account = {standing.account.pk: standing for standing in found}
    due = [
        Due(
            account=standing.account,
            kind=duty.kind,
            due_on=duty.due_on,
            overdue=duty.status is DutyStatus.MISSED,
            optional=duty.optional,
        )
        for standing in found
        for duty in standing.duties
        if duty.is_open
    ]
    for audit in Audit.objects.filter(account__in=by_account, closed_on=None):
        standing = by_account[audit.account_id]
        if audit.awaits_records and audit.requested_on <= standing.today:
            due.append(
                Due(
                    account=standing.account,
                    kind=FactorKind(audit.kind),
                    due_on=audit.records_due_on,
                    overdue=audit.records_due_on < standing.today,
                    audit=audit,
                )
            )
    return sorted(due, key=lambda each: (each.due_on, each.account.ban))
