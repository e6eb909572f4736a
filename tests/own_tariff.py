"""A small made-up tariff: 1,000 intrastate minutes cost $10.00, and nothing else is charged."""

from calendar import monthrange

from tariffs.editing import with_entry
from tariffs.library import find_tariff, publish_tariff
from tests.office import call

OWN_TARIFF = """\
format: 1
code: own
title: Own Tariff No. 1
jurisdiction: intrastate
state: MO
in_force: {from: 2010-01-01}
issuer: {code: own, name: Own Telephone, time_zone: America/Chicago}
usage:
  rounding:
    - {from: 2010-01-01, rule: up, cite: "§1"}
  rates:
    # Filed with the first issue.
    local_switching:
      - {from: 2010-01-01, rate: 0.01, cite: "§2"}
piu:
  - from: 2010-01-01
    placing: each_call
    originating: [report]
    terminating: [report]
    toll_free: [report]
    otherwise: 0
    cite: "§3"
reporting:
  - {from: 2010-01-01, piu_due_day: 15, piu_first_used: next_bill, cite: "§4"}
payment:
  - from: 2010-01-01
    due: {days: 30, after: mailing}
    last_day_to_dispute: {days: 90, after: bill_date}
    cite: "§5"
"""
SWITCHING = ("usage", "rates", "local_switching")


def publish_own(more="", *, code="own", rate="0.01"):
    text = OWN_TARIFF.replace("code: own\n", f"code: {code}\n").replace("0.01,", f"{rate},")
    return publish_tariff(text + more, file=code)[0].tariff


def change_rate(starts_on, rate, *, code="own"):
    text = find_tariff(code).current_version().text
    entry = {"from": starts_on, "rate": rate, "cite": "§2, revised"}
    publish_tariff(with_entry(text, SWITCHING, entry), file=code)


def daily_calls(month="2011-03", *, without=(), **columns):
    """100 minutes, or $1.00, on each day of a month."""
    days = range(1, monthrange(*map(int, month.split("-")))[1] + 1)
    return [call(f"{month}-{d:02} 12:00:00", 6000, **columns) for d in days if d not in without]


def tariff_text(elements="{}", **rates):
    """The same tariff with other rates. Each is the terms of an entry, or a list of them."""
    usage = f"  elements: {elements}\n  rates:\n"
    for name, terms in rates.items():
        entries = [terms] if isinstance(terms, str) else terms
        usage += f"    {name}:\n"
        usage += "".join(f'      - {{from: 2010-01-01, {each}, cite: "§2"}}\n' for each in entries)
    before, rest = OWN_TARIFF.split("  rates:\n")
    return before + usage + rest[rest.index("piu:") :]
