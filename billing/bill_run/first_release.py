"""Works out the first release's invoices by its rules and by today's. Nothing here is saved."""

import re
from collections import defaultdict
from datetime import date
from decimal import Decimal
from functools import cached_property

from billing.accounts.models import Account
from billing.accounts.plans import tariff_plan
from billing.common.gl_accounts import Book
from billing.disputes.history import claims_by_account
from billing.invoices.line_kinds import Change, LineKind
from billing.invoices.models import InvoiceLine
from billing.ledger.credits import credit_entries
from billing.ledger.invoices import entries_of
from billing.ledger.posting import touching, without_reversed
from billing.receivables import tax_lines
from billing.receivables.history import history_of
from billing.receivables.models import InterestRate
from billing.receivables.terms import issuer_rate
from tariffs.interest import late_rate, overpayment_rate, total
from tariffs.money import ZERO, to_cents
from tariffs.receivables.accrual import accrued, late_accruals
from tariffs.receivables.corrections import apportion
from tariffs.receivables.history import History
from tariffs.receivables.overpayments import Repayment, interest_on_repayments
from tariffs.schema.payment import PaymentTerms

# What the carrier was charged, and what it would be charged now. Interest is negative.
Compared = tuple[Decimal, Decimal]
_ESTIMATE = re.compile(r"Estimate for lost call records of (\S+) at (\w+)")


class FirstReleaseBills:
    def __init__(self, account: Account, through: date) -> None:
        self.account, self.through = account, through
        self.plan = tariff_plan(account)
        lines = account.lines.filter(invoice__voided_on=None, invoice__bill_date__lte=through)
        self.lines = list(
            lines.select_related("invoice").defer("working", "citation", "arithmetic")
        )
        entries = account.ledger_entries.filter(touching(Book.RECEIVABLE), value_on__lte=through)
        self.entries = without_reversed(entries)
        self.claims = claims_by_account([account.pk])[account.pk]
        self.legal_limit = issuer_rate(account.issuer_id, InterestRate.Kind.LEGAL_LIMIT)

    def late_charges(self) -> Compared:
        then, now = history_of(self.entries, self.claims), self._history_now()
        return self._late_charges(then), self._late_charges(now)

    def interest(self) -> Compared:
        history, earned = self._history_now(), ZERO
        bills = history.as_it_happened(through=self.through)
        deposit_rate = issuer_rate(self.account.issuer_id, InterestRate.Kind.DEPOSIT)
        for bill in bills:
            terms = self._terms(bill.bill_date)
            # Without this setting, only disputes earn interest, and those were paid theirs.
            if (rule := terms.overpayment_interest) and rule.on_any_billing_error:
                accruals = interest_on_repayments(
                    bill,
                    rule,
                    overpayment_rate(terms, self.legal_limit, deposit_rate),
                    repayments=self._repayments(bill.bill_date),
                    approvals=(),
                    bills=bills,
                    reductions=history.reductions,
                )
                earned += accrued(accruals)
        paid = total(line.amount for line in self.lines if line.subject.startswith("interest/"))
        return paid, min(paid, -earned)

    def tax(self) -> Compared:
        taxes, first_billed = tax_lines.AccountTaxes(self.account), self._first_billed()
        taxed = [line for line in self.lines if line.meaning.is_taxed]
        then = self._tax(taxes, [(ln, ln.invoice.bill_date, ln.amount) for ln in taxed])
        barred = [ln for ln in self.lines if ln.key == "barred" or ln.subject.startswith("barred/")]
        now = [(line, first_billed[line.charge], line.amount) for line in (*taxed, *barred)]
        for entry in credit_entries().filter(
            account=self.account, reaches_back=False, reversal=None
        ):
            named = {line: line.amount for line in entry.credited_lines.all() if line.amount > 0}
            if all(line.kind != LineKind.TAX for line in named):
                shares = apportion(entry.amount, named).items()
                now += [(ln, first_billed[ln.charge], -part) for ln, part in shares if ln.taxed_on]
        for exemption in taxes.exemptions:
            exemption.one_tax_through = None
        return then, self._tax(taxes, now)

    def estimates(self) -> Compared:
        """Those whose calls came before the upgrade. Later calls replace an estimate unasked."""
        charged = ZERO
        for estimate in self.account.adjustments.filter(reversed_on=None, estimated_day=None):
            if found := _ESTIMATE.match(estimate.reason):
                calls = self.account.daily_usage.filter(
                    day=found[1], route__end_office__clli=found[2], batch__withdrawn_at=None
                )
                charged += estimate.amount if calls.exists() else ZERO
        return charged, ZERO

    def _history_now(self) -> History:
        """With the invoices posted as they would be today."""
        by_invoice = defaultdict(list)
        for line in self.lines:
            by_invoice[line.invoice].append(line)
        posted = [
            entry
            for invoice, lines in by_invoice.items()
            for entry in entries_of(invoice, lines, netting=False)
        ]
        others = [entry for entry in self.entries if not entry.invoice_id]
        return history_of([*others, *posted], self.claims)

    def _late_charges(self, history: History) -> Decimal:
        return total(
            accrued(
                late_accruals(bill, rule, late_rate(terms, self.legal_limit), until=self.through)
            )
            for bill in history.as_corrected(through=self.through)[0]
            if (rule := (terms := self._terms(bill.bill_date)).late_charge)
        )

    def _repayments(self, bill_date: date) -> list[Repayment]:
        sums: dict[date, dict[bool, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
        for line in self._reductions[bill_date]:
            sums[line.invoice.bill_date][line.change == Change.REFUND] -= line.amount
        return [
            Repayment(day=day, for_errors=sums[day][False], otherwise=sums[day][True])
            for day in sorted(sums)
        ]

    @cached_property
    def _reductions(self) -> dict[date, list[InvoiceLine]]:
        by_bill = defaultdict(list)
        for line in self.lines:
            if not line.is_own:
                by_bill[line.applies_to].append(line)
        return by_bill

    def _first_billed(self) -> dict[str, date]:
        first: dict[str, date] = defaultdict(lambda: self.through)
        for line in self.lines:
            first[line.charge] = min(first[line.charge], line.invoice.bill_date)
        return first

    def _tax(
        self, taxes: tax_lines.AccountTaxes, amounts: list[tuple[InvoiceLine, date, Decimal]]
    ) -> Decimal:
        bases = tax_lines.tax_bases(
            tax_lines.taxed_amount(line, day, day, line.invoice.bill_date, amount)
            for line, day, amount in amounts
        )
        return total(
            to_cents(tax_lines.base_of(tax, own[day]) * tax.percent / 100)
            for day, own in bases.items()
            for tax in taxes.on(day)
        )

    def _terms(self, day: date) -> PaymentTerms:
        return self.plan.on(day).terms.payment_terms_on(day)
