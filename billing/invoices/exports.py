"""Invoices for other programs: JSON, and every line as CSV."""

from decimal import Decimal
from typing import Any

from django.http import HttpResponse

from billing.invoices.models import Invoice, InvoiceLine, UnpricedItem
from billing.invoices.shapes import FactorWorking
from billing.tables.writing import csv_response
from tariffs.money import plain

_INVOICE_FIELDS = (
    *("period_start", "bill_date", "mailed_on", "due_date", "dispute_by"),
    *("previous_balance", "balance_forward", "current_charges", "amount_due"),
)
_POOL_COLUMNS = (
    *("trunk_group", "cic", "routing", "far_office", "direction", "service", "basis"),
    *("calls", "seconds", "minutes"),
)
_PRICE_COLUMNS = ("jurisdiction_percent", "miles", "terminations", "route_share_percent")
_CHOICE_COLUMNS = ("condition", "floor")
_CSV_HEADER = (
    *("invoice", "ban", "line", "kind", "description", "element", "jurisdiction", "end_office"),
    *("first_day", "last_day", *_POOL_COLUMNS, "piu", "piu_source", "pvu", "pvu_source"),
    *(*_PRICE_COLUMNS, "quantity", "unit", "rate", "amount", "arithmetic", "citation"),
    *("charge", "change", "applies_to", "corrects_invoice", "corrects_line"),
    *_CHOICE_COLUMNS,
)


def invoice_json(invoice: Invoice) -> dict[str, Any]:
    return {
        "number": invoice.number,
        "ban": invoice.letterhead["ban"],
        "acna": invoice.letterhead["acna"],
        **{field: str(getattr(invoice, field)) for field in _INVOICE_FIELDS},
        "lines": [_line_json(line) for line in invoice.lines_in_full],
        "unpriced": [{**_item_json(u), "reason": u.reason} for u in invoice.unpriced_items.all()],
    }


def lines_csv_response(invoice: Invoice) -> HttpResponse:
    rows = (_line_cells(invoice, line) for line in invoice.lines_in_full)
    return csv_response(f"{invoice.number}-lines.csv", _CSV_HEADER, rows)


def _item_json(item: InvoiceLine | UnpricedItem) -> dict[str, Any]:
    return {
        "description": item.description,
        "element": item.element,
        "jurisdiction": item.jurisdiction or None,
        "end_office": item.end_office or None,
        "first_day": item.period_start and str(item.period_start),
        "last_day": item.last_day and str(item.last_day),
        "quantity": plain(item.quantity, places=2),
        "unit": item.unit,
        "working": item.working,
    }


def _line_json(line: InvoiceLine) -> dict[str, Any]:
    return {
        "line": line.position,
        "kind": line.kind,
        **_item_json(line),
        "rate": f"{line.rate:f}",
        "amount": str(line.amount),
        "arithmetic": line.arithmetic,
        "citation": line.citation,
        **_identity(line),
    }


def _identity(line: InvoiceLine) -> dict[str, Any]:
    return {
        "charge": line.charge,
        "change": line.change or None,
        "applies_to": str(line.applies_to),
        "corrects_invoice": line.corrects and line.corrects.invoice.number,
        "corrects_line": line.corrects and line.corrects.position,
    }


def _line_cells(invoice: Invoice, line: InvoiceLine) -> list[object]:
    def factor(applied: FactorWorking | None) -> list[object]:
        return [Decimal(applied["percent"]), applied["explanation"]] if applied else ["", ""]

    return [
        *(invoice.number, invoice.letterhead["ban"], line.position, line.kind, line.description),
        *(line.element, line.jurisdiction, line.end_office, line.period_start, line.last_day),
        *map(line.working.get, _POOL_COLUMNS),
        *factor(line.working.get("piu")),
        *factor(line.working.get("pvu")),
        *map(line.working.get, _PRICE_COLUMNS),
        *(line.quantity, line.unit, line.rate, line.amount, line.arithmetic, line.citation),
        *_identity(line).values(),
        *map(line.working.get, _CHOICE_COLUMNS),
    ]
