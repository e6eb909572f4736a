"""March is billed: 1,000 minutes on the 10th and on the 20th at a cent, and April has 1,000."""

import html
import re
from datetime import date
from decimal import Decimal

import pytest
import time_machine
from django.contrib.admin.models import LogEntry
from django.urls import reverse

from billing.accounts.models import Account, ContractRate, Office, TariffMove
from billing.bill_run.repricing import try_edit
from billing.receivables.models import Tax, TaxExemption
from tariffs.library import publish_tariff
from tariffs.models import Tariff
from tests.billing.facilities.plant import billed, install
from tests.office import BAN, call, totals
from tests.own_tariff import OWN_TARIFF, publish_own
from tests.staff import Staff, upload, words

QUESTION = "This changes periods that are already billed"
ALLOWS = 'contract_rates:\n  - {from: 2010-01-01, cite: "§7"}\n'
CONTRACT = {"ban": BAN, "reference": "C-1", "element": "local_switching", "starts_on": "2011-03-01"}


class Clerk(Staff):
    def edit(self, row, **changes):
        """Saves the row's admin form as it is shown, with these changes."""
        route = f"{row._meta.app_label}_{row._meta.model_name}_change"
        context = self.get(route, row.pk).context
        forms = [context["adminform"].form]
        forms += [inline.formset.management_form for inline in context["inline_admin_formsets"]]
        shown = {field.html_name: field.value() for form in forms for field in form} | changes
        sent = {name: v for name, v in shown.items() if v is not None and v is not False}
        return self.post(route, row.pk, **sent)

    def answer(self, page, how="correction", day="", **more):
        assert QUESTION in words(page)
        hidden = re.findall(r'type="hidden" name="(.*?)" value="(.*?)"', page.text, re.DOTALL)
        sent = {}
        for name, value in hidden:
            sent.setdefault(name, []).append(html.unescape(value))
        sent |= {"repricing-how": how, "repricing-day": day, **more}
        return self.client.post(page.request["PATH_INFO"], sent, follow=True)


@pytest.fixture
def clerk(db):
    with time_machine.travel("2011-04-15 18:00Z"):
        yield Clerk()


@pytest.fixture
def account(office):
    publish_own(ALLOWS)
    publish_own(code="next", rate="0.03")
    account = office.open_account(tariff="own")
    office.import_calls(call(), call("2011-03-20 12:00"), call("2011-04-10 12:00"))
    return account


@pytest.fixture
def question(office, account, clerk):
    """March would cost $60.00 under the other tariff, and not $20.00."""
    office.bill("2011-04-01")
    return clerk.edit(account, tariff=Tariff.objects.get(code="next").pk, phone="555-0100")


def may(office):
    sums = totals(office.bill("2011-05-01")[-1])
    return sums.pop("usage/local_switching/intrastate"), sums


def add_tax(account, percent=10):
    return Tax.objects.create(
        issuer=account.issuer, name="Sales tax", percent=percent, starts_on=date(2011, 1, 1)
    )


def test_a_new_tariff_first_shows_the_dollars_and_saves_nothing(office, question):
    assert "Corrections to earlier usage $40.00 $40.00 Total $40.00" in words(question)
    assert "a change from a date, or a correction of the past?" in words(question)
    assert "successfully" not in words(question)
    assert (Account.objects.get().phone, LogEntry.objects.count()) == ("", 0)
    assert may(office) == ("10.00", {})


def test_a_correction_bills_the_dollars_that_were_shown(office, clerk, question):
    assert "will correct billed periods by $40.00" in words(clerk.answer(question))
    assert may(office) == ("30.00", {"usage_adjustment": "40.00"})


def test_a_change_from_a_date_is_a_tariff_move(office, clerk, question):
    assert "changed successfully" in words(clerk.answer(question, "dated", "2011-04-01"))
    account, move = Account.objects.get(), TariffMove.objects.get()
    assert (account.tariff.code, account.phone, move.tariff.code) == ("own", "555-0100", "next")
    assert may(office) == ("30.00", {})


def test_a_date_in_a_billed_period_shows_its_own_dollars(office, clerk, question):
    again = clerk.answer(question, "dated", "2011-03-15")
    assert "Total $20.00" in words(again)
    assert not TariffMove.objects.exists()
    clerk.answer(again, "dated", "2011-03-15")
    assert may(office) == ("30.00", {"usage_adjustment": "20.00"})


