"""Opens an audit and gathers its records. `audit_findings` closes it."""

from collections.abc import Sequence
from datetime import date, timedelta

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.template.defaultfilters import pluralize

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.accounts.plans import tariff_on
from billing.factors.answers import check_not_future
from billing.factors.models import Audit, AuditFile
from billing.files.store import store_attachment
from billing.invoices.models import InvoiceLine
from billing.notices.outbox import notify
from tariffs.auditing import within_yearly_limit
from tariffs.errors import Refusal
from tariffs.schema.reporting import AuditRule, FactorKind
from tariffs.terms import FactorSource


def audit_rule(audit: Audit) -> AuditRule:
    rule = tariff_on(audit.account, audit.requested_on).reporting_on(audit.requested_on)
    return rule.audit_of(FactorKind(audit.kind))


def open_audits() -> QuerySet[Audit]:
    audits = Audit.objects.filter(closed_on=None).select_related("account__carrier")
    return audits.order_by("records_due_on", "pk")


def audit_subject(audit: Audit) -> str:
    return f"audit/{audit.pk}"


def audit_charges(audit: Audit) -> QuerySet[InvoiceLine]:
    """Its late charges and cost, as billed."""
    lines = audit.account.lines.filter(subject=audit_subject(audit), invoice__voided_on=None)
    return lines.select_related("invoice")


def next_steps(audit: Audit) -> list[tuple[date, str]]:
    """What the tariff wants done, and by when."""
    if audit.closed_on:
        return []
    if audit.records_received_on is None:
        return [(audit.records_due_on, "The carrier sends its records")]
    steps = audit_rule(audit).after_records
    return [(audit.records_received_on + timedelta(days=each.days), each.step) for each in steps]


@transaction.atomic
def request_audit(
    account: Account,
    *,
    kind: FactorKind,
    requested_on: date,
    request: str,
    covers_from: date | None = None,
) -> Audit:
    """It examines the carrier's latest factors, or all that came from `covers_from`."""
    account = lock_account(account.pk)
    check_not_future(account, requested_on, "requested_on")
    given = account.factors.filter(name__in=kind.names, received_on__lte=requested_on)
    latest = given.exclude(source=FactorSource.AUDIT).first()
    if latest is None:
        raise Refusal(f"{account} has given no {kind.label} to audit.", "kind")
    if covers_from and covers_from > latest.received_on:
        raise Refusal(f"The latest {kind.label} came on {latest.received_on}.", "covers_from")
    if open_audit := account.audits.filter(kind=kind, closed_on=None).first():
        raise Refusal(f"The audit of {open_audit.requested_on} is still open.", "kind")
    audit = new_audit(account, kind, requested_on, covers_from or latest.received_on)
    audit.request = request
    audit.save()
    context = {"audit": audit, "rule": audit_rule(audit)}
    notify(account, kind="audit_requested", key=str(audit.pk), context=context)
    return audit


def new_audit(account: Account, kind: FactorKind, requested_on: date, covers_from: date) -> Audit:
    """Unsaved. The yearly limit counts all of the carrier's accounts under the tariff."""
    tariff = tariff_on(account, requested_on)
    reporting = tariff.reporting_on(requested_on)
    rule = reporting.audit_of(kind)
    citation = tariff.citation(rule.cite or reporting.cite)
    requests = {
        earlier.requested_on
        for earlier in Audit.objects.filter(account__carrier=account.carrier_id, kind=kind)
        if tariff_on(earlier.account, earlier.requested_on).code == tariff.code
    }
    reports = account.factors.filter(name__in=kind.names, source=FactorSource.REPORT)
    updates = set(reports.values_list("received_on", flat=True))
    if not within_yearly_limit(requested_on, rule, requests=requests, updates=updates):
        raise Refusal(
            f"{citation} allows {rule.per_year} such audit{pluralize(rule.per_year)} of a carrier "
            f"in twelve months, and the last was on {max(requests)}.",
            "requested_on",
        )
    return Audit(
        account=account,
        kind=kind,
        requested_on=requested_on,
        covers_from=covers_from,
        citation=citation,
        records_due_on=requested_on + timedelta(days=rule.records_days),
    )


@transaction.atomic
def add_records(
    audit: Audit,
    *,
    uploads: "Sequence[UploadedFile[bytes]]",
    received_on: date,
    uploaded_by_id: int | None,
    note: str = "",
) -> Audit:
    """The carrier's records. Late ones are taken, and the audit shows that they were late."""
    audit = lock_open_audit(audit, on=received_on, field="received_on")
    if not uploads:
        raise Refusal("Choose at least one file.", "uploads")
    attach_files(audit, uploads, received_on, uploaded_by_id, from_carrier=True, note=note)
    audit.records_received_on = min(received_on, audit.records_received_on or received_on)
    audit.save()
    return audit


def attach_files(
    audit: Audit,
    uploads: "Sequence[UploadedFile[bytes]]",
    received_on: date,
    uploaded_by_id: int | None,
    *,
    from_carrier: bool,
    note: str = "",
) -> None:
    for upload in uploads:
        stored = store_attachment(upload, field="uploads")
        if not audit.files.filter(file__sha256=stored.sha256, file__name=stored.name).exists():
            AuditFile.objects.create(
                audit=audit,
                file=stored,
                from_carrier=from_carrier,
                received_on=received_on,
                note=note,
                uploaded_by_id=uploaded_by_id,
            )


def lock_open_audit(audit: Audit, *, on: date, field: str) -> Audit:
    account = lock_account(audit.account_id)
    audit = account.audits.get(pk=audit.pk)
    if audit.closed_on:
        raise Refusal(f"This audit was closed on {audit.closed_on}.")
    if on < audit.requested_on:
        raise Refusal(f"The records were requested later, on {audit.requested_on}.", field)
    check_not_future(account, on, field)
    return audit
