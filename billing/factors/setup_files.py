from billing.accounts.lookups import find_account, find_office
from billing.common.setup_files import SetupFile
from billing.common.validation import Change
from billing.factors.audit_findings import record_audited_factor
from billing.factors.models import Factor
from billing.factors.recording import record_factor
from billing.tables import cells
from billing.tables.layouts import Layout, Row
from tariffs.terms import FactorName, FactorSource, Service

_SCOPE = ("trunk_group", "lata", "service")
_NULLABLE = ("end_office", "applies_from", "applies_through")


def _load_factor(row: Row) -> Change:
    values = {
        "account": row["ban"],
        "name": row["factor"],
        **row.given("percent", "source", "received_on"),
        **{column: row.get(column) or "" for column in _SCOPE},
        **{column: row.get(column) for column in _NULLABLE},
    }
    audited = row["source"] is FactorSource.AUDIT
    same = dict(values)
    if audited and values["applies_from"] is None:
        # The tariff fills it in.
        del same["applies_from"]
    if Factor.objects.filter(**same).exists():
        return Change.UNCHANGED
    (record_audited_factor if audited else record_factor)(Factor(**values))
    return Change.ADDED


SETUP_FILES = (
    SetupFile(
        name="factors",
        layout=Layout(
            required={
                "ban": find_account,
                "factor": cells.one_of(FactorName),
                "percent": cells.whole_percent,
                "source": cells.one_of(FactorSource),
                "received_on": cells.day,
            },
            optional={
                "end_office": find_office,
                "trunk_group": cells.trunk_group,
                "lata": cells.code,
                "service": cells.one_of(Service),
                "applies_from": cells.day,
                "applies_through": cells.day,
            },
            key=("factor", "ban", "source", "received_on", *_SCOPE, *_NULLABLE),
        ),
        apply=_load_factor,
    ),
)
