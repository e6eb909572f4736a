from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('facilities', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='circuitservice',
            name='billed_through',
            field=models.DateField(blank=True, help_text='The last day that an earlier system billed, if one did.', null=True),
        ),
        migrations.AddField(
            model_name='historicalcircuitservice',
            name='billed_through',
            field=models.DateField(blank=True, help_text='The last day that an earlier system billed, if one did.', null=True),
        ),
    ]
