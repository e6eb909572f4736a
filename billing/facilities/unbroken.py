"""Joins a service to the one that it carries on, so that the month they share has 30 days."""

from datetime import date
from typing import Any

from django.db.models.signals import post_delete, post_save

from billing.facilities.models import CircuitService
from tariffs.calendar import DAY


def watch_services() -> None:
    """Files and admin can add, edit and remove the two services in any order."""
    post_save.connect(_join_services, sender=CircuitService)
    post_delete.connect(_join_services, sender=CircuitService)


def _join_services(instance: CircuitService, *, raw: bool = False, **_: Any) -> None:
    if raw:
        return
    on_circuit = CircuitService.objects.filter(circuit=instance.circuit_id)
    services = list(on_circuit.order_by("started_on"))
    for service in services:
        if (since := _unbroken_since(service, services)) != service.unbroken_since:
            service.unbroken_since = since
            on_circuit.filter(pk=service.pk).update(unbroken_since=since)


def _unbroken_since(service: CircuitService, services: list[CircuitService]) -> date | None:
    """A service that follows a disconnection, as after a change order, is a new one."""
    if service.billed_through:
        return None
    eve = service.started_on - DAY
    ended = [
        other
        for other in services
        if other.ended_on == eve and not other.disconnections.filter(last_day=eve).exists()
    ]
    alike = [other for other in ended if other.element == service.element]
    # A change from a date joins its two services itself, and may have changed the element.
    before = alike or (ended if service.unbroken_since else [])
    return (before[0].unbroken_since or before[0].started_on) if before else None
