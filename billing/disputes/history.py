"""Disputes as other subjects need them."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from datetime import date

from django.db.models import Q

from billing.disputes.models import OPEN_STATES, Dispute, DisputeEvent
from billing.invoices.models import Invoice, UsageRating
from tariffs.money import ZERO
from tariffs.periods import Period
from tariffs.receivables.claims import Claim, Round

_Kind = DisputeEvent.Kind
_OPENING = (_Kind.FILED, _Kind.REVIEW)
_CLOSING = (_Kind.DECIDED, _Kind.WITHDRAWN, _Kind.CLOSED)


def claims_by_account(
    account_ids: Collection[int], *, as_of: date = date.max
) -> dict[int, list[Claim]]:
    """Against bills that had not been voided by the day."""
    events = DisputeEvent.objects.filter(
        Q(dispute__invoice__voided_on=None) | Q(dispute__invoice__voided_on__gt=as_of),
        dispute__account__in=account_ids,
        kind__in=(*_OPENING, *_CLOSING),
    )
    rounds: dict[Dispute, list[Round]] = defaultdict(list)
    for event in events.select_related("dispute"):
        own = rounds[event.dispute]
        if event.kind in _OPENING:
            own.append(Round(opened_on=event.day))
        else:
            own[-1] = replace(own[-1], closed_on=event.day, credited=event.credited)
    claims = defaultdict(list)
    for d, own in rounds.items():
        withheld = d.withheld or ZERO
        claims[d.account_id].append(
            Claim(bill_date=d.bill_date, amount=d.amount, withheld=withheld, rounds=tuple(own))
        )
    return claims


def periods_in_dispute() -> set[tuple[int, Period]]:
    """Account ids, each with a usage period that an invoice in open dispute billed or corrected."""
    invoices = Dispute.objects.filter(state__in=OPEN_STATES).values("invoice")
    rows = [
        *Invoice.objects.filter(pk__in=invoices).values_list(
            "account", "period_start", "bill_date"
        ),
        *UsageRating.objects.filter(invoice__in=invoices).values_list(
            "account", "period_start", "period_end"
        ),
    ]
    return {(account_id, Period(start, end)) for account_id, start, end in rows}
