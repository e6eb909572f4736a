from functools import partial

from django.apps import AppConfig
from django.contrib.auth import signals


class AccessConfig(AppConfig):
    name = "portal.access"
    verbose_name = "People"

    def ready(self) -> None:
        from allauth.account import signals as account
        from allauth.mfa import signals as mfa

        from billing.common.changes import change_stated
        from portal.access import activity, sessions

        signals.user_logged_in.connect(sessions.start_clock)
        signals.user_logged_in.connect(activity.record_sign_in)
        signals.user_logged_out.connect(activity.record_sign_out)
        signals.user_login_failed.connect(activity.record_failed_sign_in)
        mfa.authentication_failed.connect(activity.record_wrong_code)
        change_stated.connect(activity.record_change)
        for signal, what in (
            (account.password_set, "A password is set."),
            (account.password_changed, "The password is changed."),
            (account.password_reset, "The password is reset."),
            (mfa.authenticator_added, "An authenticator app or its recovery codes are set up."),
            (mfa.authenticator_removed, "An authenticator app or its recovery codes are removed."),
            (mfa.authenticator_reset, "New recovery codes are made."),
        ):
            signal.connect(partial(activity.record_sign_in_change, what), weak=False)
