"""In both files a blank cell keeps what is on record, so an old file undoes no later order."""

from typing import Any

from billing.accounts.lookups import find_account, find_office, lock_account
from billing.common.setup_files import SetupFile
from billing.common.validation import Change, add_or_update
from billing.facilities.circuits import add_service, find_circuit
from billing.facilities.models import CircuitService, Outage
from billing.facilities.outages import instant
from billing.tables import cells
from billing.tables.layouts import CellReader, Layout, Row
from tariffs.terms import TariffKind

_SERVICE_COLUMNS: dict[str, CellReader] = {
    "ended_on": cells.day,
    "billed_through": cells.day,
    "monthly_rate": cells.money,
    "jurisdiction": cells.one_of(TariffKind),
    "end_office": find_office,
    "far_office": find_office,
    "trunk_group": cells.trunk_group,
    "piu": cells.whole_percent,
    "region": str.lower,
    "zone": cells.whole,
    "term_months": cells.whole,
    "term_started_on": cells.day,
    "miles": cells.whole,
    "ends": cells.whole,
    "billing_percent": cells.percent,
    "off_net": cells.yes_no,
    "in_arrears": cells.yes_no,
}
_OUTAGE_COLUMNS: dict[str, CellReader] = {
    "affected_on": cells.day,
    "cause": str.lower,
    "excluded_minutes": cells.whole,
    "surrendered": cells.yes_no,
}


def _load_service(row: Row) -> Change:
    account = lock_account(row["ban"].pk)
    key = {"element": row["element"], "started_on": row["started_on"]}
    values = _filled(row, "quantity", *_SERVICE_COLUMNS)
    on_circuit = CircuitService.objects.filter(
        circuit__account=account, circuit__name__iexact=row["circuit"]
    )
    if known := on_circuit.filter(**key).first():
        return add_or_update(CircuitService, {"pk": known.pk}, values)
    add_service(account, CircuitService(**key, **values), circuit=row["circuit"])
    return Change.ADDED


def _load_outage(row: Row) -> Change:
    account = lock_account(row["ban"].pk)
    zone = account.issuer.zone
    key = {
        "circuit": find_circuit(account, row["circuit"]),
        "reported_at": instant(row["reported_at"], zone, field="reported_at"),
    }
    values = _filled(row, *_OUTAGE_COLUMNS)
    values["restored_at"] = instant(row["restored_at"], zone, field="restored_at")
    return add_or_update(Outage, key, values)


def _filled(row: Row, *columns: str) -> dict[str, Any]:
    return {column: row[column] for column in columns if row.get(column) is not None}


SETUP_FILES = (
    SetupFile(
        name="services",
        layout=Layout(
            required={
                "ban": find_account,
                "circuit": cells.text,
                "element": str.lower,
                "quantity": cells.whole,
                "started_on": cells.day,
            },
            optional=_SERVICE_COLUMNS,
            key=("circuit", "ban", "element", "started_on"),
        ),
        apply=_load_service,
    ),
    SetupFile(
        name="outages",
        layout=Layout(
            required={
                "ban": find_account,
                "circuit": cells.text,
                "reported_at": cells.moment,
                "restored_at": cells.moment,
            },
            optional=_OUTAGE_COLUMNS,
            key=("reported_at", "ban", "circuit"),
        ),
        apply=_load_outage,
    ),
)
