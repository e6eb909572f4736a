"""When each invoice was in the books, for reports that show a past day as it stood."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce, Greatest

from billing.accounts.models import Account
from billing.invoices.models import Invoice


def invoices_entered(accounts: Iterable[Account], *, days: tuple[date, date]) -> QuerySet[Invoice]:
    """Those that entered the books on one of the days, even if they were voided later."""
    return _with_days(accounts).filter(entered_on__range=days)


def invoices_voided(accounts: Iterable[Account], *, days: tuple[date, date]) -> QuerySet[Invoice]:
    return _with_days(accounts).filter(voided_on__isnull=False, left_on__range=days)


def invoices_standing(accounts: Iterable[Account], *, on: date) -> QuerySet[Invoice]:
    """Those that were in the books at the end of the day."""
    return _with_days(accounts).filter(Q(voided_on=None) | Q(left_on__gt=on), entered_on__lte=on)


def _with_days(accounts: Iterable[Account]) -> QuerySet[Any]:
    """A reissue enters the books when the invoice that it replaces leaves them."""
    replaced = Invoice.objects.filter(
        account=OuterRef("account"), bill_date=OuterRef("bill_date"), pk__lt=OuterRef("pk")
    )
    last_void = Subquery(replaced.order_by("-voided_on").values("voided_on")[:1])
    return (
        Invoice.objects.filter(account__in=accounts)
        .alias(entered_on=Greatest("bill_date", Coalesce(last_void, "bill_date")))
        .alias(left_on=Greatest("entered_on", "voided_on"))
    )
