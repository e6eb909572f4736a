"""How much of each route's usage has a local party that is not one of its end office's numbers."""

from collections import Counter, defaultdict
from collections.abc import Collection
from datetime import date
from functools import partial
from hashlib import sha256

from django.core.cache import cache

from billing.files.models import StoredFile
from billing.usage.call_store import accepted_parts
from billing.usage.models import OfficeNumber
from tariffs.periods import Period

_KEPT_FOR_SECONDS = 24 * 60 * 60


def other_numbers_in(period: Period, end_offices: Collection[str]) -> Counter[tuple[int, str, str]]:
    """Gives milliseconds by route id, direction and service, if any of the offices has numbers.

    A day's calls are read once for all accounts, and again only if they or the numbers change.
    """
    found: Counter[tuple[int, str, str]] = Counter()
    if not OfficeNumber.objects.filter(end_office__clli__in=end_offices).exists():
        return found
    from billing.usage.frames.local_parties import milliseconds_of_other_numbers

    offices = dict(OfficeNumber.objects.values_list("number", "end_office"))
    numbers_digest = _digest(offices)
    parts = accepted_parts().filter(day__gte=period.start, day__lt=period.end).exclude(file=None)
    paths: dict[date, list[str]] = defaultdict(list)
    for day, path in parts.order_by("pk").values_list("day", "file__path"):
        paths[day].append(path)
    for of_day in paths.values():
        files = (StoredFile(path=path) for path in of_day)
        key = f"other-numbers/{numbers_digest}/{_digest(of_day)}"
        read = partial(milliseconds_of_other_numbers, files, offices)
        found.update(cache.get_or_set(key, read, _KEPT_FOR_SECONDS))
    return found


def _digest(value: object) -> str:
    return sha256(repr(value).encode()).hexdigest()
