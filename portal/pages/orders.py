import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_safe

from billing.accounts.models import Account
from billing.common.forms import refusals_shown_on
from billing.facilities.disconnections import units_left
from billing.facilities.models import CircuitService
from billing.facilities.pricing import Pricer
from billing.orders.cancelling import cancel_order, needs_consent, reduce_order
from billing.orders.changes import change_date, change_design
from billing.orders.fees import posted_charges
from billing.orders.forms import DateForm, DesignForm, QuantityForm
from billing.orders.models import OPEN_STATES, Order, OrderKind
from billing.orders.placing import place_order
from billing.orders.previews import ChangeName, preview_change
from billing.orders.quoting import last_quote, quote_order
from portal.access.activity import confirm_change
from portal.access.models import Role
from portal.access.roles import has_role, require_role
from portal.pages.order_forms import OrderForm, SendForm
from portal.pages.paging import page_of
from tariffs.errors import Refusal


@dataclass(frozen=True)
class _Change:
    label: str
    form: type[forms.Form]
    make: Callable[..., Order]


_CHANGES: dict[ChangeName, _Change] = {
    "date": _Change("Change the date", DateForm, change_date),
    "design": _Change("Change the design", DesignForm, change_design),
    "reduce": _Change("Reduce the order", QuantityForm, reduce_order),
    "cancel": _Change("Cancel the order", forms.Form, cancel_order),
}


@require_safe
def order_list(request: HttpRequest) -> HttpResponse:
    orders = Order.objects.select_related("account").defer("quoted")
    if only_open := request.GET.get("show") == "open":
        orders = orders.filter(state__in=OPEN_STATES)
    context = {
        "page": page_of(request, orders),
        "only_open": only_open,
        "accounts": list(Account.objects.exclude(closed_on__lt=timezone.localdate())),
    }
    return render(request, "portal/orders/list.html", context)


def new_order(request: HttpRequest, ban: str) -> HttpResponse:
    """The details travel in the address, so a quote can be passed to someone who may send it."""
    account = get_object_or_404(Account.objects.select_related("issuer"), ban=ban)
    if request.method == "POST":
        require_role(request, account.carrier_id, Role.BILLING)
    kind, service = _subject(request, account)
    today = account.issuer.today()
    form = OrderForm(
        request.GET if request.GET.get("step") == "quote" else None,
        initial={**_initial(service), **request.GET.dict()},
        account=account,
        kind=kind,
        today=today,
    )
    context: dict[str, Any] = {"account": account, "kind": kind, "service": service, "form": form}
    if form.is_valid():
        order = Order(
            account=account, kind=kind, service=service, received_on=today, **form.cleaned_data
        )
        with refusals_shown_on(form):
            quote = quote_order(order)
            seen = hashlib.sha256(repr(quote).encode()).hexdigest()
            send = SendForm(request.POST or None)
            if send.is_valid() and _send(request, order, send, seen):
                return redirect(order)
            can_order = has_role(request, account.carrier_id, Role.BILLING)
            context |= {"order": order, "quote": quote, "seen": seen}
            context |= {"send": send, "can_order": can_order}
    return render(request, "portal/orders/new.html", context)


@require_safe
def order_detail(request: HttpRequest, pk: int) -> HttpResponse:
    order = get_object_or_404(Order.objects.select_related("account__issuer"), pk=pk)
    service = order.installed or order.service
    context = {
        "order": order,
        "quote": last_quote(order),
        "posted": posted_charges(Pricer.today(order.account), order),
        "events": order.events.all(),
        "circuit": service.circuit if service else None,
        "can_change": order.is_open and has_role(request, order.account.carrier_id, Role.BILLING),
        "needs_consent": needs_consent(order),
    }
    return render(request, "portal/orders/detail.html", context)


def change_order(request: HttpRequest, pk: int, name: ChangeName) -> HttpResponse:
    order = get_object_or_404(Order.objects.select_related("account__issuer"), pk=pk)
    require_role(request, order.account.carrier_id, Role.BILLING)
    change, pricer = _CHANGES[name], Pricer.today(order.account)
    form = change.form(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_shown_on(form):
            change.make(order, **form.cleaned_data, today=pricer.known_on, by_id=request.user.pk)
            confirm_change(request, f"{order}: {order.events.latest('pk').title.lower()}.", order)
            return redirect(order)
    price, warnings = preview_change(pricer, order, name)
    context = {"order": order, "change": change, "form": form, "price": price, "warnings": warnings}
    return render(request, "portal/orders/change.html", context)


def _subject(request: HttpRequest, account: Account) -> tuple[OrderKind, CircuitService | None]:
    try:
        kind = OrderKind(request.GET.get("kind", OrderKind.INSTALL))
        if kind in (OrderKind.INSTALL, OrderKind.REQUEST):
            return kind, None
        services = CircuitService.objects.filter(circuit__account=account)
        return kind, get_object_or_404(services, pk=int(request.GET.get("service", "")))
    except ValueError:
        raise Http404 from None


def _initial(service: CircuitService | None) -> dict[str, Any]:
    if service is None:
        return {"quantity": 1}
    return {
        "element": service.element,
        "quantity": units_left(service) or service.quantity,
        "end_office": service.end_office,
        "trunk_group": service.trunk_group,
    }


def _send(request: HttpRequest, order: Order, send: SendForm, seen: str) -> bool:
    with refusals_shown_on(send):
        if request.POST.get("seen") != seen:
            raise Refusal("The price or date has changed since you saw it. Look, and send again.")
        order.reference, order.remarks = (
            send.cleaned_data["reference"],
            send.cleaned_data["remarks"],
        )
        place_order(order, by_id=request.user.pk)
        confirm_change(request, f"{order} is sent.", order)
        return True
    return False


urlpatterns = [
    path("orders/", order_list, name="orders"),
    path("accounts/<slug:ban>/orders/new/", new_order, name="order-new"),
    path("orders/<int:pk>/", order_detail, name="order"),
    *(
        path(f"orders/<int:pk>/{name}/", change_order, {"name": name}, name=f"order-{name}")
        for name in _CHANGES
    ),
]
