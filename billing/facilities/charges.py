"""Facilities on a bill: all that they have ever been worth, less what has been billed."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Q

from billing.facilities.back_billing import barred_lines
from billing.facilities.circuits import circuits_in_full
from billing.facilities.disconnections import termination_worth
from billing.facilities.invoice_lines import SUBJECTS, Worth
from billing.facilities.monthly import monthly_worth
from billing.facilities.one_time import charge_worth
from billing.facilities.outage_credits import circuit_credits, credit_worth
from billing.facilities.pricing import Pricer
from billing.invoices.differences import bill_difference
from billing.invoices.drafts import ChargeSource, Draft
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import UnpricedItem
from tariffs.calendar import DAY
from tariffs.periods import Period


def add_facilities(draft: Draft) -> None:
    account, pricer = draft.account, Pricer.for_draft(draft)
    worth = Worth.of_all(_everything(draft, pricer))
    # Settled days are left alone, apart from those of an outage that has only now ended.
    outages = {line.subject for line in worth.lines if line.kind == LineKind.OUTAGE_CREDIT}
    recent = Q(period_start__gte=draft.priced_from) | Q(subject__in=outages)
    worth.lines = [
        line
        for line in worth.lines
        if line.subject in outages or (line.period_start or date.max) >= draft.priced_from
    ]
    # What was billed and has since been deleted or waived is taken back.
    billed = account.lines.filter(recent, subject__startswith=SUBJECTS).values_list(
        "subject", flat=True
    )
    subjects = list(billed.order_by().distinct())
    lines = bill_difference(account, subjects, worth.lines, among=recent)
    lines += barred_lines(pricer, lines)
    draft.lines += sorted(lines, key=lambda line: LineKind.values.index(line.kind))
    draft.unpriced += _not_yet_shown(draft, worth.unpriced)


def _everything(draft: Draft, pricer: Pricer) -> Iterator[Worth]:
    today = draft.bill_date
    ahead = Period(today, pricer.first_bill(today + DAY))
    months = [*(cycle.period for cycle in draft.earlier_cycles), draft.period, ahead]
    for circuit in circuits_in_full().filter(account=draft.account):
        for service in circuit.services.all():
            yield monthly_worth(pricer, service, months, since=draft.priced_from)
            for leaving in service.disconnections.all():
                if leaving.last_day < today:
                    yield termination_worth(pricer, leaving)
        for credit in circuit_credits(pricer, circuit, before=today):
            last = credit.interruptions[-1]
            if (last.began_at + last.length).date() + DAY >= draft.priced_from:
                yield credit_worth(pricer, circuit, credit)
    charges = draft.account.one_time_charges.filter(charged_on__range=(draft.priced_from, today))
    for charge in charges.select_related("circuit", "end_office"):
        yield charge_worth(pricer, charge)


def _not_yet_shown(draft: Draft, unpriced: list[UnpricedItem]) -> list[UnpricedItem]:
    if not unpriced:
        return []
    earlier = draft.account.unpriced_items.filter(
        subject__startswith=SUBJECTS, invoice__isnull=False, invoice__voided_on=None
    )
    shown = {(subject, w["key"]) for subject, w in earlier.values_list("subject", "working")}
    return [item for item in unpriced if (item.subject, item.working["key"]) not in shown]


CHARGE_SOURCES: tuple[ChargeSource, ...] = (add_facilities,)
