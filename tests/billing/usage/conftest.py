import pytest


@pytest.fixture
def account(office):
    return office.open_account()


@pytest.fixture
def two_carriers(office):
    """CIC 5001 is on trunk group 101, and CIC 5002 on 102."""
    office.open_account(route={"trunk_group": "101"})
    office.open_account(ban="5002D1", acna="EXB", cic="5002", route={"trunk_group": "102"})
