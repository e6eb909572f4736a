from playwright.sync_api import expect

from billing.accounts.models import TariffMove
from billing.common.background import postponing
from tests.office import call
from tests.own_tariff import publish_own
from tests.staff import Staff


def test_a_new_tariff_is_entered_as_a_change_from_a_date(live_office, page, sign_in):
    publish_own()
    dearer = publish_own(code="next", rate="0.03")
    account = live_office.open_account(tariff="own", address="1 Main St.\nAnytown")
    live_office.import_calls(call())
    with postponing("pdf"):
        live_office.bill("2011-04-01")
    sign_in(Staff().user)
    page.goto(f"/admin/accounts/account/{account.pk}/change/")
    page.locator("#id_tariff").select_option(str(dearer.pk))
    page.get_by_role("button", name="Save", exact=True).click()
    # 1,000 minutes at 3 cents, and not 1.
    expect(page.get_by_role("row", name="Total $20.00")).to_be_visible()
    page.get_by_label("A change from a date").check()
    page.get_by_label("First day of the change").fill("2011-04-01")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("was changed successfully")).to_be_visible()
    account.refresh_from_db()
    assert account.address.splitlines() == ["1 Main St.", "Anytown"]
    assert (account.tariff.code, TariffMove.objects.get().tariff) == ("own", dearer)
