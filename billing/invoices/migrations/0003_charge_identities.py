import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("invoices", "0002_stored_versions")]

    operations = [
        migrations.AddField(
            model_name="invoiceline",
            name="charge",
            field=models.CharField(
                default="",
                help_text="The same on every line that bills or changes one charge.",
                max_length=310,
            ),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="invoiceline",
            name="change",
            field=models.CharField(
                blank=True,
                choices=[
                    ("increase", "Increase"),
                    ("correction", "Correction"),
                    ("refund", "Outage credit, or refund of days billed ahead"),
                    ("credit", "Credit"),
                    ("offset", "Part of a credit that is given another way"),
                ],
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="invoiceline",
            name="corrects",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrections",
                to="invoices.invoiceline",
            ),
        ),
        migrations.AddField(
            model_name="invoiceline", name="applies_to", field=models.DateField(null=True)
        ),
        migrations.AddField(
            model_name="invoiceline",
            name="taxed_on",
            field=models.DateField(
                blank=True,
                help_text="The date of the bill whose taxes it takes, if any.",
                null=True,
            ),
        ),
        migrations.AddField(
            model_name="invoiceline",
            name="is_netted",
            field=models.BooleanField(
                default=False,
                help_text="As in the first release, it counts only from its own invoice.",
            ),
        ),
    ]
