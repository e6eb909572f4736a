"""What a carrier owes on each bill, worked out from the facts by the rules of the manual.

It imports nothing from the product, and never sees one of the product's amounts.
"""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from tests.histories.facts import NEVER, ZERO, Charge, Facts

LATE_CHARGE_A_DAY = Decimal("0.015") / 30


def cents(amount):
    return Decimal(amount).quantize(Decimal("0.01"), ROUND_HALF_UP)


@dataclass(frozen=True)
class Part:
    """So much of a charge as one bill carries."""

    billed: Decimal
    tax_rate: Decimal
    corrected: Decimal = ZERO
    refunded: Decimal = ZERO

    @property
    def left(self):
        return self.billed - self.corrected - self.refunded


@dataclass
class Bill:
    day: date
    due: date
    parts: dict = field(default_factory=dict)
    first_amount: Decimal = ZERO
    # These three are after every reduction. The first includes the other two.
    amount: Decimal = Decimal("Infinity")
    late_charges: Decimal = ZERO
    tax: Decimal = ZERO
    # What its charges come to, with the rises that later bills carry for it.
    worth: Decimal = ZERO
    risen: Decimal = ZERO
    # The rules do not say whether a reduction comes off the bill, or off its rises.
    in_doubt: Decimal = ZERO
    carries_a_rise: bool = False


@dataclass
class Books:
    """Every bill, as it stands once the last of them is out."""

    bills: list = field(default_factory=list)
    circuit_days: dict = field(default_factory=dict)

    def copy(self):
        bills = [replace(bill, parts=dict(bill.parts)) for bill in self.bills]
        return Books(bills, dict(self.circuit_days))

    def total(self, name):
        return sum(getattr(bill, name) for bill in self.bills)

    def carried(self, charge):
        return sum(bill.parts[charge].left for bill in self.bills if charge in bill.parts)


