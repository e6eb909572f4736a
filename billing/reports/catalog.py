from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from billing.reports.changes import change_history
from billing.reports.ledger import aging, journal, trial_balance
from billing.reports.revenue import revenue
from billing.reports.tables import Scope, Table
from billing.reports.usage import minutes, unbilled_usage

_BY_BILL_DATE = "Invoices by bill date, without taxes or deposits. A void counts on its own day."


@dataclass(frozen=True)
class Report:
    title: str
    about: str
    build: Callable[[Scope], Table]
    permission: str = "invoices.view_invoice"
    # As of the last day, with no first.
    as_of: bool = False
    by_issuer: bool = True


REPORTS = {
    "aged-balances": Report(
        "Aged balances",
        "By days past the due date. Amounts in open dispute are apart, and do not age.",
        aging,
        "ledger.view_ledgerentry",
        as_of=True,
    ),
    "revenue-by-carrier": Report(
        "Revenue by carrier", _BY_BILL_DATE, partial(revenue, by=["carrier"])
    ),
    "revenue-by-element": Report(
        "Revenue by element", _BY_BILL_DATE, partial(revenue, by=["element"])
    ),
    "revenue-by-jurisdiction": Report(
        "Revenue by jurisdiction", _BY_BILL_DATE, partial(revenue, by=["jurisdiction"])
    ),
    "revenue": Report(
        "Revenue in full",
        f"{_BY_BILL_DATE} By carrier, element and jurisdiction together.",
        partial(revenue, by=["carrier", "element", "jurisdiction"]),
    ),
    "minutes": Report(
        "Minutes",
        "By carrier and jurisdiction, under each period's own bill date, with later corrections.",
        minutes,
    ),
    "unbilled-usage": Report(
        "Unbilled usage",
        "Calls made by that day and not yet billed then, at the rates and factors now on file.",
        unbilled_usage,
        as_of=True,
    ),
    "trial-balance": Report(
        "Trial balance",
        "Each book of the ledger. Debit balances are positive.",
        trial_balance,
        "ledger.view_ledgerentry",
    ),
    "general-ledger": Report(
        "General-ledger export",
        "Every ledger entry, as a debit row and a credit row.",
        journal,
        "ledger.view_ledgerentry",
    ),
    "changes": Report(
        "Change history",
        "Who changed a tariff, an account or anything else that affects a bill.",
        change_history,
        "accounts.view_account",
        by_issuer=False,
    ),
}
