"""Pages, API, admin and tasks, for an account that has no intrastate tariff."""

import pytest
import time_machine
from django.contrib import admin

from billing.orders.models import Order
from billing.reports.catalog import REPORTS
from tests.billing.facilities.plant import install
from tests.billing.todays_tariffs import open_account
from tests.office import BAN, call
from tests.staff import Staff, words

NEW = f"/accounts/{BAN}/orders/new/?kind=install"


@pytest.fixture(autouse=True)
def _in_april():
    with time_machine.travel("2025-04-20 17:00 +0000"):
        yield


@pytest.fixture
def account(office):
    account = open_account(office, tariff="")
    office.import_calls(call("2025-03-10 12:00:00", calling=""), call("2025-04-10 12:00:00"))
    install(office, "2025-04-01", "ethernet", jurisdiction="interstate")
    office.bill("2025-04-01")
    return account


def test_the_carriers_pages_and_api_open(office, account, client_for, api_for):
    user, invoice = office.add_user(), account.invoices.get()
    carrier, api = client_for(user), api_for(user)
    circuit = account.circuits.get().get_absolute_url()
    for url in ("/", "/circuits/", "/reports/", "/statements/", invoice.get_absolute_url(), NEW):
        assert carrier.get(url, follow=True).status_code == 200, url
    assert "Wholly interstate" in words(carrier.get(circuit))
    assert "The account is interstate only" in words(carrier.get("/tariff/"))
    for name in ("factors-in-force", "reports-due", "invoices", f"accounts/{BAN}/circuits"):
        assert api.get(f"/api/v1/{name}/").status_code == 200, name
    sheets = api.get(f"/api/v1/tariffs/{BAN}/").json()
    assert (sheets["intrastate"], sheets["terms_from"]) == (None, "interstate")

    order = {"ban": BAN, "kind": "install", "element": "ethernet", "reference": "PON-1"}
    placed = api.post("/api/v1/orders/", order).json()
    assert (placed["jurisdiction"], placed["quote"]["monthly"]["total"]) == ("interstate", "720.00")


def test_the_staffs_pages_and_tasks_run(office, account):
    staff = Staff()
    for model in admin.site._registry:
        name = f"{model._meta.app_label}_{model._meta.model_name}_changelist"
        assert staff.get(name).status_code == 200, name
    for name in REPORTS:
        assert staff.get("report", name).status_code == 200, name
    assert "Terms today: federal tariff" in words(staff.get("accounts_account_change", account.pk))
    invoice = account.invoices.get()
    assert (invoice.letterhead["tariff"], invoice.letterhead["interstate_tariff"]) == (
        "federal tariff",
        "",
    )
    office.run("run_scheduled")
    office.run("verify")


def test_a_carrier_with_both_tariffs_orders_an_interstate_circuit(office, client_for):
    open_account(office)
    carrier, url = client_for(office.add_user()), f"{NEW}&element=ethernet&quantity=1&step=quote"
    assert "its jurisdiction must be interstate" in words(carrier.get(url))
    url += "&jurisdiction=interstate"
    quote = carrier.get(url)
    assert "$720.00" in words(quote)
    carrier.post(url, {"seen": quote.context["seen"], "reference": "PON-1"})
    assert Order.objects.get().is_interstate
