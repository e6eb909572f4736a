"""Takes each step of a history in the product, and reads back what the product then says."""

from datetime import UTC, timedelta
from decimal import Decimal

from django.db.models import Sum

from billing.accounts.models import Account
from billing.bill_run import review
from billing.bill_run.issuing import close_next_cycle
from billing.bill_run.voiding import void_invoice
from billing.common.gl_accounts import Book
from billing.common.validation import save_valid
from billing.disputes import decisions
from billing.disputes.filing import file_dispute
from billing.facilities.circuits import add_service, find_circuit
from billing.facilities.models import CircuitService, OneTimeCharge, Outage
from billing.facilities.one_time import post_charge, waive_charge
from billing.operations.verifying.checks import CHECKS
from billing.payments.adjusting import adjust
from billing.payments.receiving import record_payment, return_payment
from billing.payments.reversing import reverse_mistake
from billing.payments.statements import statement
from billing.receivables.aging import aged_balances
from billing.receivables.balances import standing
from billing.receivables.models import Tax, TaxExemption
from billing.receivables.pending import refresh_reductions
from billing.reports.ledger import trial_balance
from billing.reports.tables import Scope
from billing.usage.importing import import_usage
from billing.usage.withdrawing import withdraw
from tariffs.library import publish_tariff
from tests.histories.facts import DAY, NEVER, OPENED
from tests.office import call
from tests.own_tariff import OWN_TARIFF

TERMS = """\
    late_charge: {percent_a_month: 1.5, cite: "§6"}
    returned_check: {fee: 25, cite: "§7"}
facilities:
  monthly:
    icb: {label: Circuit, dedicated: true, rates: [{from: 2010-01-01, rate: icb, cite: "§8"}]}
  one_time:
    labor:
      label: Labor
      wholly_intrastate: true
      rates: [{from: 2010-01-01, rate: 1, cite: "§9"}]
  outages:
    - {from: 2010-01-01, pro_rata: {unit_minutes: 60, least_minutes: 120}, cite: "§10"}
"""
FIRST_RATE = '      - {from: 2010-01-01, rate: 0.01, cite: "§2"}\n'
REASON = "We checked our records."


