from datetime import timedelta

from django.utils import timezone

from billing.common.background import background_task, enqueue
from billing.notices.delivery import deliver
from billing.notices.models import Notice


@background_task(name="billing.notices.tasks.deliver_notice", queue="mail")
def deliver_notice(notice_id: int) -> None:
    deliver(notice_id)


@background_task(
    name="billing.notices.tasks.deliver_due_notices", queue="mail", every=timedelta(minutes=1)
)
def deliver_due_notices() -> None:
    due = Notice.objects.filter(next_attempt_at__lte=timezone.now()).order_by("pk")
    for notice_id in due.values_list("pk", flat=True):
        enqueue(deliver_notice, notice_id)
