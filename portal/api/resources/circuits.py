"""Circuits, their outages, and what leaving early would cost."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from billing.accounts.models import Account
from billing.facilities.circuits import circuits_in_full
from billing.facilities.disconnections import quote_termination
from billing.facilities.models import Circuit, CircuitService
from billing.facilities.outages import report_outage
from billing.facilities.overview import ServiceState, overviews
from billing.facilities.pricing import Pricer
from portal.api.fields import Money, Shape
from portal.api.views import Collection, Resource, Router


class PricedRowSerializer(Shape):
    description = serializers.CharField()
    jurisdiction = serializers.CharField()
    amount = Money(allow_null=True, help_text="Null until there is a price.")
    working = serializers.CharField(help_text="The arithmetic, or why there is no price.")
    citation = serializers.CharField()


class PricedSerializer(Shape):
    total = Money(help_text="Of the rows that have a price.")
    complete = serializers.BooleanField(help_text="False while a row has no price.")
    rows = PricedRowSerializer(many=True)


class ServiceSerializer(Shape):
    id = serializers.IntegerField(source="service.pk")
    element = serializers.CharField(source="service.element")
    description = serializers.CharField(source="label")
    status = serializers.ChoiceField(ServiceState.choices(), source="state.value")
    quantity = serializers.IntegerField(source="units")
    is_interstate = serializers.BooleanField(
        source="service.is_interstate", help_text="It is wholly interstate."
    )
    end_office = serializers.CharField(source="service.end_office", allow_null=True)
    trunk_group = serializers.CharField(source="service.trunk_group")
    started_on = serializers.DateField(source="service.started_on")
    ended_on = serializers.DateField(source="service.last_day", allow_null=True)
    term_months = serializers.IntegerField(source="service.term_months", allow_null=True)
    term_ends_on = serializers.DateField(source="service.term_ends_on", allow_null=True)
    monthly = PricedSerializer()


class OutageSerializer(Shape):
    id = serializers.IntegerField(source="outage.pk")
    reported_at = serializers.DateTimeField(source="outage.reported_at")
    restored_at = serializers.DateTimeField(source="outage.restored_at", allow_null=True)
    description = serializers.CharField(source="outage.description")
    cause = serializers.CharField(source="outage.cause", help_text="One that earns no credit.")
    explanation = serializers.CharField()
    credit = PricedSerializer()


class CircuitSerializer(Shape):
    id = serializers.IntegerField(source="circuit.pk")
    name = serializers.CharField(source="circuit.name")
    ban = serializers.CharField(source="circuit.account.ban")
    is_down = serializers.BooleanField()
    right_to_cancel = serializers.CharField(help_text="Why it may be cancelled free, or blank.")
    monthly = PricedSerializer()
    services = ServiceSerializer(many=True)
    outages = OutageSerializer(many=True)


class NewOutageSerializer(Shape):
    description = serializers.CharField(max_length=2000)
    released = serializers.BooleanField(help_text="You release it for testing and repair.")
    affected_on = serializers.DateField(required=False, help_text="If it began before today.")


class CircuitFilter(filters.FilterSet):
    name = filters.CharFilter(lookup_expr="iexact")


class Circuits(Collection[Circuit]):
    """An account's circuits, with their services, monthly cost today, outages and credits."""

    serializer_class = CircuitSerializer
    filterset_class = CircuitFilter

    def get_queryset(self) -> QuerySet[Circuit]:
        if getattr(self, "swagger_fake_view", False):
            return Circuit._base_manager.none()
        return circuits_in_full().filter(account=get_object_or_404(Account, ban=self.kwargs["ban"]))

    def get_serializer(self, *rows: Any, many: bool = False, **kwargs: Any) -> Any:
        if rows:
            rows = (overviews(rows[0]) if many else overviews(rows)[0],)
        return super().get_serializer(*rows, many=many, **kwargs)

    @extend_schema(request=NewOutageSerializer, responses={201: CircuitSerializer})
    @action(detail=True, methods=["post"])
    def outages(self, request: Request, ban: str, pk: int) -> Response:
        """Reports an outage. Time for a credit runs from now."""
        outage = report_outage(
            self.get_object(),
            **self.read(NewOutageSerializer),
            now=timezone.now(),
            reported_by_id=self.token.user_id,
        )
        return self.done(f"{outage}, is reported.", self.get_object(), status=201, record=outage)


class LeavingSerializer(Shape):
    last_day = serializers.DateField()
    quantity = serializers.IntegerField(min_value=1, required=False, help_text="By default, all.")


class TerminationQuoteSerializer(Shape):
    last_day = serializers.DateField()
    quantity = serializers.IntegerField(source="units")
    charge = PricedSerializer()
    waiver = serializers.CharField(help_text="Why it is free, though the term is not over.")
    notes = serializers.ListField(child=serializers.CharField())


class Services(Resource[CircuitService]):
    serializer_class = TerminationQuoteSerializer

    def get_queryset(self) -> QuerySet[CircuitService]:
        return CircuitService.objects.select_related("circuit__account__issuer")

    @extend_schema(parameters=[LeavingSerializer])
    @action(detail=True, url_path="termination-quote")
    def termination_quote(self, request: Request, pk: int) -> Response:
        """What ending the service on a day would cost. An order to disconnect charges it."""
        service, asked = self.get_object(), self.read(LeavingSerializer)
        quote = quote_termination(
            Pricer.today(service.circuit.account),
            service,
            last_day=asked["last_day"],
            units=asked.get("quantity"),
        )
        return Response(self.get_serializer(quote).data)


router = Router()
router.register("accounts/<slug:ban>/circuits", Circuits, basename="circuit")
router.register("services", Services, basename="service")
