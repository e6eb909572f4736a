"""How the company's own files write a date such as 3/1/2011."""

from billing.accounts.models import Issuer
from billing.tables.times import DateOrder


def company_date_order() -> DateOrder | None:
    """A file may hold the rows of any company, so all of them must have set the same order."""
    orders = set(Issuer.objects.values_list("date_order", flat=True))
    return DateOrder(orders.pop()) if len(orders) == 1 and "" not in orders else None
