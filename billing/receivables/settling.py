"""Brings each bill's tax and credits to what its charges, as now corrected, call for."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.db.models import Min, Q

from billing.disputes.limits import bill_charges
from billing.invoices.attaching import attach_each, part_of
from billing.invoices.charges import lines_of_bill
from billing.invoices.differences import bill_difference
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import Change
from billing.invoices.models import InvoiceLine
from billing.ledger.credits import credits_given
from billing.ledger.invoices import OFFSET_SUBJECT
from billing.receivables import tax_lines
from billing.receivables.excess_credits import offset_lines, tax_offset_key
from billing.receivables.models import Tax
from billing.receivables.tax_lines import TAX_SUBJECT, AccountTaxes, Bases
from tariffs.interest import total
from tariffs.money import ZERO
from tariffs.receivables.corrections import BillCredit, BillTax, Settlement, settle


def settle_bills(draft: Draft, *, since: date = date.min) -> dict[date, Settlement]:
    """Puts the tax lines and offsets on the draft, in place of any that it has.

    Gives the result for each bill that has credits. Bills before `since` are left as they are.
    """
    draft.lines = [ln for ln in draft.lines if ln.subject not in (TAX_SUBJECT, OFFSET_SUBJECT)]
    taxes, first = AccountTaxes(draft.account), _first_needed(draft, since)
    bases = tax_lines.tax_bases(tax_lines.taxed_amounts(draft, since=first) if taxes.all else ())
    credits = credits_given(
        draft.account, first=first, last=draft.period.last_day, known_on=draft.bill_date
    )
    billed = draft.account.lines.filter(
        subject__in=(TAX_SUBJECT, OFFSET_SUBJECT), applies_to__gte=since, invoice__voided_on=None
    )
    # Their keys begin with the date of their bill.
    with_lines = {date.fromisoformat(key[:10]) for key in billed.values_list("key", flat=True)}
    to_settle = _Bills(draft, taxes, bases, credits)
    for bill_date in sorted({*bases, *credits, *with_lines}):
        to_settle.settle(bill_date, adds_lines=bill_date >= since)
    return to_settle.results


def add_taxes(draft: Draft) -> None:
    settle_bills(draft)


def take_back_excess_credits(draft: Draft) -> None:
    """Tax and credits depend on each other, so this does the same as `add_taxes`."""
    settle_bills(draft)


def _first_needed(draft: Draft, since: date) -> date:
    """An increase is rounded together with the tax of the older bill that it corrects."""
    billed = draft.account.lines.filter(applies_to__gte=since).aggregate(first=Min("taxed_on"))
    return min(since, billed["first"] or since, *(ln.taxed_on or since for ln in draft.lines))


class _Bills:
    """An account's bills, which are settled oldest first."""

    def __init__(
        self,
        draft: Draft,
        taxes: AccountTaxes,
        bases: dict[date, dict[date, Bases]],
        credits: dict[date, list[BillCredit]],
    ) -> None:
        self.draft, self.taxes, self.bases, self.credits = draft, taxes, bases, credits
        self.results: dict[date, Settlement] = {}
        self._bases_before: dict[tuple[date, int], Decimal] = defaultdict(Decimal)

    def settle(self, bill_date: date, *, adds_lines: bool) -> None:
        taxes, credits = self._taxes_of(bill_date), self.credits.get(bill_date, [])
        settled = Settlement(bases={on_bill.key: on_bill.base for _, on_bill in taxes})
        if credits:
            settled = self._with_credits(bill_date, [on_bill for _, on_bill in taxes], credits)
            self.results[bill_date] = settled
        credited = total(credit.amount for credit in credits)
        worth = offset_lines(self.draft, bill_date, credited, settled)
        for tax, on_bill in taxes:
            self._bases_before[on_bill.taxed_on, tax.pk] += settled.bases[on_bill.key]
            worth.append(tax_lines.tax_line(self.draft, tax, on_bill, settled.bases[on_bill.key]))
        if adds_lines:
            own = Q(key__startswith=str(bill_date), applies_to__gte=bill_date)
            subjects = [TAX_SUBJECT, OFFSET_SUBJECT]
            lines = bill_difference(self.draft.account, subjects, worth, among=own)
            of_tax = [line for line in lines if line.subject == TAX_SUBJECT]
            offsets = [line for line in lines if line.subject != TAX_SUBJECT]
            self._add_offsets(bill_date, offsets, self._add_taxes(bill_date, of_tax))
            if settled.replaced and self._reversed_credits(bill_date):
                replaced = offset_lines(self.draft, bill_date, credited, settled)[0]
                self._pass_on_offset(bill_date, replaced)

    def _taxes_of(self, bill_date: date) -> list[tuple[Tax, BillTax]]:
        return [
            (
                tax,
                BillTax(
                    key=tax_lines.tax_key(bill_date, taxed_on, tax),
                    taxed_on=taxed_on,
                    percent=tax.percent,
                    jurisdiction=tax.jurisdiction,
                    kinds=frozenset(tax.kinds.split()),
                    base=tax_lines.base_of(tax, bases),
                    base_before=self._bases_before[taxed_on, tax.pk],
                ),
            )
            for taxed_on, bases in self.bases.get(bill_date, {}).items()
            for tax in self.taxes.on(taxed_on)
        ]

    def _with_credits(
        self, bill_date: date, taxes: list[BillTax], credits: list[BillCredit]
    ) -> Settlement:
        account = self.draft.account
        lines = [*lines_of_bill(account, bill_date), *self._drafted(bill_date)]
        own_tax = tax_lines.tax_charge(str(bill_date))
        # A tax that was billed and no longer holds is one of no percent.
        by_key = {tax.key: tax for tax in taxes}
        for line in lines:
            if line.charge == own_tax and line.is_own:
                gone = BillTax(key=line.key, taxed_on=tax_lines.taxed_on_of(line.key), percent=ZERO)
                tax = by_key.get(line.key, gone)
                by_key[line.key] = replace(tax, billed=line.amount, line_id=line.pk)
        others = [line for line in lines if line.charge != own_tax]
        settled = settle(bill_charges(account, bill_date, others), [*by_key.values()], credits)
        if plain := [credit for credit in credits if credit.is_plain_sum]:
            return replace(
                settled, replaced=max(ZERO, settled.replaced - self._kept(bill_date, lines, plain))
            )
        return settled

    def _kept(
        self, bill_date: date, lines: list[InvoiceLine], credits: list[BillCredit]
    ) -> Decimal:
        """What the first release let the carrier keep beyond the bill. An upgrade leaves it so."""
        then = [line for line in lines if line.is_own or line.is_netted]
        beyond = settle(bill_charges(self.draft.account, bill_date, then), (), credits).replaced
        taken = total(
            line.amount for line in then if line.charge == f"{OFFSET_SUBJECT}/{bill_date}"
        )
        return beyond - taken

    def _add_taxes(self, bill_date: date, lines: Sequence[InvoiceLine]) -> list[InvoiceLine]:
        """Gives those that raise the bill's tax, and so are on the draft's own bill."""
        causes = {line.change for line in self._drafted(bill_date) if line.taxed_on}
        for line in lines:
            line.charge = tax_lines.tax_charge(line.key)
            # The tax on a refund is no more an error than the refund is.
            if causes == {Change.REFUND} and line.amount < 0:
                line.change = Change.REFUND
        attached = attach_each(self.draft, lines)
        self.draft.lines += attached
        return [line for line in attached if line.applies_to == self.draft.bill_date != bill_date]

    def _add_offsets(
        self, bill_date: date, lines: Sequence[InvoiceLine], more_tax: Sequence[InvoiceLine]
    ) -> None:
        """They cancel part of what this invoice takes off the bill. They never add to the bill."""
        taken_off = -total(ln.amount for ln in self._drafted(bill_date))
        offset, rise = total(ln.amount for ln in lines), total(ln.amount for ln in more_tax)
        # Where less of a credit is now tax, the tax line rises by as much. That is no new charge.
        no_longer_tax = -total(ln.amount for ln in lines if ln.key == tax_offset_key(bill_date))
        is_new_tax = rise > max(ZERO, no_longer_tax)
        if is_new_tax or self._reversed_credits(bill_date):
            fits = 0 <= offset <= taken_off
        else:
            fits = offset + rise <= taken_off
        if fits and not is_new_tax and offset + rise <= taken_off:
            for line in more_tax:
                line.change, line.applies_to = Change.CORRECTION, bill_date
        room = taken_off if offset > taken_off else ZERO
        for line in lines:
            line.charge, line.change = f"{OFFSET_SUBJECT}/{bill_date}", Change.OFFSET
            part = line.amount if fits else max(ZERO, min(line.amount, room))
            room -= part
            for day, amount in ((bill_date, part), (self.draft.bill_date, line.amount - part)):
                if amount:
                    is_all = amount == line.amount
                    shown = line if is_all else part_of(line, amount, "is on this line")
                    shown.applies_to = day
                    self.draft.lines.append(shown)

    def _pass_on_offset(self, bill_date: date, replaced: InvoiceLine) -> None:
        """A correction that replaced a credit which is now reversed can replace another instead.

        The offset is no different in all, but it must cancel the reversal on this invoice, and the
        other credit on the old bill.
        """
        charge, today = f"{OFFSET_SUBJECT}/{bill_date}", self.draft.bill_date
        offsets = [line for line in self.draft.lines if line.charge == charge]
        due_now = total(line.amount for line in offsets if line.applies_to == today)
        new = total(line.amount for line in offsets if line.key == replaced.key)
        moved = min(
            replaced.amount - max(ZERO, new),
            self._reversed_credits(bill_date) + due_now,
            -total(line.amount for line in self._drafted(bill_date)),
        )
        if moved <= 0:
            return
        replaced.charge, replaced.change = charge, Change.OFFSET
        for day, amount, why in (
            (today, -moved, "was for a credit that is now reversed"),
            (bill_date, moved, "is on this line"),
        ):
            line = part_of(replaced, amount, why)
            line.applies_to = day
            self.draft.lines.append(line)

    def _reversed_credits(self, bill_date: date) -> Decimal:
        return total(
            line.amount
            for line in self.draft.lines
            if (undone := line.corrects)
            and undone.change == Change.CREDIT
            and undone.applies_to == bill_date
        )

    def _drafted(self, bill_date: date) -> list[InvoiceLine]:
        return [line for line in self.draft.lines if line.applies_to == bill_date]
