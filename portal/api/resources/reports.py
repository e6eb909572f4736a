from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from uuid import uuid4

from django.db.models import Prefetch, QuerySet
from django.http import HttpResponseBase
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from billing.accounts.models import Account
from billing.common.changes import state_change
from billing.factors.answers import Answer
from billing.factors.filing import submit_reports
from billing.factors.models import Factor, JurisdictionReport
from billing.factors.preview import preview_reports
from billing.factors.questions import Question
from billing.factors.receipts import ATTESTATION, receipt_response, scan_response
from billing.factors.reporting_status import standings
from billing.factors.spreadsheet import read_answers, template_response
from portal.access.models import Role
from portal.api.fields import Money, Named, Record, Shape
from portal.api.resources.factors import FactorSerializer, QuestionSerializer
from portal.api.schema import CSV, FILE, PDF
from portal.api.views import Collection, Router
from tariffs.errors import Refusal
from tariffs.terms import FactorName

_Answers = dict[Account, list[Answer]]
_A_WHOLE_LIST: dict[str, Any] = {"pagination_class": None, "filterset_class": None}


class AnswerSerializer(QuestionSerializer):
    percent = serializers.IntegerField(min_value=0, max_value=100)
    bill_date = serializers.DateField(
        allow_null=True, default=None, help_text="For a common line share that follows that bill."
    )


class AnswersSerializer(Shape):
    ban = Named(Account, "ban")
    factors = AnswerSerializer(many=True, allow_empty=False)


class AnswersFileSerializer(Shape):
    file = serializers.FileField(help_text="Laid out as `/reports/template/`.")


class AttestationSerializer(Shape):
    attested_name = serializers.CharField(max_length=100, help_text=f"Who attests: {ATTESTATION}")
    attested_title = serializers.CharField(max_length=100)


class NewReportSerializer(AnswersSerializer, AttestationSerializer):
    pass


class NewReportsFileSerializer(AnswersFileSerializer, AttestationSerializer):
    pass


class EffectSerializer(Shape):
    question = QuestionSerializer(source="answer.question")
    percent = serializers.IntegerField(source="answer.percent")
    bill_date = serializers.DateField(source="answer.for_bill", allow_null=True)
    in_place_of = serializers.IntegerField(source="before", allow_null=True)
    first_bill_on = serializers.DateField()
    late_after = serializers.DateField(allow_null=True, help_text="The deadline that it missed.")
    credit_by = serializers.DateField(allow_null=True)


class RepricedSerializer(Shape):
    first_day = serializers.DateField(source="period.start")
    last_day = serializers.DateField(source="period.last_day")
    as_billed = Money()
    with_report = Money()
    change = Money()
    has_unpriced = serializers.BooleanField()
    is_credited = serializers.BooleanField(help_text="Else it is only for comparison.")


class ReportPreviewSerializer(Shape):
    ban = serializers.CharField(source="account.ban")
    late = serializers.BooleanField()
    factors = EffectSerializer(source="effects", many=True)
    usage = RepricedSerializer(source="periods", many=True)


class ReportSerializer(Record[JurisdictionReport]):
    ban = serializers.CharField(source="account.ban")
    factors = FactorSerializer(many=True)

    class Meta:
        model = JurisdictionReport
        fields = (
            *("id", "ban", "received_on", "late", "channel", "attested_name", "attested_title"),
            *("citation", "factors"),
        )


class ReportFilter(filters.FilterSet):
    ban = filters.CharFilter("account__ban")
    received_from = filters.DateFilter("received_on", "gte")
    received_through = filters.DateFilter("received_on", "lte")
    late = filters.BooleanFilter()


