"""How much of each route's usage has a local party that is not one of its end office's numbers."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from datetime import date
from functools import partial
from hashlib import sha256

from django.core.cache import cache

from billing.files.models import StoredFile
from billing.usage.call_store import accepted_parts
from billing.usage.models import OfficeNumber
from tariffs.periods import Period

_Milliseconds = dict[tuple[int, str, str], int]
_KEPT_FOR_SECONDS = 24 * 60 * 60


def other_numbers_in(period: Period, end_offices: Collection[str]) -> _Milliseconds:
    """Gives milliseconds by route id, direction and service, if any of the offices has numbers.

    A day's calls are read once for all accounts, and again only if they or the numbers change.
    """
    if not OfficeNumber.objects.filter(end_office__clli__in=end_offices).exists():
        return {}
    from billing.usage.frames.local_parties import milliseconds_of_other_numbers

    offices = dict(OfficeNumber.objects.values_list("number", "end_office"))
    parts = accepted_parts().filter(day__gte=period.start, day__lt=period.end).exclude(file=None)
    paths: dict[date, list[str]] = defaultdict(list)
    for day, path in parts.order_by("pk").values_list("day", "file__path"):
        paths[day].append(path)
    numbers = _digest(offices)

    def add_up_days() -> _Milliseconds:
        found: Counter[tuple[int, str, str]] = Counter()
        for of_day in paths.values():
            files = (StoredFile(path=path) for path in of_day)
            read = partial(milliseconds_of_other_numbers, files, offices)
            found.update(_shared(read, numbers, of_day))
        return dict(found)

    return _shared(add_up_days, numbers, paths)


def _shared(work_out: Callable[[], _Milliseconds], *inputs: object) -> _Milliseconds:
    return cache.get_or_set(f"other-numbers/{_digest(inputs)}", work_out, _KEPT_FOR_SECONDS) or {}


def _digest(value: object) -> str:
    return sha256(repr(value).encode()).hexdigest()
