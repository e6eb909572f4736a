from collections.abc import Callable

from django.db.models import Prefetch, QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from billing.disputes.decisions import accept_credit, ask_for_review, withdraw
from billing.disputes.filing import bar_to_filing, file_dispute, lines_numbered
from billing.disputes.limits import room_to_claim
from billing.disputes.models import Attachment, Dispute, DisputeEvent, State
from billing.disputes.spreadsheet import file_spreadsheet
from billing.disputes.terms import dispute_terms
from billing.disputes.thread import ATTACHMENT_LIMITS, LONGEST_TEXT, add_message
from billing.files.store import download
from billing.invoices.models import Invoice
from portal.api.fields import Money, Named, Record, Shape
from portal.api.schema import FILE
from portal.api.views import Collection, Router


def _files() -> serializers.ListField:
    return serializers.ListField(
        child=serializers.FileField(), required=False, help_text=ATTACHMENT_LIMITS
    )


def _optional(most: int, help_text: str = "") -> serializers.CharField:
    return serializers.CharField(max_length=most, allow_blank=True, default="", help_text=help_text)


class AttachmentSerializer(Record[Attachment]):
    name = serializers.CharField(source="file.name")
    size = serializers.IntegerField(source="file.size")

    class Meta:
        model = Attachment
        fields = ("id", "name", "size")


class DisputeEventSerializer(Record[DisputeEvent]):
    event = serializers.ChoiceField(DisputeEvent.Kind.choices, source="kind")
    attachments = AttachmentSerializer(many=True)

    class Meta:
        model = DisputeEvent
        fields = ("id", "event", "day", "from_staff", "text", "credited", "attachments")


class DisputeSerializer(Record[Dispute]):
    reference = serializers.CharField()
    ban = serializers.CharField(source="account.ban")
    invoice = serializers.CharField(source="invoice.number", allow_null=True)
    lines = serializers.ListField(child=serializers.IntegerField(), source="line_numbers")
    events = DisputeEventSerializer(many=True, help_text="The thread, oldest first.")

    class Meta:
        model = Dispute
        fields = (
            *("id", "reference", "ban", "invoice", "bill_date", "claim", "state", "amount"),
            *("withheld", "credited", "reason", "lines", "items", "element", "records", "contact"),
            *("received_on", "last_day", "closed_on", "review_asked_on", "accepted_on", "events"),
        )


class OfInvoiceSerializer(Shape):
    invoice = Named(Invoice, "number")


class NewDisputeSerializer(OfInvoiceSerializer):
    claim = serializers.CharField(max_length=60, help_text="Your own number for it.")
    reason = serializers.CharField(max_length=LONGEST_TEXT)
    lines = serializers.ListField(
        child=serializers.IntegerField(), required=False, help_text="Their numbers on the invoice."
    )
    amount = Money(required=False, help_text="By default, the whole of the lines.")
    withheld = Money(required=False, help_text="By default, all of the amount.")
    items = _optional(500, "Which items, if no lines are given.")
    element = _optional(500, "The rate element, if no lines are given.")
    records = _optional(500, "The circuit or trunk group, if no call records are attached.")
    contact = _optional(200, "The person responsible for the claim.")
    attachments = _files()


class DisputeTermsSerializer(Shape):
    last_day = serializers.DateField()
    open_to_claim = Money()
    requires = serializers.ListField(child=serializers.CharField())
    commission = serializers.CharField(allow_null=True)
    citation = serializers.CharField()
    closed_because = serializers.CharField(help_text="Blank if a claim can be filed today.")


class ClaimsFileSerializer(Shape):
    file = serializers.FileField(help_text="CSV or Excel, with the columns of the portal's form.")
    attachments = _files()


class WithdrawalSerializer(Shape):
    text = _optional(LONGEST_TEXT)


class DisputeMessageSerializer(WithdrawalSerializer):
    attachments = _files()


class DisputeFilter(filters.FilterSet):
    ban = filters.CharFilter("account__ban")
    invoice = filters.CharFilter("invoice__number")
    claim = filters.CharFilter()
    state = filters.ChoiceFilter(choices=State.choices)


