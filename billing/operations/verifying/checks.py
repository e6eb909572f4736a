from collections.abc import Callable, Iterable, Iterator

from billing.common.guards import unguarded_tables
from billing.files.models import StoredFile
from billing.files.store import damage_to
from billing.operations.verifying.balances import balance_faults
from billing.operations.verifying.credits import credit_faults
from billing.operations.verifying.invoices import numbering_faults, total_faults
from billing.operations.verifying.ledger import ledger_faults
from billing.operations.verifying.lines import line_faults
from billing.operations.verifying.minutes import minute_faults
from billing.operations.verifying.redrafting import redrafting_faults
from billing.operations.verifying.rerating import rerating_faults
from billing.operations.verifying.shapes import shape_faults
from billing.usage.verifying import verify_call_detail


def guard_faults() -> Iterator[str]:
    for table in unguarded_tables():
        yield f"{table} can be changed. Run migrate to guard it again."


def file_faults() -> Iterator[str]:
    return filter(None, map(damage_to, StoredFile.objects.order_by("pk").iterator()))


CHECKS: dict[str, Callable[[], Iterable[str]]] = {
    "Append-only tables": guard_faults,
    "Ledger": ledger_faults,
    "Invoice numbers": numbering_faults,
    "Invoice totals": total_faults,
    "Stored calculations": shape_faults,
    "Stored files": file_faults,
    "Call records": verify_call_detail,
    "Usage rated again": rerating_faults,
    "Minutes accounted for": minute_faults,
    "Lines worked out again": line_faults,
    "Accounts billed again": redrafting_faults,
    "Credits within charges": credit_faults,
    "Aging, statements and ledger": balance_faults,
}