class Model:
    def __init__(self):
        self.facts = Facts()
        self.issued = [Books()]

    @property
    def books(self):
        return self.issued[-1]

    def issue(self, day, due):
        for file in self.facts.files:
            if file.month < day:
                file.first_billed = min(file.first_billed, day)
        self.issued.append(self.draft(day, due))

    def void(self):
        day = self.issued.pop().bills[-1].day
        for file in self.facts.files:
            if file.first_billed == day:
                file.first_billed = NEVER
        self.facts.credits = [each for each in self.facts.credits if each.bill_date != day]
        self.facts.disputes = [each for each in self.facts.disputes if each.bill_date != day]

    def balance(self, day):
        paid = sum(each.amount for each in self.facts.payments if each.day <= day < each.canceled)
        return self.books.total("amount") - paid

    def past_due(self, today, next_books):
        """A reduction counts from the day that it is made, though no bill has shown it yet."""
        bills = next_books.bills[:-1]
        paid = self.allocate(bills, today)
        return sum(
            max(ZERO, bill.amount - sum(x for _, x in paid[bill.day]) - self.disputed(bill, today))
            for bill in bills
            if bill.due < today
        )

    def draft(self, day, due):
        charged = self.books.copy()
        charged.bills.append(Bill(day, due))
        for charge, worth in self.facts.true_charges(day).items():
            self._bring_to(worth, charge, charged)
        # A late charge that is taken back frees money for other bills, and so lowers theirs.
        late = {bill.day: self.books.carried(Charge("late", bill.day)) for bill in charged.bills}
        for _ in range(20):
            books = charged.copy()
            for bill in books.bills:
                self._bring_to(late[bill.day], Charge("late", bill.day), books)
                self._settle(bill, books)
            before, late = late, self._late_charges(books.bills, day)
            if late == before:
                break
        return books

    def _bring_to(self, worth, charge, books):
        """An increase is a new charge. A reduction comes off the bills that carried the charge."""
        newest, excess = books.bills[-1], books.carried(charge) - worth
        refund = self._newly_refunded(charge, books)
        if excess < 0:
            newest.parts[charge] = Part(-excess, self.facts.tax_rate(charge))
            return
        carriers = [bill for bill in books.bills if charge in bill.parts]

        def take(bill, most):
            nonlocal excess, refund
            part = bill.parts[charge]
            taken = max(ZERO, min(most, excess, part.left))
            refunded = min(taken, refund)
            excess, refund = excess - taken, refund - refunded
            corrected = part.corrected + taken - refunded
            bill.parts[charge] = replace(
                part, corrected=corrected, refunded=part.refunded + refunded
            )

        if charge.kind == "usage":
            for count, bill in enumerate(carriers, 1):
                so_far = sum(each.parts[charge].left for each in carriers[:count])
                take(bill, so_far - self.facts.usage(charge.name, known_by=bill.day))
        for bill in reversed(carriers):
            take(bill, excess)

    def _newly_refunded(self, charge, books):
        """What was no error: days billed ahead and not served, or a late charge put aside."""
        if charge.kind == "late":
            bill = next(bill for bill in books.bills if bill.day == charge.name)
            return books.carried(charge) if self.disputed(bill, books.bills[-1].day) else ZERO
        if charge.kind != "recurring":
            return ZERO
        circuit, month = charge.name
        days = circuit.days_paid_for(month, books.bills[-1].day)
        down = month == circuit.outage.replace(day=1) < books.bills[-1].day
        days_before, down_before = books.circuit_days.get(charge, (0, False))
        books.circuit_days[charge] = days, down
        ahead = any(bill.day == month and charge in bill.parts for bill in books.bills)
        lost = days_before - days if ahead and (days or down) else down - down_before
        return circuit.price * max(0, lost) / 30

    def _settle(self, bill, books):
        worth, bill.tax, late = self._worth(bill, books.bills[-1].day)
        for before in (each for each in self.books.bills if each.day == bill.day):
            unreduced, _, _ = self._worth(before, self.books.bills[-1].day)
            bill.risen += max(ZERO, unreduced - before.worth)
            books.bills[-1].carries_a_rise |= unreduced > before.worth
            if worth < max(unreduced, before.worth) or (before.risen and bill.tax != before.tax):
                bill.in_doubt = bill.risen
        # A bill never grows. A higher tax, or a credit that is reversed, is due with a later one.
        bill.worth, bill.amount = worth, min(bill.amount, worth)
        bill.first_amount = max(bill.first_amount, bill.amount)
        self._bring_to(worth - bill.amount, Charge("rise", bill.day), books)
        bill.late_charges = min(late, bill.amount)

    def _worth(self, bill, as_of):
        """With its tax and its late charges.

        The carrier gets the greater of a credit and a correction, and never more than was billed.
        """
        credited = defaultdict(Decimal)
        for credit in self.facts.credits:
            if credit.bill_date == bill.day and credit.day <= as_of < credit.canceled:
                credited[credit.charge, credit.separate] += credit.amount
        corrected = uncorrected = tax = late = ZERO
        for charge, part in bill.parts.items():
            rate, same = self.facts.tax_rate(charge), credited[charge, False]
            charged = part.billed - part.refunded - credited[charge, True]
            left = max(ZERO, charged - max(same, part.corrected))
            corrected += left * (1 + rate)
            uncorrected += max(ZERO, charged - same) * (1 + max(rate, part.tax_rate))
            tax += left * rate
            late += left if charge.kind == "late" else ZERO
        worth = min(corrected, uncorrected - credited[None, False]) - credited[None, True]
        worth = cents(max(ZERO, worth))
        return worth, tax * worth / corrected if corrected else ZERO, late

    def disputed(self, bill, day):
        disputes = (each for each in self.facts.disputes if each.bill_date == bill.day)
        return sum(each.amount for each in disputes if each.day <= day < each.decided)

    def _withheld(self, bill, day, as_of):
        """Once a dispute is decided, what came off the bill is taken to be what was withheld."""
        own = [each for each in self.facts.disputes if each.bill_date == bill.day]
        held = [each for each in own if each.day <= day < each.decided]
        decided = sum(each.withheld for each in held if each.decided <= as_of)
        approved = sum(each.credited for each in own if each.decided <= day)
        taken_off = max(ZERO, bill.first_amount - bill.amount - approved)
        return sum(each.withheld for each in held) - min(decided, taken_off)

    def allocate(self, bills, as_of):
        """The days and amounts of the money that each bill got."""
        paid, unpaid = defaultdict(list), {bill.day: bill.amount for bill in bills}
        payments = [each for each in self.facts.payments if each.day <= as_of < each.canceled]
        events = [(bill.day, ZERO, None) for bill in bills]
        events += [(each.day, each.amount, each.bill_date) for each in payments]
        money = ZERO
        for day, amount, named in sorted(events, key=lambda event: event[0]):
            out = sorted((bill for bill in bills if bill.day <= day), key=lambda bill: bill.due)
            turns = [(bill, ZERO) for bill in out if bill.day == named]
            turns += [(bill, self._withheld(bill, day, as_of)) for bill in out]
            turns += [(bill, ZERO) for bill in out]
            money += amount
            for bill, passed_over in turns:
                if (taken := min(money, unpaid[bill.day] - passed_over)) > 0:
                    money, unpaid[bill.day] = money - taken, unpaid[bill.day] - taken
                    paid[bill.day].append((day, taken))
        return paid

    def _late_charges(self, bills, as_of):
        paid, late = self.allocate(bills, as_of), {}
        for bill in bills:
            unpaid = bill.amount - bill.late_charges - self.disputed(bill, as_of)
            dollar_days = ZERO
            for day, amount in [*paid[bill.day], (as_of, unpaid)]:
                part = max(ZERO, min(amount, unpaid))
                dollar_days += part * max(0, (day - bill.due).days)
                unpaid -= part
            late[bill.day] = cents(dollar_days * LATE_CHARGE_A_DAY)
        return late
