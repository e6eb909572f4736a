"""Marks each account that has been billed, so that its invoices are weighed by today's rules."""

from django.db import migrations
from django.db.models import Max


def mark_accounts(apps, schema_editor):
    invoices = apps.get_model("invoices", "Invoice")._base_manager.filter(voided_on=None)
    review = apps.get_model("receivables", "UpgradeReview")
    review._base_manager.bulk_create(
        review(account_id=account, last_bill_date=last)
        for account, last in invoices.order_by().values_list("account").annotate(Max("bill_date"))
    )


class Migration(migrations.Migration):
    dependencies = [("receivables", "0004_upgrade_credits")]

    operations = [migrations.RunPython(mark_accounts, migrations.RunPython.noop)]
