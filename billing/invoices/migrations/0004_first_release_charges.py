"""Gives the first release's lines their identities. `migrate` lifts the guards while it runs.

Each line keeps the taxes of its own invoice, and a reduction is marked as netted, so no balance,
late charge or tax changes.
"""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from django.db import migrations
from django.db.models import F, OuterRef, Subquery

TAXED = ("usage", "usage_adjustment", "recurring", "nonrecurring", "outage_credit")


def identify(apps, schema_editor):
    lines = apps.get_model("invoices", "InvoiceLine")._base_manager
    invoices = apps.get_model("invoices", "Invoice")._base_manager
    bill_date = Subquery(invoices.filter(pk=OuterRef("invoice")).values("bill_date"))
    lines.update(applies_to=bill_date)
    lines.filter(kind__in=TAXED).update(taxed_on=F("applies_to"))
    for account in apps.get_model("accounts", "Account")._base_manager.all():
        history = AccountLines(apps, account)
        for invoice in invoices.filter(account=account).order_by("bill_date", "pk"):
            own = list(lines.filter(invoice=invoice).order_by("position"))
            history.attach(invoice, own)
            first_billed = defaultdict(list)
            for line in own:
                if not line.change:
                    first_billed[line.charge].append(line.pk)
            for charge, ids in first_billed.items():
                for start in range(0, len(ids), 500):
                    lines.filter(pk__in=ids[start : start + 500]).update(charge=charge)
            fields = ("charge", "change", "corrects", "applies_to", "is_netted")
            lines.bulk_update([line for line in own if line.change], fields, batch_size=100)


class AccountLines:
    def __init__(self, apps, account):
        def rows(app, model, **where):
            return apps.get_model(app, model)._base_manager.filter(**where)

        cycles = rows("invoices", "BillCycle", account=account, voided_on=None)
        self.month_starts = [account.opened_on, *cycles.values_list("bill_date", flat=True)]
        reversals = rows("ledger", "LedgerEntry", account=account, reverses__isnull=False)
        self.reversed_keys = dict(reversals.values_list("key", "reverses__key"))
        services = rows("facilities", "CircuitService", circuit__account=account)
        self.last_days = defaultdict(set)
        for id_, *days in services.values_list("pk", "ended_on", "disconnections__last_day"):
            self.last_days[f"facilities/service/{id_}"] |= {*days, account.closed_on} - {None}
        # By charge: the lines that billed it, and what stands of it on each bill.
        self.originals = defaultdict(list)
        self.standing = defaultdict(lambda: defaultdict(Decimal))

    def attach(self, invoice, lines):
        groups = defaultdict(list)
        for line in lines:
            line.charge = self.charge_of(line)
            if credited := line.working.get("credits_bill"):
                line.change, line.is_netted = "credit", True
                line.applies_to = date.fromisoformat(credited)
            elif line.subject == "excess-credits":
                line.change, line.is_netted = "offset", True
                line.applies_to = date.fromisoformat(line.key)
            elif line.kind != "interest":
                line.change = "refund" if self.is_refund(line) else ""
                groups[line.charge, line.change].append(line)
        for (charge, _), group in groups.items():
            self.attach_group(charge, group)
        if invoice.voided_on is None:
            for line in lines:
                self.standing[line.charge][line.applies_to] += line.amount
                if line.applies_to == invoice.bill_date:
                    self.originals[line.charge].append(line)

    def attach_group(self, charge, lines):
        fall, originals = -sum(line.amount for line in lines), self.originals[charge]
        standing = {day: amount for day, amount in self.standing[charge].items() if amount > 0}
        if fall > 0 and standing:
            # An issued line cannot be split, so it goes to the newest bill that can take it.
            bill_date = max(standing, key=lambda day: (min(standing[day], fall), day))
            originals = [line for line in originals if line.applies_to == bill_date]
            for line in lines:
                line.applies_to, line.is_netted = bill_date, True
        for line in lines:
            if originals and not (line.subject == "late-charges" and line.amount > 0):
                line.corrects = most_like(line, originals)
                line.change = line.change or ("correction" if fall > 0 else "increase")
            elif (
                line.kind == "usage_adjustment"
                or line.key == "barred"
                or line.subject == "barred/facilities"
            ):
                line.change = "increase"

    def charge_of(self, line):
        if line.kind == "outage_credit":
            return f"facilities/service/{line.key.partition('/')[0]}/{self.month_of(line)}"
        if line.kind == "recurring":
            return f"{line.subject}/{self.month_of(line)}"
        if line.subject.startswith(("usage/", "facilities/")):
            return line.subject
        if line.subject == "taxes":
            return f"taxes/{line.key[:10]}"
        return f"{line.subject}/{self.reversed_keys.get(line.key, line.key)}"

    def is_refund(self, line):
        if line.amount >= 0 or line.kind not in ("recurring", "outage_credit"):
            return False
        month, last_days = self.month_of(line), self.last_days[line.subject]
        ended = any(day >= month and self.month_start(day) == month for day in last_days)
        billed_ahead = month in self.standing[line.charge]
        return line.kind == "outage_credit" or (line.quantity < 0 and ended and billed_ahead)

    def month_of(self, line):
        return self.month_start(line.period_start)

    def month_start(self, day):
        return max((start for start in self.month_starts if start <= day), default=day)


def most_like(line, originals):
    def likeness(other):
        names = ("key", "end_office", "element", "jurisdiction")
        return other.amount > 0, *(getattr(other, name) == getattr(line, name) for name in names)

    return max(originals, key=likeness)


class Migration(migrations.Migration):
    dependencies = [
        ("facilities", "0001_initial"),
        ("invoices", "0003_charge_identities"),
        ("ledger", "0001_initial"),
    ]

    operations = [migrations.RunPython(identify, migrations.RunPython.noop)]
