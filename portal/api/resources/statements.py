from django.db.models import QuerySet
from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from billing.accounts.models import Account
from billing.payments.statements import Statement, statement, statement_csv
from billing.receivables.balances import standings_today
from portal.api.fields import Money, Shape
from portal.api.schema import CSV
from portal.api.views import Resource, Router


class OpenItemSerializer(Shape):
    invoice = serializers.CharField(
        source="invoice_number", help_text="Blank for an opening balance."
    )
    bill_date = serializers.DateField()
    due_on = serializers.DateField()
    days_past_due = serializers.IntegerField()
    billed = Money()
    unpaid = Money()
    disputed = Money(help_text="The unpaid part that is in open dispute.")
    awaiting_credit = Money(help_text="The unpaid part that the next invoice will take off.")
    payable = Money()


class BalanceSerializer(Shape):
    ban = serializers.CharField(source="account.ban")
    on = serializers.DateField()
    balance = Money()
    past_due = Money(help_text="Never includes a disputed amount.")
    disputed = Money()
    credit = Money(help_text="Not yet used by any bill.")
    open_items = OpenItemSerializer(many=True)


class ApplicationSerializer(Shape):
    bill_date = serializers.DateField()
    amount = Money()


class PendingSerializer(Shape):
    day = serializers.DateField()
    description = serializers.CharField()
    amount = Money()


class StatementRowSerializer(PendingSerializer):
    invoice = serializers.CharField(source="invoice_number")
    balance = Money()
    applied_to = ApplicationSerializer(many=True, help_text="The bills that a payment went to.")


class AgeSerializer(Shape):
    age = serializers.CharField(source="label")
    amount = Money()


class StatementSerializer(Shape):
    first_day = serializers.DateField()
    last_day = serializers.DateField()
    opening_balance = Money()
    activity = StatementRowSerializer(many=True)
    closing_balance = Money()
    owed = BalanceSerializer()
    ages = AgeSerializer(many=True)
    awaiting_bill = PendingSerializer(many=True, help_text="What the next bill will carry.")
    deposits_held = Money()


class StatementPeriodSerializer(Shape):
    first_day = serializers.DateField(required=False, help_text="By default, a year earlier.")
    last_day = serializers.DateField(required=False, help_text="By default, today.")


class Statements(Resource[Account]):
    serializer_class = BalanceSerializer
    lookup_field, lookup_value_converter = "ban", "slug"
    filter_backends = ()

    def get_queryset(self) -> QuerySet[Account]:
        return Account.objects.select_related("issuer")

    def list(self, request: Request) -> Response:
        """What each account owes today, bill by bill."""
        owing = standings_today(self.paginate_queryset(self.get_queryset()) or ())
        return self.get_paginated_response(BalanceSerializer(owing, many=True).data)

    @extend_schema(parameters=[StatementPeriodSerializer], responses=StatementSerializer)
    def retrieve(self, request: Request, ban: str) -> Response:
        """An account's invoices, payments and running balance between two days."""
        return Response(StatementSerializer(self._statement()).data)

    @extend_schema(parameters=[StatementPeriodSerializer], responses=CSV)
    @action(detail=True)
    def csv(self, request: Request, ban: str) -> HttpResponseBase:
        """The same activity as a spreadsheet."""
        return statement_csv(self._statement())

    def _statement(self) -> Statement:
        return statement(self.get_object(), **self.read(StatementPeriodSerializer))


router = Router()
router.register("statements", Statements, basename="statement")
