"""Quotes and orders."""

from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from billing.accounts.lookups import find_office
from billing.accounts.models import Account
from billing.facilities.models import CircuitService
from billing.facilities.pricing import Pricer
from billing.orders.cancelling import cancel_order, reduce_order
from billing.orders.changes import change_date, change_design
from billing.orders.fees import posted_charges
from billing.orders.models import Order, OrderEvent, OrderKind, OrderState
from billing.orders.placing import place_order
from billing.orders.previews import CHANGE_NAMES, preview_change
from billing.orders.quoting import last_quote, quote_order
from portal.api.fields import Money, Named, Record, Shape
from portal.api.resources.circuits import PricedSerializer
from portal.api.views import Collection, Router
from tariffs.errors import Refusal
from tariffs.terms import TariffKind


class QuoteSerializer(Shape):
    earliest_on = serializers.DateField(allow_null=True, help_text="Null if it is to be agreed.")
    due_on = serializers.DateField(allow_null=True)
    monthly = PricedSerializer()
    one_time = PricedSerializer()
    termination = PricedSerializer()
    advance_payment = Money(allow_null=True)
    notes = serializers.ListField(child=serializers.CharField())
    citation = serializers.CharField()


class OrderEventSerializer(Record[OrderEvent]):
    class Meta:
        model = OrderEvent
        fields = ("happened_on", "title", "text")


class OrderSerializer(Record[Order]):
    ban = serializers.CharField(source="account.ban")
    description = serializers.CharField(source="label")
    end_office = serializers.CharField(allow_null=True)
    needed_from_carrier = serializers.CharField()
    needed_by = serializers.DateField(allow_null=True)
    quote = serializers.SerializerMethodField()
    events = OrderEventSerializer(many=True)

    class Meta:
        model = Order
        fields = (
            *("id", "ban", "reference", "kind", "state", "element", "description", "quantity"),
            *("service", "installed", "term_months", "end_office", "trunk_group", "piu", "remarks"),
            *("received_on", "interval", "confirm_by", "confirmed_on", "due_on", "closed_on"),
            *(
                "jurisdiction",
                "cancellation_asked_on",
                "needed_from_carrier",
                "needed_by",
                "quote",
                "events",
            ),
        )

    @extend_schema_field(QuoteSerializer)
    def get_quote(self, order: Order) -> Any:
        return QuoteSerializer(last_quote(order)).data


class _Office(serializers.CharField):
    def run_validation(self, data: Any = serializers.empty) -> Any:
        try:
            return find_office(super().run_validation(data))
        except Refusal as refusal:
            raise serializers.ValidationError(str(refusal)) from None


class WantedSerializer(Shape):
    ban = Named(Account, "ban", source="account")
    kind = serializers.ChoiceField(OrderKind.choices)
    service = Named(
        CircuitService, "pk", required=False, help_text="To change, move, restore or disconnect."
    )
    element = serializers.CharField(max_length=60, required=False, help_text="As in the tariff.")
    jurisdiction = serializers.ChoiceField(
        TariffKind.choices(),
        required=False,
        help_text="interstate is priced from the interstate tariff alone. A change keeps its "
        "service's, and an interstate-only account's orders are interstate.",
    )
    quantity = serializers.IntegerField(min_value=1, required=False)
    wanted_on = serializers.DateField(required=False, help_text="By default, the earliest.")
    available_on = serializers.DateField(required=False, help_text="For a restoration.")
    term_months = serializers.IntegerField(min_value=1, required=False)
    end_office = _Office(required=False, help_text="Its CLLI.")
    far_office = _Office(required=False, help_text="Its CLLI.")
    miles = serializers.IntegerField(min_value=0, required=False)
    trunk_group = serializers.CharField(max_length=30, required=False)
    piu = serializers.IntegerField(min_value=0, max_value=100, required=False)
    region = serializers.CharField(max_length=60, required=False)
    zone = serializers.IntegerField(min_value=1, required=False)


class NewOrderSerializer(WantedSerializer):
    reference = serializers.CharField(max_length=40, help_text="Your number. It is used once.")
    remarks = serializers.CharField(max_length=2000, required=False, allow_blank=True)


