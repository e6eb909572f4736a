"""Draws the steps of one history from a seed, and takes each in the model and in the product."""

from datetime import UTC, date, datetime, time
from decimal import Decimal
from random import Random

import time_machine

from tests.histories.facts import (
    DAY,
    NEVER,
    OPENED,
    ZERO,
    CallFile,
    Circuit,
    Credit,
    Dispute,
    Fee,
    Payment,
    next_first,
)
from tests.histories.model import Model, cents
from tests.histories.product import Product

LAST_BILL = date(2011, 8, 1)
LAST_HOLD = date(2011, 6, 1)
RETURNED_CHECK_FEE = Decimal(25)
# Four months of it.
MOST_LATE_CHARGE = Decimal("0.06")
# Each history has its own weights, so that some dwell on a few kinds of step.
STEPS = {
    **dict.fromkeys(["pay", "decide"], 5),
    **dict.fromkeys(["withdraw_calls", "credit", "dispute"], 3),
    **dict.fromkeys(["import_calls", "change_rate", "add_fee", "cancel_fee", "change_circuit"], 2),
    **dict.fromkeys(["add_circuit", "change_tax", "undo_payment", "reverse_credit", "void"], 1),
}


class History:
    def __init__(self, office, seed):
        self.office, self.seed, self.random = office, seed, Random(seed)
        self.model, self.steps = Model(), []
        self.facts = self.model.facts
        self.today, self.next_bill = OPENED, next_first(OPENED)
        self.waiting = None  # "held" or "void", while the next bill needs approval.
        self.due_after = self.random.choice(["bill_date", "mailing"])

    def run(self):
        with time_machine.travel(datetime.combine(OPENED, time(18), UTC)) as self.clock:
            self.product = Product(self.office, self.facts.rates, self.due_after)
            weights = [weight * self.random.choice([0.2, 1, 3]) for weight in STEPS.values()]
            self.go_to(OPENED + 20 * DAY)
            for first, chance in [(self.change_tax, 0.6), (self.add_circuit, 0.5)]:
                if self.chance(chance):
                    first()
            self.import_calls()
            self.add_fee()
            while self.next_bill <= LAST_BILL:
                self.pass_days(self.random.randint(0, 10))
                if self.today < LAST_BILL:
                    # A step that has nothing to act on gives way to the next one drawn.
                    any(getattr(self, s)() for s in self.random.choices(list(STEPS), weights, k=3))
            self.check_the_end()

    def report(self):
        bills = [
            f"{bill.day} {bill.amount:>9}, due {bill.due}, late charges {bill.late_charges}"
            for bill in self.model.books.bills
        ]
        heading = f"Seed {self.seed}, with invoices due 30 days after {self.due_after}:"
        printed = self.product.printed()
        return "\n".join([heading, *self.steps, "The model:", *bills, "The product:", *printed])

    # Drawing

    def chance(self, share):
        return self.random.random() < share

    def pick(self, things):
        things = list(things)
        return self.random.choice(things) if things else None

    def dollars(self, most):
        return Decimal(int(most) if self.chance(0.3) else self.random.randint(1, int(most)))

    def day_since(self, first):
        return first + self.random.randint(0, (self.today - first).days) * DAY

    def pick_bill(self):
        return self.pick(bill for bill in self.model.books.bills if bill.parts)

    def pick_what_to_credit(self):
        """A bill, perhaps a charge on it with its line, and an amount that there is room for."""
        if not (bill := self.pick_bill()):
            return None
        now = self.model.draft(max(self.next_bill, self.today), NEVER).bills
        parts = next(each.parts for each in now if each.day == bill.day)
        claims = [each for each in self.facts.credits if each.canceled == NEVER]
        claims += [each for each in self.facts.disputes if each.decided == NEVER]
        claims = [each for each in claims if each.bill_date == bill.day]
        room = sum(part.left for part in parts.values()) - sum(each.amount for each in claims)
        room = min(room, next(each.amount for each in now if each.day == bill.day))
        charge = self.pick(parts)
        lines = self.product.only_line(bill.day, charge, parts[charge].billed)
        if lines and self.chance(0.5):
            taken = sum(each.amount for each in claims if each.charge == charge)
            room = min(room, parts[charge].left - taken)
        elif bill.carries_a_rise:  # The model cannot say how much of the rise is on this bill.
            return None
        else:
            charge, lines = None, []
        return (bill.day, self.dollars(room), charge, lines) if room >= 1 else None

    def note(self, step):
        self.steps.append(f"{self.today} {step}")
        return True

    # Time and bills

    def go_to(self, day):
        self.today = day
        self.clock.move_to(datetime.combine(day, time(18), UTC))

    def pass_days(self, days):
        until = min(self.today + days * DAY, LAST_BILL)
        if self.waiting and (self.chance(0.3) or self.today >= self.next_bill + 40 * DAY):
            while self.next_bill <= self.today:
                self.issue()
        if not self.waiting and self.next_bill <= until:
            self.go_to(self.next_bill)
            if self.today <= LAST_HOLD and self.chance(0.12):
                self.note("hold the bill")
                self.waiting = "held"
            else:
                self.issue()
        self.go_to(until)
        if not self.waiting and self.chance(0.06):
            self.product.price_reductions(self.today)
            self.check_past_due()

    def issue(self):
        day, self.next_bill = self.next_bill, next_first(self.next_bill)
        self.note(f"issue the bill of {day}")
        from_mailing = self.due_after == "mailing" or self.waiting == "void"
        due = (self.today if from_mailing or day + 30 * DAY < self.today else day) + 30 * DAY
        if self.waiting or day < self.today:
            self.product.approve(self.today)
        else:
            self.product.issue(self.today)
        self.waiting = None
        self.model.issue(day, due)
        self.check_bills(day, due)

    def void(self):
        bills = self.model.books.bills
        if bills and bills[-1].parts and not self.waiting and bills[-1].day <= LAST_HOLD:
            self.next_bill, self.waiting = bills[-1].day, "void"
            self.note(f"void the bill of {self.next_bill}")
            self.product.void(self.next_bill, self.today)
            self.model.void()
            return True
        return None

    # Checks

    def expect(self, what, found, right, *, within=ZERO):
        within += self.model.books.total("in_doubt") * MOST_LATE_CHARGE
        assert abs(found - right) <= within, f"{self.today}: {what} is {found}, and not {right}"

    def check_bills(self, day, due):
        books, billed = self.model.books, self.product.billed()
        if invoice := self.product.invoice(day):
            assert invoice.due_date == due
        self.expect("all that was billed", sum(billed.values()), books.total("amount"))
        late = sum(books.carried(charge) for charge in self.charges_of_kind("late"))
        self.expect("the sum of late charges", billed.get("late_charge", ZERO), late)
        # The tax within a credit on a whole bill is a proportion, which is rounded.
        rounding = Decimal("0.01") * sum(not each.charge for each in self.facts.credits)
        self.expect("tax", billed.get("tax", ZERO), cents(books.total("tax")), within=rounding)

    def charges_of_kind(self, kind):
        bills = self.model.books.bills
        return {charge for bill in bills for charge in bill.parts if charge.kind == kind}

    def check_past_due(self):
        coming = self.model.draft(self.next_bill, NEVER)
        doubt = coming.total("in_doubt") * (1 + MOST_LATE_CHARGE)
        right = self.model.past_due(self.today, coming)
        self.expect("past due", self.product.past_due(self.today), right, within=doubt)

    def check_the_end(self):
        self.check_past_due()
        for report, balance in self.product.balances(self.today).items():
            self.expect(f"the balance on the {report}", balance, self.model.balance(self.today))
        day = self.day_since(next_first(OPENED))
        balances = self.product.balances(day)
        assert len(set(balances.values())) == 1, f"The balances of {day} differ: {balances}"
        assert self.product.faults() == []

    # Charges

    def import_calls(self):
        month = self.day_since(OPENED).replace(day=1)
        if month < self.today and len(self.facts.files) < 4:
            file = CallFile(month, 100 * self.random.randint(5, 60))
            self.note(f"import {file.minutes} minutes of {month}")
            self.facts.files.append(file)
            self.product.import_calls(file)
            return True
        return None

    def withdraw_calls(self):
        if file := self.pick(each for each in self.facts.files if not each.withdrawn):
            self.note(f"withdraw {file.minutes} minutes of {file.month}")
            file.withdrawn = True
            self.product.withdraw_calls(file)
            return True
        return None

    def change_rate(self):
        month, rate = self.pick(self.facts.files).month, Decimal(self.random.randint(2, 8)) / 100
        self.note(f"set the rate to {rate} from {month}")
        self.facts.rates[month] = rate
        self.product.publish(self.facts.rates)
        return True

    def add_circuit(self):
        if len(self.facts.circuits) < 2:
            name, price = f"CKT-{len(self.facts.circuits)}", 30 * self.dollars(10)
            circuit = Circuit(name, price, self.day_since(OPENED + DAY))
            self.note(f"add {name} at {price} from {circuit.started}")
            self.facts.circuits.append(circuit)
            self.product.save_circuit(circuit)
            return True
        return None

    def change_circuit(self):
        if not (circuit := self.pick(self.facts.circuits)):
            return None
        how, day = self.pick(["price", "end", "outage"]), self.day_since(circuit.started)
        if how == "outage" and circuit.outage == NEVER and day < min(self.today, circuit.ended):
            self.note(f"record an outage of {circuit.name} on {day}")
            circuit.outage = day
            began = datetime.combine(day, time(), self.product.account.issuer.zone)
            self.product.record_outage(circuit, began)
            return True
        after_outage = circuit.outage == NEVER or circuit.outage < day
        if how == "end" and day > circuit.started + 31 * DAY and after_outage:
            self.note(f"end {circuit.name} on {day}")
            circuit.ended = day
        else:
            circuit.price = 30 * self.dollars(10)
            self.note(f"correct the price of {circuit.name} to {circuit.price}")
        self.product.save_circuit(circuit)
        return True

    def add_fee(self):
        kind = self.pick(["nonrecurring", "adjustment"])
        day = self.day_since(OPENED + DAY) if kind == "nonrecurring" else self.today
        fee = Fee(kind, day, self.dollars(400))
        self.note(f"charge {fee.amount} as {kind} on {day}")
        self.facts.fees.append(fee)
        self.product.charge(fee)
        return True

    def cancel_fee(self):
        fees = [each for each in self.facts.fees if each in self.product.records]
        if fee := self.pick(each for each in fees if each.canceled == NEVER):
            self.note(f"cancel the charge of {fee.amount}")
            fee.canceled = date.min
            if fee.kind == "nonrecurring":
                self.product.waive(fee)
            else:
                self.product.reverse(fee, self.today)
            return True
        return None

    def change_tax(self):
        percents, percent = self.facts.tax_percents, Decimal(self.pick([4, 5, 10]))
        latest = max(percents)
        how = self.pick(["start", "correct", "exempt"]) if latest > date.min else "start"
        if how == "correct":
            self.note(f"correct the tax from {latest} to {percent}%")
            percents[latest] = percent
            self.product.correct_tax(percent)
        elif how == "exempt" and self.facts.exempt_from == NEVER:
            self.facts.exempt_from = self.day_since(OPENED)
            self.note(f"exempt the account from {self.facts.exempt_from}")
            self.product.exempt(self.facts.exempt_from)
        elif latest < self.today:
            day = self.day_since(max(OPENED, latest + DAY))
            self.note(f"start a tax of {percent}% on {day}")
            percents[day] = percent
            self.product.start_tax(percent, day)
        return True

    # Money

    def pay(self):
        if not (bill := self.pick_bill()):
            return None
        amount = bill.amount if bill.amount and self.chance(0.5) else self.dollars(500)
        keyed_late = self.chance(0.2)
        day = self.day_since(bill.day) if keyed_late else self.today
        payment = Payment(day, amount, self.pick([bill.day, None]))
        self.note(f"pay {amount} on {day}, naming {payment.bill_date}")
        self.facts.payments.append(payment)
        self.product.pay(payment)
        return True

    def undo_payment(self):
        if payment := self.pick(each for each in self.facts.payments if each.canceled == NEVER):
            if self.chance(0.7):
                self.note(f"return the check for {payment.amount}")
                payment.canceled = self.today
                self.facts.fees.append(Fee("adjustment", self.today, RETURNED_CHECK_FEE))
                self.product.return_check(payment, self.today)
            else:
                self.note(f"reverse the payment of {payment.amount}")
                payment.canceled = date.min
                self.product.reverse(payment, self.today)
            return True
        return None

    def credit(self):
        if drawn := self.pick_what_to_credit():
            bill_date, amount, charge, lines = drawn
            credit = Credit(bill_date, self.today, amount, charge, separate=self.chance(0.25))
            self.note(f"credit {amount} {_naming(credit, lines)}, separate: {credit.separate}")
            self.facts.credits.append(credit)
            self.product.credit(credit, lines)
            return True
        return None

    def reverse_credit(self):
        manual = [each for each in self.facts.credits if each in self.product.records]
        if credit := self.pick(each for each in manual if each.canceled == NEVER):
            self.note(f"reverse the credit of {credit.amount}")
            credit.canceled = date.min
            self.product.reverse(credit, self.today)
            return True
        return None

    def dispute(self):
        if drawn := self.pick_what_to_credit():
            bill_date, amount, charge, lines = drawn
            dispute = Dispute(bill_date, self.today, amount, charge, self.pick([amount, ZERO]))
            self.note(f"dispute {amount} {_naming(dispute, lines)}, withhold {dispute.withheld}")
            self.facts.disputes.append(dispute)
            self.product.dispute(dispute, lines)
            return True
        return None

    def decide(self):
        if dispute := self.pick(each for each in self.facts.disputes if each.decided == NEVER):
            amount = self.pick([ZERO, dispute.amount, self.dollars(dispute.amount)])
            separate = self.chance(0.2)
            self.note(f"approve {amount} of the dispute of {dispute.amount}, separate: {separate}")
            dispute.decided, dispute.credited = self.today, amount
            credit = Credit(dispute.bill_date, self.today, amount, dispute.charge, separate)
            self.facts.credits.append(credit)
            self.product.decide(dispute, separate=separate)
            return True
        return None


def _naming(claim, lines):
    return f"of {claim.bill_date}" + "".join(f", line {line.charge}" for line in lines)
