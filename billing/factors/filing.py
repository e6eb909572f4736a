"""Files a carrier's report."""

from collections.abc import Mapping, Sequence
from datetime import date
from uuid import UUID, uuid4

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.common.background import enqueue
from billing.factors.answers import Answer, checked_factors, unsaved_factor
from billing.factors.models import JurisdictionReport
from billing.factors.preview import effects_of
from billing.factors.receipts import render_receipt
from billing.factors.recording import record_factor
from billing.factors.reporting_status import standing_of
from billing.files.models import StoredFile
from billing.notices.outbox import notify
from tariffs.errors import Refusal


@transaction.atomic
def submit_report(
    account: Account,
    *,
    answers: Sequence[Answer],
    received_on: date,
    attested_name: str,
    attested_title: str,
    submitted_by_id: int | None,
    channel: JurisdictionReport.Channel = JurisdictionReport.Channel.PORTAL,
    token: UUID | None = None,
    scan: StoredFile | None = None,
) -> JurisdictionReport:
    """A second call with the same token returns the first one's report."""
    account = lock_account(account.pk)
    if token and (filed := account.reports.filter(token=token).first()):
        return filed
    for field, text in (("attested_name", attested_name), ("attested_title", attested_title)):
        if not 0 < len(text.strip()) <= 100:
            raise Refusal("Give the name and title of the person who attests, in brief.", field)
    standing = standing_of(account, on=received_on)
    effects = effects_of(standing, answers, checked_factors(standing, answers))
    report = JurisdictionReport.objects.create(
        account=account,
        received_on=received_on,
        late=any(effect.late_after for effect in effects),
        channel=channel,
        attested_name=attested_name.strip(),
        attested_title=attested_title.strip(),
        citation=standing.citation,
        token=token or uuid4(),
        submitted_by_id=submitted_by_id,
        scan=scan,
    )
    for effect in effects:
        factor = unsaved_factor(standing, effect.answer)
        factor.report, factor.first_bill_on = report, effect.first_bill_on
        record_factor(factor)
    enqueue(render_receipt, report.pk)
    context = {"report": report, "effects": effects}
    notify(account, kind="report_received", key=str(report.pk), context=context)
    return report


@transaction.atomic
def submit_reports(
    answers: Mapping[Account, Sequence[Answer]],
    *,
    attested_name: str,
    attested_title: str,
    submitted_by_id: int | None,
    channel: JurisdictionReport.Channel,
    token: UUID,
) -> list[JurisdictionReport]:
    """One for each account, received today, or none at all."""
    return [
        submit_report(
            account,
            answers=answers[account],
            received_on=account.issuer.today(),
            attested_name=attested_name,
            attested_title=attested_title,
            submitted_by_id=submitted_by_id,
            channel=channel,
            token=token,
        )
        # Locks are taken in one order, so that two submissions cannot wait on each other.
        for account in sorted(answers, key=lambda account: account.pk)
    ]