class Disputes(Collection[Dispute]):
    """Your claims, newest first, each with its thread."""

    serializer_class = DisputeSerializer
    filterset_class = DisputeFilter

    def get_queryset(self) -> QuerySet[Dispute]:
        files = Prefetch("events__attachments", Attachment.objects.select_related("file"))
        disputes = Dispute.objects.select_related("account", "invoice")
        return disputes.prefetch_related("lines", files)

    @extend_schema(request=NewDisputeSerializer, responses={201: DisputeSerializer})
    def create(self, request: Request) -> Response:
        """Files a claim, received today. Send a multipart form to attach evidence."""
        values = self.read(NewDisputeSerializer)
        invoice = values.pop("invoice")
        values["lines"] = lines_numbered(invoice, values.get("lines", ()))
        dispute = file_dispute(
            invoice, **values, received_on=invoice.issuer.today(), by_id=self.token.user_id
        )
        return self.done(f"{dispute} is filed.", dispute, status=201)

    @extend_schema(parameters=[OfInvoiceSerializer], responses=DisputeTermsSerializer)
    @action(detail=False, pagination_class=None, filter_backends=())
    def terms(self, request: Request) -> Response:
        """Until when an invoice can be disputed, for how much, and what a claim must give."""
        invoice = self.read(OfInvoiceSerializer)["invoice"]
        terms = dispute_terms(invoice.account, invoice.bill_date)
        answer = {
            "last_day": invoice.dispute_by,
            "open_to_claim": room_to_claim(invoice.account, invoice.bill_date),
            "requires": terms.rules.requires,
            "commission": terms.rules.commission,
            "citation": terms.citation,
            "closed_because": bar_to_filing(invoice, terms, on=invoice.issuer.today()),
        }
        return Response(DisputeTermsSerializer(answer).data)

    @extend_schema(
        request={"multipart/form-data": ClaimsFileSerializer},
        responses={201: DisputeSerializer(many=True)},
    )
    @action(detail=False, methods=["post"], pagination_class=None, filter_backends=())
    def spreadsheet(self, request: Request) -> Response:
        """Files a claim for each row, or none if any row is wrong."""
        values = self.read(ClaimsFileSerializer)
        upload = values.pop("file")
        filed = file_spreadsheet(upload.file, name=upload.name, **values, by_id=self.token.user_id)
        rows = self.get_queryset().filter(pk__in=[d.pk for d in filed]).order_by("pk")
        return self.done(f"Claims filed: {len(filed)}.", list(rows), status=201)

    @extend_schema(request=DisputeMessageSerializer)
    @action(detail=True, methods=["post"])
    def messages(self, request: Request, pk: int) -> Response:
        """Adds a message or files to the thread. This answers a request for more."""
        return self._step(add_message, DisputeMessageSerializer, "has a new message")

    @extend_schema(request=WithdrawalSerializer)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: int) -> Response:
        """Withdraws an open claim. What was withheld becomes payable, as if denied."""
        return self._step(withdraw, WithdrawalSerializer, "is withdrawn")

    @extend_schema(request=DisputeMessageSerializer)
    @action(detail=True, methods=["post"])
    def review(self, request: Request, pk: int) -> Response:
        """Asks for an in-depth review of what was denied. `text` says why."""
        return self._step(ask_for_review, DisputeMessageSerializer, "is under review")

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, pk: int) -> Response:
        """Accepts the credit. Under some tariffs that settles every claim on the bill."""
        return self._step(accept_credit, Shape, "has its credit accepted")

    @extend_schema(responses=FILE)
    @action(detail=True, url_path="files/<int:file_id>")
    def file(self, request: Request, pk: int, file_id: int) -> HttpResponseBase:
        """An attachment from the thread."""
        attached = get_object_or_404(Attachment, pk=file_id, event__dispute=self.get_object())
        return download(attached.file)

    def _step(self, step: Callable[..., object], shape: type[Shape], outcome: str) -> Response:
        dispute = self.get_object()
        today = dispute.account.issuer.today()
        step(dispute, **self.read(shape), on=today, from_staff=False, by_id=self.token.user_id)
        return self.done(f"{dispute} {outcome}.", self.get_object())


router = Router()
router.register("disputes", Disputes, basename="dispute")
