"""Times an account's sixtieth bill against its sixth: python -m tests.benchmarks.settled_history

Both accounts have the same calls, circuits and tax each month, and pay each invoice on time.
"""

import argparse
import os
import statistics
import time
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import django

CIRCUITS, ROUNDS = 5, 15


def build(folder, ages, offices):
    """The accounts, each one bill short of its age in months."""
    from django.core.management import call_command

    from billing.accounts.models import Account
    from billing.receivables.models import Tax
    from tariffs.calendar import add_months
    from tests.benchmarks.billed_years import THIS_MONTH, _bill_and_pay, _calls, _setup
    from tests.office import Office

    call_command("migrate", verbosity=0)
    office, cllis = Office(folder), [f"EXMPMO{number:02d}DS0" for number in range(offices)]
    cics = []
    for months_ago in range(max(ages), 0, -1):
        month = add_months(THIS_MONTH, -months_ago)
        if months_ago in ages:
            cics.append(cic := str(5000 + months_ago))
            port = {"ban": f"{cic}D0001", "element": "trunk_port_ds1", "started_on": month}
            ports = [port | {"circuit": f"P{n}", "quantity": 1} for n in range(CIRCUITS)]
            office.load(**_setup([cic], cllis, month), services=ports)
            issuer = Account.objects.first().issuer
            Tax.objects.get_or_create(issuer=issuer, name="Tax", percent=5, starts_on="2000-01-01")
        _calls(cics, cllis, month).write_csv(path := folder / f"calls-{month}.csv")
        office.run("import_usage", path)
        if months_ago > 1:
            _bill_and_pay(add_months(month, 1))
    return {age: Account.objects.get(ban=f"{5000 + age}D0001") for age in ages}


def seconds_to_bill(account):
    """Processor time, which includes SQLite's. The invoice is rolled back."""
    from django.db import transaction

    from billing.bill_run.issuing import close_next_cycle
    from billing.payments.receiving import record_payment
    from tests.benchmarks.billed_years import THIS_MONTH

    with transaction.atomic():
        last = account.invoices.first()
        paid = {"amount": last.current_charges, "reference": "ACH"}
        record_payment(account, received_on=last.bill_date + timedelta(days=20), **paid)
        started = time.process_time()
        assert close_next_cycle(account.pk, through=THIS_MONTH).invoices.exists()
        seconds = time.process_time() - started
        transaction.set_rollback(True)
    return seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--months", type=int, default=60)
    parser.add_argument("--offices", type=int, default=5)
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        os.environ.pop("DATABASE_URL", None)
        os.environ.pop("REDIS_URL", None)
        os.environ["MEETPOINT_DATA_DIR"] = str(Path(scratch) / "data")
        os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
        django.setup()
        from billing.common.tenancy import all_carriers

        with all_carriers():
            accounts = build(Path(scratch), (6, options.months), options.offices)
            rounds = [list(map(seconds_to_bill, accounts.values())) for _ in range(ROUNDS)]
    young, old = map(statistics.median, zip(*rounds, strict=True))
    print(f"Month 6: {young * 1000:.0f} ms. Month {options.months}: {old * 1000:.0f} ms.")
    print(f"Ratio: {old / young:.2f}")


if __name__ == "__main__":
    main()
