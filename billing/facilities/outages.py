"""Reporting an outage, and closing it."""

from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.common.validation import save_valid
from billing.facilities.checks import check_year
from billing.facilities.models import Circuit, Outage
from billing.facilities.outage_credits import OutageResult, result_of, right_to_cancel
from billing.facilities.pricing import Pricer
from billing.notices.outbox import notify
from tariffs.errors import Refusal


def instant(written: datetime, zone: ZoneInfo, *, field: str) -> datetime:
    """A time with no offset is the issuer's. One that the clocks skip or repeat needs an offset."""
    check_year(written.date(), field)
    if written.tzinfo is None:
        written = written.replace(tzinfo=zone)
        if written.utcoffset() != written.replace(fold=1).utcoffset():
            cause = f"The clocks change at {written:%Y-%m-%d %H:%M} in {zone}"
            raise Refusal(f"{cause}: give the time with its offset, such as -05:00.", field)
    return written.astimezone(UTC)


@transaction.atomic
def report_outage(
    circuit: Circuit,
    *,
    now: datetime,
    released: bool,
    reported_at: datetime | None = None,
    description: str = "",
    affected_on: date | None = None,
    surrendered: bool = False,
    reported_by_id: int | None = None,
) -> Outage:
    """`released` is the carrier's word that the company may take the circuit for testing."""
    if not released:
        raise Refusal(
            "A circuit that is not released for testing is impaired, not interrupted, "
            "and earns no credit.",
            "released",
        )
    if reported_at and reported_at > now:
        raise Refusal("That time is still to come.", "reported_at")
    lock_account(circuit.account_id)
    return save_valid(
        Outage(
            circuit=circuit,
            reported_at=reported_at or now.replace(microsecond=0),
            description=description,
            affected_on=affected_on,
            surrendered=surrendered,
            reported_by_id=reported_by_id,
        )
    )


@transaction.atomic
def record_restoration(
    outage: Outage,
    *,
    restored_at: datetime,
    now: datetime,
    cause: str = "",
    excluded_minutes: int | None = None,
) -> OutageResult:
    """Recording it again corrects it, and the next bill takes up the difference."""
    account = lock_account(outage.circuit.account_id)
    if restored_at > now:
        raise Refusal("That time is still to come.", "restored_at")
    outage = Outage.objects.get(pk=outage.pk)
    outage.restored_at, outage.cause, outage.excluded_minutes = restored_at, cause, excluded_minutes
    save_valid(outage)

    today = outage.local(now).date()
    pricer = Pricer.for_account(account, today=today)
    circuit, result = outage.circuit, result_of(pricer, outage)
    notify(
        account,
        kind="outage_closed",
        key=f"{outage.pk}/{restored_at.timestamp():.0f}/{cause}/{excluded_minutes}",
        context={
            "circuit": circuit,
            "result": result,
            "right_to_cancel": right_to_cancel(pricer, circuit, on=today),
        },
    )
    return result
