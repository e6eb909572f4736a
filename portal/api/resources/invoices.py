from typing import TypeVar

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from billing.explanations.calculations import calls_file_name, steps_of
from billing.explanations.changes import explain_change
from billing.explanations.charge_history import Happening, charge_history
from billing.explanations.variance import Cause
from billing.invoices.documents import pdf_response
from billing.invoices.exports import lines_csv_response
from billing.invoices.line_kinds import LineKind
from billing.invoices.models import CreditNote, Invoice, InvoiceLine, UnpricedItem
from billing.invoices.summary import summarise
from billing.usage.detail import calls_response
from portal.api.fields import Money, Record, Shape
from portal.api.schema import CSV, PDF
from portal.api.views import Collection, Router
from tariffs.terms import Jurisdiction

_Item = TypeVar("_Item", InvoiceLine, UnpricedItem)
_ITEM_FIELDS = (
    *("description", "element", "jurisdiction", "end_office", "first_day", "last_day"),
    *("quantity", "unit", "working"),
)


class InvoiceSerializer(Record[Invoice]):
    ban = serializers.CharField(source="account.ban")

    class Meta:
        model = Invoice
        fields = (
            *("number", "ban", "period_start", "bill_date", "mailed_on", "due_date", "dispute_by"),
            *("previous_balance", "balance_forward", "current_charges", "amount_due", "voided_on"),
        )


class UnpricedSerializer(Record[UnpricedItem]):
    invoice = serializers.CharField(source="invoice.number")
    first_day = serializers.DateField(source="period_start", allow_null=True)
    last_day = serializers.DateField(allow_null=True)
    working = serializers.DictField()

    class Meta:
        model = UnpricedItem
        fields = ("id", "invoice", *_ITEM_FIELDS, "reason")


class LineSerializer(Record[InvoiceLine]):
    invoice = serializers.CharField(source="invoice.number")
    line = serializers.IntegerField(source="position", help_text="Its number on the invoice.")
    first_day = serializers.DateField(source="period_start", allow_null=True)
    last_day = serializers.DateField(allow_null=True)
    working = serializers.DictField(help_text="For usage: calls, seconds, factors and sources.")
    corrects_invoice = serializers.CharField(source="corrects.invoice.number", allow_null=True)
    corrects_line = serializers.IntegerField(source="corrects.position", allow_null=True)

    class Meta:
        model = InvoiceLine
        fields = (
            *("id", "invoice", "line", "kind", *_ITEM_FIELDS, "rate", "amount"),
            *("arithmetic", "citation", "charge", "change", "applies_to"),
            *("corrects_invoice", "corrects_line"),
        )


class StepSerializer(Shape):
    name = serializers.CharField()
    result = serializers.CharField()
    why = serializers.CharField()


class NamedLineSerializer(Shape):
    id = serializers.IntegerField()
    line = serializers.IntegerField(source="position")


class ChargeEventSerializer(Shape):
    day = serializers.DateField()
    event = serializers.ChoiceField(Happening.choices, source="kind")
    amount = Money(help_text="Negative where it lowers what is owed. A dispute's is in dispute.")
    is_shared = serializers.BooleanField(help_text="The amount may cover other charges too.")
    description = serializers.CharField()
    invoice = serializers.CharField(source="invoice.number")
    lines = NamedLineSerializer(many=True)
    dispute = serializers.IntegerField(source="dispute.pk", allow_null=True)


class InvoiceBalanceSerializer(Shape):
    invoice = serializers.CharField(source="invoice.number")
    balance_due = Money()
    disputed = Money()
    awaiting_credit = Money(help_text="What the next invoice will take off. It is not due.")


class ChargeHistorySerializer(Shape):
    charge = serializers.CharField()
    title = serializers.CharField()
    amount = Money(help_text="The charge as now corrected, before any credit.")
    events = ChargeEventSerializer(many=True)
    balances = InvoiceBalanceSerializer(many=True, help_text="Of the invoices that billed it.")


class ReasonSerializer(Shape):
    what = serializers.CharField()
    amount = Money()


class CauseSerializer(Shape):
    cause = serializers.ChoiceField(Cause.choices())
    amount = Money()
    reasons = ReasonSerializer(many=True)


class ChangeSerializer(Shape):
    invoice = serializers.CharField()
    previous = serializers.CharField()
    amount = Money(help_text="The change in current charges. The causes add up to it.")
    causes = CauseSerializer(many=True)


