"""Four months of a made-up company, told to a release's own code. `freeze` runs it.

It uses only what the first release offered, so every later release can run it too.

| Account | Tariff | What happens to it |
|---|---|---|
| EXA | own-mo, edited in May | Circuits, an outage, a late file, two disputes, a credit, an order |
| EXB | tcg-mo | A void, notice of a new bill day, and of disconnection, for it never pays |
| EXC | own-mo, no interstate tariff | Switch files, a withdrawn file, a returned check, an audit |
"""

import csv
import io
import sys
from calendar import monthrange
from datetime import UTC, date, datetime, time
from decimal import Decimal
from pathlib import Path

import django
import time_machine

django.setup()

from django.conf import settings
from django.core.management import call_command

from billing.accounts.bill_days import give_notice
from billing.accounts.lookups import find_account
from billing.accounts.models import Issuer
from billing.collections.tasks import chase_past_due
from billing.common.background import enqueue
from billing.common.tenancy import all_carriers
from billing.factors.audits import request_audit
from billing.invoices.tasks import render_missing_pdfs
from billing.notices.outbox import send_again
from billing.orders.models import Order
from billing.orders.placing import place_order
from billing.payments.adjusting import adjust
from billing.payments.receiving import return_payment
from billing.receivables.models import Tax, TaxExemption
from billing.review import drafts
from billing.review.tasks import draft_account
from billing.review.voiding import void_invoice
from billing.usage.importing import receive_file
from billing.usage.models import ImportProfile, UsageFile
from billing.usage.tasks import import_received_file
from billing.usage.withdrawing import withdraw
from tariffs.schema.reporting import FactorKind

EXA, EXB, EXC = "5001D00000001", "5002D00000001", "5003D00000001"
OFFICE, TANDEM = "EXMPMO00DS0", "EXMPMO01DS0"
INPUTS = Path(settings.DATA_DIR) / "inputs"
CALL_COLUMNS = "call_id start seconds direction calling called cic end_office"
CLAIM_COLUMNS = "ban bill_date claim amount withheld received_on reason decided_on credited"
SWITCHING_SINCE_2007 = '      - {from: 2007-03-30, rate: 0.008027, cite: "§3.1.2(C), page 93"}\n'


def manage(*args):
    printed = io.StringIO()
    call_command(*map(str, args), stdout=printed)
    return printed.getvalue()


def write(name, columns, *rows):
    (path := INPUTS / name).parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([columns.split(), *rows] if columns else rows)
    return path


def load(kind, columns, *rows):
    manage("load", write(f"{kind}.csv", columns, *rows))


def on(day):
    clock.move_to(datetime.combine(date.fromisoformat(day), time(18), UTC))
    return date.fromisoformat(day)


