"""The home page's answers."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from billing.accounts.models import Account
from billing.explanations.action_items import wanted_from
from billing.explanations.amounts_due import owed_by
from billing.explanations.month_to_date import month_so_far
from billing.explanations.monthly import charges_by_month, minutes_by_month
from portal.api.fields import Money, Named, Shape
from portal.api.views import Resource, Router


class WhichAccounts(Shape):
    ban = Named(Account, "ban", required=False, help_text="Without it, all your accounts.")


class WhichMonths(WhichAccounts):
    months = serializers.IntegerField(min_value=1, max_value=120, default=12)


class OwedSerializer(Shape):
    to_pay = Money(help_text="Unpaid, and not withheld in a dispute.")
    past_due = Money()
    next_due = Money()
    next_due_on = serializers.DateField(allow_null=True)
    disputed = Money()
    credit = Money()


class WantedSerializer(Shape):
    ban = serializers.CharField(source="account.ban")
    what = serializers.CharField()
    due_on = serializers.DateField(allow_null=True)
    overdue = serializers.BooleanField()
    page = serializers.CharField(source="url", help_text="Where to answer it in the portal.")


class MonthlyChargesSerializer(Shape):
    month = serializers.DateField(help_text="Its first day.")
    intrastate = Money()
    interstate = Money()
    voip = Money()
    other = Money()


class MonthlyMinutesSerializer(Shape):
    month = serializers.DateField(help_text="Its first day.")
    originating = serializers.IntegerField()
    terminating = serializers.IntegerField()


class SoFarSerializer(Shape):
    ban = serializers.CharField(source="account.ban")
    period_start = serializers.DateField(source="period.start")
    bill_date = serializers.DateField(source="period.end")
    through = serializers.DateField(allow_null=True, help_text="The last day that has calls.")
    calls = serializers.IntegerField()
    minutes = serializers.IntegerField()
    usage_charges = Money(help_text="An estimate, at today's rates and factors.")
    has_unpriced = serializers.BooleanField()
    rate_changes = serializers.ListField(
        child=serializers.DateField(), help_text="Days within 60 of today when usage rates change."
    )


class Overview(Resource[Account]):
    filter_backends = ()
    pagination_class = None

    def get_queryset(self) -> QuerySet[Account]:
        return Account.objects.select_related("issuer")

    def accounts(self) -> list[Account]:
        named = self.read(WhichAccounts).get("ban")
        return [named] if named else list(self.get_queryset())

    @extend_schema(parameters=[WhichAccounts], responses=OwedSerializer)
    @action(detail=False)
    def owed(self, request: Request) -> Response:
        """What you owe, and when."""
        return Response(OwedSerializer(owed_by(self.accounts())).data)

    @extend_schema(parameters=[WhichAccounts], responses=WantedSerializer(many=True))
    @action(detail=False)
    def wanted(self, request: Request) -> Response:
        """What the billing office needs from you, soonest first."""
        return Response(WantedSerializer(wanted_from(self.accounts()), many=True).data)

    @extend_schema(parameters=[WhichMonths], responses=MonthlyChargesSerializer(many=True))
    @action(detail=False)
    def charges(self, request: Request) -> Response:
        """Charges by the month of the bill, up to the latest."""
        rows = charges_by_month(self.accounts(), months=self.read(WhichMonths)["months"])
        return Response(MonthlyChargesSerializer(rows, many=True).data)

    @extend_schema(parameters=[WhichMonths], responses=MonthlyMinutesSerializer(many=True))
    @action(detail=False)
    def minutes(self, request: Request) -> Response:
        """Minutes by the month of the call, up to the latest."""
        rows = minutes_by_month(self.accounts(), months=self.read(WhichMonths)["months"])
        return Response(MonthlyMinutesSerializer(rows, many=True).data)


class ThisMonth(Resource[Account]):
    serializer_class = SoFarSerializer
    lookup_field, lookup_value_converter = "ban", "slug"

    def get_queryset(self) -> QuerySet[Account]:
        return Account.objects.select_related("issuer")

    @action(detail=True, url_path="this-month")
    def this_month(self, request: Request, ban: str) -> Response:
        """The open bill period so far."""
        account = self.get_object()
        so_far = month_so_far(account, on=account.issuer.today())
        if so_far is None:
            raise NotFound(f"{account} closed on {account.closed_on}.")
        return Response(SoFarSerializer(so_far).data)


router = Router()
router.register("overview", Overview, basename="overview")
router.register("accounts", ThisMonth, basename="account")
