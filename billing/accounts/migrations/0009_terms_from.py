import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('accounts', '0008_place_by'),
        ('tariffs', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='account',
            name='terms_from',
            field=models.CharField(blank=True, choices=[('intrastate', 'Intrastate'), ('interstate', 'Interstate')], help_text='The tariff whose rounding, PIU, reporting and payment rules govern the whole invoice. Blank is the intrastate tariff, if the account has one.', max_length=10),
        ),
        migrations.AddField(
            model_name='historicalaccount',
            name='terms_from',
            field=models.CharField(blank=True, choices=[('intrastate', 'Intrastate'), ('interstate', 'Interstate')], help_text='The tariff whose rounding, PIU, reporting and payment rules govern the whole invoice. Blank is the intrastate tariff, if the account has one.', max_length=10),
        ),
        migrations.AddField(
            model_name='historicaltariffmove',
            name='terms_from',
            field=models.CharField(blank=True, choices=[('intrastate', 'Intrastate'), ('interstate', 'Interstate')], help_text='Blank keeps those before.', max_length=10),
        ),
        migrations.AddField(
            model_name='tariffmove',
            name='terms_from',
            field=models.CharField(blank=True, choices=[('intrastate', 'Intrastate'), ('interstate', 'Interstate')], help_text='Blank keeps those before.', max_length=10),
        ),
        migrations.AlterField(
            model_name='account',
            name='tariff',
            field=models.ForeignKey(blank=True, help_text='From the opening day, so a change reprices the past. A tariff move does not. Blank is an interstate-only account.', limit_choices_to={'jurisdiction': 'intrastate'}, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tariffs.tariff'),
        ),
        migrations.AlterField(
            model_name='historicalaccount',
            name='tariff',
            field=models.ForeignKey(blank=True, db_constraint=False, help_text='From the opening day, so a change reprices the past. A tariff move does not. Blank is an interstate-only account.', limit_choices_to={'jurisdiction': 'intrastate'}, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='tariffs.tariff'),
        ),
    ]
