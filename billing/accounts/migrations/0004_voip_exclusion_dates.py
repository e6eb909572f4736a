from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('accounts', '0003_date_order'),
    ]

    operations = [
        migrations.AddField(
            model_name='account',
            name='voip_excluded_from',
            field=models.DateField(blank=True, help_text='Blank is from the opening day.', null=True, verbose_name='excluded from'),
        ),
        migrations.AddField(
            model_name='account',
            name='voip_excluded_through',
            field=models.DateField(blank=True, help_text="The exclusion's last day, if any.", null=True, verbose_name='excluded through'),
        ),
        migrations.AddField(
            model_name='historicalaccount',
            name='voip_excluded_from',
            field=models.DateField(blank=True, help_text='Blank is from the opening day.', null=True, verbose_name='excluded from'),
        ),
        migrations.AddField(
            model_name='historicalaccount',
            name='voip_excluded_through',
            field=models.DateField(blank=True, help_text="The exclusion's last day, if any.", null=True, verbose_name='excluded through'),
        ),
    ]
