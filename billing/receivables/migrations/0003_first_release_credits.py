"""The first release's credits count as separate matters, and its exemptions stay as they were."""

from django.db import migrations
from django.db.models import Max


def mark_credits(apps, schema_editor):
    entries = apps.get_model("ledger", "LedgerEntry")._base_manager
    credits = entries.filter(
        debit="allowances", credit="unbilled", bill_date__isnull=False, reverses=None
    )
    credits.update(separate_matter=True)
    for dispute in apps.get_model("disputes", "Dispute")._base_manager.filter(credited__gt=0):
        for entry in credits.filter(key__startswith=f"dispute/{dispute.pk}/"):
            entry.credited_lines.set(dispute.lines.all())


def mark_exemptions(apps, schema_editor):
    invoices = apps.get_model("invoices", "Invoice")._base_manager.filter(voided_on=None)
    exemptions = apps.get_model("receivables", "TaxExemption")._base_manager
    for account, last in invoices.order_by().values_list("account").annotate(Max("bill_date")):
        exemptions.filter(account=account).update(one_tax_through=last)


class Migration(migrations.Migration):
    dependencies = [
        ("disputes", "0002_credits_and_corrections"),
        ("ledger", "0002_credits_and_corrections"),
        ("receivables", "0002_credits_and_corrections"),
    ]

    operations = [
        migrations.RunPython(mark_credits, migrations.RunPython.noop),
        migrations.RunPython(mark_exemptions, migrations.RunPython.noop),
    ]
