from collections.abc import Mapping

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string

from billing.accounts.models import Account
from billing.common.background import enqueue
from billing.notices.models import Notice
from billing.notices.tasks import deliver_notice


def render_mail(kind: str, context: Mapping[str, object]) -> tuple[str, str]:
    """The subject and body of `templates/mail/<kind>.txt`, whose first line is the subject."""
    text = render_to_string(f"mail/{kind}.txt", {"site_url": settings.SITE_URL, **context})
    subject, _, body = text.strip().partition("\n")
    return " ".join(subject.split())[:300], body.strip() + "\n"


def notify(
    account: Account,
    *,
    kind: str,
    key: str,
    context: Mapping[str, object],
    to_billing_contact: bool = False,
) -> Notice:
    """Queue a notice, once for each kind and key."""
    if earlier := account.notices.filter(kind=kind, key=key).first():
        return earlier
    subject, body = render_mail(kind, {"account": account, **context})
    return _queue(account, kind, key, subject, body, to_billing_contact=to_billing_contact)


@transaction.atomic
def send_again(notice: Notice) -> Notice:
    """A copy to the account's present contact. The first stays on record as it was."""
    Notice.objects.filter(pk=notice.pk, state=Notice.State.REJECTED).update(
        state=Notice.State.REPLACED
    )
    first = notice.copy_of or notice
    return _queue(
        notice.account,
        notice.kind,
        f"again/{first.pk}/{first.copies.count() + 1}",
        notice.subject,
        notice.body,
        to_billing_contact=notice.to_billing_contact,
        copy_of=first,
    )


def failed_notices() -> QuerySet[Notice]:
    return Notice.objects.filter(state__in=(Notice.State.DELAYED, Notice.State.REJECTED))


def _queue(
    account: Account,
    kind: str,
    key: str,
    subject: str,
    body: str,
    *,
    to_billing_contact: bool,
    copy_of: Notice | None = None,
) -> Notice:
    recipient = account.email if to_billing_contact else account.notice_email or account.email
    notice, created = Notice.objects.get_or_create(
        account=account,
        kind=kind,
        key=key,
        defaults={
            "to_billing_contact": to_billing_contact,
            "copy_of": copy_of,
            "recipients": [recipient],
            "subject": subject,
            "body": body,
        },
    )
    if created:
        enqueue(deliver_notice, notice.pk)
    return notice
