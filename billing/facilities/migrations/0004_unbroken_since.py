from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('facilities', '0003_jurisdiction'),
    ]

    operations = [
        migrations.AddField(
            model_name='circuitservice',
            name='unbroken_since',
            field=models.DateField(blank=True, editable=False, null=True),
        ),
        migrations.AddField(
            model_name='historicalcircuitservice',
            name='unbroken_since',
            field=models.DateField(blank=True, editable=False, null=True),
        ),
    ]