def month_of_calls(month):
    """For each carrier, 10,000 terminating minutes within the state."""
    days = range(1, monthrange(2012, month)[1] + 1)
    seconds = {day: 60 * (10_000 // len(days) + (day <= 10_000 % len(days))) for day in days}
    return [
        (
            *(f"{cic}-{month}-{day}", f"2012-{month:02}-{day:02} 09:00:00", seconds[day]),
            *("T", "8165550100", "3145550101", cic, OFFICE),
        )
        for cic in ("5001", "5002", "5003")
        for day in days
    ]


def import_calls(name, *rows):
    manage("import_usage", write(f"calls/{name}", CALL_COLUMNS, *rows))


def one_call(call_id, start, minutes, cic):
    return call_id, start, 60 * minutes, "T", "8165550122", "3145550133", cic, OFFICE


def close_month(month):
    bill_date = on(f"2012-{month + 1:02}-01")
    import_calls(f"2012-{month:02}.csv", *month_of_calls(month))
    manage("run_billing", "--through", bill_date)


def pay(day, ban, *, less="0"):
    on(day)
    invoice = find_account(ban).invoices.filter(voided_on=None).first()
    row = (ban, day, invoice.current_charges - Decimal(less), f"CHK-{ban[:4]}-{day}")
    load("payments", "ban received_on amount reference bill_date", (*row, invoice.bill_date))


def publish_own_tariff(*edits):
    text = manage("export_tariff", "telcove-mo").replace("code: telcove-mo", "code: own-mo")
    text = text.replace(", through: 2012-04-14", "")
    text = text.replace("TelCove Operations, Inc. (Missouri)", "Example Telephone Company")
    for before, after in edits:
        assert before in text
        text = text.replace(before, after)
    (INPUTS / "own-mo.yaml").write_text(text)
    manage("load_tariff", INPUTS / "own-mo.yaml")


def set_up():
    opened = on("2012-03-01")
    INPUTS.mkdir()
    manage("migrate", "--verbosity", "0")
    publish_own_tariff()
    load(
        "offices",
        "clli state lata v h time_zone",
        (OFFICE, "MO", 520, 5498, 2895, "America/Chicago"),
        (TANDEM, "MO", 520, 5527, 2873, "America/Chicago"),
    )
    contact = ("bills@carrier.example", "1 Example Street", "314-555-0100", 1, opened)
    load(
        "accounts",
        "ban acna carrier tariff interstate_tariff email address phone bill_day opened_on",
        (EXA, "EXA", "Example Carrier A", "own-mo", "example-interstate", *contact),
        (EXB, "EXB", "Example Carrier B", "tcg-mo", "example-interstate", *contact),
        (EXC, "EXC", "Example Carrier C", "own-mo", "", *contact),
    )
    load(
        "routes",
        "ban end_office cic trunk_group routing far_office",
        (EXA, OFFICE, "5001", "", "direct", ""),
        (EXB, OFFICE, "5002", "", "tandem", TANDEM),
        (EXC, OFFICE, "5003", "0303", "direct", ""),
    )
    load(
        "factors",
        "ban factor percent source received_on",
        (EXA, "piu_terminating", 0, "order", opened),
        (EXA, "piu_facilities", 0, "order", opened),
        (EXC, "piu_terminating", 50, "order", opened),
    )
    load(
        "services",
        "ban circuit element quantity started_on monthly_rate",
        (EXA, "EXA-ICB-1", "icb", 1, opened, "500.00"),
        (EXA, "EXA-DS1-1", "trunk_port_ds1", 1, opened, ""),
    )
    issuer = Issuer.objects.get(code="own-mo")
    tax = Tax.objects.create(issuer=issuer, name="State tax", percent=5, starts_on=opened)
    TaxExemption.objects.create(
        account=find_account(EXC), tax=tax, certificate="RESALE-1", starts_on=opened
    )


def import_switch_files():
    """Asterisk's is in UTC, and is read with a profile that staff have edited."""
    profile = ImportProfile.objects.get(name="asterisk")
    profile.description = "The switch in the basement"
    profile.save()
    rows = [
        (
            *("5003", "8165550144", "3145550155", "from-trunk", '"Example" <8165550144>'),
            *(f"SIP/0303-0000000{n}", f"SIP/1001-0000001{n}", "Dial", "SIP/1001,30"),
            *(f"2012-04-10 1{n}:00:00", f"2012-04-10 1{n}:00:10", f"2012-04-10 1{n}:10:10"),
            *(610, 600, "ANSWERED", "DOCUMENTATION", f"{1334052000 + 3600 * n}.{n}", ""),
        )
        for n in range(3)
    ]
    manage("import_usage", write("calls/asterisk/Master.csv", "", *rows), "--profile", "asterisk")
    with (path := INPUTS / "calls" / "2012-04.emi").open("w") as file:
        for n, in_ip in enumerate("090"):
            record = f"110101120411  8165550166     314555017720303 5003     1{n}00000010000"
            file.write(f"{record:90}{in_ip:120}\n")
    manage("import_usage", path)


def tell():
    set_up()
    close_month(3)
    pay("2012-04-20", EXA)
    pay("2012-04-20", EXC)
    import_switch_files()
    outage = (EXA, "EXA-ICB-1", "2012-04-09 08:00:00", "2012-04-09 12:00:00")
    load("outages", "ban circuit reported_at restored_at", outage)
    import_calls("wrong.csv", one_call("wrong", "2012-04-12 10:00:00", 2000, "5003"))

    close_month(4)
    today = on("2012-05-03")
    wrong = find_account(EXB).invoices.first()
    replacement = void_invoice(wrong, reason="A file was missing.", today=today, by_id=None)
    import_calls("missing.csv", one_call("missing", "2012-04-13 10:00:00", 1000, "5002"))
    replacement = drafts.redraft(replacement)
    drafts.approve(replacement, seen=replacement.digest, today=today, by_id=None)
    withdraw(UsageFile.objects.get(name="wrong.csv"), by="the story", note="Test calls.")
    on("2012-05-10")
    claim = (EXA, "2012-05-01", "A-1", "30.00", "0", "2012-05-05", "Test calls were billed.")
    load("disputes", CLAIM_COLUMNS, (*claim, "2012-05-10", "20.00"))
    cheaper = '      - {from: 2012-04-01, rate: 0.007, cite: "§3.1.2(C), page 93"}\n'
    publish_own_tariff((SWITCHING_SINCE_2007, SWITCHING_SINCE_2007 + cheaper))
    pay("2012-05-20", EXA)
    pay("2012-05-20", EXC)
    chase_past_due()

    close_month(5)
    today = on("2012-06-10")
    import_calls("late.csv", one_call("late", "2012-04-14 10:00:00", 1000, "5001"))
    import_calls("stranger.csv", one_call("stranger", "2012-06-02 10:00:00", 5, "5999"))
    claim = (EXA, "2012-06-01", "A-2", "15.00", "15.00", today, "Our switch shows fewer minutes.")
    load("disputes", CLAIM_COLUMNS, (*claim, "", ""))
    goodwill = {"amount": Decimal(10), "reason": "Goodwill", "bill_date": date(2012, 4, 1)}
    adjust(find_account(EXA), made_on=today, is_credit=True, **goodwill)
    chase_past_due()
    pay("2012-06-20", EXA, less="15.00")
    pay("2012-06-20", EXC)
    bounced = find_account(EXC).payments.first()
    return_payment(bounced, on=on("2012-06-25"), reason="Insufficient funds")

    close_month(6)
    today, account = on("2012-07-05"), find_account(EXB)
    request_audit(find_account(EXC), kind=FactorKind.PIU, requested_on=today, request="Records.")
    give_notice(account, bill_day=15)
    send_again(account.notices.get(kind="cut_off_notice"))
    order = {"reference": "PO-1", "kind": "install", "element": "trunk_port_ds1", "quantity": 2}
    place_order(Order(account=find_account(EXA), received_on=today, **order), by_id=None)
    pay("2012-07-20", EXA)
    on("2012-08-01")
    with write("july.csv", CALL_COLUMNS, *month_of_calls(7)).open("rb") as july:
        receive_file(july, name="2012-07.csv", received_from="the story")


def queue():
    """What the workers had yet to do when they were stopped for the upgrade."""
    enqueue(import_received_file, UsageFile.objects.get(state="waiting").pk)
    enqueue(draft_account, find_account(EXA).pk)
    enqueue(render_missing_pdfs)


if __name__ == "__main__":
    with time_machine.travel(datetime.now(UTC)) as clock, all_carriers():
        {"tell": tell, "queue": queue}[sys.argv[1]]()
