from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('usage', '0005_split_calls_and_bad_cics'),
    ]

    operations = [
        migrations.AddField(
            model_name='dailyusage',
            name='in_other_state',
            field=models.BooleanField(help_text="Both ends are in one state, which is not the route's. The first release did not record this.", null=True),
        ),
    ]
