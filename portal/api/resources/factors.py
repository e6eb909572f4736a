"""Where each account stands with its jurisdiction factors."""

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from billing.accounts.models import Account
from billing.factors.due import due_from
from billing.factors.models import Factor
from billing.factors.quarterly_reports import DutyStatus
from billing.factors.reporting_status import standings
from portal.api.fields import Record, Shape
from portal.api.views import Collection, Resource, Router
from tariffs.schema.reporting import FactorKind
from tariffs.terms import FactorName, FactorSource, Service


class QuestionSerializer(Shape):
    """A factor and its scope. A blank part of the scope matches everything."""

    factor = serializers.ChoiceField(FactorName.choices(), source="name")
    lata = serializers.CharField(allow_blank=True, default="", max_length=5)
    end_office = serializers.CharField(allow_blank=True, default="", max_length=11)
    trunk_group = serializers.CharField(allow_blank=True, default="", max_length=30)
    service = serializers.ChoiceField(Service.choices(), allow_blank=True, default="")


class FactorSerializer(Record[Factor]):
    ban = serializers.CharField(source="account.ban")
    factor = serializers.ChoiceField(FactorName.choices(), source="name")
    end_office = serializers.CharField(source="question.end_office", allow_blank=True)

    class Meta:
        model = Factor
        fields = (
            *("id", "ban", "factor", "lata", "end_office", "trunk_group", "service", "percent"),
            *("source", "received_on", "first_bill_on", "applies_from", "applies_through"),
            *("report", "audit"),
        )


class FactorFilter(filters.FilterSet):
    ban = filters.CharFilter("account__ban")
    factor = filters.ChoiceFilter("name", choices=FactorName.choices())
    source = filters.ChoiceFilter(choices=FactorSource.choices())


class Factors(Collection[Factor]):
    """Every percent on file, newest first. An invoice line's working names them by id."""

    serializer_class = FactorSerializer
    filterset_class = FactorFilter

    def get_queryset(self) -> QuerySet[Factor]:
        return Factor.objects.select_related("account", "end_office")


class DutySerializer(Shape):
    kind = serializers.ChoiceField(FactorKind.choices())
    status = serializers.ChoiceField(DutyStatus.choices())
    optional = serializers.BooleanField(help_text="Wanted only if the factor has changed.")
    due_on = serializers.DateField()
    first_day = serializers.DateField(source="covers.start", help_text="Of the usage to measure.")
    last_day = serializers.DateField(source="covers.last_day")
    received_on = serializers.DateField(allow_null=True)


class InForceSerializer(Shape):
    question = QuestionSerializer()
    percent = serializers.IntegerField(source="factor.percent", allow_null=True)
    factor_id = serializers.IntegerField(source="factor.id", allow_null=True)
    origin = serializers.CharField(source="source")
    locked_until = serializers.DateField(allow_null=True)


class WaitingSerializer(Shape):
    question = QuestionSerializer()
    percent = serializers.IntegerField(source="factor.percent")
    factor_id = serializers.IntegerField(source="factor.id")
    first_bill_on = serializers.DateField()


class StandingSerializer(Shape):
    ban = serializers.CharField(source="account.ban")
    citation = serializers.CharField()
    this_quarter = DutySerializer(source="duties", many=True)
    next_quarter = DutySerializer(source="next_duties", many=True)
    next_bill_on = serializers.DateField()
    in_force = InForceSerializer(many=True, help_text="For the next bill.")
    waiting = WaitingSerializer(many=True, help_text="First used after the next bill.")
    asked = QuestionSerializer(source="open_questions", many=True)
    may_narrow_to = QuestionSerializer(source="further_questions", many=True)


class Standings(Collection[Account]):
    """For each account: what its tariff asks and when, and the factors in force."""

    serializer_class = StandingSerializer
    lookup_field, lookup_value_converter = "ban", "slug"

    def get_queryset(self) -> QuerySet[Account]:
        return Account.objects.select_related("issuer")

    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.get_queryset()) or []
        return self.get_paginated_response(self.get_serializer(standings(page), many=True).data)

    def retrieve(self, request: Request, ban: str) -> Response:
        return Response(self.get_serializer(standings([self.get_object()])[0]).data)


class DueSerializer(Shape):
    ban = serializers.CharField(source="account.ban")
    what = serializers.CharField()
    kind = serializers.ChoiceField(FactorKind.choices())
    due_on = serializers.DateField()
    overdue = serializers.BooleanField()
    optional = serializers.BooleanField(help_text="Wanted only if the factor has changed.")
    audit = serializers.IntegerField(
        source="audit.pk", allow_null=True, help_text="Set where records are wanted."
    )


class ReportsDue(Resource[Account]):
    """The reports and audit records that are due from you, soonest first."""

    serializer_class = DueSerializer

    def get_queryset(self) -> QuerySet[Account]:
        return Account.objects.select_related("issuer")

    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(due_from(self.get_queryset()))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


router = Router()
router.register("factors", Factors, basename="factor")
router.register("factors-in-force", Standings, basename="standing")
router.register("reports-due", ReportsDue, basename="report-due")