@pytest.mark.parametrize(
    ("how", "day", "said"),
    [
        ("", "", "Choose one."),
        ("dated", "", "Give the first day of the change."),
        ("dated", "2011-03-01", "Give a day after 2011-03-01"),
    ],
)
def test_a_faulty_answer_is_asked_for_again(office, clerk, question, how, day, said):
    page = words(clerk.answer(question, how, day))
    assert said in page
    assert "Total $40.00" in page
    assert may(office) == ("10.00", {})


def test_dollars_that_changed_meanwhile_are_shown_again(office, clerk, question):
    office.import_calls(call("2011-03-25 12:00"))
    assert "Total $60.00" in words(clerk.answer(question))
    assert Account.objects.get().tariff.code == "own"


def test_an_edit_that_leaves_billed_periods_alone_is_just_saved(office, account, clerk):
    add_tax(account)
    office.bill("2011-04-01")
    assert "changed successfully" in words(clerk.edit(account, phone="555-0100"))
    move = {"account": account.pk, "tariff": Tariff.objects.get(code="next").pk}
    page = clerk.post("accounts_tariffmove_add", starts_on="2011-04-05", **move)
    assert "added successfully" in words(page)


def test_a_tariff_or_an_office_of_another_state_is_refused(account, clerk):
    page = clerk.edit(account, tariff=Tariff.objects.get(code="telcove-oh").pk)
    assert "EXMPMO00DS0 is in MO, but telcove-oh is filed in OH" in words(page)
    page = clerk.edit(Office.objects.get(clli="EXMPMO00DS0"), state="OH")
    assert "has a route here, under a tariff of MO" in words(page)


def test_a_contract_rate_ends_and_another_begins(office, account, clerk):
    office.load(contract_rates=[CONTRACT | {"rate": "0.004"}])
    office.bill("2011-04-01")
    page = clerk.edit(ContractRate.objects.get(), rate="0.005")
    assert "Total $2.00" in words(page)
    clerk.answer(page, "dated", "2011-04-01")
    assert [each.ends_on for each in ContractRate.objects.all()] == [date(2011, 3, 31), None]
    assert may(office) == ("5.00", {})


@pytest.mark.parametrize("from_the_list", [False, True])
def test_a_deletion_asks_too(office, account, clerk, from_the_list):
    office.load(contract_rates=[CONTRACT | {"rate": "0.004"}])
    office.bill("2011-04-01")
    pk = ContractRate.objects.get().pk
    if from_the_list:
        chosen = {"action": "delete_selected", "_selected_action": pk}
        page = clerk.post("accounts_contractrate_changelist", post="yes", **chosen)
    else:
        page = clerk.post("accounts_contractrate_delete", pk, post="yes")
    assert "Total $12.00" in words(page)  # 2,000 minutes at 0.006 more.
    assert ContractRate.objects.exists()
    clerk.answer(page)
    assert not ContractRate.objects.exists()


def test_going_back_in_a_records_history_asks_too(office, account, clerk):
    office.load(contract_rates=[CONTRACT | {"rate": "0.004"}])
    office.load(contract_rates=[CONTRACT | {"rate": "0.005"}])
    office.bill("2011-04-01")
    rate = ContractRate.objects.get()
    url = reverse(
        "admin:accounts_contractrate_simple_history", args=[rate.pk, rate.history.earliest().pk]
    )
    values = CONTRACT | {"account": account.pk, "jurisdiction": "intrastate", "rate": "0.004"}
    assert "Total -$2.00" in words(clerk.client.post(url, values))


def test_a_new_tax_percent_from_a_date_leaves_the_old_tax_alone(office, account, clerk):
    tax = add_tax(account)
    office.bill("2011-04-01")
    page = clerk.edit(tax, percent="15", only_accounts=[account.pk])
    assert "Taxes and surcharges $1.00" in words(page)  # 5% more of $20.00.
    clerk.answer(page, "dated", "2011-04-02")
    assert [each.only_accounts.count() for each in Tax.objects.all()] == [0, 1]
    assert may(office) == ("10.00", {"tax": "1.50"})


def test_a_back_dated_exemption_shows_the_tax_that_it_returns(office, account, clerk):
    values = {"account": account.pk, "tax": add_tax(account).pk, "certificate": "R-1"}
    office.bill("2011-04-01")
    page = clerk.post("receivables_taxexemption_add", starts_on="2011-03-01", **values)
    assert "Total -$2.00" in words(page)
    assert not TaxExemption.objects.exists()


