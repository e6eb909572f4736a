"""Small tariffs that are written in the test that needs them."""

from datetime import date, timedelta
from textwrap import dedent, indent

from tariffs.parsing import parse_tariff
from tariffs.periods import Period
from tariffs.rating.inputs import Coverage, PeriodUsage, TariffPlan, UsageTotal
from tariffs.rating.usage import rate_usage
from tests.tariffs.rating.cases import IN_STATE, route

FIRST = date(2025, 3, 1)
VOIP = "voip: [{from: 2010-01-01, priced_from: interstate_tariff, pvu: combined, cite: v}]"
_HEAD = "format: 1\ncode: {0}\ntitle: {0} tariff\nin_force: {{from: 2010-01-01}}\n"
_TERMS = """\
reporting:
  - {from: 2010-01-01, piu_due_day: 15, piu_first_used: next_bill, cite: "§4"}
payment:
  - from: 2010-01-01
    due: {days: 30, after: bill_date}
    last_day_to_dispute: {days: 90, after: bill_date}
    cite: "§5"
issuer: {code: own, name: Own Telephone, time_zone: America/Chicago}
"""


def entry(rate, when="", on="2010-01-01", cite="§2"):
    when = f" when: {{{when}}}," if when else ""
    return f"{{from: {on},{when} rate: {rate}, cite: {cite}}}"


def piu_entry(more="", on="2010-01-01", terminating="[order]", placing="each_call", otherwise=0):
    sources = f"originating: [order], terminating: {terminating}, toll_free: [order]"
    return (
        f"{{from: {on}, placing: {placing}, {sources}, otherwise: {otherwise}, cite: §3, {more}}}"
    )


def _rates(elements):
    lines = ["usage:", "  rates:"]
    for name, entries in elements.items():
        lines += [f"    {name}:", *(f"      - {each}" for each in entries)]
    return "\n".join(lines) + "\n"


def state_text(*, piu=None, more_usage="", **elements):
    """The first element's first entry is on line 10."""
    return (
        _HEAD.format("state")
        + "jurisdiction: intrastate\nstate: MO\n"
        + _rates(elements)
        + "  rounding: [{from: 2010-01-01, rule: up, cite: §1}]\n"
        + indent(dedent(more_usage), "  ")
        + f"\npiu: [{', '.join(piu or [piu_entry()])}]\n"
        + _TERMS
    )


def federal_text(**elements):
    return _HEAD.format("federal") + "jurisdiction: interstate\n" + _rates(elements)


def rate_under(state, *totals, federal=None, routes=None, factors=IN_STATE, **coverage):
    """Rates 30 days from March 1, 2025."""
    plan = TariffPlan(
        (
            Coverage(
                starts_on=FIRST,
                tariff=parse_tariff(state, file="state"),
                interstate=federal and parse_tariff(federal, file="federal"),
                **coverage,
            ),
        )
    )
    usage = PeriodUsage(
        period=Period(FIRST, FIRST + timedelta(days=30)),
        routes=tuple(routes or [route()]),
        totals=tuple(UsageTotal(**{"day": FIRST, **total}) for total in totals),
        factors=tuple(factors),
    )
    return rate_usage(usage, plan)
