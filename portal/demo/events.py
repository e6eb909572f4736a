"""What happens in the demo besides calls and bills, so that every page has something to show."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from pathlib import Path

from billing.accounts.lookups import find_account
from billing.factors.audits import request_audit
from billing.invoices.schedule import next_period
from billing.orders.models import Order
from billing.orders.placing import place_order
from billing.setup.loading import load_setup
from billing.usage.importing import import_usage
from portal.demo import cast
from portal.demo.cast import DemoAccount
from portal.demo.files import write_table
from tariffs.calendar import months_later
from tariffs.schema.reporting import FactorKind

_CLAIM_COLUMNS = "ban bill_date claim amount received_on reason decided_on credited"
_LARGEST, _SECOND = cast.ACCOUNTS[:2]


def write_past(folder: Path, opened_on: Mapping[DemoAccount, date]) -> None:
    """Gives each current account its circuits. The largest has had an outage and won a dispute."""
    write_table(
        folder / "services.csv",
        "ban circuit element quantity started_on term_months jurisdiction",
        (row for a, opened in opened_on.items() if not a.closed_on for row in _circuits(a, opened)),
    )
    ban, opened = _LARGEST.ban, opened_on[_LARGEST]
    down_on = months_later(opened, 5) + timedelta(days=8)
    write_table(
        folder / "outages.csv",
        "ban circuit reported_at restored_at",
        [(ban, f"{_LARGEST.acna}-DS1-1", f"{down_on} 08:10:00", f"{down_on} 17:45:00")],
    )
    bill_date = months_later(opened, 2)
    received_on, decided_on = (bill_date + timedelta(days=days) for days in (9, 20))
    reason = "Our own test calls were billed as access."
    claim = (ban, bill_date, "EXA-101", "18.40", received_on, reason, decided_on, "12.15")
    write_table(folder / "disputes.csv", _CLAIM_COLUMNS, [claim])


def _circuits(account: DemoAccount, opened_on: date) -> Iterable[Sequence[object]]:
    ban, acna, ports = account.ban, account.acna, account.calls_a_day // 600
    yield ban, f"{acna}-DS1-1", "trunk_port_ds1", ports, opened_on, 24, ""
    if account.ethernet:
        yield ban, f"{acna}-ETH-1", account.ethernet, 1, opened_on, 36, "interstate"


def leave_open_work(folder: Path, today: date) -> None:
    """An open claim and audit, an order to confirm, and a few calls in suspense."""
    second = find_account(_SECOND.ban)
    bill_date = second.invoices.latest("bill_date").bill_date
    reason = "Our switch shows fewer terminating minutes at this office."
    claim = (second.ban, bill_date, "SMP-7", "25.00", today, reason, "", "")
    load_setup([write_table(folder / "disputes.csv", _CLAIM_COLUMNS, [claim])])
    request_audit(
        find_account(_LARGEST.ban),
        kind=FactorKind.PIU,
        requested_on=today - timedelta(days=1),
        request="The call detail behind your last terminating PIU.",
    )
    order = Order(
        account=find_account(_LARGEST.ban),
        reference="EXA-PO-2001",
        kind="install",
        element="trunk_port_ds1",
        quantity=2,
        received_on=today,
    )
    place_order(order, by_id=None)
    # The other accounts have been billed for this day, so only the waiting draft is flagged.
    day = next_period(find_account(cast.FLAGGED.ban)).start
    start, office = f"{day} 09:00:00", cast.clli(_LARGEST.state, 1)
    import_usage(
        write_table(
            folder / "demo-unknown-carrier.csv",
            "start seconds direction calling called cic end_office",
            ((start, 60 * n, "T", "2125550100", "6145550101", "5999", office) for n in (1, 2, 3)),
        )
    )
