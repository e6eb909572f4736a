from billing.accounts.lookups import find_account
from billing.common.setup_files import SetupFile
from billing.common.validation import Change
from billing.receivables.opening_balances import enter_opening_balance
from billing.tables import cells
from billing.tables.layouts import Layout, Row

OPENING_BALANCES = Layout(
    required={"ban": find_account, "bill_date": cells.day, "amount": cells.money},
    optional={"due_on": cells.day, "late_charges": cells.money, "reference": cells.text},
    key=("bill_date", "ban"),
)


def load_opening_balance(row: Row, by_id: int | None = None) -> Change:
    _, is_new = enter_opening_balance(
        row["ban"],
        **row.given("bill_date", "amount", "due_on", "late_charges"),
        **row.given("reference", blank=""),
        by_id=by_id,
    )
    return Change.ADDED if is_new else Change.UNCHANGED


SETUP_FILES = (
    SetupFile(name="opening_balances", layout=OPENING_BALANCES, apply=load_opening_balance),
)
