from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "billing.accounts"
    verbose_name = "Accounts and network"

    def ready(self) -> None:
        from billing.accounts.unused_terms import refuse_loss_of_terms
        from tariffs.library import successor_proposed

        successor_proposed.connect(refuse_loss_of_terms)
