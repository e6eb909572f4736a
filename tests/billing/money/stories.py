"""One TelCove account in 2011, with the clock moved to each step. Days are written "05-01".

10,000 terminating minutes cost $171.97 of common line and $80.27 of local switching: $252.24.
"""

from datetime import UTC, datetime, time, timedelta
from decimal import Decimal

from django.test import TestCase

from billing.bill_run.issuing import close_next_cycle
from billing.common.background import postponing
from billing.receivables.models import Tax
from billing.usage.models import UsageFile
from billing.usage.withdrawing import withdraw
from tariffs.interest import total
from tests.billing.money.books import Books
from tests.office import BAN, call


class Story(Books):
    def __init__(self, office, clock, tariff="telcove-mo", **columns):
        clock.move_to("2012-03-01 18:00 +0000" if tariff == "tcg-mo" else "2011-03-01 18:00 +0000")
        super().__init__(office, tariff, first=0, **columns)
        self.office, self.clock = office, clock
        for factor in ("piu_terminating", "piu_facilities"):
            office.add_factor(factor, 0)

    def on(self, day):
        """Issues the bills up to the day. Gives a block whose queued tasks run at its end."""
        self.clock.move_to(datetime.combine(self.day(day), time(18), UTC))
        with postponing("pdf"):
            while close_next_cycle(self.account.pk, through=self.day(day)):
                pass
        return TestCase.captureOnCommitCallbacks(execute=True)

    def calls(self, month, minutes):
        """Imports one file of calls, and gives it."""
        start = datetime(self.year, month, 2, 0, 0, next(self._numbers))
        starts = (start + timedelta(hours=n) for n in range(minutes // 1000))
        self.office.import_calls(*(call(str(moment)) for moment in starts))
        return UsageFile.objects.first()

    def withdraw(self, file, on):
        with self.on(on):
            withdraw(file, by="the clerk", note="These calls were never made.")

    def credit(self, amount, on, bill="04-01", **more):
        with self.on(on):
            return self.charge(amount, on, is_credit=True, bill_date=self.day(bill), **more)

    def circuit(self, monthly_rate, **columns):
        row = {"ban": BAN, "circuit": "C1", "element": "icb", "quantity": 1}
        row |= {"started_on": self.day("03-01"), "monthly_rate": monthly_rate}
        self.office.load(services=[row | columns])
        return self.account.circuits.get().services.get()

    def tax(self, percent, starts_on="01-01"):
        """It ends any earlier tax, which has the same name."""
        Tax.objects.filter(ends_on=None).update(ends_on=self.day(starts_on) - timedelta(days=1))
        values = {"name": "State tax", "percent": Decimal(percent), "issuer": self.account.issuer}
        return Tax.objects.create(starts_on=self.day(starts_on), **values)

    def line(self, bill, **where):
        return self.bill(bill).lines.get(**where)

    def charged(self, through):
        """Charges less credits, apart from tax, late charges and interest."""
        self.bill(through)
        lines = self.account.lines.filter(invoice__voided_on=None)
        lines = lines.exclude(kind__in=("tax", "late_charge", "interest"))
        return str(total(line.amount for line in lines))
