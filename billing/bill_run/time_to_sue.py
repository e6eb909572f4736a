"""Warns as an unpaid invoice nears the last day on which the issuer can sue for it."""

from collections.abc import Iterator
from datetime import timedelta

from billing.invoices.drafts import Draft
from billing.receivables.balances import standing
from tariffs.calendar import months_later
from tariffs.ceilings.findings import Finding
from tariffs.ceilings.limits import federal_limits


def balances_near_the_limit(draft: Draft) -> Iterator[Finding]:
    """The time runs from the bill date, which is safer than the due date. Disputed sums count."""
    limit = federal_limits().time_to_sue
    horizon = draft.bill_date + timedelta(days=draft.account.issuer.suit_warning_days)
    # The ledger is read only if an invoice that old may still be unpaid.
    if draft.balance_forward <= 0 or months_later(draft.owing_from, limit.months) > horizon:
        return
    for item in standing(draft.account, on=draft.bill_date).open_items:
        last_day = months_later(item.bill_date, limit.months)
        if last_day <= horizon:
            when = "had to start" if last_day < draft.bill_date else "must start"
            message = (
                f"The invoice of {item.bill_date} is not paid in full. A suit for its interstate "
                f"charges {when} by {last_day} ({limit.cite}). State law sets the time for "
                "intrastate ones."
            )
            yield Finding("Time to sue", message, item.unpaid)
