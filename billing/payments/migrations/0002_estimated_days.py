import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('accounts', '0002_bill_day_notices'),
        ('payments', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='adjustment',
            name='estimated_day',
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='adjustment',
            name='estimated_office',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='accounts.office'),
        ),
    ]
