"""Finds the rates in a valid tariff file that no call can ever take."""

from collections.abc import Iterator

from tariffs.errors import Problem
from tariffs.parsing import compose, parse_tariff, problem_at
from tariffs.schema.conditions import When, calls_matching
from tariffs.schema.elements import Element
from tariffs.schema.rate_histories import RateHistories
from tariffs.schema.tariff import Tariff


def idle_rates(text: str, *, file: str) -> list[Problem]:
    """Gives a warning, with its line and cause, for each history that can never win."""
    tariff, root = parse_tariff(text, file=file), compose(text, file)
    return [problem_at(place, cause, root=root, file=file) for place, cause in _idle(tariff)]


def _idle(tariff: Tariff) -> Iterator[tuple[tuple[int | str, ...], str]]:
    usage = tariff.usage
    for key, rates in (("rates", usage.rates), ("voip_rates", usage.voip_rates)):
        for name, histories in rates.items():
            for when, history in histories.by_condition.items():
                if cause := _why_idle(tariff, usage.elements[name], histories, when):
                    place = "usage", key, name, histories.position_of(history.entries[0])
                    which = f"for {when}" if when else "with no 'when'"
                    yield place, f"the rate {which} can never apply, because {cause}"


def _why_idle(tariff: Tariff, element: Element, histories: RateHistories, when: When | None) -> str:
    if when and when.state and tariff.jurisdiction == "intrastate" and when.state != tariff.state:
        return f"the tariff is filed in {tariff.state}"
    if not (matching := calls_matching(when)):
        return "no call meets all of its conditions"
    if not (
        calls := [call for call in matching if element.serves(call) and element.share_on(call)]
    ):
        return f"{element.label.lower()} is not charged on any such call"
    days = sorted(
        day for day in histories.change_days | tariff.in_force.change_days if day in tariff.in_force
    )
    own = histories.by_condition[when]
    days = [day for day in days if (entry := own.on(day)) and not entry.is_end]
    if not days:
        return "it holds on no day on which the tariff is in force"
    rivals: dict[str, None] = {}
    for day in days:
        for call in calls:
            winner = histories.for_call(call, day)
            assert winner is not None
            if winner.when == when:
                return ""
            rivals[f"'{winner.when}'"] = None
    return f"it is always outranked by {' or '.join(rivals)}"
