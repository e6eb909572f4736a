from datetime import date

import pytest
from django.core.management import CommandError

from billing.accounts.models import Issuer, Route
from billing.usage.importing import import_waiting, receive_file
from billing.usage.suspense import release
from tests.calls import counts, imported, open_groups, usage, written
from tests.office import BAN, call
from tests.staff import Staff, upload, words

AMBIGUOUS = call("3/4/2011 08:00")
ROUTE = f"ban,end_office,cic,routing,starts_on\n{BAN},EXMPMO00DS0,5009,direct,3/4/2011\n"


@pytest.fixture
def set_order(office):
    issuer = office.open_account().issuer

    def load(order, code=issuer.code):
        row = {"code": code, "name": issuer.name, "time_zone": issuer.time_zone}
        office.load(issuers=[row | {"date_order": order}])

    return load


@pytest.mark.parametrize(
    ("order", "day"), [("month-first", date(2011, 3, 4)), ("day-first", date(2011, 4, 3))]
)
def test_the_company_says_once_how_its_dates_are_written(office, set_order, order, day):
    set_order(order)
    imported(office, [AMBIGUOUS])
    with written(office, [AMBIGUOUS | {"seconds": 1}]).open("rb") as content:
        import_waiting(receive_file(content, name="calls.csv", received_from="the inbox").pk)
    assert usage("day") == {str(day): (2, 60_001_000)}
    office.load(routes=ROUTE)
    assert Route.objects.get(cic="5009").starts_on == day
    page = Staff().post("accounts_route_load", file=upload("routes.csv", ROUTE))
    assert "1 unchanged" in words(page)


def test_the_file_and_the_flag_outrank_the_company(office, set_order):
    set_order("day-first")
    imported(office, [AMBIGUOUS, call("3/25/2011 08:00")])
    imported(office, [call("3/5/2011 08:00")], date_order="month-first")
    assert set(usage("day")) == {"2011-03-04", "2011-03-05", "2011-03-25"}


@pytest.mark.parametrize("other", ["", "day-first"])
def test_nothing_is_guessed_until_every_company_has_the_same_order(office, set_order, other):
    set_order("month-first")
    set_order(other, code="other")
    file = imported(office, [AMBIGUOUS])
    assert counts(file) == (0, 0, 1, 0)
    with pytest.raises(CommandError, match="ambiguous"):
        office.load(routes=ROUTE)
    Issuer.objects.update(date_order="month-first")
    release(open_groups(), by="staff")
    assert list(usage("day")) == ["2011-03-04"]
