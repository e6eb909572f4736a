import billing.common.fields
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('accounts', '0001_initial'),
        ('invoices', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='DraftBill',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('period_start', models.DateField()),
                ('bill_date', models.DateField()),
                ('outcome', models.CharField(choices=[('issued', 'Invoice issued'), ('held', "Held: below the tariff's smallest bill"), ('nothing', 'Nothing to bill')], max_length=10)),
                ('balance_forward', billing.common.fields.MoneyField()),
                ('current_charges', billing.common.fields.MoneyField()),
                ('lines', models.JSONField()),
                ('flags', models.JSONField()),
                ('is_clean', models.BooleanField(verbose_name='clean')),
                ('digest', models.CharField(help_text='Changes when anything shown does.', max_length=64)),
                ('drafted_at', models.DateTimeField()),
                ('held_because', models.TextField(blank=True)),
                ('account', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='draft_bills', to='accounts.account')),
                ('approved_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('cycle', models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='draft_bill', to='invoices.billcycle')),
            ],
            options={
                'ordering': ('bill_date', 'id'),
                'constraints': [models.UniqueConstraint(condition=models.Q(('cycle', None)), fields=('account',), name='one_open_draft')],
            },
        ),
    ]
