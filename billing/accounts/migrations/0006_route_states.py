"""Gives each route the state of its end office, which was the only one that it could have."""

from django.db import migrations
from django.db.models import OuterRef, Subquery


def fill_in_states(apps, schema_editor):
    office = apps.get_model("accounts", "Office").objects.filter(pk=OuterRef("end_office"))
    apps.get_model("accounts", "Route").objects.update(state=Subquery(office.values("state")))


class Migration(migrations.Migration):
    dependencies = [("accounts", "0005_rate_conditions")]

    operations = [migrations.RunPython(fill_in_states, migrations.RunPython.noop)]
