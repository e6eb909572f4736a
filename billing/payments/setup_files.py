from billing.accounts.lookups import find_account
from billing.common.setup_files import SetupFile
from billing.common.validation import Change
from billing.payments.receiving import record_payment
from billing.tables import cells
from billing.tables.layouts import Layout, Row

PAYMENTS = Layout(
    required={
        "ban": find_account,
        "received_on": cells.day,
        "amount": cells.money,
        "reference": cells.text,
    },
    optional={"bill_date": cells.day},
)


def load_payment(row: Row, by_id: int | None = None) -> Change:
    values = row.given("received_on", "amount", "reference", "bill_date")
    _, is_new = record_payment(row["ban"], **values, by_id=by_id)
    return Change.ADDED if is_new else Change.UNCHANGED


SETUP_FILES = (SetupFile(name="payments", layout=PAYMENTS, apply=load_payment),)