class Product:
    def __init__(self, office, rates, due_after):
        self.office, self.due_after = office, due_after
        self.records, self.taxes = {}, []
        self.publish(rates)
        self.account_id = office.open_account(tariff="own", interstate_tariff="").pk
        self.account = Account.objects.select_related("issuer").get(pk=self.account_id)

    def publish(self, rates):
        entries = "".join(
            FIRST_RATE.replace("0.01", str(rate)).replace("2010-01-01", max(f"{day}", "2010-01-01"))
            for day, rate in sorted(rates.items())
        )
        text = OWN_TARIFF.replace(FIRST_RATE, entries).replace("days: 90", "days: 300")
        publish_tariff(
            text.replace("after: mailing", f"after: {self.due_after}") + TERMS, file="own"
        )

    def import_calls(self, file):
        number = len(self.records)
        calls = [
            call(f"{file.month} 12:{number:02}:{second:02}", 60 * min(1000, file.minutes - done))
            for second, done in enumerate(range(0, file.minutes, 1000))
        ]
        self.records[file] = import_usage(self.office.write("calls.csv", calls))

    def withdraw_calls(self, file):
        withdraw(self.records[file], by="Clerk", note=REASON)

    def save_circuit(self, circuit):
        service = self.records.get(circuit) or CircuitService(element="icb", quantity=1)
        service.started_on, service.monthly_rate = circuit.started, circuit.price
        service.ended_on = None if circuit.ended == NEVER else circuit.ended
        if service.pk:
            save_valid(service)
        else:
            add_service(self.account, service, circuit=circuit.name)
        self.records[circuit] = service

    def record_outage(self, circuit, began):
        began = began.astimezone(UTC)  # The time down is elapsed time, whatever the clocks do.
        down = {"reported_at": began, "restored_at": began + timedelta(hours=23, minutes=45)}
        save_valid(Outage(circuit=find_circuit(self.account, circuit.name), **down))

    def charge(self, fee):
        if fee.kind == "nonrecurring":
            values = {"element": "labor", "quantity": fee.amount, "charged_on": fee.day}
            self.records[fee] = post_charge(OneTimeCharge(account=self.account, **values))[0]
        else:
            values = {"made_on": fee.day, "amount": fee.amount, "reason": REASON}
            self.records[fee] = adjust(self.account, is_credit=False, **values)

    def waive(self, fee):
        waive_charge(self.records[fee], reason=REASON)

    def reverse(self, fact, today):
        reverse_mistake(self.records[fact], on=today, reason=REASON)

    def start_tax(self, percent, day):
        for earlier in self.taxes[-1:]:
            earlier.ends_on = day - DAY
            save_valid(earlier)
        tax = Tax(issuer=self.account.issuer, name="State tax", percent=percent, starts_on=day)
        self.taxes.append(save_valid(tax))

    def correct_tax(self, percent):
        self.taxes[-1].percent = percent
        save_valid(self.taxes[-1])

    def exempt(self, day):
        save_valid(
            TaxExemption(account=self.account, tax=self.taxes[0], certificate="R-1", starts_on=day)
        )

    def pay(self, payment):
        self.records[payment], _ = record_payment(
            self.account,
            received_on=payment.day,
            amount=payment.amount,
            reference=f"CHK{len(self.records)}",
            bill_date=payment.bill_date,
        )

    def return_check(self, payment, today):
        return_payment(self.records[payment], on=today, reason=REASON)

    def invoice(self, bill_date):
        return self.account.invoices.filter(bill_date=bill_date, voided_on=None).first()

    def only_line(self, bill_date, charge, amount):
        """As a list, which is empty unless just one new line fits, and it is that charge's."""
        lines = self.invoice(bill_date).lines.filter(kind=charge.kind, amount=amount, change="")
        return list(lines) if len(lines) == 1 and self._bills(lines[0], charge) else []

    def _bills(self, line, charge):
        """An increase can have the same kind and amount as another charge's new line."""
        if charge.kind == "recurring":
            circuit, month = charge.name
            return line.charge.endswith(f"/{self.records[circuit].pk}/{month}")
        if charge.kind == "nonrecurring":
            return line.charge.endswith(f"/{self.records[charge.name].pk}")
        return charge.kind != "usage" or line.period_start == charge.name

    def credit(self, credit, lines):
        self.records[credit] = adjust(
            self.account,
            made_on=credit.day,
            amount=credit.amount,
            is_credit=True,
            reason=REASON,
            bill_date=credit.bill_date,
            lines=lines,
            separate_matter=credit.separate,
        )

    def dispute(self, dispute, lines):
        self.records[dispute] = file_dispute(
            self.invoice(dispute.bill_date),
            claim=f"C-{len(self.records)}",
            reason=REASON,
            received_on=dispute.day,
            amount=dispute.amount,
            lines=lines,
            withheld=dispute.withheld,
        )

    def decide(self, dispute, *, separate):
        decisions.decide(
            self.records[dispute],
            credited=dispute.credited,
            reason=REASON,
            decided_on=dispute.decided,
            separate_matter=separate,
        )

    def issue(self, today):
        assert close_next_cycle(self.account_id, through=today)

    def approve(self, today):
        kept = review.hold_next_bill(self.account, reason=REASON)
        assert review.approve(kept, seen=kept.digest, today=today, by_id=None)

    def void(self, bill_date, today):
        void_invoice(self.invoice(bill_date), reason=REASON, today=today, by_id=None)

    def billed(self):
        """By kind of line, on all the invoices that are not void."""
        lines = self.account.lines.filter(invoice__voided_on=None).order_by()
        return dict(lines.values_list("kind").annotate(Sum("amount")))

    def price_reductions(self, today):
        """A task does this after each commit, and a test never commits."""
        refresh_reductions(self.account, on=today)

    def past_due(self, today):
        return standing(self.account, on=today).past_due

    def balances(self, day):
        ledger = trial_balance(Scope(first_day=OPENED, last_day=day)).rows
        return {
            "aging": sum((row.balance for row in aged_balances([self.account], on=day)), Decimal()),
            "statement": statement(self.account, first_day=OPENED, last_day=day).closing_balance,
            "ledger": next(row[-1] for row in ledger if row[0] == Book.RECEIVABLE.label),
        }

    def faults(self):
        return [fault for check in CHECKS.values() for fault in check()]

    def printed(self):
        lines = self.account.lines.filter(invoice__voided_on=None).select_related("invoice")
        return [
            f"{line.invoice.bill_date} {line.amount:>9} {line.kind} {line.change} "
            f"of {line.charge}, on {line.applies_to}"
            for line in lines.order_by("pk")
        ]
