"""Reads every stored JSON value as its type and version."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Model
from django.utils.text import capfirst

from billing.bill_run.models import DraftBill
from billing.common.stored_shapes import StoredShape
from billing.invoices.minute_sums import MINUTE_SUM
from billing.invoices.models import Invoice, InvoiceLine, UnpricedItem, UsageRating
from billing.invoices.shapes import LETTERHEAD, RATING_INPUTS, WORKING
from billing.orders.models import Order
from billing.orders.quoting import QUOTE
from tariffs.errors import Refusal

_STORED: tuple[tuple[type[Model], str, StoredShape[Any]], ...] = (
    (Invoice, "letterhead", LETTERHEAD),
    (InvoiceLine, "working", WORKING),
    (UnpricedItem, "working", WORKING),
    (UsageRating, "inputs", RATING_INPUTS),
    (UsageRating, "pools", WORKING),
    (DraftBill, "minutes", MINUTE_SUM),
    (Order, "quoted", QUOTE),
)


def shape_faults() -> Iterator[str]:
    for model, field, shape in _STORED:
        rows = model._default_manager.order_by("pk").values_list("pk", field, f"{field}_version")
        for pk, stored, version in rows.iterator():
            try:
                for value in stored if isinstance(stored, list) else [stored]:
                    shape.read(value, version)
            except Refusal as refusal:
                yield f"{capfirst(model._meta.verbose_name)} {pk}: {refusal}"
