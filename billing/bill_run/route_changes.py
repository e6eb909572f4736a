"""Changes routes as of a past day: shows the dollars, and then moves the calls."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import takewhile

from django.db import transaction

from billing.accounts.checks import calls_will_move
from billing.accounts.models import Account, Route
from billing.bill_run.drafting import blank_draft
from billing.bill_run.repricing import outside_watch
from billing.bill_run.usage_charges import add_usage
from billing.invoices.schedule import unbilled_periods
from billing.tariff_office.back_billing import barred_charges
from billing.usage.call_store import changing_books
from billing.usage.moving import Move, moving_calls, redated_since
from tariffs.errors import Refusal
from tariffs.money import ZERO, dollars


@dataclass(frozen=True, kw_only=True)
class AccountEffect:
    """Each figure is a change, so it is negative for an account that loses calls."""

    account: Account
    calls: int
    milliseconds: int
    # On the invoices still to come, corrections of earlier ones included.
    charges: Decimal
    too_old_to_bill: Decimal
    has_unpriced: bool

    @property
    def minutes(self) -> int:
        return round(Decimal(self.milliseconds) / 60_000)

    def __str__(self) -> str:
        text = (
            f"{self.account}, {self.account.carrier.name}: {self.calls:+,} calls, "
            f"{self.minutes:+,} minutes, {'+' if self.charges > 0 else ''}{dollars(self.charges)}."
        )
        if self.too_old_to_bill:
            text += f" A further {dollars(self.too_old_to_bill)} is too old to bill."
        return f"{text} Some of its usage has no rate." if self.has_unpriced else text


@dataclass(frozen=True, kw_only=True)
class MoveEffect:
    first_day: date
    last_day: date
    accounts: list[AccountEffect]
    suspended: int

    @property
    def digest(self) -> str:
        """Staff send this back, so that they agree to no figures but those that they saw."""
        return hashlib.sha256("\n".join(self.lines()).encode()).hexdigest()

    def lines(self) -> list[str]:
        lines = [f"Calls dated {self.first_day} to {self.last_day}:", *map(str, self.accounts)]
        if self.suspended:
            lines.append(f"To suspense, because no route takes them: {self.suspended:,} records.")
        return lines


class CallsWouldMove(Refusal):
    def __init__(self, effect: MoveEffect, advice: str) -> None:
        opening = "Nothing was saved, because this change moves calls that are already imported."
        super().__init__("\n".join([opening, *effect.lines(), advice]))
        self.effect = effect


@dataclass
class RouteChange:
    # Set when the change ends, if it moved any calls.
    effect: MoveEffect | None = None
    # Sentences for staff, on what the change leaves as it was.
    notes: list[str] = field(default_factory=list)


@contextmanager
def changing_routes(
    *, agrees: Callable[[MoveEffect], bool], advice: str = ""
) -> Iterator[RouteChange]:
    """Save routes within this. Their calls then follow them, or else nothing is saved.

    Unless the caller `agrees` to the effect, `CallsWouldMove` gives it with the `advice`.
    """
    change = RouteChange()
    with transaction.atomic():
        before = Route.objects.in_bulk()
        with calls_will_move():
            yield change
        change.notes = list(_later_imports_only(before))
        if redated := redated_since(before):
            with outside_watch(), changing_books(), moving_calls(redated) as move:
                change.effect = _effect_of(move)
                if change.effect and not agrees(change.effect):
                    raise CallsWouldMove(change.effect, advice)


def _later_imports_only(before: dict[int, Route]) -> Iterator[str]:
    """A new route that has a first day is left out, because it moves the calls since then."""
    for route in Route.objects.select_related("end_office"):
        if old := before.get(route.pk):
            is_changed = (old.state, old.place_by) != (route.state, route.place_by)
        else:
            is_undated = route.starts_on is None
            is_changed = is_undated and any(map(route.differs_only_by_state, before.values()))
        if is_changed:
            yield (
                f"{route}: a change of state, or of how jurisdiction is found, affects later "
                "imports only. Calls that are already imported keep their route and jurisdiction."
            )


@dataclass(frozen=True, kw_only=True)
class _ToBill:
    charges: Decimal
    too_old: Decimal
    has_unpriced: bool


def _effect_of(move: Move) -> MoveEffect | None:
    calls, milliseconds = move.by_route("calls"), move.by_route("milliseconds")
    if not (calls or milliseconds or move.suspended):
        return None
    effects = []
    for account in Account.objects.filter(routes__in={*calls, *milliseconds}).distinct():
        route_ids = list(account.routes.values_list("pk", flat=True))
        after = _to_bill(account, through=max(move.days))
        with move.undone():
            before = _to_bill(account, through=max(move.days))
        effects.append(
            AccountEffect(
                account=account,
                calls=sum(calls.get(pk, 0) for pk in route_ids),
                milliseconds=sum(milliseconds.get(pk, 0) for pk in route_ids),
                charges=after.charges - before.charges,
                too_old_to_bill=after.too_old - before.too_old,
                has_unpriced=after.has_unpriced,
            )
        )
    return MoveEffect(
        first_day=min(move.days),
        last_day=max(move.days),
        accounts=effects,
        suspended=move.suspended,
    )


def _to_bill(account: Account, *, through: date) -> _ToBill:
    """The usage on the next invoice, and on those after it that cover days up to `through`."""
    periods = unbilled_periods(account)
    drafts = [
        blank_draft(account, period)
        for period in (next(periods), *takewhile(lambda later: later.start <= through, periods))
    ]
    for draft in drafts:
        add_usage(draft)
    first, *later = drafts
    # A later draft repeats the corrections that the first will have made by then.
    own = (r for draft in later for r in draft.usage_ratings if r.period == draft.period)
    return _ToBill(
        charges=sum((line.amount for line in first.lines), ZERO) + sum(r.total for r in own),
        too_old=sum((charge.amount for charge in barred_charges(first)), ZERO),
        has_unpriced=any(draft.unpriced for draft in drafts),
    )
