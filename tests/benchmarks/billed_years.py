"""Fictional carriers with years of calls, bills and payments, made through the use cases."""

import sys
from datetime import date, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import polars as pl
from django.core.management import call_command
from django.db import connection, transaction

from billing.accounts.models import Account, Carrier
from billing.bill_run.issuing import close_next_cycle
from billing.invoices.models import Invoice, InvoiceLine
from billing.payments.receiving import record_payment
from billing.usage.models import DailyUsage
from tariffs.calendar import add_months
from tests.office import Office

NOW = "2012-03-20 17:00 +0000"
THIS_MONTH, DAYS_SO_FAR = date(2012, 3, 1), 19
# Direction, calling and called: in, out within the state, and out to toll-free.
TRAFFIC = [
    ("T", "8165550100", "3145550101"),
    ("O", "3145550101", "8165550100"),
    ("O", "3145550101", "8005550100"),
]


def build(carriers, months, offices):
    call_command("migrate", verbosity=0)
    if Account.objects.exists():
        return
    cics = [str(5001 + number) for number in range(carriers)]
    cllis = [f"EXMPMO{number:02d}DS0" for number in range(offices)]
    first = add_months(THIS_MONTH, -months)
    with TemporaryDirectory() as scratch:
        office = Office(Path(scratch))
        office.load(**_setup(cics, cllis, first))
        for carrier in Carrier.objects.all():
            office.add_user(carrier.acna)
        for month in (add_months(first, count) for count in range(months + 1)):
            print(f"Building {month:%Y-%m}", end="\r", file=sys.stderr)
            path = Path(scratch) / f"calls-{month}.csv"
            _calls(cics, cllis, month).write_csv(path)
            office.run("import_usage", path)
            if month < THIS_MONTH:
                _bill_and_pay(add_months(month, 1))
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")  # As autovacuum would have, over those years.


def describe():
    models = {"carriers": Carrier, "invoices": Invoice, "lines": InvoiceLine, "totals": DailyUsage}
    counts = ", ".join(f"{model.objects.count():,} {name}" for name, model in models.items())
    return f"{counts}, on {connection.display_name}"


def _setup(cics, cllis, opened_on):
    place = {"state": "MO", "lata": "520", "time_zone": "America/Chicago", "h": 2895}
    terms = {"tariff": "telcove-mo", "interstate_tariff": "example-interstate", "bill_day": 1}
    tandem = {"routing": "tandem", "far_office": "EXMPMO99GT0"}
    return {
        "offices": [
            {"clli": clli, "v": 5400 + 7 * number, **place}
            for number, clli in enumerate([*cllis, "EXMPMO99GT0"])
        ],
        "accounts": [
            {"ban": f"{cic}D0001", "acna": f"X{cic}", "carrier": f"Example Carrier {cic}"}
            | {"email": f"bills@x{cic}.example", "opened_on": opened_on, **terms}
            for cic in cics
        ],
        "routes": [
            {"ban": f"{cic}D0001", "end_office": clli, "cic": cic, **tandem}
            for cic in cics
            for clli in cllis
        ],
    }


def _calls(cics, cllis, month):
    """One call of each kind a day at each office. Pages read daily totals, so more add nothing."""
    days = DAYS_SO_FAR if month == THIS_MONTH else (add_months(month, 1) - month).days
    noon = datetime(month.year, month.month, 1, 12)
    calls = pl.DataFrame(TRAFFIC, ["direction", "calling", "called"], orient="row")
    starts = [str(noon + timedelta(days=day)) for day in range(days)]
    for name, values in {"start": starts, "cic": cics, "end_office": cllis}.items():
        calls = calls.join(pl.DataFrame({name: values}), how="cross")
    number = pl.int_range(pl.len())
    return calls.with_columns(call_id=number, seconds=600 + number.hash(month.toordinal()) % 9000)


def _bill_and_pay(bill_date):
    # No page reads a PDF or a sent mail, and making them would take most of the time.
    with patch.object(transaction, "on_commit"), transaction.atomic():
        for account in Account.objects.select_related("issuer"):
            if last := account.invoices.first():
                paid = {"amount": last.current_charges, "reference": f"ACH-{last.number}"}
                record_payment(account, received_on=last.bill_date + timedelta(days=20), **paid)
            close_next_cycle(account.pk, through=bill_date)
