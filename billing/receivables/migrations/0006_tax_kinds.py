from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('receivables', '0005_first_release_accounts'),
    ]

    operations = [
        migrations.AddField(
            model_name='historicaltax',
            name='ends_earlier',
            field=models.BooleanField(default=True, editable=False, help_text='It ends earlier taxes of its name. Those of the first release did not.'),
        ),
        migrations.AddField(
            model_name='historicaltax',
            name='kinds',
            field=models.CharField(blank=True, help_text='Any of usage, recurring and nonrecurring, with spaces between. Blank is all.', max_length=60, verbose_name='kinds of charge'),
        ),
        migrations.AddField(
            model_name='tax',
            name='ends_earlier',
            field=models.BooleanField(default=True, editable=False, help_text='It ends earlier taxes of its name. Those of the first release did not.'),
        ),
        migrations.AddField(
            model_name='tax',
            name='kinds',
            field=models.CharField(blank=True, help_text='Any of usage, recurring and nonrecurring, with spaces between. Blank is all.', max_length=60, verbose_name='kinds of charge'),
        ),
    ]
