"""What an edit does to periods that are already billed, in dollars.

    with watch_prices() as watch:
        route.save()
        repricing = watch.repricing()

Just before the first save or delete that affects an account, its next bill is drafted. It is
drafted again afterwards, and the corrections on the two drafts are compared.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.db.models import Model
from django.db.models.signals import pre_delete, pre_save

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.bill_run.drafting import CHARGE_SOURCES, blank_draft
from billing.bill_run.price_settings import PRICE_SETTINGS, billed_accounts_affected
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import MEANINGS, LineKind
from billing.invoices.models import InvoiceLine
from billing.invoices.schedule import next_period
from billing.ledger.invoices import DEPOSIT_SUBJECT
from tariffs.money import ZERO, dollars

_watch: ContextVar["PriceWatch | None"] = ContextVar("price_watch", default=None)


@dataclass(frozen=True)
class AccountRepricing:
    account: Account
    # By the label of each kind of line that changes. An increase is positive.
    amounts: dict[str, Decimal]

    @property
    def total(self) -> Decimal:
        return sum(self.amounts.values(), ZERO)

    @property
    def parts(self) -> str:
        return "; ".join(f"{label} {dollars(amount)}" for label, amount in self.amounts.items())

    def __str__(self) -> str:
        return f"{self.account}: billed periods change by {dollars(self.total)} ({self.parts})"


@dataclass(frozen=True)
class Repricing:
    """It is false when no billed period changes."""

    accounts: tuple[AccountRepricing, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.accounts)

    @property
    def total(self) -> Decimal:
        return sum((each.total for each in self.accounts), ZERO)

    def __str__(self) -> str:
        return "\n".join(map(str, self.accounts))


class PriceWatch:
    def __init__(self) -> None:
        self._before: dict[int, dict[str, Decimal]] = {}

    def include(self, accounts: Iterable[Account]) -> None:
        """Call it before a change that saves no price setting, such as a bulk update."""
        for account_id in sorted({account.pk for account in accounts} - set(self._before)):
            self._before[account_id] = corrections_to_come(lock_account(account_id))

    @contextmanager
    def paused(self) -> Iterator[None]:
        """What the block changes is left out of the repricing."""
        at_start = {pk: corrections_to_come(lock_account(pk)) for pk in self._before}
        yield
        for account_id, start in at_start.items():
            end = corrections_to_come(lock_account(account_id))
            for kind in MEANINGS:
                self._before[account_id][kind] += end[kind] - start[kind]

    def repricing(self) -> Repricing:
        """What has changed since the watch began."""
        changes = []
        for account_id, before in self._before.items():
            account = lock_account(account_id)
            after = corrections_to_come(account)
            amounts = {
                meaning.label: change
                for kind, meaning in MEANINGS.items()
                if (change := after[kind] - before[kind])
            }
            if amounts:
                changes.append(AccountRepricing(account, amounts))
        return Repricing(tuple(sorted(changes, key=lambda each: each.account.ban)))


@contextmanager
def watch_prices() -> Iterator[PriceWatch]:
    """The block is one transaction, and holds the lock of each account that it affects."""
    watch = PriceWatch()
    token = _watch.set(watch)
    try:
        with transaction.atomic():
            yield watch
    finally:
        _watch.reset(token)


def outside_watch() -> AbstractContextManager[None]:
    """For a change whose dollars staff are shown in another way."""
    return watch.paused() if (watch := _watch.get()) else nullcontext()


def try_edit(edit: Callable[[], object]) -> Repricing:
    """Makes the edit, measures it and takes it back."""
    with watch_prices() as watch:
        edit()
        repricing = watch.repricing()
        transaction.set_rollback(True)
    return repricing


def corrections_to_come(account: Account) -> dict[str, Decimal]:
    """By kind of line, what the next bill holds for periods that are already billed."""
    draft = blank_draft(account, next_period(account))
    ahead = account.lines.filter(
        kind=LineKind.RECURRING, invoice__voided_on=None, period_end__gt=draft.period.start
    )
    billed_ahead = {working["circuit"] for working in ahead.values_list("working", flat=True)}
    for add_charges in CHARGE_SOURCES:
        add_charges(draft)
        # New charges go at once, so that no tax is worked out on them.
        draft.lines = [line for line in draft.lines if _is_for_the_past(line, draft, billed_ahead)]
    amounts: dict[str, Decimal] = defaultdict(lambda: ZERO)
    for line in draft.lines:
        amounts[line.kind] += line.amount
    return amounts


def _is_for_the_past(line: InvoiceLine, draft: Draft, billed_ahead: set[str]) -> bool:
    if line.kind == LineKind.USAGE or line.subject == DEPOSIT_SUBJECT:
        return False
    if line.period_start is None or "billed_before" in line.working:
        return True
    if line.kind == LineKind.RECURRING and line.working.get("circuit") in billed_ahead:
        return line.period_start < draft.bill_date
    return line.period_start < draft.period.start


def _before_change(signal: object, instance: Model, **_: Any) -> None:
    if watch := _watch.get():
        watch.include(billed_accounts_affected(instance, deleting=signal is pre_delete))


for _model in PRICE_SETTINGS:
    pre_save.connect(_before_change, sender=_model)
    pre_delete.connect(_before_change, sender=_model)
