"""A tariff changes in two steps: staff gather changes in a revision, then publish it."""

from collections.abc import Callable
from datetime import date
from hashlib import sha256

from django.contrib.auth.base_user import AbstractBaseUser
from django.db import transaction
from django.utils import timezone

from billing.tariff_office.models import TariffRevision
from tariffs.editing import with_commission, with_value
from tariffs.errors import Refusal
from tariffs.library import check_successor, publish_tariff
from tariffs.models import Tariff, TariffVersion
from tariffs.parsing import parse_tariff

Staff = AbstractBaseUser | None


@transaction.atomic
def upload_tariff(*, text: str, file: str, by: Staff = None) -> TariffRevision:
    """A new tariff, or a whole new version of the one whose code it bears."""
    document = parse_tariff(text, file=file)
    current = _current_version(document.code)
    if current:
        check_successor(current, document, file=file)
    _refuse_second_revision(document.code, field=None)
    return _save(TariffRevision(code=document.code, based_on=current), text, by)


@transaction.atomic
def copy_tariff(
    tariff: Tariff,
    *,
    code: str,
    title: str,
    state: str = "",
    starts_on: date | None = None,
    commission: str = "",
    by: Staff = None,
) -> TariffRevision:
    """The copy drops the original's issuer, filer, commission and notes, which carriers read."""
    if Tariff.objects.filter(code=code).exists():
        raise Refusal(f"There is already a tariff {code}.", "code")
    _refuse_second_revision(code, field="code")
    original = tariff.current_version()
    text = original.text
    changes: dict[str, object] = {"code": code, "title": title}
    changes |= dict.fromkeys(("issuer", "filed_by", "notes"))
    if state:
        changes["state"] = state
    if starts_on:
        changes["in_force"] = {"from": str(starts_on)}
    for key, value in changes.items():
        text = with_value(text, key, value)
    text = with_commission(text, commission)
    parse_tariff(text, file="The copy")
    return _save(TariffRevision(code=code, based_on=original), text, by)


def working_text(code: str) -> str:
    """That of the tariff's unpublished revision, or else of its current version."""
    return _open_revision(code).text


def digest(text: str) -> str:
    """Stands for the text that someone saw, so that they act on no other."""
    return sha256(text.encode()).hexdigest()


def in_place_of(text: str, *, seen: str, new_text: str) -> str:
    if digest(text) != seen:
        raise Refusal("Someone changed the tariff meanwhile. Copy your changes, and start again.")
    return new_text


@transaction.atomic
def revise_tariff(code: str, *, edit: Callable[[str], str], by: Staff = None) -> TariffRevision:
    """Adds to the tariff's unpublished revision, and begins one if there is none."""
    # Two people who revise at once take turns, so that neither's change is lost.
    list(Tariff.objects.select_for_update().filter(code=code))
    list(TariffRevision.objects.select_for_update().filter(code=code))
    revision = _open_revision(code)
    text = edit(revision.text)
    if text == revision.text:
        raise Refusal("This changes nothing: the tariff already says so.")
    document = parse_tariff(text, file=code)
    if document.code != code:
        raise Refusal(f"The code must stay {code}. To make another tariff, copy this one.")
    if current := _current_version(code):
        check_successor(current, document, file=code)
    return _save(revision, text, by)


def overtaken_by(revision: TariffRevision) -> TariffVersion | None:
    """A version published since the revision began, whose changes it would undo."""
    current = _current_version(revision.code)
    return current if current != revision.based_on else None


@transaction.atomic
def publish_revision(revision: TariffRevision, *, seen: str, by: Staff = None) -> TariffVersion:
    """Publishes the text that the caller has seen. Every earlier version is kept."""
    list(Tariff.objects.select_for_update().filter(code=revision.code))
    saved = TariffRevision.objects.select_for_update().filter(pk=revision.pk).first()
    if saved is None or digest(saved.text) != seen:
        raise Refusal("The revision has just been changed or published. Look at it again.")
    if newer := overtaken_by(saved):
        raise Refusal(
            f"{newer} was published after this revision began. "
            "Discard the revision, and make its changes again."
        )
    version, _ = publish_tariff(saved.text, file=str(saved), by=by)
    saved.delete()
    return version


def _current_version(code: str) -> TariffVersion | None:
    return TariffVersion.objects.filter(tariff__code=code).last()


def _open_revision(code: str) -> TariffRevision:
    if revision := TariffRevision.objects.filter(code=code).first():
        return revision
    current = _current_version(code)
    if current is None:
        raise Refusal(f"There is no tariff {code}.")
    return TariffRevision(code=code, based_on=current, text=current.text)


def _refuse_second_revision(code: str, *, field: str | None) -> None:
    if TariffRevision.objects.filter(code=code).exists():
        raise Refusal(f"{code} has an unpublished revision. Publish or discard it first.", field)


def _save(revision: TariffRevision, text: str, by: Staff) -> TariffRevision:
    revision.text, revision.changed_at = text, timezone.now()
    revision.changed_by_id = by.pk if by else None
    revision.save()
    return revision
