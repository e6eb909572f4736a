"""The shape of some calls, and the signs in it that their file was misread."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from statistics import correlation

from tariffs.terms import Direction

# Fewer calls than these prove nothing, about averages and about the hours of the day.
FEWEST_CALLS, FEWEST_FOR_HOURS = 50, 200
_SHORTEST_AVERAGE, _LONGEST_AVERAGE = timedelta(seconds=6), timedelta(minutes=30)
_TIMES_THE_USUAL = 5
_MOST_OF_A_DAY = timedelta(hours=20)
_BUSY_HOURS = {"8 a.m. and noon": range(8, 12), "1 and 5 p.m.": range(13, 17)}


@dataclass(frozen=True, kw_only=True)
class Traffic:
    """Calls with no duration are left out of `timed_calls`."""

    by_hour: tuple[int, ...]
    originating: int
    timed_calls: int
    milliseconds: int
    # From the first call's start to the last one's.
    span: timedelta

    @property
    def calls(self) -> int:
        return sum(self.by_hour)

    @property
    def only_direction(self) -> Direction | None:
        return {0: Direction.TERMINATING, self.calls: Direction.ORIGINATING}.get(self.originating)

    @property
    def shows_a_day(self) -> bool:
        """An hourly file, or one whose calls have only dates, has no daily pattern."""
        hours = sum(map(bool, self.by_hour))
        return self.calls >= FEWEST_FOR_HOURS and self.span >= _MOST_OF_A_DAY and hours >= 6


def signs_of_misreading(file: Traffic, earlier: Sequence[Traffic]) -> list[str]:
    """`earlier` has the traffic of each recent file that is trusted, at the same end offices."""
    earlier = [each for each in earlier if each.calls >= FEWEST_CALLS]
    checks = (_duration, _direction, _hours) if file.calls >= FEWEST_CALLS else ()
    return [warning for check in checks for warning in check(file, earlier)]


def _duration(file: Traffic, earlier: Sequence[Traffic]) -> Iterator[str]:
    average, usual = _average([file]), _average(earlier)
    is_plausible = _SHORTEST_AVERAGE <= average <= _LONGEST_AVERAGE
    advice = "Check the import profile's duration column and its unit."
    if usual and not usual / _TIMES_THE_USUAL < average < usual * _TIMES_THE_USUAL:
        yield (
            f"The average call lasts {_in_words(average)}, against {_in_words(usual)} in earlier "
            f"files. {advice}"
        )
    elif not usual and not is_plausible:
        yield f"The average call lasts {_in_words(average)}, which is implausible. {advice}"


def _direction(file: Traffic, earlier: Sequence[Traffic]) -> Iterator[str]:
    """Some switches write a file for each direction, which is then nothing new."""
    direction, before = file.only_direction, {each.only_direction for each in earlier}
    if direction and None in before and direction not in before:
        calls, originating = sum(e.calls for e in earlier), sum(e.originating for e in earlier)
        others = calls - originating if direction is Direction.ORIGINATING else originating
        # At the usual mix, this file would have had at least five of the others.
        if others * file.calls >= 5 * calls:
            yield (
                f"Every call is {direction.label.lower()}, though earlier files have calls in both "
                "directions. Check the direction and trunk columns."
            )


def _hours(file: Traffic, earlier: Sequence[Traffic]) -> Iterator[str]:
    if not file.shows_a_day:
        return
    advice = "Check the import profile's time zone."
    if days := [each.by_hour for each in earlier if each.shows_a_day]:
        if shift := _shift(file.by_hour, [sum(hour) for hour in zip(*days, strict=True)]):
            way = "later" if shift > 0 else "earlier"
            yield f"Calls come about {abs(shift)} hours {way} than in earlier files. {advice}"
        return
    for name, hours in _BUSY_HOURS.items():
        # Even traffic that is level all day and night has 17% in any four hours.
        if (share := sum(file.by_hour[hour] for hour in hours) / file.calls) < 0.06:
            yield (
                f"Only {share:.0%} of the calls start between {name} local time, so the times "
                f"may be shifted by hours. {advice}"
            )
            return


def _shift(hours: Sequence[int], usual: Sequence[int]) -> int:
    """By how many hours the pattern is later than usual, where it clearly fits better so."""
    if len(set(hours)) == 1 or len(set(usual)) == 1:
        return 0
    fits = {n: correlation([*hours[n:], *hours[:n]], usual) for n in range(-11, 13)}
    best = max(fits, key=lambda shift: fits[shift])
    # A weekend's calls come a few hours later than a workday's, but in another shape.
    close_enough = 0.8 if abs(best) >= 4 else 0.95
    return best if abs(best) >= 2 and fits[best] >= max(close_enough, fits[0] + 0.15) else 0


def _average(traffic: Sequence[Traffic]) -> timedelta:
    calls = sum(each.timed_calls for each in traffic)
    return timedelta(milliseconds=sum(each.milliseconds for each in traffic) // max(calls, 1))


def _in_words(duration: timedelta) -> str:
    seconds = duration.total_seconds()
    return f"{seconds:.1f} seconds" if seconds < 120 else f"{seconds / 60:,.1f} minutes"
