from django.db import migrations


def keep_adding_up(apps, schema_editor):
    """Two taxes of one name were both charged, and the bills that bore them must not change."""
    for name in ("Tax", "HistoricalTax"):
        taxes = apps.get_model("receivables", name).objects.using(schema_editor.connection.alias)
        taxes.update(ends_earlier=False)


class Migration(migrations.Migration):
    dependencies = [("receivables", "0006_tax_kinds")]

    operations = [migrations.RunPython(keep_adding_up, migrations.RunPython.noop)]
