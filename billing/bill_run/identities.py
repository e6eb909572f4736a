"""Says which charge each drafted line bills or changes, and attaches the line to it.

| Line | Its charge |
|---|---|
| Usage | The whole usage period, since minutes can move from one line to another |
| A monthly charge, or an outage credit | One service for one bill month |
| A one-time or termination charge | That charge, in all its jurisdictions |
| A reversal, or a replaced estimate | The adjustment that it takes back |
| Any other | Its own subject and key |
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import cached_property, partial

from billing.bill_run.usage_charges import wrongly_billed
from billing.facilities.invoice_lines import SUBJECTS
from billing.facilities.models import CircuitService
from billing.facilities.pricing import Pricer
from billing.invoices.attaching import attach, billed_lines, part_of
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import Change, LineKind
from billing.invoices.models import BillCycle, InvoiceLine
from billing.ledger.invoices import UNBILLED_SUBJECT
from billing.ledger.models import LedgerEntry
from billing.payments.estimating import REPLACED_SUBJECT
from tariffs.calendar import DAY
from tariffs.interest import total
from tariffs.money import to_cents

_USAGE = "usage/"
_BARRED_FACILITIES = "barred/facilities"


def attach_charges(draft: Draft) -> None:
    namer = _Namer(draft)
    for line in draft.lines:
        namer.name(line)
    credits = [line for line in draft.lines if line.change == Change.CREDIT]
    lines = [line for line in draft.lines if line.change != Change.CREDIT]
    earlier = billed_lines(draft, lines)
    # Where the back-billing limit applies, an old bill's facilities are judged together.
    barred = {line.taxed_on for line in lines if line.subject == _BARRED_FACILITIES}
    groups: dict[object, list[InvoiceLine]] = defaultdict(list)
    for line in lines:
        if line.subject.startswith((SUBJECTS, _BARRED_FACILITIES)) and line.taxed_on in barred:
            groups[line.taxed_on].append(line)
        else:
            for part in namer.by_cause(line, earlier[line.charge]):
                groups[part.charge].append(part)
    draft.lines = []
    for group in groups.values():
        charges = dict.fromkeys(line.charge for line in group)
        is_usage = group[0].charge.startswith(_USAGE)
        wrong_parts = partial(wrongly_billed, draft, group[0].subject) if is_usage else None
        before = [line for charge in charges for line in earlier[charge]]
        for together in [group] if len(charges) > 1 else _refunds_first(group):
            attached = attach(draft, together, before, wrong_parts)
            draft.lines += attached
            # What a refund took off a bill is not there for a correction to take again.
            before += [line for line in attached if line.applies_to < draft.bill_date]
    for line in draft.lines:
        if not line.change and (line.taxed_on or draft.bill_date) < draft.bill_date:
            line.change = Change.INCREASE
    draft.lines += credits


def _refunds_first(lines: list[InvoiceLine]) -> list[list[InvoiceLine]]:
    """One charge's lines, by cause. A refund and a rise are one change, by their net."""
    refunds = [line for line in lines if line.change == Change.REFUND]
    others = [line for line in lines if line.change != Change.REFUND]
    if not (refunds and others):
        return [lines]
    if total(line.amount for line in others) <= 0:
        return [refunds, others]
    if total(line.amount for line in lines) < 0:
        for line in others:
            line.change = Change.REFUND
    return [lines]


