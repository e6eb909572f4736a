"""The first release kept two facts only in a notice's key. They get columns of their own."""

from datetime import date

from django.db import migrations


def read_keys(apps, schema_editor):
    Notice = apps.get_model("notices", "Notice")
    BillDayNotice = apps.get_model("accounts", "BillDayNotice")
    first_of = {}
    for copy in Notice.objects.filter(key__startswith="again/").order_by("pk"):
        copied = int(copy.key.split("/")[1])
        copy.copy_of_id = first_of[copy.pk] = first_of.get(copied, copied)
        copy.save(update_fields=["copy_of"])
    for notice in Notice.objects.filter(kind="bill_day_moves", copy_of=None).order_by("pk"):
        bill_day, earliest = notice.key.split("/")
        BillDayNotice.objects.create(
            account_id=notice.account_id,
            bill_day=int(bill_day),
            given_at=notice.created_at,
            earliest_on=date.fromisoformat(earliest),
        )


class Migration(migrations.Migration):
    dependencies = [("notices", "0002_copy_of"), ("accounts", "0002_bill_day_notices")]
    operations = [migrations.RunPython(read_keys)]
