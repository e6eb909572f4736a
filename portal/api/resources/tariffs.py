from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from billing.accounts.models import Account
from billing.accounts.sheets import account_sheets
from portal.api.fields import Exact, Shape
from portal.api.views import Resource, Router


class TariffEntrySerializer(Shape):
    starts_on = serializers.DateField()
    lines = serializers.ListField(child=serializers.CharField(), help_text="In words.")
    terms = serializers.JSONField(help_text="As in the tariff file. Numbers may be strings.")
    cite = serializers.CharField()


class TariffSubjectSerializer(Shape):
    name = serializers.CharField()
    title = serializers.CharField(source="label")
    unit = serializers.CharField()
    when = serializers.CharField(
        help_text="A usage rate's condition, in words. An element is listed once for each."
    )
    current = TariffEntrySerializer(allow_null=True)
    history = TariffEntrySerializer(many=True, help_text="Newest first.")


class TariffSheetSerializer(Shape):
    code = serializers.CharField(source="tariff.code")
    title = serializers.CharField(source="tariff.label")
    illustrative = serializers.BooleanField(source="tariff.illustrative")
    in_force = serializers.BooleanField()
    notes = serializers.ListField(child=serializers.CharField(), source="tariff.notes")
    rate_lists = serializers.DictField(
        child=TariffSubjectSerializer(many=True), help_text="By usage, voip, monthly and one_time."
    )
    rules = TariffSubjectSerializer(many=True)


class ContractRateSerializer(Shape):
    reference = serializers.CharField()
    jurisdiction = serializers.CharField()
    element = serializers.CharField()
    direction = serializers.CharField(allow_null=True, help_text="O, T, or null for both.")
    rate = Exact()
    per_mile = serializers.BooleanField()
    starts_on = serializers.DateField()
    ends_on = serializers.DateField(allow_null=True)


class AccountTariffsSerializer(Shape):
    on = serializers.DateField(source="day")
    terms_from = serializers.CharField(
        help_text="intrastate or interstate: the tariff whose rounding, PIU, "
        "reporting and payment rules govern."
    )
    intrastate = TariffSheetSerializer(allow_null=True, help_text="Null if interstate only.")
    interstate = TariffSheetSerializer(allow_null=True)
    contract_rates = ContractRateSerializer(many=True, source="contracts")


class TariffDaySerializer(Shape):
    on = serializers.DateField(default=None, help_text="Today, unless given.")


class Tariffs(Resource[Account]):
    """An account's tariffs and contract rates as of a date, with the history of each rate."""

    serializer_class = AccountTariffsSerializer
    lookup_field, lookup_value_converter = "ban", "slug"

    def get_queryset(self) -> QuerySet[Account]:
        return Account.objects.select_related("issuer")

    @extend_schema(parameters=[TariffDaySerializer])
    def retrieve(self, request: Request, **_: Any) -> Response:
        sheets = account_sheets(self.get_object(), **self.read(TariffDaySerializer))
        return Response(AccountTariffsSerializer(sheets).data)


router = Router()
router.register("tariffs", Tariffs, basename="tariff")