class Reports(Collection[JurisdictionReport]):
    """Jurisdiction reports, newest first. One is never edited: a new one supersedes it."""

    serializer_class = ReportSerializer
    filterset_class = ReportFilter

    def get_queryset(self) -> QuerySet[JurisdictionReport]:
        factors = Factor.objects.select_related("account", "end_office").order_by("id")
        reports = JurisdictionReport.objects.select_related("account")
        return reports.prefetch_related(Prefetch("factors", factors))

    @extend_schema(request=NewReportSerializer, responses={201: ReportSerializer})
    def create(self, request: Request) -> Response:
        """Files a report. `/factors-in-force/` says what each account is asked."""
        values = self.read(NewReportSerializer)
        with _answers_in(values) as answers:
            (report,) = self._submit(answers, values)
        return self.done(f"{report} is on file.", report, status=201)

    @extend_schema(request=AnswersSerializer, responses=ReportPreviewSerializer)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request) -> Response:
        """Which bill would first use a report, and what the last would have cost. Files nothing."""
        with _answers_in(self.read(AnswersSerializer)) as answers:
            return Response(ReportPreviewSerializer(preview_reports(answers)[0]).data)

    @extend_schema(responses=CSV)
    @action(detail=False, read_role=Role.BILLING, **_A_WHOLE_LIST)
    def template(self, request: Request) -> HttpResponseBase:
        """A row for all that each account is asked, holding its last answer."""
        return template_response(standings(Account.objects.all()))

    @extend_schema(
        request={"multipart/form-data": NewReportsFileSerializer},
        responses={201: ReportSerializer(many=True)},
    )
    @action(detail=False, methods=["post"], **_A_WHOLE_LIST)
    def spreadsheet(self, request: Request) -> Response:
        """Files a report for each account in a spreadsheet, or none if any row is wrong."""
        values = self.read(NewReportsFileSerializer)
        reports = self._submit(_answers_in_file(values), values)
        for report in reports:
            state_change(request._request, f"{report} is on file.", report)
        return Response(ReportSerializer(reports, many=True).data, status=201)

    @extend_schema(
        request={"multipart/form-data": AnswersFileSerializer},
        responses=ReportPreviewSerializer(many=True),
    )
    @action(detail=False, methods=["post"], url_path="spreadsheet-preview", **_A_WHOLE_LIST)
    def spreadsheet_preview(self, request: Request) -> Response:
        """The preview for each account in a spreadsheet. Files nothing."""
        previews = preview_reports(_answers_in_file(self.read(AnswersFileSerializer)))
        return Response(ReportPreviewSerializer(previews, many=True).data)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def receipt(self, request: Request, pk: int) -> HttpResponseBase:
        """The receipt."""
        return receipt_response(self.get_object())

    @extend_schema(responses=FILE)
    @action(detail=True)
    def scan(self, request: Request, pk: int) -> HttpResponseBase:
        """The scan of a report that came on paper, if one was kept."""
        return scan_response(self.get_object())

    def _submit(self, answers: _Answers, values: dict[str, Any]) -> Sequence[JurisdictionReport]:
        return submit_reports(
            answers,
            attested_name=values["attested_name"],
            attested_title=values["attested_title"],
            submitted_by_id=self.token.user_id,
            channel=JurisdictionReport.Channel.API,
            token=uuid4(),
        )


@contextmanager
def _answers_in(values: dict[str, Any]) -> Iterator[_Answers]:
    """A refusal in the block is put at its place in `factors`."""
    answers = [
        Answer(
            Question(
                name=FactorName(given["name"]),
                service=given["service"],
                **{part: given[part] for part in ("lata", "end_office", "trunk_group")},
            ),
            given["percent"],
            given["bill_date"],
        )
        for given in values["factors"]
    ]
    try:
        yield {values["ban"]: answers}
    except Refusal as refusal:
        places = {answer.question.key: f"factors.{i}" for i, answer in enumerate(answers)}
        raise Refusal(str(refusal), places.get(refusal.field or "", refusal.field)) from None


def _answers_in_file(values: dict[str, Any]) -> _Answers:
    upload = values["file"]
    return read_answers(upload, name=upload.name, standings=standings(Account.objects.all()))


router = Router()
router.register("reports", Reports, basename="report")
