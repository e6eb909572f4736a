"""Built from the admin registry, so that a new model or step cannot be missed."""

import html
import re

import pytest
import time_machine
from django.contrib import admin
from django.db import transaction
from django.urls import reverse

from billing.common.tenancy import all_carriers
from billing.operations.models import Heartbeat
from billing.reports.catalog import REPORTS
from portal.staff.groups import ANALYST, CLERK, GROUPS, READ_ONLY, TARIFF_MANAGER
from tests.office import Office
from tests.portal.routes import NOW
from tests.portal.staff.rows import fill_every_list
from tests.staff import Staff, words

SUPERUSERS_ONLY = {"auth.Group", "access.User", "access.ApiToken"}
SUPERUSERS_ONLY |= {"access.MfaRequirement", "access.Activity"}


@pytest.fixture(scope="module")
def filled(django_db_setup, django_db_blocker, tmp_path_factory):
    """Built once, in a transaction that outlives the tests' own."""
    with django_db_blocker.unblock(), time_machine.travel(NOW), transaction.atomic():
        with all_carriers():
            fill_every_list(Office(tmp_path_factory.mktemp("admin")))
            rows = {model: model._default_manager.first().pk for model in admin.site._registry}
        yield rows
        transaction.set_rollback(True)


@pytest.fixture
def rows(filled, db):
    """A row's id for each model in admin."""
    return filled


def page_of(model, name, *args):
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{name}", args=args)


def links(response, within):
    lists = re.findall(rf'<ul class="(?:{within})">.*?</ul>', response.text, re.DOTALL)
    return [html.unescape(href) for href in re.findall(r'href="(/[^"]+)"', "".join(lists))]


@pytest.mark.parametrize("group", [None, *GROUPS])
def test_every_page_opens_for_each_group_that_may_see_it(rows, group):
    """Each list and record, every button that they offer, and all that the home page links to."""
    client = Staff(group).client
    offered, refused = links(client.get(reverse("admin:index")), "tiles|links"), set()
    for model, pk in rows.items():
        for path in (page_of(model, "changelist") + "?q=", page_of(model, "change", pk)):
            response = client.get(path)
            if response.status_code == 403:
                refused.add(model._meta.label)
            else:
                assert response.status_code == 200, path
                offered += links(response, "object-tools")
    assert refused == (SUPERUSERS_ONLY if group else set())
    assert len(offered) > len(rows)
    assert [path for path in offered if client.get(path).status_code != 200] == []


def test_every_list_can_be_searched(rows):
    client = Staff().client
    paths = [page_of(m, "changelist") for m, a in admin.site._registry.items() if a.search_fields]
    assert {client.get(path, {"q": "5001"}).status_code for path in paths} == {200}


def test_staff_in_no_group_can_open_nothing(rows):
    staff = Staff(READ_ONLY)
    staff.user.groups.clear()
    paths = [reverse("admin:report", args=[name]) for name in REPORTS]
    for model, model_admin in admin.site._registry.items():
        for pattern in filter(lambda pattern: pattern.name, model_admin.get_urls()):
            groups = pattern.pattern.regex.groups
            if groups < 2 and not pattern.name.endswith("password_change"):
                paths.append(reverse(f"admin:{pattern.name}", args=[rows[model]] * groups))
    assert [path for path in paths if staff.client.get(path).status_code not in (403, 404)] == []
    assert links(staff.get("index"), "tiles|links") == []


@pytest.mark.parametrize(
    ("group", "may"),
    [
        (CLERK, {"review.change_draftbill", "payments.add_payment", "accounts.change_route"}),
        (ANALYST, {"disputes.change_dispute"}),
        (TARIFF_MANAGER, {"tariffs.change_tariff", "accounts.add_contractrate"}),
    ],
)
def test_each_change_belongs_to_one_group(db, group, may):
    held = {name: Staff(name).user.get_all_permissions() for name in GROUPS}
    assert may <= held.pop(group)
    assert not any(may & others for others in held.values())
    assert all(".view_" in permission for permission in held[READ_ONLY])


def test_the_home_page_counts_the_days_work(rows):
    Heartbeat.objects.all().delete()
    page = words(Staff(CLERK).get("index"))
    for tile in ("1 Drafts to review $", "1 Records in suspense", "1 Disputes to answer $0.10"):
        assert tile in page
    assert "1 Orders to act on" in page
    assert "1 Failed jobs" in page
    assert "The scheduler has not been started" in page
