from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('accounts', '0007_federal_checks'),
    ]

    operations = [
        migrations.AddField(
            model_name='historicalroute',
            name='place_by',
            field=models.CharField(blank=True, choices=[('number', 'Calling number first'), ('jip', 'JIP first, for wireless traffic')], default='number', help_text='A change of this or of the state affects later imports only.', max_length=6, verbose_name='find jurisdiction by'),
        ),
        migrations.AddField(
            model_name='route',
            name='place_by',
            field=models.CharField(blank=True, choices=[('number', 'Calling number first'), ('jip', 'JIP first, for wireless traffic')], default='number', help_text='A change of this or of the state affects later imports only.', max_length=6, verbose_name='find jurisdiction by'),
        ),
    ]
