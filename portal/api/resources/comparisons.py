from django.db.models import QuerySet
from django.http import HttpResponseBase
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from billing.comparisons.disputing import dispute_from
from billing.comparisons.evidence import evidence_response
from billing.comparisons.models import Comparison
from billing.comparisons.starting import OPTIONS, start_comparison
from billing.invoices.models import Invoice
from portal.api.fields import Money, Named, Record, Shape
from portal.api.schema import CSV
from portal.api.views import Collection, Router


class ComparedOffice(Shape):
    end_office = serializers.CharField()
    matched = serializers.IntegerField()
    differing = serializers.IntegerField()
    only_ours = serializers.IntegerField()
    excess_seconds = serializers.IntegerField(help_text="Billed beyond your records.")
    skew_seconds = serializers.IntegerField(help_text="By which your clock is ahead.")
    pricing_notes = serializers.ListField(
        child=serializers.CharField(),
        default=list,
        help_text="The conditions that chose its rates, and any floor on unidentified calls.",
    )


class ComparisonSerializer(Record[Comparison]):
    ban = serializers.CharField(source="account.ban")
    invoice = serializers.CharField(source="invoice.number")
    state = serializers.CharField(help_text="waiting, running, done or failed.")
    estimate = Money(help_text="What the bill would fall by, if your records are right.")
    offices = ComparedOffice(many=True)
    cautions = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Comparison
        fields = (
            *("id", "ban", "invoice", "created_at", "file_name", "file_sha256"),
            *("first_day", "last_day", *OPTIONS, "state", "percent_done", "problem"),
            *("matched", "differing", "only_ours", "only_theirs", "unreadable", "on_other_days"),
            *("only_ours_amount", "differing_amount", "only_theirs_amount", "estimate"),
            *("offices", "cautions", "dispute"),
        )


class NewComparison(Record[Comparison]):
    invoice = Named(Invoice, "number")
    file = serializers.FileField()
    first_day = serializers.DateField(required=False)
    last_day = serializers.DateField(required=False)

    class Meta:
        model = Comparison
        fields = ("invoice", "file", "first_day", "last_day", *OPTIONS)


class ComparisonClaim(Shape):
    claim = serializers.CharField(max_length=60)
    contact = serializers.CharField(max_length=200, help_text="The person responsible.")
    amount = Money(required=False, help_text="By default, the estimate.")
    withheld = Money(required=False, help_text="By default, all of the amount.")
    note = serializers.CharField(max_length=2000, required=False, allow_blank=True)


class ComparisonFilter(filters.FilterSet):
    ban = filters.CharFilter("account__ban")
    invoice = filters.CharFilter("invoice__number")
    state = filters.CharFilter()


class Comparisons(Collection[Comparison]):
    """Your own call records, compared with the calls on an invoice. Newest first."""

    serializer_class = ComparisonSerializer
    filterset_class = ComparisonFilter

    def get_queryset(self) -> QuerySet[Comparison]:
        return Comparison.objects.select_related("account", "invoice")

    @extend_schema(
        request={"multipart/form-data": NewComparison}, responses={202: ComparisonSerializer}
    )
    def create(self, request: Request) -> Response:
        """Starts a comparison. Fetch it until its state is done or failed."""
        started = start_comparison(**self.read(NewComparison), by_id=self.token.user_id)
        return self.done(f"Started comparing {started}.", started, status=202)

    @extend_schema(responses=CSV)
    @action(detail=True)
    def calls(self, request: Request, pk: int) -> HttpResponseBase:
        """Every call that did not match, once the state is done."""
        return evidence_response(self.get_object())

    @extend_schema(request=ComparisonClaim, responses={201: ComparisonSerializer})
    @action(detail=True, methods=["post"])
    def dispute(self, request: Request, pk: int) -> Response:
        """Files a dispute, with the calls that did not match attached."""
        comparison = self.get_object()
        filed = dispute_from(
            comparison,
            **self.read(ComparisonClaim),
            received_on=comparison.invoice.issuer.today(),
            by_id=self.token.user_id,
        )
        return self.done(f"Dispute {filed.claim} is filed.", comparison, status=201, record=filed)


router = Router()
router.register("comparisons", Comparisons, basename="comparison")
