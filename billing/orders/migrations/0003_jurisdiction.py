from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('orders', '0002_stored_versions'),
    ]

    operations = [
        migrations.AddField(
            model_name='historicalorder',
            name='jurisdiction',
            field=models.CharField(blank=True, choices=[('intrastate', 'Intrastate'), ('interstate', 'Interstate')], help_text='Interstate is priced from the interstate tariff alone, as a dedicated line with over 10% interstate traffic must be. Any other is split as the intrastate tariff says.', max_length=10),
        ),
        migrations.AddField(
            model_name='order',
            name='jurisdiction',
            field=models.CharField(blank=True, choices=[('intrastate', 'Intrastate'), ('interstate', 'Interstate')], help_text='Interstate is priced from the interstate tariff alone, as a dedicated line with over 10% interstate traffic must be. Any other is split as the intrastate tariff says.', max_length=10),
        ),
    ]
