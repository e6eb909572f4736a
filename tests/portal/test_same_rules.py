"""A rule holds whether the request comes by a page, the API, admin or a setup file."""

from decimal import Decimal
from types import SimpleNamespace
from urllib.parse import urlencode

import pytest
import time_machine

from billing.accounts.models import Office
from billing.disputes.decisions import accept_credit, decide
from billing.disputes.filing import enter_claim
from billing.disputes.models import EarlyClaim
from billing.invoices.models import InvoiceLine
from billing.orders.models import Order
from portal.access.models import Membership
from portal.access.tokens import issue_staff_token
from tariffs.errors import Refusal
from tests.office import BAN, call
from tests.staff import Staff, upload, words

DOORS = ("page", "api", "admin")
TODAY = "2011-04-11"


@pytest.fixture
def doors(office, client_for, api_for):
    with time_machine.travel(f"{TODAY} 18:00 +0000"):
        account = office.open_account(route={"trunk_group": "TG1"})
        user = office.add_user(role="administrator")
        yield SimpleNamespace(
            account=account, user=user, page=client_for(user), api=api_for(user), admin=Staff()
        )


@pytest.fixture
def invoice(office, doors):
    office.add_factor("piu_terminating", 0)
    office.import_calls(call(trunk_group="TG1"))
    office.bill("2011-04-01")
    return doors.account.invoices.get()


def order(doors, door, **details):
    """Returns the order, or None if it was refused."""
    values = {"kind": "install", "element": "trunk_port_ds0", "quantity": 2, **details}
    if door == "page":
        path = f"/accounts/{BAN}/orders/new/?{urlencode(values)}&step=quote"
        seen = doors.page.get(path).context.get("seen", "")
        doors.page.post(path, {"reference": "PON-1", "seen": seen})
    elif door == "api":
        doors.api.post("/api/v1/orders/", values | {"ban": BAN, "reference": "PON-1"})
    else:
        for field in {"end_office", "far_office"} & values.keys():
            values[field] = Office.objects.get(clli=values[field]).pk
        values |= {"account": doors.account.pk, "reference": "PON-1", "received_on": TODAY}
        doors.admin.post("orders_order_enter", **values)
    return Order.objects.first()


def decided(doors, invoice, claim, credited):
    today = doors.account.issuer.today()
    dispute = enter_claim(
        doors.account,
        bill_date=invoice.bill_date,
        claim=claim,
        amount=Decimal(5),
        reason="Too many minutes",
        received_on=today,
    )
    decide(dispute, credited=Decimal(credited), reason="We counted again.", decided_on=today)
    return dispute


def take_step(doors, door, dispute, step, **values):
    if door == "page":
        doors.page.post(f"/disputes/{dispute.pk}/{step}/", values)
    elif door == "api":
        doors.api.post(f"/api/v1/disputes/{dispute.pk}/{step}/", values)
    else:
        doors.admin.post(f"disputes_dispute_{step}", dispute.pk, **values)
    dispute.refresh_from_db()


@pytest.mark.parametrize("door", DOORS)
def test_an_order_names_only_the_accounts_offices_and_takes_any_case(doors, door):
    served = doors.account.routes.get().end_office.clli
    other = Office.objects.exclude(clli=served).first().clli
    assert order(doors, door, end_office=other) is None
    placed = order(doors, door, end_office=served, trunk_group="tg1")
    assert (placed.end_office.clli, placed.trunk_group) == (served, "TG1")


@pytest.mark.parametrize("door", ["api", "admin"])
def test_an_order_cannot_name_a_place_that_the_page_does_not_offer(doors, door):
    assert order(doors, door, region="atlantis") is None
    assert order(doors, door, far_office="EXMPMO00DS0") is None
    assert order(doors, door) is not None


def test_a_route_takes_a_trunk_group_in_any_case(office, doors):
    route = {"routing": "direct", "terminations": 1}
    end_office = doors.account.routes.get().end_office
    office.load(routes=[route | {"ban": BAN, "end_office": end_office.clli, "trunk_group": "tg2"}])
    doors.admin.post(
        "accounts_route_add",
        **route,
        account=doors.account.pk,
        end_office=end_office.pk,
        trunk_group="tg3",
    )
    assert [each.trunk_group for each in doors.account.routes.all()] == ["TG1", "TG2", "TG3"]


