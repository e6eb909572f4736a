import re

from billing.accounts.lookups import find_office
from billing.common.setup_files import SetupFile
from billing.common.validation import Change, add_or_update
from billing.tables import cells
from billing.tables.layouts import Layout, Row
from billing.usage.area_codes import add_area_code
from billing.usage.local_trunks import mark_trunk_local
from billing.usage.models import OfficeNumber
from tariffs.errors import Refusal


def _digits(cell: str) -> str:
    return re.sub(r"^1(?=\d{10}$)", "", re.sub(r"[-+(). ]", "", cells.code(cell)))


def _apply_office_number(row: Row) -> Change:
    return add_or_update(OfficeNumber, {"number": row["number"]}, {"end_office": row["end_office"]})


def _apply_local_trunk(row: Row) -> Change:
    note = row.get("note") or ""
    return mark_trunk_local(row["trunk"], end_office=row.get("end_office"), note=note)


def _apply_area_code(row: Row) -> Change:
    if missing := [column for column in NPA_REPORT.layout.columns if column not in row]:
        raise Refusal("the header lacks this column", missing[0])
    is_geographic = row["use"] == "G" and row["location"]
    if not (is_geographic and row["assigned"] and row["country"]):
        return Change.UNCHANGED
    # Within the United States the place is the state; elsewhere it is the country.
    place = row["location"] if row["country"].upper() == "US" else row["country"]
    return add_area_code(code=row["npa_id"], place=place)


OFFICE_NUMBERS = SetupFile(
    name="office_numbers",
    layout=Layout(required={"number": _digits, "end_office": find_office}, key=("number",)),
    apply=_apply_office_number,
)
LOCAL_TRUNKS = SetupFile(
    name="local_trunks",
    layout=Layout(
        required={"trunk": cells.trunk_group},
        optional={"end_office": find_office, "note": cells.text},
        key=("trunk", "end_office"),
    ),
    apply=_apply_local_trunk,
)
# NANPA's report of area codes, as it is published.
NPA_REPORT = SetupFile(
    name="npa_report",
    layout=Layout(
        required={"npa_id": cells.code},
        optional={
            "assigned": cells.yes_no,
            "use": cells.code,
            "location": cells.text,
            "country": cells.text,
        },
    ),
    apply=_apply_area_code,
)
SETUP_FILES = (OFFICE_NUMBERS, LOCAL_TRUNKS, NPA_REPORT)
