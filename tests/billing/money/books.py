"""One account's money, in round amounts. Days are written "05-01", in a year of its tariff."""

from datetime import date
from decimal import Decimal
from itertools import count

from billing.bill_run.issuing import close_next_cycle
from billing.bill_run.voiding import void_invoice
from billing.disputes.decisions import decide
from billing.disputes.filing import enter_claim
from billing.ledger.posting import balance
from billing.operations.verifying.ledger import ledger_faults
from billing.payments.adjusting import adjust
from billing.payments.receiving import record_payment
from billing.receivables.balances import standing
from tariffs.interest import total

_YEARS = {"telcove-mo": 2011, "telcove-oh": 2011, "xspedius-mo": 2006, "tcg-mo": 2012}


class Books:
    """Opens on March 1. With `first`, that much is billed on April 1 and is due on May 1."""

    def __init__(self, office, tariff="telcove-mo", *, first=1000, **columns):
        self.year, self._numbers = _YEARS[tariff], count(1)
        self.account = office.open_account(tariff=tariff, opened_on=self.day("03-01"), **columns)
        if first:
            self.charge(first, "04-01")
            self.invoice = self.bill("04-01")

    def day(self, text):
        return date.fromisoformat(text if len(text) > 5 else f"{self.year}-{text}")

    def charge(self, amount, on, *, is_credit=False, **more):
        values = {"made_on": self.day(on), "amount": Decimal(amount), "reason": "Service"}
        return adjust(self.account, **values, is_credit=is_credit, **more)

    def bill(self, through):
        """The invoice of that day, if there is one."""
        while close_next_cycle(self.account.pk, through=self.day(through)):
            pass
        assert ledger_faults() == []
        return self.account.invoices.filter(bill_date=self.day(through), voided_on=None).first()

    def billed(self, kind, through):
        """All that bills of a kind of line add up to, by then."""
        self.bill(through)
        lines = self.account.lines.filter(kind=kind, invoice__voided_on=None)
        return str(total(line.amount for line in lines))

    def pay(self, amount, on, bill=None):
        return record_payment(
            self.account,
            received_on=self.day(on),
            amount=Decimal(amount),
            reference=f"CHK{next(self._numbers)}",
            bill_date=bill and self.day(bill),
        )[0]

    def claim(self, amount, on, bill="04-01", **more):
        return enter_claim(
            self.account,
            bill_date=self.day(bill),
            claim=f"C-{next(self._numbers)}",
            amount=Decimal(amount),
            reason="The minutes exceed our records.",
            received_on=self.day(on),
            **more,
        )

    def decide(self, dispute, credited, on):
        decide(dispute, credited=Decimal(credited), reason="We checked.", decided_on=self.day(on))

    def void(self, invoice, on):
        return void_invoice(invoice, reason="It was wrong.", today=self.day(on), by_id=None)

    def owed(self, on):
        return standing(self.account, on=self.day(on))

    def unpaid(self, on):
        return {f"{item.bill_date:%m-%d}": item.unpaid for item in self.owed(on).open_items}

    def balance(self, on, **book):
        return balance(self.account, on=self.day(on), **book)

    def notices(self, kind):
        return list(self.account.notices.filter(kind=kind).order_by("pk"))
