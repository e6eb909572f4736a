from django.apps import AppConfig


class ReviewConfig(AppConfig):
    name = "billing.bill_run"
    label = "review"  # Its tables, permissions and admin routes were released under this label.
    verbose_name = "Bill review"

    def ready(self) -> None:
        from billing.bill_run.reductions import watch_for_reductions

        watch_for_reductions()
