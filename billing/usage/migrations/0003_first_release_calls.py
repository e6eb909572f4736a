from django.db import migrations


def mark_what_is_imported(apps, schema_editor):
    files = apps.get_model("usage", "UsageFile").objects
    files.filter(state__in=("imported", "withdrawn")).update(read_by_first_release=True)
    apps.get_model("usage", "CallPart").objects.update(read_by_first_release=True)


def add_border_controllers(apps, schema_editor):
    profiles = apps.get_model("usage", "ImportProfile").objects
    # A new install has no profile yet, and is given all of them once it is migrated.
    if profiles.exists():
        for name in ("ribbon", "acme", "sansay"):
            if not profiles.filter(name__iexact=name).exists():
                profiles.create(name=name, format=name)


class Migration(migrations.Migration):
    dependencies = (("usage", "0002_trunks_and_switches"),)

    operations = (
        migrations.RunPython(mark_what_is_imported, migrations.RunPython.noop),
        migrations.RunPython(add_border_controllers, migrations.RunPython.noop),
    )
