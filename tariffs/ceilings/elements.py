"""Finds elements that have no class, and those that a call should not bear."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal

from tariffs.ceilings.filed import class_of, filed_charges, unrounded
from tariffs.ceilings.findings import Finding
from tariffs.ceilings.limits import federal_limits
from tariffs.money import to_cents
from tariffs.rating.results import Line
from tariffs.schema.conditions import is_toll_free
from tariffs.schema.elements import STANDARD_ELEMENTS, ElementClass
from tariffs.schema.tariff import Tariff
from tariffs.terms import Routing

NOT_CHECKED = "Not checked against federal rules"


def charges_with_no_class(lines: Iterable[Line]) -> Iterator[Finding]:
    """Parity is the oldest rule that goes by class, so earlier calls need none."""
    charged: dict[str, Decimal] = defaultdict(Decimal)
    for charge in filed_charges(lines):
        if charge.element_class is None and charge.part_from(federal_limits().parity.starts_on):
            for line in charge.lines:
                charged[line.label] += line.amount
    for label, amount in charged.items():
        yield Finding(NOT_CHECKED, f"{_lacks_a_class(label)}.", amount)


def rates_with_no_class(tariff: Tariff) -> list[str]:
    usage = tariff.usage
    return [
        _lacks_a_class(usage.elements[name].label)
        for name in {**usage.rates, **usage.voip_rates}
        if federal_limits().class_of(name, usage.elements[name].element_class) is None
    ]


def second_queries(lines: Iterable[Line]) -> Iterator[Finding]:
    """The largest of a call's query charges is taken as the one that is allowed."""
    rule = federal_limits().one_query_a_call
    extra: dict[str, Decimal] = defaultdict(Decimal)
    for charge in filed_charges(lines):
        toll_free = is_toll_free(charge.call.direction, charge.call.service)
        if toll_free and charge.element_class is ElementClass.QUERY:
            by_element: dict[str, Decimal] = defaultdict(Decimal)
            for line in charge.lines:
                by_element[line.element] += unrounded(line)
            labels = ", ".join(dict.fromkeys(line.label for line in charge.lines))
            beyond_one = charge.amount - max(by_element.values())
            extra[labels] += beyond_one * charge.part_from(rule.starts_on)
    for labels, exact in extra.items():
        if amount := to_cents(exact):
            message = (
                f"A toll-free call may bear one query charge ({rule.cite}). "
                f"The same calls are charged for each of these: {labels}."
            )
            yield Finding("More than one query charge", message, amount)


def third_parties_end_offices(lines: Iterable[Line]) -> Iterator[Finding]:
    """Finds a tariff's own end office elements that lack `at_end_office`, where that matters."""
    charged: dict[str, Decimal] = defaultdict(Decimal)
    for line in lines:
        route = line.split.pool.route
        is_custom = line.element not in STANDARD_ELEMENTS
        is_anothers = route.third_party and route.routing is Routing.TANDEM
        if is_custom and is_anothers and class_of(line) is ElementClass.END_OFFICE:
            charged[line.label] += line.amount
    for label, amount in charged.items():
        message = (
            f"{label} is an end office element, and is charged on a tandem route to a third "
            "party's end office. To keep it off such routes, give it 'at_end_office: true'."
        )
        yield Finding("Another company's end office", message, amount)


def _lacks_a_class(label: str) -> str:
    return (
        f"{label} has no class, so it is not checked against the federal ceilings. In the tariff, "
        f"give the element a class: {', '.join(ElementClass)}"
    )
