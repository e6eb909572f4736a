"""Every route in the URL configuration: signed out, as the wrong carrier and in the wrong role."""

import inspect
import re

import pytest
import time_machine
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import resolve, reverse
from django.utils import timezone

from billing.common.tenancy import all_carriers
from portal.access.models import Activity, Role
from tests.portal.routes import CARRIER_NAME, build_world, configured_routes

OPEN_SIGN_IN_ROUTES = {
    *("account_login", "account_logout", "account_inactive", "mfa_authenticate", "invitation"),
    *("account_reset_password", "account_reset_password_done", "account_reset_password_from_key"),
    "account_reset_password_from_key_done",
}
PATTERNS = dict(configured_routes())
ADMIN = [name for name in PATTERNS if name.startswith("admin:") and name != "admin:None"]
SIGN_IN = [name for name in PATTERNS if name == "invitation" or re.match("account_|mfa_", name)]
OURS = [name for name in PATTERNS if not name.startswith("admin:") and name not in SIGN_IN]
BOOKKEEPING = re.compile(r'"(django_session|access_activity|access_apitoken)"')

WAYS_TO_STATE = {"state_change", "confirm_change", "done"}
# These take a POST, and only show what it would do.
PREVIEWS = {
    *("report-new", "report-past-bill", "report-spreadsheet"),
    *("api:report-preview", "api:report-spreadsheet-preview"),
}


def send(site, who, method, path, content=None):
    """Whatever the request changes is undone."""
    in_api = path.startswith("/api/v1/")
    client = (site.tokens if in_api else site.browsers)[who] if who else Client()
    client.cookies.pop("messages", None)
    with transaction.atomic():
        response = getattr(client, method)(path, content)
        transaction.set_rollback(True)
    return response


def uses(site, name):
    """Each method of a route, with its path, the least that may use it, and its content."""
    if name not in site.declared:
        pytest.fail(f"Declare {name} in tests/portal/routes/", pytrace=False)
    path, route = site.declared[name]
    actions = getattr(PATTERNS[name].callback, "actions", None)
    writes = sorted(set(actions) - {"get", "head"}) if actions else ["post"] * bool(route.write)
    assert bool(writes) == bool(route.write), "Declare who may write"
    found = [("get", path, route.read, None)] if route.read else []
    return found + [(method, path, route.write, route.content) for method in writes]


def text_of(response):
    return response.getvalue().decode(errors="replace")


def saved(queries):
    writes = (q["sql"] for q in queries if q["sql"].startswith(("INSERT", "UPDATE", "DELETE")))
    return [sql for sql in writes if not BOOKKEEPING.search(sql)]


def any_path(name):
    pattern = PATTERNS[name].pattern.regex
    return reverse(name, args=["access" if name == "admin:app_list" else "1"] * pattern.groups)


def asks_to_sign_in(response):
    return response.status_code == 302 and "/login/" in response["Location"]


def test_no_two_routes_share_a_name():
    names = [name for name, _ in configured_routes() if not name.startswith("admin:")]
    assert sorted(names) == sorted(set(names) - {"None"})


@pytest.mark.parametrize("name", OURS)
def test_signed_out(site, name):
    for method, path, least, content in uses(site, name):
        response = send(site, None, method, path, content)
        if least == "anyone":
            assert response.status_code == 200
        elif name.startswith("api:"):
            assert response.status_code == 401
        else:
            assert asks_to_sign_in(response)


@pytest.mark.parametrize("name", OURS)
def test_as_another_carrier(site, name):
    world = site.world
    for method, path, least, content in uses(site, name):
        with CaptureQueriesContext(connection) as queries:
            response = send(site, "outsider", method, path, content)
        assert saved(queries) == []
        if least == "staff":
            assert response.status_code == 403
        elif resolve(path.partition("?")[0]).kwargs:
            assert response.status_code == 404
        else:
            assert response.status_code in (200, 302, 400, 404)
        # What the outsider typed may be said back to them.
        secrets = (
            CARRIER_NAME.split()[0],
            "typed<",
            "typed&lt;",
            world.account.ban,
            world.invoice.number,
            "@exa.example",
        )
        text = text_of(response)
        assert [s for s in secrets if s in text and s not in f"{path}{content}"] == []


