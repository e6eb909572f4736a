from django.apps import AppConfig


class ReviewConfig(AppConfig):
    name = "billing.bill_run"
    label = "review"  # Its tables, permissions and admin routes were released under this label.
    verbose_name = "Bill review"
