from datetime import timedelta

from django.utils import timezone

from billing.common.background import background_task, enqueue
from billing.comparisons.running import delete_old, revive_lost, run_comparison


@background_task(name="billing.comparisons.tasks.compare", queue="rating")
def compare(comparison_id: int) -> None:
    run_comparison(comparison_id)


@background_task(
    name="billing.comparisons.tasks.tend_comparisons", queue="rating", every=timedelta(minutes=5)
)
def tend_comparisons() -> None:
    now = timezone.now()
    for comparison_id in revive_lost(now=now):
        enqueue(compare, comparison_id)
    delete_old(now=now)
