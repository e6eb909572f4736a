import csv
import io

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.billing.facilities.plant import TCG, XSPEDIUS, install, interrupt
from tests.billing.orders.desk import confirmed
from tests.office import BAN
from tests.staff import words

NEW = f"/accounts/{BAN}/orders/new/"
PORTS = f"{NEW}?kind=install&element=trunk_port_ds1&quantity=1&piu=0&step=quote"


@pytest.fixture
def account(office):
    with time_machine.travel("2011-04-20 17:00 +0000"):
        yield office.open_account()


@pytest.fixture
def carrier(account, office, client_for):
    return client_for(office.add_user())


def send(client, url, **values):
    seen = client.get(url).context["seen"]
    return client.post(url, {"seen": seen, "reference": "PON-1", **values}, follow=True)


def test_the_list_gives_each_circuits_cost_and_term(office, carrier):
    install(office, term_months=12)
    install(office, circuit="CKT-2", monthly_rate="")
    install(office, circuit="A-GONE", ended_on="2011-04-10")
    text = words(carrier.get("/circuits/"))
    assert "Circuits in service 2 Each month $3,000.00 and a part not yet priced" in text
    assert "12 months to Mar 31, 2012 In service $3,000.00" in text
    assert text.index("CKT-2") < text.index("A-GONE")

    table = carrier.get(f"/accounts/{BAN}/circuits.csv").content.decode("utf-8-sig")
    rows = [
        (row["circuit"], row["state"], row["monthly_cost"], row["wholly_priced"])
        for row in csv.DictReader(io.StringIO(table))
    ]
    assert rows[:2] == [
        ("CKT-1", "in_service", "3000.00", "yes"),
        ("CKT-2", "in_service", "", "no"),
    ]


def test_the_list_takes_no_more_queries_for_more_circuits(office, carrier):
    def queries_with(name):
        install(office, element="trunk_port_ds1", circuit=name, end_office="EXMPMO00DS0")
        interrupt(office, "2011-04-02 08:00", "2011-04-02 09:00", circuit=name)
        carrier.get("/circuits/")
        with CaptureQueriesContext(connection) as queries:
            carrier.get("/circuits/")
        return len(queries)

    assert queries_with("A") == queries_with("B")


def test_a_circuit_shows_its_credits_and_when_it_may_be_cancelled_free(office, carrier):
    url = install(office, term_months=12).circuit.get_absolute_url()
    interrupt(office, "2011-04-02 08:00", "2011-04-02 08:14")
    assert "no termination charge" not in words(carrier.get(url))
    interrupt(office, "2011-04-05 08:00", "2011-04-05 17:00")
    text = words(carrier.get(url))
    assert "no termination charge. It was down for 9 h from 2011-04-05" in text
    assert "Apr 2, 2011, 08:00 CDT Apr 2, 2011, 08:14 CDT 14 min earns no credit" in text
    assert "-$60.00" in text


def test_an_outage_is_reported_once_and_only_with_a_release(office, carrier):
    circuit = install(office).circuit
    url, report = f"/circuits/{circuit.pk}/outage/", {"description": "No signal"}
    assert "impaired, not interrupted" in words(carrier.post(url, report))
    assert "on record" in words(carrier.post(url, report | {"released": "on"}, follow=True))
    assert "still open" in words(carrier.post(url, report | {"released": "on"}))
    assert circuit.outages.get().description == "No signal"


def test_the_price_and_date_come_before_sending_and_a_double_click_makes_one(account, carrier):
    text = words(carrier.get(PORTS))
    assert "Service date May 20, 2011 Each month $432.00 Once $150.00" in text
    assert not account.orders.exists()
    assert "Order PON-1 is sent" in words(send(carrier, PORTS))
    assert "already been placed" in words(send(carrier, PORTS))
    assert account.orders.count() == 1


def test_a_price_that_has_changed_is_shown_again_and_not_ordered(office, account, carrier):
    url = PORTS.replace("&piu=0", "")
    seen = carrier.get(url).context["seen"]
    office.add_factor("piu_facilities", 10)
    response = carrier.post(url, {"seen": seen, "reference": "PON-1"})
    assert "has changed since you saw it" in words(response)
    assert not account.orders.exists()


def test_a_viewer_may_price_a_disconnection_and_not_send_it(office, account, client_for):
    service = install(office, term_months=12)
    asked = {"kind": "disconnect", "service": service.pk, "quantity": 1, "step": "quote"}
    viewer = client_for(office.add_user(role="viewer"))
    text = words(viewer.get(NEW, asked | {"wanted_on": "2011-12-31"}))
    assert "Early termination $9,000.00" in text
    assert "needs the billing role" in text
    refused = viewer.get(NEW, asked | {"wanted_on": "2011-05-01"})
    assert "30 days' notice" in refused.context["form"].errors["wanted_on"][0]


@pytest.mark.parametrize(
    "query", ["kind=x", "kind=move", "kind=move&service=x", f"kind=move&service={10**30}"]
)
def test_an_address_that_names_nothing_is_not_found(carrier, query):
    assert carrier.get(f"{NEW}?{query}").status_code == 404


def test_the_form_offers_only_what_the_tariff_takes_orders_for(office, client_for):
    with time_machine.travel("2012-04-20 17:00 +0000"):
        office.open_account(**TCG)
        form = client_for(office.add_user()).get(NEW).context["form"]
    offered = dict(form.fields["element"].choices)
    interstate = {name for name, label in offered.items() if label.endswith("(interstate only)")}
    assert offered.keys() - interstate == {"fgd_trunk", "stp_port", "stp_link"}
    assert interstate == {"trunk_port_ds0", "trunk_port_ds1"}
    assert "miles" in form.fields
    assert "zone" not in form.fields


@time_machine.travel("2006-03-02 17:00 +0000")
def test_each_change_shows_its_price_first(office, client_for):
    order = confirmed(office.open_account(**XSPEDIUS), "2006-03-01", "fgd_trunk", quantity=4)
    carrier, url = client_for(office.add_user()), order.get_absolute_url()
    for step, shown, values in [
        ("date", "$10.00", {"wanted_on": "2006-03-20"}),
        ("design", "$25.00", {"description": "SS7"}),
        ("reduce", "Not yet priced", {"quantity": 2}),
        ("cancel", "what the company has spent", {}),
    ]:
        assert shown in words(carrier.get(f"{url}{step}/"))
        assert carrier.post(f"{url}{step}/", values).status_code == 302
    assert "Total of what is priced $35.00" in words(carrier.get(url))
    assert "was cancelled" in words(carrier.post(f"{url}cancel/"))
    assert "No open orders" in words(carrier.get("/orders/?show=open"))
