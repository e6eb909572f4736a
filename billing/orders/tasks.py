from datetime import timedelta

from django.utils import timezone

from billing.common.background import background_task
from billing.orders.clocks import orders_on_the_clock, run_clock


@background_task(
    name="billing.orders.tasks.run_order_clocks", queue="rating", every=timedelta(hours=1)
)
def run_order_clocks() -> None:
    # Somewhere it is already tomorrow. Each order is then judged by its issuer's own day.
    near = orders_on_the_clock(through=timezone.localdate() + timedelta(days=1))
    for order in near.select_related("account__issuer").order_by("pk"):
        run_clock(order, today=order.account.issuer.today())
