from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError

from billing.bill_run.once_free import once_free_report
from billing.facilities.disconnections import disconnect
from billing.facilities.models import OneTimeCharge
from billing.facilities.one_time import post_charge
from billing.facilities.queues import services_awaiting_price
from tariffs.errors import Refusal
from tests.billing.facilities.plant import billed, install, interrupt
from tests.billing.orders.desk import complete, confirmed, place
from tests.billing.todays_tariffs import open_account
from tests.office import BAN

APRIL, INTERSTATE = "2025-04-01", {"jurisdiction": "interstate"}


@pytest.fixture
def account(office):
    return open_account(office)


def test_a_circuit_is_priced_from_the_interstate_tariff_or_as_agreed(office, account):
    install(office, APRIL, "ethernet", **INTERSTATE)
    install(office, APRIL, "icb", circuit="CKT-2", **INTERSTATE)
    (invoice,) = office.bill(APRIL)
    assert [(ln["description"], ln["jurisdiction"], ln["amount"]) for ln in invoice["lines"]] == [
        ("Ethernet, circuit CKT-1", "interstate", "720.00"),
        ("Special, circuit CKT-2", "interstate", "3000.00"),
    ]


def test_the_state_price_is_never_borrowed(office, account):
    install(office, APRIL, "port", **INTERSTATE)
    service = install(office, APRIL, "icb", circuit="CKT-2", monthly_rate="", **INTERSTATE)
    install(office, APRIL, "ethernet", circuit="CKT-3", **INTERSTATE)
    (invoice,) = office.bill(APRIL)
    assert (invoice["current_charges"], len(invoice["unpriced"])) == ("720.00", 2)
    assert list(services_awaiting_price()) == [service]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [({}, "its jurisdiction must be interstate"), ({"piu": 40, **INTERSTATE}, "No PIU splits")],
)
def test_a_setting_that_would_be_ignored_is_refused(office, account, columns, cause):
    with pytest.raises(CommandError, match=cause):
        install(office, APRIL, "ethernet", **columns)


def test_an_outage_is_credited_at_the_interstate_price(office, account):
    install(office, APRIL, "ethernet", **INTERSTATE)
    interrupt(office, "2025-04-10 08:00", "2025-04-10 14:00")
    # $720 a month is $1 an hour.
    assert billed(office, "2025-05-01", "outage_credit", by="jurisdiction") == {
        "interstate": "-6.00"
    }


def test_an_order_brings_the_interstate_tariffs_own_charges(office, account):
    order = confirmed(account, "2025-03-10", "ethernet", due_on=APRIL, piu=None, **INTERSTATE)
    service = complete(order).installed
    assert billed(office, APRIL, "nonrecurring", by="jurisdiction") == {"interstate": "250.00"}
    assert billed(office, APRIL, by="jurisdiction") == {"interstate": "720.00"}
    change = place(account, "2025-06-02", "icb", kind="change", service=service, piu=None)
    assert change.is_interstate


def test_a_one_time_charge_can_be_interstate(office, account):
    values = {"account": account, "element": "turn_up", "charged_on": date(2025, 3, 5)}
    with pytest.raises(Refusal, match="must be interstate"):
        post_charge(OneTimeCharge(**values))
    post_charge(OneTimeCharge(**values, **INTERSTATE))
    assert billed(office, APRIL, "nonrecurring", by="jurisdiction") == {"interstate": "250.00"}


def test_a_share_that_the_interstate_tariff_lacks_is_unpriced(office, account):
    install(office, APRIL, "port", piu=40)
    post_charge(
        OneTimeCharge(account=account, element="install", charged_on=date(2025, 3, 5), piu=40)
    )
    (invoice,) = office.bill(APRIL)
    # 60% of $300 and of $100.
    assert invoice["current_charges"] == "240.00"
    assert [Decimal(item["quantity"]) for item in invoice["unpriced"]] == [Decimal("0.4")] * 2
    assert once_free_report()[1:] == [
        f"  {BAN}: federal tariff has no one-time charge 'install'.",
        f"  {BAN}: federal tariff has no monthly charge 'port'.",
    ]


def test_such_a_share_does_not_hold_up_a_termination_charge(office, account):
    disconnect(install(office, APRIL, "port", piu=40, term_months=12), last_day=date(2025, 5, 31))
    # Ten months at 60% of $300.
    assert billed(office, "2025-06-01", "nonrecurring") == {"2025-06-01": "1800.00"}
    assert account.unpriced_items.get(element="termination").jurisdiction == "interstate"
