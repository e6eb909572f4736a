"""What is true of an account: its charges, taxes, credits and payments. Bills come on the 1st."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

ZERO = Decimal(0)
DAY = timedelta(days=1)
NEVER = date.max
OPENED = date(2011, 3, 1)


def next_first(day):
    return (day.replace(day=1) + 32 * DAY).replace(day=1)


def in_force(history, day):
    return history[max(start for start in history if start <= day)]


class Charge(NamedTuple):
    kind: str
    name: object
    taxed_on: date | None = None  # The bill that should have carried it, if it is taxed.


@dataclass(eq=False)
class CallFile:
    month: date
    minutes: int
    first_billed: date = NEVER
    withdrawn: bool = False


@dataclass(eq=False)
class Circuit:
    name: str
    price: Decimal
    started: date
    ended: date = NEVER
    outage: date = NEVER  # One whole day down.

    def days_paid_for(self, month, bill_date):
        if self.started >= next_first(month) or self.ended < month:
            return 0
        if month == bill_date:
            return 30 if self.started <= month else 0
        last = next_first(month) - DAY
        served = (max(self.started, month), min(self.ended, last))
        days = 30 if served == (month, last) else (served[1] - served[0]).days + 1
        return days - (served[0] <= self.outage <= served[1])


@dataclass(eq=False)
class Fee:
    """A one-time charge, which is taxed, or a manual one, which is not."""

    kind: str
    day: date
    amount: Decimal
    canceled: date = NEVER


@dataclass(eq=False)
class Credit:
    bill_date: date
    day: date
    amount: Decimal
    charge: Charge | None
    separate: bool
    canceled: date = NEVER


@dataclass(eq=False)
class Dispute:
    bill_date: date
    day: date
    amount: Decimal
    charge: Charge | None
    withheld: Decimal
    decided: date = NEVER
    credited: Decimal = ZERO


@dataclass(eq=False)
class Payment:
    day: date
    amount: Decimal
    bill_date: date | None
    canceled: date = NEVER


@dataclass
class Facts:
    rates: dict = field(default_factory=lambda: {date.min: Decimal("0.05")})
    tax_percents: dict = field(default_factory=lambda: {date.min: ZERO})
    exempt_from: date = NEVER
    files: list = field(default_factory=list)
    circuits: list = field(default_factory=list)
    fees: list = field(default_factory=list)
    credits: list = field(default_factory=list)
    disputes: list = field(default_factory=list)
    payments: list = field(default_factory=list)

    def tax_rate(self, charge):
        if charge.taxed_on is None or charge.taxed_on >= self.exempt_from:
            return ZERO
        return in_force(self.tax_percents, charge.taxed_on) / 100

    def usage(self, month, *, known_by=NEVER):
        files = [file for file in self.files if file.month == month and not file.withdrawn]
        minutes = sum(file.minutes for file in files if file.first_billed <= known_by)
        return minutes * in_force(self.rates, month)

    def true_charges(self, bill_date):
        """What each charge should have come to, on the bills up to this one."""
        charges, month = {}, OPENED
        while month <= bill_date:
            if month < bill_date:
                charges[Charge("usage", month, next_first(month))] = self.usage(month)
            for circuit in self.circuits:
                first_bill = month if OPENED < month >= circuit.started else next_first(month)
                worth = circuit.price * circuit.days_paid_for(month, bill_date) / 30
                charges[Charge("recurring", (circuit, month), first_bill)] = worth
            month = next_first(month)
        for fee in self.fees:
            taxed_on = next_first(fee.day - DAY) if fee.kind == "nonrecurring" else None
            is_due = fee.day <= bill_date < fee.canceled
            charges[Charge(fee.kind, fee, taxed_on)] = fee.amount if is_due else ZERO
        return charges