class OfficeSerializer(Shape):
    end_office = serializers.CharField()
    calls = serializers.IntegerField()
    minutes = serializers.IntegerField()
    amount = Money(source="total")


class UsagePeriodSerializer(Shape):
    first_day = serializers.DateField()
    last_day = serializers.DateField()
    is_correction = serializers.BooleanField()
    offices = OfficeSerializer(many=True)


class InvoiceFilter(filters.FilterSet):
    ban = filters.CharFilter("account__ban")
    billed_from = filters.DateFilter("bill_date", "gte")
    billed_through = filters.DateFilter("bill_date", "lte")
    voided = filters.BooleanFilter("voided_on", "isnull", exclude=True)


class ItemFilter(filters.FilterSet):
    invoice = filters.CharFilter("invoice__number")
    ban = filters.CharFilter("account__ban")
    jurisdiction = filters.ChoiceFilter(choices=Jurisdiction.choices())
    element = filters.CharFilter()
    end_office = filters.CharFilter()


class LineFilter(ItemFilter):
    kind = filters.ChoiceFilter(choices=LineKind.choices)


class Invoices(Collection[Invoice]):
    """Issued invoices, newest first. Their lines are at `/lines/?invoice=`."""

    serializer_class = InvoiceSerializer
    filterset_class = InvoiceFilter
    lookup_field, lookup_value_converter = "number", "slug"

    def get_queryset(self) -> QuerySet[Invoice]:
        return Invoice.objects.select_related("account")

    @extend_schema(responses=PDF)
    @action(detail=True)
    def pdf(self, request: Request, number: str) -> HttpResponseBase:
        """The invoice as it was mailed."""
        return pdf_response(self.get_object())

    @extend_schema(responses=PDF)
    @action(detail=True, url_path="credit-note")
    def credit_note(self, request: Request, number: str) -> HttpResponseBase:
        """Only a void invoice has one."""
        return pdf_response(get_object_or_404(CreditNote, invoice=self.get_object()))

    @extend_schema(responses=CSV)
    @action(detail=True)
    def csv(self, request: Request, number: str) -> HttpResponseBase:
        """Every line, with its working."""
        return lines_csv_response(self.get_object())

    @extend_schema(responses=UsagePeriodSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=())
    def usage(self, request: Request, number: str) -> Response:
        """Usage by end office, for the bill's own period and each that it corrects."""
        return Response(UsagePeriodSerializer(summarise(self.get_object()).usage, many=True).data)

    @extend_schema(responses=ChangeSerializer)
    @action(detail=True)
    def change(self, request: Request, number: str) -> Response:
        """Why it differs from the bill before: volume, factor, rate and other."""
        change = explain_change(self.get_object())
        if change is None:
            raise NotFound("This is the account's first bill.")
        return Response(ChangeSerializer(change).data)


class _FromCalls(Collection[_Item]):
    @extend_schema(responses=CSV)
    @action(detail=True)
    def calls(self, request: Request, pk: int) -> HttpResponseBase:
        """The calls behind it, whose seconds add up to those in its working."""
        item = self.get_object()
        return calls_response(item, name=calls_file_name(item))


class Lines(_FromCalls[InvoiceLine]):
    """Invoice lines, each with its arithmetic, factors and tariff section."""

    serializer_class = LineSerializer
    filterset_class = LineFilter

    def get_queryset(self) -> QuerySet[InvoiceLine]:
        return InvoiceLine.objects.select_related("invoice").prefetch_related("corrects__invoice")

    @extend_schema(responses=StepSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=())
    def steps(self, request: Request, pk: int) -> Response:
        """Its working in words, from the calls to the amount."""
        return Response(StepSerializer(steps_of(self.get_object()), many=True).data)

    @extend_schema(responses=ChargeHistorySerializer)
    @action(detail=True)
    def history(self, request: Request, pk: int) -> Response:
        """How its charge was billed, corrected, disputed, credited and paid, oldest first."""
        return Response(ChargeHistorySerializer(charge_history(self.get_object())).data)


class Unpriced(_FromCalls[UnpricedItem]):
    """Service that an invoice lists with no rate. It is billed once it has one."""

    serializer_class = UnpricedSerializer
    filterset_class = ItemFilter

    def get_queryset(self) -> QuerySet[UnpricedItem]:
        return UnpricedItem.objects.exclude(invoice=None).select_related("invoice")


router = Router()
router.register("invoices", Invoices, basename="invoice")
router.register("lines", Lines, basename="line")
router.register("unpriced", Unpriced, basename="unpriced")