def test_a_factor_takes_a_trunk_group_in_any_case(office, doors):
    office.add_factor("piu_terminating", 10, trunk_group="tg1")
    values = {"name": "piu_terminating", "percent": 20, "received_on": TODAY, "trunk_group": "tg1"}
    doors.admin.post("factors_factor_enter_ordered", account=BAN, **values)
    on_file = doors.account.factors.values_list("percent", "trunk_group")
    assert set(on_file) == {(10, "TG1"), (20, "TG1")}


@pytest.mark.parametrize("door", DOORS)
def test_no_review_is_offered_or_opened_once_a_credit_has_settled_the_bill(doors, invoice, door):
    reviewed, denied = decided(doors, invoice, "K-1", 0), decided(doors, invoice, "K-2", 0)
    take_step(doors, door, reviewed, "review", text="Look again.")
    assert reviewed.state == "in_review"
    assert "Open an in-depth review" in words(doors.admin.get("disputes_dispute_change", denied.pk))

    accept_credit(decided(doors, invoice, "K-3", 2), on=doors.account.issuer.today())
    take_step(doors, door, denied, "review", text="Look again.")
    assert denied.state == "denied"
    page = words(doors.admin.get("disputes_dispute_change", denied.pk))
    assert "Open an in-depth review" not in page


@pytest.mark.parametrize("door", DOORS)
def test_a_withdrawal_needs_no_note(doors, invoice, door):
    dispute = decided(doors, invoice, "K-1", 0)
    take_step(doors, door, dispute, "review", text="Look again.")
    take_step(doors, door, dispute, "withdraw")
    assert dispute.state == "withdrawn"


@pytest.mark.parametrize("door", ["page", "api", "spreadsheet"])
def test_a_line_that_charges_nothing_cannot_be_disputed(doors, invoice, door):
    charged, free = invoice.lines.filter(amount__gt=0).first(), invoice.lines.first()
    free.pk, free.position, free.amount, free.key = None, 99, Decimal(0), "free"
    InvoiceLine.objects.bulk_create([free])

    def filed(*lines):
        claim = {"claim": "K-1", "reason": "Wrong", "attachments": upload("calls.csv", "calls")}
        numbers = [line.position for line in lines]
        if door == "page":
            doors.page.post(
                f"/invoices/{invoice}/dispute/", claim | {"lines": [ln.pk for ln in lines]}
            )
        elif door == "api":
            values = claim | {"invoice": invoice.number, "lines": numbers}
            doors.api.post("/api/v1/disputes/", values, format="multipart")
        else:
            rows = f"invoice,claim,reason,lines\n{invoice},K-1,Wrong,{' '.join(map(str, numbers))}"
            doors.page.post("/disputes/spreadsheet/", claim | {"file": upload("k.csv", rows)})
        return invoice.disputes.exists()

    assert not filed(charged, free)
    assert filed(charged)


def test_a_claim_loaded_before_its_bill_is_one_claim_in_any_case(office, doors):
    row = {"ban": BAN, "bill_date": "2011-04-01", "amount": 5, "received_on": TODAY, "reason": "No"}
    for claim in ("K-1", "k-1"):
        office.load(disputes=[row | {"claim": claim}])
    assert [early.claim for early in EarlyClaim.objects.all()] == ["K-1"]


@pytest.mark.parametrize("door", DOORS)
def test_the_last_administrator_stays_and_a_leaver_loses_their_tokens(doors, door):
    user, member = doors.user, doors.user.memberships.get()

    def remove():
        if door == "page":
            doors.page.post(f"/settings/EXA/people/{member.pk}/", {"role": "viewer", "remove": ""})
        elif door == "api":
            doors.api.delete(f"/api/v1/people/{member.pk}/")
        else:
            row = {"id": member.pk, "carrier": member.carrier_id, "role": member.role, "DELETE": 1}
            inline = {f"0-{name}": value for name, value in row.items()}
            inline |= {"TOTAL_FORMS": 1, "INITIAL_FORMS": 1}
            doors.admin.post(
                "access_user_change",
                user.pk,
                **{"username": user.username, "email": user.email, "is_active": "on"},
                **{"date_joined_0": TODAY, "date_joined_1": "09:00"},
                **{f"memberships-{name}": value for name, value in inline.items()},
            )
        return not user.memberships.exists(), user.api_tokens.get().is_live

    assert remove() == (False, True)
    Membership.objects.create(user=doors.admin.user, carrier=member.carrier, role="administrator")
    assert remove() == (True, False)


@pytest.mark.parametrize("days", [0, 3651])
def test_a_tokens_life_is_bounded_for_scripts_too(doors, days):
    with pytest.raises(Refusal, match="from 1 to 3,650 days"):
        issue_staff_token(name="Bank", by=doors.admin.user, days=days)
