"""What an audit finds, and the factors that follow under the tariff."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.factors.audits import attach_files, audit_rule, lock_open_audit, new_audit
from billing.factors.models import Audit, Factor
from billing.factors.questions import Question
from billing.factors.recording import new_factor, record_factor
from billing.factors.reporting_status import Standing, covering, standing_of
from billing.notices.outbox import notify
from tariffs.auditing import earliest_back_bill
from tariffs.calendar import DAY, months_later
from tariffs.errors import Refusal
from tariffs.rating.factors import covers
from tariffs.schema.reporting import FactorKind
from tariffs.terms import FactorName, FactorSource


def examined(audit: Audit, *, on: date) -> dict[Question, int | None]:
    """Each factor that the audit can revise, with the percent that the carrier last gave."""
    standing = standing_of(audit.account, on=on)
    given = [f for f in standing.on_file if f.source is not FactorSource.AUDIT]
    return {
        question: factor.percent if (factor := covering(question, given)) else None
        for question in standing.questions
        if question.kind == audit.kind
    }


@transaction.atomic
def find_records_inadequate(audit: Audit, *, on: date, findings: str) -> Audit:
    """The audit stays open, so that better records can complete it."""
    audit = lock_open_audit(audit, on=on, field="on")
    if audit.inadequate_on:
        raise Refusal(f"The records were already found inadequate on {audit.inadequate_on}.")
    _check_carrier_had_its_time(audit, on)
    audit.inadequate_on, audit.findings = on, findings
    audit.save()
    rule = audit_rule(audit)
    if rule.inadequate_records == "zero":
        for question in examined(audit, on=on):
            record_factor(_result(audit, question, 0, on))
    context = {"audit": audit, "rule": rule}
    notify(audit.account, kind="audit_inadequate", key=str(audit.pk), context=context)
    return audit


@transaction.atomic
def close_audit(
    audit: Audit,
    *,
    outcome: Audit.Outcome,
    on: date,
    findings: str,
    percents: Mapping[Question, int] | None = None,
    cost: Decimal | None = None,
    uploads: "Sequence[UploadedFile[bytes]]" = (),
    closed_by_id: int | None = None,
) -> Audit:
    """`percents` are the revised factors. `uploads` are the auditor's report and bill."""
    audit = lock_open_audit(audit, on=on, field="on")
    _check_outcome(audit, outcome, on, revises=bool(percents))
    if cost is not None and cost < 0:
        raise Refusal("A cost cannot be negative.", "cost")
    if cost and not uploads and audit_rule(audit).carrier_pays_at_percent is not None:
        raise Refusal("Attach the auditor's bill: it is the proof of the cost.", "uploads")
    audit.closed_on, audit.outcome, audit.findings, audit.cost = on, outcome, findings, cost
    audit.save()
    attach_files(audit, uploads, on, closed_by_id, from_carrier=False)
    given, standing = examined(audit, on=on), standing_of(audit.account, on=on)
    results = dict(percents or {})
    if outcome != Audit.Outcome.UNVERIFIED and audit.factors.exists():
        # The zero that inadequate records brought gives way to what the carrier had reported.
        results = {q: percent for q, percent in given.items() if percent is not None} | results
    for question, percent in results.items():
        if question not in given:
            raise Refusal(f"This audit does not cover {question.label}.", question.key)
        factor = _result(audit, question, percent, on)
        factor.applies_from = _back_to(audit, question, standing)
        record_factor(factor)
    _send_results(audit, on)
    return audit


@transaction.atomic
def record_audited_factor(factor: Factor) -> Factor:
    """A result that comes in a file. It closes the open audit, or stands for one made elsewhere."""
    account, on = lock_account(factor.account_id), factor.received_on
    kind = FactorKind.of(FactorName(factor.name))
    if factor.name not in kind.names:
        raise Refusal("the issuer's own PVU is not audited: its source is company", "source")
    audits = account.audits.filter(kind=kind)
    audit = (
        audits.filter(closed_on=on, outcome=Audit.Outcome.REVISED).first()
        or audits.filter(closed_on=None, requested_on__lte=on).first()
    )
    try:
        if audit is None:
            audit = new_audit(account, kind, on, on)
        elif audit.closed_on is None:
            _check_carrier_had_its_time(audit, on)
    except Refusal as refusal:
        raise Refusal(str(refusal), "received_on") from None
    audit.closed_on, audit.outcome = on, Audit.Outcome.REVISED
    audit.save()
    factor.audit = audit
    if factor.applies_from is None:
        factor.applies_from = _back_to(audit, factor.question, standing_of(account, on=on))
    return record_factor(factor)


def _check_outcome(audit: Audit, outcome: Audit.Outcome, on: date, *, revises: bool) -> None:
    if audit.inadequate_on and on < audit.inadequate_on:
        raise Refusal(f"The records were found inadequate later, on {audit.inadequate_on}.", "on")
    if revises != (outcome == Audit.Outcome.REVISED):
        raise Refusal("Give percents when the factors are revised, and only then.", "outcome")
    if outcome == Audit.Outcome.UNVERIFIED and audit.inadequate_on is None:
        raise Refusal("Find the records inadequate first.", "outcome")
    if revises:
        _check_carrier_had_its_time(audit, on)


def _check_carrier_had_its_time(audit: Audit, on: date) -> None:
    if on <= audit.records_due_on and on < (audit.records_received_on or date.max):
        raise Refusal(f"The carrier has until {audit.records_due_on} to send its records.", "on")


def _result(audit: Audit, question: Question, percent: int, on: date) -> Factor:
    factor = new_factor(audit.account, question, percent, source=FactorSource.AUDIT, received_on=on)
    factor.audit = audit
    return factor


def _back_to(audit: Audit, question: Question, standing: Standing) -> date | None:
    """From the first bill to use a factor that was examined, as far as the tariff allows."""
    rule = audit_rule(audit)
    given = [
        factor
        for factor in standing.on_file
        if factor.name is question.name
        and factor.source is not FactorSource.AUDIT
        and factor.received_on <= standing.today
        and (covers(factor, question) or covers(question, Question.answered_by(factor)))
    ]
    if not rule.back_bill_months or not given:
        return None
    days = sorted(factor.received_on for factor in given)
    wrong_since = next((day for day in days if day >= audit.covers_from), days[-1])
    return max(wrong_since + DAY, earliest_back_bill(standing.today, rule))


def _send_results(audit: Audit, on: date) -> None:
    rule = audit_rule(audit)
    revised = audit.outcome == Audit.Outcome.REVISED
    context = {
        "audit": audit,
        "rule": rule,
        "results": audit.factors.filter(received_on=on).order_by("id"),
        "locked_until": revised
        and rule.locked_quarters
        and months_later(on, 3 * rule.locked_quarters),
    }
    notify(audit.account, kind="audit_closed", key=str(audit.pk), context=context)
