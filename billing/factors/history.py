"""How each factor has moved from bill to bill, and which reports gave way to which."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from billing.factors.in_force import factors_in_force
from billing.factors.models import Factor, JurisdictionReport
from billing.factors.questions import Question
from billing.factors.reporting_status import Standing, covering
from billing.invoices.models import BillCycle

BILLS_SHOWN = 36

Changes = dict[Question, list[tuple[date, int]]]


def factor_changes(found: Sequence[Standing]) -> dict[int, Changes]:
    """By account id: each bill, past or coming, on which a factor changes. Corrections count."""
    billed: dict[int, dict[date, int | None]] = defaultdict(dict)
    for cycle in BillCycle.objects.filter(account__in=[standing.account for standing in found]):
        billed[cycle.account_id][cycle.bill_date] = cycle.last_factor_id
    return {s.account.pk: _changes(s, billed[s.account.pk]) for s in found}


def _changes(standing: Standing, billed: dict[date, int | None]) -> Changes:
    coming = {standing.next_bill_on, *(row.first_bill_on for row in standing.waiting)}
    changes: Changes = defaultdict(list)
    for bill_date in sorted({*billed, *coming})[-BILLS_SHOWN:]:
        factors = factors_in_force(
            standing.on_file,
            standing.plan,
            bill_date=bill_date,
            known_on=standing.today,
            last_id_when_billed=billed.get(bill_date),
        )
        for question in standing.questions:
            factor, points = covering(question, factors), changes[question]
            if factor and (not points or points[-1][1] != factor.percent):
                points.append((bill_date, factor.percent))
    return {question: points for question, points in changes.items() if points}


def superseded_by(report: JurisdictionReport) -> list[JurisdictionReport]:
    """For each of its factors, the next report to give it again."""

    def subject(factor: Factor) -> tuple[Question, date | None]:
        return factor.question, factor.applies_through

    reported = report.account.factors.exclude(report=None).select_related("end_office", "report")
    unreplaced, later = set(), []
    for factor in reported.order_by("received_on", "id"):
        if factor.report == report:
            unreplaced.add(subject(factor))
        elif factor.report and subject(factor) in unreplaced:
            unreplaced.remove(subject(factor))
            later.append(factor.report)
    return list(dict.fromkeys(later))
