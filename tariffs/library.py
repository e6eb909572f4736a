"""Publishes tariff files into the database."""

from django.contrib.auth.base_user import AbstractBaseUser
from django.db import transaction
from django.dispatch import Signal

from tariffs.errors import FaultyFile, Problem, Refusal
from tariffs.models import Tariff, TariffVersion
from tariffs.parsing import parse_tariff, shipped_texts
from tariffs.schema import tariff as schema

# Sent with `current`, `document` and `file`. A receiver raises FaultyFile to refuse the version.
successor_proposed = Signal()


def find_tariff(code: str) -> Tariff:
    tariff = Tariff.objects.filter(code__iexact=code).first()
    if tariff is None:
        known = ", ".join(Tariff.objects.values_list("code", flat=True))
        raise Refusal(f"there is no tariff '{code}'; the tariffs are {known}")
    return tariff


@transaction.atomic
def publish_tariff(
    text: str, *, file: str, by: AbstractBaseUser | None = None, shipped: bool = False
) -> tuple[TariffVersion, bool]:
    """The tariff's current version, and whether this call made it."""
    document = parse_tariff(text, file=file)
    tariff, _ = Tariff.objects.select_for_update().get_or_create(
        code=document.code, defaults={"jurisdiction": document.jurisdiction}
    )
    if current := tariff.versions.last():
        if current.text == text:
            return current, False
        check_successor(current, document, file=file)
    tariff.title = document.label
    tariff.save()
    version = tariff.versions.create(
        number=current.number + 1 if current else 1,
        text=text,
        shipped=shipped,
        published_by_id=by.pk if by else None,
    )
    return version, True


def check_successor(current: TariffVersion, document: schema.Tariff, *, file: str) -> None:
    """Accounts and routes were checked against the tariff's jurisdiction and state."""
    tariff = current.tariff
    if tariff.jurisdiction != document.jurisdiction:
        cause = f"{tariff.code} is an {tariff.jurisdiction} tariff"
    elif document.jurisdiction == "intrastate" and current.document.state != document.state:
        cause = f"{tariff.code} is filed in {current.document.state}"
    else:
        successor_proposed.send(TariffVersion, current=current, document=document, file=file)
        return
    raise FaultyFile([Problem(file=file, cause=f"{cause}; give this one another code")])


def install_shipped_tariffs() -> None:
    """An upgrade refreshes a shipped tariff, unless staff have published over it."""
    for code, text in shipped_texts().items():
        current = TariffVersion.objects.filter(tariff__code=code).last()
        if current is None or (current.shipped and current.text != text):
            publish_tariff(text, file=f"shipped tariff {code}", shipped=True)
