"""A state and an interstate tariff whose terms all differ, and an account from March 1, 2025."""

from tests.tariffs.rating.made_up import entry, federal_text, piu_entry, state_text

FEDERAL_TERMS = f"""\
  rounding: [{{from: 2010-01-01, rule: nearest, cite: F1}}]
piu: [{piu_entry(otherwise=80)}]
reporting: [{{from: 2010-01-01, piu_due_day: 10, piu_first_used: next_bill, cite: F4}}]
payment:
  - from: 2010-01-01
    due: {{days: 20, after: bill_date}}
    last_day_to_dispute: {{days: 180, after: bill_date}}
    returned_check: {{fee: 40, cite: F6}}
    cite: F5
"""
_STATE_FACILITIES = """\
facilities:
  monthly:
    port: {label: Port, plus: [install], rates: [{from: 2010-01-01, rate: 300, cite: S6}]}
    icb: {label: Special, dedicated: true, rates: [{from: 2010-01-01, rate: icb, cite: S7}]}
  one_time:
    install: {label: Installation, rates: [{from: 2010-01-01, rate: 100, cite: S8}]}
  outages: [{from: 2010-01-01, pro_rata: {unit_minutes: 60}, cite: S9}]
  termination: [{from: 2010-01-01, cite: S10}]
"""
_FEDERAL_FACILITIES = """\
facilities:
  monthly:
    ethernet: {label: Ethernet, plus: [turn_up], rates: [{from: 2010-01-01, rate: 720, cite: F7}]}
  one_time:
    turn_up: {label: Turn-up, rates: [{from: 2010-01-01, rate: 250, cite: F8}]}
"""


def publish(office, text):
    return office.run("load_tariff", office.write("tariff.yaml", text))


def publish_state(office, *, rate="0.10", due="days: 30, after: bill_date", payment="", **more):
    text = state_text(local_switching=[entry(rate)], **more)
    text = text.replace("due: {days: 30, after: bill_date}", f"due: {{{due}}}\n    {payment}")
    return publish(office, text + _STATE_FACILITIES)


def publish_federal(office, terms=FEDERAL_TERMS):
    text = federal_text(local_switching=[entry("0.02")])
    return publish(office, text + terms + _FEDERAL_FACILITIES)


def open_account(office, state=None, federal_terms=FEDERAL_TERMS, **columns):
    """A minute costs 10 cents within the state, and 2 cents between states."""
    publish_state(office, **state or {})
    publish_federal(office, federal_terms)
    office.load(issuers=[{"code": "own", "name": "Own Telephone", "time_zone": "America/Chicago"}])
    usual = {"tariff": "state", "interstate_tariff": "federal", "opened_on": "2025-03-01"}
    return office.open_account(**usual | columns)
