from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('facilities', '0002_billed_through'),
    ]

    operations = [
        migrations.AddField(
            model_name='circuitservice',
            name='jurisdiction',
            field=models.CharField(blank=True, choices=[('intrastate', 'Intrastate'), ('interstate', 'Interstate')], help_text='Interstate is priced from the interstate tariff alone, as a dedicated line with over 10% interstate traffic must be. Any other is split as the intrastate tariff says.', max_length=10),
        ),
        migrations.AddField(
            model_name='historicalcircuitservice',
            name='jurisdiction',
            field=models.CharField(blank=True, choices=[('intrastate', 'Intrastate'), ('interstate', 'Interstate')], help_text='Interstate is priced from the interstate tariff alone, as a dedicated line with over 10% interstate traffic must be. Any other is split as the intrastate tariff says.', max_length=10),
        ),
        migrations.AddField(
            model_name='historicalonetimecharge',
            name='jurisdiction',
            field=models.CharField(blank=True, choices=[('intrastate', 'Intrastate'), ('interstate', 'Interstate')], help_text='Interstate is priced from the interstate tariff alone, as a dedicated line with over 10% interstate traffic must be. Any other is split as the intrastate tariff says.', max_length=10),
        ),
        migrations.AddField(
            model_name='onetimecharge',
            name='jurisdiction',
            field=models.CharField(blank=True, choices=[('intrastate', 'Intrastate'), ('interstate', 'Interstate')], help_text='Interstate is priced from the interstate tariff alone, as a dedicated line with over 10% interstate traffic must be. Any other is split as the intrastate tariff says.', max_length=10),
        ),
    ]
