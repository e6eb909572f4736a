"""The Python API that we recommend to scripts. docs/scripting.md has an example.

Call `django.setup()` before importing it, and work inside `all_carriers()` or `carrier_scope()`.
Whatever Meetpoint will not do raises `Refusal`, whose message names the cause.
"""

from billing.accounts.lookups import find_account
from billing.bill_run.run import run_billing
from billing.bill_run.voiding import void_invoice
from billing.common.tenancy import all_carriers, carrier_scope
from billing.disputes.decisions import decide as decide_dispute
from billing.disputes.filing import enter_claim as enter_dispute
from billing.invoices.documents import invoice_pdf
from billing.invoices.exports import invoice_json
from billing.payments.adjusting import adjust
from billing.payments.receiving import record_payment
from billing.payments.statements import statement
from billing.receivables.aging import aged_balances
from billing.setup.loading import load_setup
from billing.usage.importing import import_usage
from billing.usage.withdrawing import withdraw as withdraw_usage
from tariffs.errors import Refusal
from tariffs.library import publish_tariff

__all__ = [
    "Refusal",
    "adjust",
    "aged_balances",
    "all_carriers",
    "carrier_scope",
    "decide_dispute",
    "enter_dispute",
    "find_account",
    "import_usage",
    "invoice_json",
    "invoice_pdf",
    "load_setup",
    "publish_tariff",
    "record_payment",
    "run_billing",
    "statement",
    "void_invoice",
    "withdraw_usage",
]