@pytest.mark.parametrize("name", OURS)
def test_in_each_role(site, name):
    for method, path, least, content in uses(site, name):
        if least == "anyone":
            continue
        order = [*Role.values, "clerk", "staff"] if least == "staff" else Role.values
        for who in order[: order.index(least)]:
            assert send(site, who, method, path, content).status_code == 403, (who, method)
        allowed = (200, 302) if method == "get" else (200, 201, 202, 204, 302, 400)
        assert send(site, least, method, path, content).status_code in allowed, method
        if name.startswith("api:") and least != "staff":
            assert send(site, "staff", method, path, content).status_code == 403


@pytest.mark.parametrize("name", [name for name in OURS if not name.startswith("api:")])
def test_a_method_that_is_not_declared_changes_nothing(site, name):
    uses(site, name)
    path, route = site.declared[name]
    for method in ["get"] + ([] if route.write else ["post"]):
        with CaptureQueriesContext(connection) as queries:
            response = send(site, "administrator", method, path)
        assert saved(queries) == [] or response.get("Content-Type") == "application/pdf"
        assert route.read or response.status_code == 405


def test_admin_is_for_staff_only(site):
    for name in ADMIN:
        for who, method in ((None, "get"), ("administrator", "get"), ("administrator", "post")):
            response = send(site, who, method, any_path(name))
            sent_away = response.status_code == 403 or asks_to_sign_in(response)
            assert sent_away or (name, response.get("Location")) == ("admin:logout", "/admin/"), (
                name
            )


def test_only_the_ways_in_are_open_among_the_sign_in_pages(site):
    for name in set(SIGN_IN) - OPEN_SIGN_IN_ROUTES:
        assert asks_to_sign_in(send(site, None, "get", any_path(name))), name


def test_queries_do_not_grow_with_the_data(site):
    # The clock stands still, or a session's renewal would be counted against some page.
    @time_machine.travel(timezone.now(), tick=False)
    def counts():
        counted = {}
        for name, (path, route) in site.declared.items():
            if route.read in Role.values:
                send(site, "administrator", "get", path)  # Fills any cache.
                with CaptureQueriesContext(connection) as queries:
                    send(site, "administrator", "get", path)
                counted[name] = len(queries)
        return counted

    # Two accounts come first, since a page may take a shorter way for a carrier with only one.
    with all_carriers():
        build_world(site.world.office, ban="5003D00000003", cic="5003")
    before = counts()
    with all_carriers():
        build_world(site.world.office, ban="5004D00000004", cic="5004")
    assert {name: (before[name], n) for name, n in counts().items() if n > before[name]} == {}


def states_a_change(view, view_set=None):
    """Follows a view into the private helpers that it calls."""
    view = inspect.unwrap(view)
    names = set(view.__code__.co_names)
    helpers = [
        getattr(view_set, name, None) or view.__globals__.get(name)
        for name in names
        if name.startswith("_")
    ]
    return bool(names & WAYS_TO_STATE) or any(
        states_a_change(helper, view_set) for helper in helpers if inspect.isfunction(helper)
    )


def test_every_route_that_writes_states_its_change(site):
    silent = set()
    for name in (name for name, (_, route) in site.declared.items() if route.write):
        view = PATTERNS[name].callback
        view_set, views = getattr(view, "cls", None), [view]
        if view_set:
            writes = set(view.actions) - {"get", "head"}
            views = [getattr(view_set, view.actions[method]) for method in writes]
        if not all(states_a_change(each, view_set) for each in views):
            silent.add(name)
    assert silent == PREVIEWS


def test_every_download_of_a_carriers_record_names_it(site):
    unnamed, downloads = [], Activity.objects.filter(kind="downloaded")
    for name, (path, route) in site.declared.items():
        names_a_row = {"ban", "number", "pk"} & set(PATTERNS[name].pattern.regex.groupindex)
        if route.read == "viewer" and names_a_row:
            client = (site.tokens if name.startswith("api:") else site.browsers)["viewer"]
            if "Content-Disposition" in client.get(path) and downloads[0].record_acna != "EXA":
                unnamed.append(name)
    assert (unnamed, downloads.exists()) == ([], True)
