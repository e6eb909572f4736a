from datetime import timedelta

from django.utils import timezone

from billing.common.background import background_task, enqueue
from billing.usage import inbox, retention
from billing.usage.importing import import_waiting
from billing.usage.models import UsageFile
from billing.usage.samples import delete_old_samples

_LOST_AFTER = timedelta(hours=1)


@background_task(name="billing.usage.tasks.import_received_file", queue="rating")
def import_received_file(usage_file_id: int) -> None:
    import_waiting(usage_file_id)


@background_task(name="billing.usage.tasks.sweep_inbox", queue="rating", every=timedelta(minutes=1))
def sweep_inbox() -> None:
    for usage_file in inbox.sweep_inbox(now=timezone.now()):
        enqueue(import_received_file, usage_file.pk)


@background_task(
    name="billing.usage.tasks.queue_lost_imports", queue="rating", every=timedelta(minutes=10)
)
def queue_lost_imports() -> None:
    now = timezone.now()
    lost = UsageFile.objects.filter(state=UsageFile.State.WAITING, queued_at__lt=now - _LOST_AFTER)
    for pk in list(lost.values_list("pk", flat=True)):
        if lost.filter(pk=pk).update(queued_at=now):
            enqueue(import_received_file, pk)


@background_task(
    name="billing.usage.tasks.delete_leftovers", queue="rating", every=timedelta(days=1)
)
def delete_leftovers() -> None:
    retention.delete_leftovers(now=timezone.now())
    delete_old_samples(now=timezone.now())
