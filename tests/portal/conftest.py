from types import SimpleNamespace

import pytest
import time_machine
from django.core.cache import cache
from django.db import transaction
from django.test import Client

from billing.common.tenancy import all_carriers
from billing.invoices.documents import invoice_pdf
from portal.access.models import User
from tests.office import Office
from tests.portal.clients import api_client
from tests.portal.routes import NOW, build_world
from tests.portal.writes import require_stated_changes


@pytest.fixture(autouse=True)
def changes_are_stated(monkeypatch):
    require_stated_changes(monkeypatch)


@pytest.fixture
def client_for(db):
    def signed_in(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def api_for(db):
    """A client with a new token of the user's own role, or a staff token for staff."""
    return api_client


@pytest.fixture(scope="module")
def built(django_db_setup, django_db_blocker, tmp_path_factory):
    """Built once, in a transaction that outlives the tests' own."""
    with django_db_blocker.unblock(), time_machine.travel(NOW), transaction.atomic():
        with all_carriers():
            office = Office(tmp_path_factory.mktemp("world"))
            world, declared = build_world(office)
            invoice_pdf(world.invoice)
            office.open_account(ban="5002D00000002", acna="OTH", cic="5002")
            users = {role: office.add_user(role=role) for role in ("viewer", "billing")}
            users["administrator"] = world.user
            users["outsider"] = office.add_user("OTH", "administrator")
            users["staff"] = User.objects.create_superuser("staff")
            users["clerk"] = User.objects.create_user("clerk", is_staff=True)
            tokens = {who: api_client(user) for who, user in users.items()}
        browsers = {who: Client() for who in users}
        for who, browser in browsers.items():
            browser.force_login(users[who])
        yield SimpleNamespace(world=world, declared=declared, tokens=tokens, browsers=browsers)
        transaction.set_rollback(True)


@pytest.fixture
def site(built, db):
    """The world of `tests.portal.routes`, with a browser and a token for each kind of caller."""
    cache.clear()
    return built
