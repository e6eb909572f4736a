"""Gives the first release's estimates their day and end office, which only their wording held."""

import re
from datetime import date

from django.db import migrations

WORDING = re.compile(r"Estimate for lost call records of (\d{4}-\d\d-\d\d) at ([A-Z0-9-]+): ")


def name_days(apps, schema_editor):
    """Leaves an estimate whose calls are in already, since staff may have credited it by hand."""
    adjustments = apps.get_model("payments", "Adjustment").objects
    offices = dict(apps.get_model("accounts", "Office").objects.values_list("clli", "pk"))
    usage = apps.get_model("usage", "DailyUsage").objects.filter(batch__withdrawn_at=None)
    for estimate in adjustments.filter(reason__startswith="Estimate for lost", amount__gt=0):
        found = WORDING.match(estimate.reason)
        if found and found[2] in offices:
            day, office = date.fromisoformat(found[1]), offices[found[2]]
            if not usage.filter(account=estimate.account_id, day=day, route__end_office=office):
                adjustments.filter(pk=estimate.pk).update(
                    estimated_day=day, estimated_office=office
                )


class Migration(migrations.Migration):
    dependencies = [("payments", "0002_estimated_days"), ("usage", "0001_initial")]

    operations = [migrations.RunPython(name_days, migrations.RunPython.noop)]