class _Namer:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.pricer = draft, Pricer.for_draft(draft)

    def name(self, line: InvoiceLine) -> None:
        """Sets `charge`, and `taxed_on` as it would be if the charge were new."""
        line.charge, line.applies_to = f"{line.subject}/{line.key}", self.draft.bill_date
        if line.subject == REPLACED_SUBJECT:
            # The tariff allowed the estimate, so it was no error.
            line.charge = f"{UNBILLED_SUBJECT}/{line.key}"
            line.change = Change.REFUND if line.amount < 0 else ""
        elif line.subject.startswith(_USAGE):
            assert line.period_end
            line.charge = line.subject
            is_first = line.kind == LineKind.USAGE
            line.taxed_on = self.draft.bill_date if is_first else self._sent_by(line.period_end)
        elif line.kind in (LineKind.RECURRING, LineKind.OUTAGE_CREDIT):
            first_day = self._month_of(line)
            line.charge = f"{SUBJECTS}service/{_service_id(line)}/{first_day}"
            if service := self._service_of(line):
                first_day = max(first_day + DAY * service.in_arrears, service.started_on)
            line.taxed_on = self._sent_by(first_day)
        elif line.subject.startswith(SUBJECTS):
            line.charge = line.subject
            line.taxed_on = self._sent_by(line.period_start or self.draft.bill_date)
        elif line.subject == _BARRED_FACILITIES:
            line.taxed_on = self._sent_by(date.fromisoformat(line.key))
        elif line.subject == UNBILLED_SUBJECT:
            self._name_posted(line, self._posted[line.key])
        elif line.meaning.is_taxed:
            line.taxed_on = self.draft.bill_date

    def by_cause(self, line: InvoiceLine, earlier: list[InvoiceLine]) -> Iterator[InvoiceLine]:
        """Marks a refund as one. A line that is also the correction of a rate is split in two."""
        if line.kind == LineKind.OUTAGE_CREDIT and line.amount < 0:
            line.change = Change.REFUND
        elif billed := self._billed_ahead(line, earlier):
            refund = max(line.amount, to_cents(line.quantity * line.rate))
            if billed.rate != line.rate and line.amount < refund < 0:
                yield part_of(line, line.amount - refund, "corrects the rate")
                line = part_of(line, refund, "is for days billed ahead")
            line.change = Change.REFUND
        yield line

    def _billed_ahead(self, line: InvoiceLine, earlier: list[InvoiceLine]) -> InvoiceLine | None:
        """The line that billed a month ahead, if the service then ended within that month."""
        service = self._service_of(line)
        if service is None or line.amount >= 0 or line.quantity >= 0:
            return None
        month = self._month_of(line)
        last_days = [day for _, day in service.units_by_last_day() if day]
        ahead = (ln for ln in earlier if ln.key == line.key and ln.invoice.bill_date <= month)
        ended = any(month <= day < self.pricer.first_bill(month + DAY) for day in last_days)
        return next(ahead, None) if ended else None

    def _name_posted(self, line: InvoiceLine, entry: LedgerEntry) -> None:
        if entry.reverses:
            line.charge = f"{UNBILLED_SUBJECT}/{entry.reverses.key}"
            billed = self.draft.account.lines.filter(charge=line.charge, invoice__voided_on=None)
            line.corrects = billed.first()
        elif entry.bill_date and line.amount < 0:
            line.change, line.applies_to = Change.CREDIT, min(entry.bill_date, line.applies_to)
            line.corrects, line.is_netted = entry.credited_lines.first(), not entry.reaches_back

    def _service_of(self, line: InvoiceLine) -> CircuitService | None:
        if line.kind not in (LineKind.RECURRING, LineKind.OUTAGE_CREDIT):
            return None
        return self._services.get(_service_id(line))

    def _month_of(self, line: InvoiceLine) -> date:
        return self.pricer.month_start(line.period_start or self.draft.bill_date)

    def _sent_by(self, day: date) -> date:
        """The first bill date from that day on which a charge could have gone out."""
        sent = (
            cycle.bill_date
            for cycle in self.draft.earlier_cycles
            if cycle.bill_date >= day and cycle.outcome != BillCycle.Outcome.HELD
        )
        return next(sent, self.draft.bill_date)

    @cached_property
    def _services(self) -> dict[int, CircuitService]:
        services = CircuitService.objects.filter(circuit__account=self.draft.account)
        return services.select_related("circuit__account").in_bulk()

    @cached_property
    def _posted(self) -> dict[str, LedgerEntry]:
        keys = [line.key for line in self.draft.lines if line.subject == UNBILLED_SUBJECT]
        entries = self.draft.account.ledger_entries.filter(key__in=keys)
        return {entry.key: entry for entry in entries.select_related("reverses")}


def _service_id(line: InvoiceLine) -> int:
    is_outage = line.kind == LineKind.OUTAGE_CREDIT
    return int(line.key.partition("/")[0] if is_outage else line.subject.rpartition("/")[2])
