"""A row for every list in admin."""

from datetime import date

from django.contrib import admin
from django.db import models
from django.utils import timezone

from billing.bill_run.review import advance_account
from billing.common.fields import ExactDecimalField, MoneyField
from billing.tariff_office.revisions import revise_tariff
from portal.access.models import MfaRequirement
from tests.office import call
from tests.portal.routes import build_world

_PLAIN_VALUES = (
    (models.DateTimeField, timezone.now),
    (models.DateField, lambda: date(2011, 5, 1)),
    (models.JSONField, list),
    (models.BooleanField, bool),
    ((models.IntegerField, MoneyField, ExactDecimalField), lambda: 1),
    (models.Field, lambda: "1"),
)


def fill_every_list(office):
    """The route test's world, some rows of the office's own, and the barest row of any other."""
    world, _ = build_world(office)
    office.import_calls(call(seconds="many"), call("2011-05-06 12:00:00", calling=""))
    advance_account(world.account.pk, today=date(2011, 6, 1))
    revise_tariff("telcove-mo", edit=lambda text: text.replace("0.008027", "0.009"))
    # The barest requirement would cover staff, and send them to set up an authenticator.
    MfaRequirement.objects.create(covers=MfaRequirement.Covers.ALL_CARRIERS)
    for model in admin.site._registry:
        _any_row(model)
    return world


def _any_row(model):
    needed = (f for f in model._meta.fields if not (f.primary_key or f.null or f.has_default()))
    return model._default_manager.first() or model._default_manager.create(
        **{field.name: _any_value(field) for field in needed}
    )


def _any_value(field):
    if field.is_relation:
        return _any_row(field.related_model)
    if field.choices:
        return field.choices[0][0]
    return next(make for kind, make in _PLAIN_VALUES if isinstance(field, kind))()