class OrderDateSerializer(Shape):
    wanted_on = serializers.DateField()


class OrderDesignSerializer(Shape):
    description = serializers.CharField(max_length=2000)


class OrderQuantitySerializer(Shape):
    quantity = serializers.IntegerField(min_value=1)


class ChangeNameSerializer(Shape):
    change = serializers.ChoiceField(CHANGE_NAMES)


class ChangePriceSerializer(Shape):
    price = PricedSerializer()
    warnings = serializers.ListField(child=serializers.CharField())


class OrderFilter(filters.FilterSet):
    ban = filters.CharFilter("account__ban")
    reference = filters.CharFilter(lookup_expr="iexact")
    state = filters.ChoiceFilter(choices=OrderState.choices)
    kind = filters.ChoiceFilter(choices=OrderKind.choices)


class Orders(Collection[Order]):
    """Your orders, newest first, each with its price as last told and its history."""

    serializer_class = OrderSerializer
    filterset_class = OrderFilter

    def get_queryset(self) -> QuerySet[Order]:
        orders = Order.objects.select_related("account__issuer", "end_office")
        return orders.prefetch_related("events")

    @extend_schema(parameters=[WantedSerializer], responses=QuoteSerializer, filters=False)
    @action(detail=False)
    def quote(self, request: Request) -> Response:
        """The tariff's price and earliest date for an order. Nothing is ordered."""
        return Response(QuoteSerializer(quote_order(self._draft(WantedSerializer))).data)

    @extend_schema(request=NewOrderSerializer, responses={201: OrderSerializer})
    def create(self, request: Request) -> Response:
        """Places an order."""
        order = place_order(self._draft(NewOrderSerializer), by_id=self.token.user_id)
        return self.done(f"{order} is sent.", order, status=201)

    @extend_schema(responses=PricedSerializer)
    @action(detail=True)
    def charges(self, request: Request, pk: int) -> Response:
        """The one-time charges that the order has brought so far."""
        order = self.get_object()
        return Response(PricedSerializer(posted_charges(Pricer.today(order.account), order)).data)

    @extend_schema(parameters=[ChangeNameSerializer], responses=ChangePriceSerializer)
    @action(detail=True, url_path="change-price")
    def change_price(self, request: Request, pk: int) -> Response:
        """What a change or a cancellation would cost today."""
        order, name = self.get_object(), self.read(ChangeNameSerializer)["change"]
        price, warnings = preview_change(Pricer.today(order.account), order, name)
        return Response(ChangePriceSerializer({"price": price, "warnings": warnings}).data)

    @extend_schema(request=OrderDateSerializer)
    @action(detail=True, methods=["post"])
    def date(self, request: Request, pk: int) -> Response:
        """Changes the date. An earlier one must be confirmed again."""
        return self._change(change_date, OrderDateSerializer)

    @extend_schema(request=OrderDesignSerializer)
    @action(detail=True, methods=["post"])
    def design(self, request: Request, pk: int) -> Response:
        """Asks for a change of features or interface."""
        return self._change(change_design, OrderDesignSerializer)

    @extend_schema(request=OrderQuantitySerializer)
    @action(detail=True, methods=["post"])
    def reduce(self, request: Request, pk: int) -> Response:
        """Cancels a part of the order."""
        return self._change(reduce_order, OrderQuantitySerializer)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: int) -> Response:
        """Cancels the order, or asks to where the tariff needs the company's consent."""
        return self._change(cancel_order, Shape)

    def _draft(self, shape: type[Shape]) -> Order:
        values = self.read(shape)
        return Order(**values, received_on=values["account"].issuer.today())

    def _change(self, make: Callable[..., Order], shape: type[Shape]) -> Response:
        order = self.get_object()
        today = order.account.issuer.today()
        order = make(order, **self.read(shape), today=today, by_id=self.token.user_id)
        return self.done(f"{order}: {order.events.latest('pk').title.lower()}.", order)


router = Router()
router.register("orders", Orders, basename="order")
