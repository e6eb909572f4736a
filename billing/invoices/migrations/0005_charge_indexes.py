from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("invoices", "0004_first_release_charges")]

    operations = [
        migrations.AlterField(
            model_name="invoiceline",
            name="applies_to",
            field=models.DateField(
                help_text="The date of the bill that it is a part of: its own, or the one that it "
                "reduces."
            ),
        ),
        migrations.AddIndex(
            model_name="invoiceline",
            index=models.Index(fields=["account", "charge"], name="lines_by_charge"),
        ),
        migrations.AddIndex(
            model_name="invoiceline",
            index=models.Index(fields=["account", "applies_to"], name="lines_by_bill"),
        ),
    ]
