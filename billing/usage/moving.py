"""Moves calls that are already imported, after a route's dates have changed.

A batch never changes, because issued invoices list their calls from it. So each batch that holds
such a call is replaced by a new one, and the bill run bills the difference to both carriers.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from django.db import transaction
from django.db.models import Max, Q, QuerySet, Sum
from django.utils import timezone

from billing.accounts.models import Route
from billing.usage.call_store import Entry, record_entry
from billing.usage.models import CallBatch, CallPart, DailyUsage, UsageFile
from billing.usage.routing import Network
from tariffs.errors import Refusal

if TYPE_CHECKING:
    from billing.usage.frames.rerouting import Rerouting


@dataclass(frozen=True, kw_only=True)
class Redated:
    """A route whose days of service have changed. A new route has no `before`."""

    before: Route | None
    after: Route

    def loses(self, day: date) -> bool:
        return self._served(day) and not self.after.serves_on(day)

    def gains(self, day: date) -> bool:
        return self.after.serves_on(day) and not self._served(day)

    def _served(self, day: date) -> bool:
        return self.before is not None and self.before.serves_on(day)


@dataclass(kw_only=True)
class Move:
    """What `move_calls` has done, in a transaction that is not yet committed."""

    old_batch_ids: list[int] = field(default_factory=list)
    new_batch_ids: list[int] = field(default_factory=list)
    days: set[date] = field(default_factory=set)
    suspended: int = 0

    def by_route(self, measure: str) -> dict[int, int]:
        """How each route's `calls` or `milliseconds` have changed, where they have."""
        change: Counter[int] = Counter()
        for batch_ids, sign in ((self.old_batch_ids, -1), (self.new_batch_ids, 1)):
            usage = DailyUsage.objects.filter(batch_id__in=batch_ids, day__in=self.days)
            for route_id, amount in usage.values_list("route_id").annotate(Sum(measure)):
                change[route_id] += sign * amount
        return {route_id: amount for route_id, amount in change.items() if amount}

    @contextmanager
    def undone(self) -> Iterator[None]:
        """Within this, the totals are read as they stood before the move."""
        with transaction.atomic():
            CallBatch.objects.filter(pk__in=self.old_batch_ids).update(withdrawn_at=None)
            CallBatch.objects.filter(pk__in=self.new_batch_ids).update(withdrawn_at=timezone.now())
            yield
            transaction.set_rollback(True)


def redated_since(before: dict[int, Route]) -> list[Redated]:
    """A new route with no first day is for calls that are imported from now on."""
    redated = []
    for route in Route.objects.all():
        old = before.get(route.pk)
        old_dates = (old.starts_on, old.ends_on) if old else (None, route.ends_on)
        if old_dates != (route.starts_on, route.ends_on):
            redated.append(Redated(before=old, after=route))
    return redated


@contextmanager
def moving_calls(redated: Sequence[Redated]) -> Iterator[Move]:
    """Use it inside `changing_books`. If the body raises, the files that were written go."""
    move, written = Move(), Entry()
    last_before = CallBatch.objects.aggregate(last=Max("pk"))["last"] or 0
    with written.discarded_on_failure():
        for usage_file, reroutings in _reroutings(redated).items():
            _replace_batches(usage_file, reroutings, move, written)
        new_batches = CallBatch.objects.filter(pk__gt=last_before)
        move.new_batch_ids += new_batches.values_list("pk", flat=True)
        yield move


def _reroutings(redated: Sequence[Redated]) -> dict[UsageFile, list["Rerouting"]]:
    if not _standing().exists():
        return {}
    from billing.usage.frames.placing import Placer
    from billing.usage.frames.rerouting import find_rerouting

    by_file = defaultdict(list)
    network = Network()
    placer = Placer(network)
    for part in _standing().select_related("file", "batch__usage_file").order_by("id"):
        here = [each for each in redated if each.after.end_office_id in part.office_ids]
        losing = [each.after for each in here if each.loses(part.day)]
        gaining = [each.after for each in here if each.gains(part.day)]
        if not (losing or gaining):
            continue
        if part.spared_account_ids is not None:
            _refuse_if_needed(part, losing, gaining)
            continue
        if rerouting := find_rerouting(part, network, placer, losing=losing, gaining=gaining):
            by_file[part.batch.usage_file].append(rerouting)
    return by_file


def _standing() -> QuerySet[CallPart]:
    """Duplicates move too, since they may yet take the place of a withdrawn file's calls."""
    return CallPart.objects.filter(batch__withdrawn_at=None)


def _refuse_if_needed(purged: CallPart, losing: list[Route], gaining: list[Route]) -> None:
    affected = Q(route__in=losing)
    for route in gaining:
        for name in ("cic", "trunk_group"):
            if value := getattr(route, name):
                affected |= Q(route__end_office=route.end_office_id, **{f"route__{name}": value})
    if usage := purged.batch.daily_usage.filter(affected, day=purged.day).first():
        raise Refusal(
            f"The calls of {usage.route} on {purged.day} cannot be moved, because retention has "
            "deleted that day's call detail. Date the change after the deleted days, and correct "
            "the earlier invoices with an adjustment."
        )


def _replace_batches(
    usage_file: UsageFile, reroutings: list["Rerouting"], move: Move, written: Entry
) -> None:
    from billing.usage.frames.rerouting import rerouted

    batch_ids = sorted({rerouting.part.batch_id for rerouting in reroutings})
    batches = CallBatch.objects.filter(pk__in=batch_ids)
    batches.update(withdrawn_at=timezone.now(), is_replaced=True)
    entry = rerouted(usage_file, reroutings)
    written.parts += entry.parts
    written.groups += entry.groups
    suspended_before = usage_file.suspended
    record_entry(usage_file, entry)
    move.old_batch_ids += batch_ids
    move.days |= {rerouting.part.day for rerouting in reroutings}
    move.suspended += usage_file.suspended - suspended_before
