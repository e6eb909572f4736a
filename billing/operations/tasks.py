from datetime import timedelta

from django.utils import timezone

from billing.common.background import background_task
from billing.operations import retention


@background_task(
    name="billing.operations.tasks.purge_old_calls", queue="rating", every=timedelta(days=1)
)
def purge_old_calls() -> None:
    retention.purge_old_calls(today=timezone.localdate())
