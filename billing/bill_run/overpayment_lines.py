"""Interest on what a carrier paid and was later credited, to the invoice that credits it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.db.models import Q, Sum

from billing.bill_run.accrual_lines import accrual_line
from billing.disputes.models import DisputeEvent
from billing.invoices.differences import bill_difference
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import Change, LineKind
from billing.invoices.models import InvoiceLine
from billing.ledger.credits import credit_entries
from billing.ledger.invoices import OFFSET_SUBJECT, UNBILLED_SUBJECT
from billing.receivables.models import InterestRate
from billing.receivables.terms import issuer_rate, terms_on
from tariffs.interest import DailyRate, overpayment_rate, total
from tariffs.money import ZERO
from tariffs.receivables.accrual import Accrual, overpayment_accruals
from tariffs.receivables.corrections import Settlement, apportion
from tariffs.receivables.history import History
from tariffs.receivables.overpayments import Approval, Repayment, interest_on_repayments

_SUBJECT = "overpayment-interest"


def overpayment_lines(
    draft: Draft, history: History, settled: Mapping[date, Settlement], *, since: date
) -> list[InvoiceLine]:
    """The history includes the draft's own reductions."""
    repayments = _repayments(draft, since)
    if not repayments and not any(bill.claims for bill in history.bills):
        return bill_difference(draft.account, [_SUBJECT], [], among=Q(key__gte=str(since)))
    bills, decisions = history.as_it_happened(through=draft.bill_date), _Decisions(draft, since)
    rates = [
        issuer_rate(draft.account.issuer_id, kind)
        for kind in (InterestRate.Kind.LEGAL_LIMIT, InterestRate.Kind.DEPOSIT)
    ]
    lines: list[InvoiceLine] = []
    released_lines: list[InvoiceLine] = []
    released_subjects = []
    for bill in bills:
        tariff, terms = terms_on(draft, bill.bill_date)
        if bill.bill_date < since or not (rule := terms.overpayment_interest):
            continue
        rate, before = overpayment_rate(terms, *rates), ZERO
        how = ", compounded every 30 days" * rule.compounded
        about = (
            tariff.citation(rule.cite),
            ", compounded daily" if isinstance(rate, DailyRate) else how,
        )
        # The first release paid interest decision by decision, and those lines keep their names.
        for decision, approval in decisions.of(bill.bill_date, first_release=True):
            accruals = overpayment_accruals(
                bill,
                rule,
                rate,
                credited=approval.amount,
                credited_before=before,
                claimed_on=approval.claimed_on,
                until=approval.credited_on,
            )
            before += approval.amount
            released_subjects.append(subject := f"interest/{decision.ledger_key}")
            released_lines += _line(accruals, subject, "interest", f"in {decision.dispute}", *about)
        accruals = interest_on_repayments(
            bill,
            rule,
            rate,
            repayments=repayments.get(bill.bill_date, []),
            approvals=decisions.with_tax(bill.bill_date, settled.get(bill.bill_date, Settlement())),
            bills=bills,
            reductions=history.reductions,
            credited_before=before,
        )
        what = f"of the bill of {bill.bill_date}"
        lines += _line(accruals, _SUBJECT, str(bill.bill_date), what, *about)
    return [
        *bill_difference(draft.account, released_subjects, released_lines),
        *bill_difference(draft.account, [_SUBJECT], lines, among=Q(key__gte=str(since))),
    ]


def _line(
    accruals: list[Accrual], subject: str, key: str, what: str, citation: str, how: str
) -> Iterator[InvoiceLine]:
    if accruals:
        line = accrual_line(accruals, LineKind.INTEREST, citation)
        line.subject, line.key = subject, key
        line.description = f"Interest on the overpayment {what}{how}"
        yield line


def _repayments(draft: Draft, since: date) -> dict[date, list[Repayment]]:
    """By the bill that was reduced."""
    billed = draft.account.lines.filter(
        applies_to__gte=since, invoice__voided_on=None, is_netted=False
    )
    fields = ("applies_to", "invoice__bill_date", "change", "charge")
    rows = [
        *billed.exclude(change="").order_by().values_list(*fields).annotate(Sum("amount")),
        *(
            (line.applies_to, draft.bill_date, line.change, line.charge, line.amount)
            for line in draft.lines
            if line.change and not line.is_netted
        ),
    ]
    errors: dict[date, dict[date, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    refunds: dict[tuple[date, date], Decimal] = defaultdict(Decimal)
    undone: dict[date, Decimal] = defaultdict(Decimal)
    credited = {charge: day for day, _, change, charge, _ in rows if change == Change.CREDIT}
    for bill_date, day, change, charge, amount in rows:
        if bill_date < day:
            refunds[bill_date, day] -= amount if change == Change.REFUND else ZERO
            errors[bill_date][day] -= ZERO if change == Change.REFUND else amount
        elif charge.startswith(OFFSET_SUBJECT):
            undone[date.fromisoformat(charge[-10:])] += amount
        elif change == Change.INCREASE and charge in credited:
            undone[credited[charge]] += amount
    # A credit that was reversed takes its interest with it.
    for bill_date, amount in undone.items():
        for day in sorted(errors.get(bill_date, ()), reverse=True):
            taken = max(ZERO, min(amount, errors[bill_date][day]))
            errors[bill_date][day] -= taken
            amount -= taken
    return {
        bill_date: [
            Repayment(day=day, for_errors=by_day[day], otherwise=refunds[bill_date, day])
            for day in sorted(by_day)
        ]
        for bill_date, by_day in errors.items()
    }


class _Decisions:
    """The decisions that approved an amount, oldest first."""

    def __init__(self, draft: Draft, since: date) -> None:
        self._draft, account = draft, draft.account
        events = DisputeEvent.objects.filter(
            dispute__account=account,
            dispute__bill_date__gte=since,
            dispute__invoice__voided_on=None,
            credited__gt=0,
            day__lte=draft.bill_date,
        )
        self._events = list(events.select_related("dispute").order_by("day", "pk"))
        keys = [event.ledger_key for event in self._events]
        lines = account.lines.filter(
            subject=UNBILLED_SUBJECT, key__in=keys, invoice__voided_on=None
        )
        self._credited_on = dict(lines.values_list("key", "invoice__bill_date"))
        plain = credit_entries().filter(account=account, key__in=keys, reaches_back=False)
        self._of_first_release = set(plain.values_list("key", flat=True))

    def of(self, bill_date: date, *, first_release: bool) -> list[tuple[DisputeEvent, Approval]]:
        return [
            (
                event,
                Approval(
                    amount=event.credited,
                    claimed_on=event.dispute.received_on,
                    credited_on=self._credited_on.get(event.ledger_key, self._draft.bill_date),
                ),
            )
            for event in self._events
            if event.dispute.bill_date == bill_date
            and (event.ledger_key in self._of_first_release) == first_release
        ]

    def with_tax(self, bill_date: date, settled: Settlement) -> list[Approval]:
        approvals = [approval for _, approval in self.of(bill_date, first_release=False)]
        tax = settled.approved - total(approval.amount for approval in approvals)
        shares = apportion(max(ZERO, tax), dict(enumerate(each.amount for each in approvals)))
        return [replace(each, amount=each.amount + shares[n]) for n, each in enumerate(approvals)]
