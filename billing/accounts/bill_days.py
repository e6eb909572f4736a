"""Moving a billed account's bill day, where its tariff wants notice first."""

from billing.accounts.models import Account
from billing.accounts.plans import tariff_on
from tariffs.schema.payment import BillDayMove


def bar_to_moving(account: Account) -> str:
    """Why the account cannot yet take the `bill_day` that it has been given, if it cannot."""
    rule, citation = bill_day_rule(account)
    if rule is None:
        return ""
    last = account.bill_day_notices.last()
    if last is None or last.bill_day != account.bill_day:
        return f"Give the carrier {rule.notice_days} days' notice of this day first ({citation})."
    if account.issuer.today() < last.earliest_on:
        return f"The notice to the carrier runs until {last.earliest_on} ({citation})."
    return ""


def bill_day_rule(account: Account) -> tuple[BillDayMove | None, str]:
    """The tariff's rule today, if it has one, and its citation."""
    today = account.issuer.today()
    tariff = tariff_on(account, today)
    rule = tariff.payment_terms_on(today).bill_day_move
    return rule, tariff.citation(rule.cite) if rule else ""
