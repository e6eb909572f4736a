from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from billing.accounts.models import Account
from billing.payments.models import Payment
from billing.payments.receiving import record_remittance, return_payment
from portal.api.fields import Money, Named, Record, Shape, WholeNumberFilter
from portal.api.views import Collection, Router, StaffResource


class PaymentSerializer(Record[Payment]):
    ban = serializers.CharField(source="account.ban")
    status = serializers.CharField(source="state", help_text="received, returned or reversed.")

    class Meta:
        model = Payment
        fields = (
            *("id", "ban", "received_on", "amount", "reference", "bill_date", "is_advance"),
            *("status", "reversed_on", "reversal_reason"),
        )


class PaymentPartSerializer(Shape):
    invoice = serializers.CharField(max_length=100)
    amount = Money(required=False, help_text="By default, the whole payment.")


class NewPaymentSerializer(Shape):
    ban = Named(Account, "ban")
    received_on = serializers.DateField()
    amount = Money()
    reference = serializers.CharField(max_length=100, help_text="The check or transfer number.")
    invoices = PaymentPartSerializer(
        many=True, required=False, help_text="Whatever names no invoice goes to the oldest."
    )


class ReturnSerializer(Shape):
    on = serializers.DateField()
    reason = serializers.CharField(max_length=200)
    waive_fee = serializers.BooleanField(default=False)


class PaymentFilter(filters.FilterSet):
    ban = filters.CharFilter("account__ban")
    reference = filters.CharFilter()
    received_from = filters.DateFilter("received_on", "gte")
    received_through = filters.DateFilter("received_on", "lte")
    after_id = WholeNumberFilter("id", "gt", help_text="To poll for new payments.")


class Payments(Collection[Payment]):
    """Your payments as we recorded them, newest first. A check has a row for each bill it names."""

    serializer_class = PaymentSerializer
    filterset_class = PaymentFilter

    def get_queryset(self) -> QuerySet[Payment]:
        return Payment.objects.select_related("account")


class OfficePayments(StaffResource[Payment]):
    permission = "payments.add_payment"
    serializer_class = PaymentSerializer
    pagination_class = None
    filter_backends = ()

    def get_queryset(self) -> QuerySet[Payment]:
        return Payment.objects.select_related("account")

    @extend_schema(
        request=NewPaymentSerializer,
        responses={200: PaymentSerializer(many=True), 201: PaymentSerializer(many=True)},
    )
    def create(self, request: Request) -> Response:
        """Posts a check or transfer. One that is already on file is answered with 200."""
        values = self.read(NewPaymentSerializer)
        account = values.pop("ban")
        named = [(part["invoice"], part.get("amount")) for part in values.pop("invoices", ())]
        parts, is_new = record_remittance(
            account, **values, invoices=named, by_id=self.token.user_id
        )
        if not is_new:
            return Response(self.get_serializer(parts, many=True).data)
        return self.done(f"{parts[0]} is posted to account {account}.", parts, status=201)

    @extend_schema(request=ReturnSerializer)
    @action(detail=True, methods=["post"], url_path="return")
    def returned(self, request: Request, pk: int) -> Response:
        """Takes back every part of a check that the bank returned, and charges the tariff's fee."""
        payment, values = self.get_object(), self.read(ReturnSerializer)
        charge_fee = not values.pop("waive_fee")
        return_payment(payment, **values, charge_fee=charge_fee, by_id=self.token.user_id)
        return self.done(f"{payment} is returned.", payment)


router = Router()
router.register("payments", Payments, basename="payment")
router.register("office/payments", OfficePayments, basename="office-payment")