def test_a_circuits_new_price_from_a_date_keeps_its_term(office, clerk):
    office.open_account()
    service = install(office, "2011-03-01", term_months=12)
    office.bill("2011-04-01")
    page = clerk.edit(service, monthly_rate="3300")
    assert "Monthly charges $600.00" in words(page)  # March, and April in advance.
    assert "within the minimum period" in words(clerk.answer(page, "dated", "2011-03-10"))
    page = clerk.answer(page, "dated", "2011-04-16")
    assert "Total $150.00" in words(page)
    clerk.answer(page, "dated", "2011-04-16")
    assert billed(office, "2011-05-01")["2011-05-01"] == "3450.00"
    assert {each.term_ends_on for each in service.circuit.services.all()} == {date(2012, 2, 29)}


@pytest.mark.parametrize(
    ("month", "next_month"), [("2011-02", "2011-03"), ("2011-03", "2011-04")], ids=["28", "31"]
)
def test_a_month_that_a_new_price_cuts_in_two_has_30_days(office, clerk, month, next_month):
    office.open_account(opened_on="2011-01-01")
    service = install(office, "2011-01-01")
    office.bill(f"{month}-01")
    page = clerk.answer(clerk.edit(service, monthly_rate="3300"), "dated", f"{month}-16")
    clerk.answer(page, "dated", f"{month}-16")
    # The last 15 of the 30 days cost $10 more each, and then comes the month ahead.
    assert billed(office, f"{next_month}-01")[f"{next_month}-01"] == "3450.00"


def test_an_offices_coordinates_can_only_be_corrected(office, clerk):
    by_mile = OWN_TARIFF.replace("local_switching:", "transport_facility:")
    publish_tariff(by_mile.replace("0.01,", "0.01, per_mile: true,"), file="own")
    office.open_account(tariff="own", route={"routing": "tandem", "far_office": "EXMPMO01DS0"})
    office.import_calls(call())
    office.bill("2011-04-01")
    # The square root of 100² / 10 is 31.6, so 32 miles and not 12, at $10.00 a mile.
    page = clerk.edit(Office.objects.get(clli="EXMPMO01DS0"), v=5598, h=2895)
    assert "Total $200.00" in words(page)
    assert "a change from a date, or" not in words(page)
    clerk.answer(page)
    assert totals(office.bill("2011-05-01")[-1]) == {"usage_adjustment": "200.00"}


@pytest.mark.parametrize(
    ("was_excluded", "excluded"), [("no", [False, True]), ("yes", [True, False])]
)
def test_the_voip_exclusion_starts_or_ends_on_a_date(office, clerk, was_excluded, excluded):
    account = office.open_account(opened_on="2012-03-01", voip_excluded=was_excluded)
    office.add_factor("piu_terminating", 0)
    office.add_factor("pvu_terminating", 50, source="report", on="2012-03-01")
    office.import_calls(*(call(f"2012-03-10 12:{n:02}") for n in range(20)))
    office.bill("2012-04-01")
    page = clerk.edit(account, voip_excluded=was_excluded == "no")
    assert "$206.57" in words(page)  # 464.40 intrastate, against 257.83 with half VoIP.
    clerk.answer(page, "dated", "2012-04-01")
    account.refresh_from_db()
    assert [
        account.excludes_voip_on(day) for day in (date(2012, 3, 31), date(2012, 4, 1))
    ] == excluded


def test_load_and_an_upload_show_the_same_dollars(office, account, clerk):
    office.bill("2011-04-01")
    text = f"ban,starts_on,tariff\n{BAN},2011-03-15,next\n"
    page = clerk.post("accounts_tariffmove_load", file=upload("moves.csv", text))
    assert "Total $20.00" in words(page)
    assert not TariffMove.objects.exists()
    assert "1 added" in words(clerk.answer(page, file=upload("moves.csv", text)))
    TariffMove.objects.all().delete()
    assert f"{BAN}: billed periods change by $20.00" in office.load(tariff_moves=text)
    assert "billed periods" not in office.load(tariff_moves=text)


def test_moving_every_account_asks_too(office, account, clerk):
    office.bill("2011-04-01")
    move = {"successor": Tariff.objects.get(code="next").pk, "starts_on": "2011-03-15"}
    page = clerk.post("tariffs_tariff_move_accounts", account.tariff_id, **move)
    assert "Accounts moved to next: 1." in words(clerk.answer(page))


def test_load_tariff_prints_the_dollars(office, account):
    office.bill("2011-04-01")
    dearer = office.write("own.yaml", OWN_TARIFF.replace("0.01,", "0.02,"))
    assert "billed periods change by $20.00" in office.run("load_tariff", dearer)


def test_a_trial_is_taken_back(office, account):
    office.bill("2011-04-01")
    assert try_edit(lambda: add_tax(account)).total == Decimal("2.00")
    assert not Tax.objects.exists()
