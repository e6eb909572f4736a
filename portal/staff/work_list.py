"""What waits for staff. Each person sees the lists that they may open."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db.models import Model, QuerySet, Sum
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from billing.accounts.models import Account, Issuer, Office, Route
from billing.bill_run.models import DraftBill, open_drafts
from billing.collections.disconnection_notices import awaiting_decision
from billing.disputes.queues import claims_not_filed, waiting_on_staff
from billing.facilities.queues import charges_awaiting_price, open_outages, services_awaiting_price
from billing.factors.audits import open_audits
from billing.invoices.models import Invoice
from billing.notices.outbox import failed_notices
from billing.operations.failed_jobs import failed_jobs
from billing.orders.queues import orders_waiting
from billing.payments.models import Refund
from billing.payments.refunding import refunds_due
from billing.receivables.models import UpgradeCredit
from billing.tariff_office.models import TariffRevision
from billing.usage.gaps import files_not_imported
from billing.usage.models import SuspenseGroup, UsageFile
from tariffs.models import TariffVersion


@dataclass(frozen=True)
class _Queue:
    label: str
    rows: Callable[[], QuerySet[Any]]
    # The filter that shows those rows on their model's list page.
    query: str = ""
    dollars_field: str = ""
    # For rows that each stand for many.
    count_field: str = ""
    # For a list that most companies never have.
    hidden_when_empty: bool = False


@dataclass(frozen=True)
class Work:
    label: str
    count: int
    amount: Decimal | None
    url: str


@dataclass(frozen=True)
class FirstStep:
    label: str
    done: bool
    url: str
    hint: str = ""


_QUEUES = (
    _Queue(
        "Drafts to review",
        lambda: open_drafts().filter(held_because=""),
        "state=waiting",
        "current_charges",
    ),
    _Queue(
        "Drafts on hold",
        lambda: open_drafts().exclude(held_because=""),
        "state=held",
        "current_charges",
    ),
    _Queue("Call files not imported", files_not_imported, "state__in=waiting,refused"),
    _Queue(
        "Records in suspense",
        lambda: SuspenseGroup.objects.filter(state=SuspenseGroup.State.OPEN),
        "state__exact=open",
        count_field="records",
    ),
    _Queue("Disputes to answer", waiting_on_staff, "waiting=staff", "amount"),
    _Queue("Claims not filed", claims_not_filed, "dispute__isempty=1", "amount"),
    _Queue(
        "Credits proposed by the upgrade",
        lambda: UpgradeCredit.objects.filter(state=UpgradeCredit.State.WAITING),
        "state__exact=waiting",
        "amount",
        hidden_when_empty=True,
    ),
    _Queue("Orders to act on", orders_waiting, "waiting=yes"),
    _Queue("Open outages", open_outages, "restored_at__isempty=1"),
    _Queue("Circuits with no price", services_awaiting_price, "waiting=yes"),
    _Queue("One-time charges with no price", charges_awaiting_price, "waiting=yes"),
    _Queue("Open audits", open_audits, "state=open"),
    _Queue(
        "Cut-offs to decide",
        lambda: awaiting_decision(on=timezone.localdate()),
        "state__exact=running",
        "amount",
    ),
    _Queue("Unpublished tariff revisions", lambda: TariffRevision.objects.all()),
    _Queue("Failed notices", failed_notices, "state__in=delayed,rejected"),
    _Queue("Failed jobs", failed_jobs, "cleared_at__isempty=1"),
)


def work_list(request: HttpRequest) -> list[Work]:
    work = []
    for queue in _QUEUES:
        rows = queue.rows()
        if _may_view(request, rows.model) and not (queue.hidden_when_empty and not rows.exists()):
            count = _sum(rows, queue.count_field) if queue.count_field else rows.count()
            amount = _sum(rows, queue.dollars_field) if queue.dollars_field else None
            url = f"{_list_url(rows.model)}?{queue.query}"
            work.append(Work(queue.label, count or 0, amount, url))
    if _may_view(request, Refund):
        due = refunds_due(on=timezone.localdate())
        work.append(Work("Refunds due", len(due), None, reverse("admin:payments_refund_due")))
    return work


def first_steps(request: HttpRequest) -> list[FirstStep]:
    """From an empty install to the first invoice, and nothing once there is one."""
    if Invoice.objects.exists() or not _may_view(request, Account):
        return []
    own_tariff = TariffVersion.objects.filter(shipped=False).exists() or Account.objects.exists()
    steps: dict[str, type[Model]] = {
        "Add your offices": Office,
        "Open a carrier's account": Account,
        "Add the account's routes": Route,
        "Import calls": UsageFile,
    }
    return [
        FirstStep("Add your company as an issuer", Issuer.objects.exists(), _list_url(Issuer)),
        FirstStep(
            "Publish your tariffs",
            own_tariff,
            reverse("admin:tariffs_tariff_changelist"),
            hint="Start from copies of example-state-2026 and example-interstate-2026.",
        ),
        *(FirstStep(k, m._default_manager.exists(), _list_url(m)) for k, m in steps.items()),
        FirstStep("Draft and approve the first bill", False, _list_url(DraftBill)),
    ]


def _sum(rows: QuerySet[Any], field: str) -> Any:
    return rows.aggregate(total=Sum(field))["total"]


def _may_view(request: HttpRequest, model: type[Model]) -> bool:
    return request.user.has_perm(f"{model._meta.app_label}.view_{model._meta.model_name}")


def _list_url(model: type[Model]) -> str:
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
