from django.apps import AppConfig


class FacilitiesConfig(AppConfig):
    name = "billing.facilities"
    verbose_name = "Facilities"

    def ready(self) -> None:
        from billing.facilities.unbroken import watch_services

        watch_services()
