"""What a report will do: which bill first uses it, and what it would have cost."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from billing.accounts.models import Account
from billing.factors.answers import Answer, checked_factors
from billing.factors.reporting_status import Standing, covering, standing_of
from billing.factors.repricing import latest_ratings, worth_with
from billing.invoices.schedule import next_period
from billing.invoices.stored_ratings import stored_inputs
from tariffs.periods import Period
from tariffs.rating import inputs


@dataclass(frozen=True, kw_only=True)
class Effect:
    """What one answer will do."""

    answer: Answer
    before: int | None
    # For an answer about a past bill: the bill that carries the credit.
    first_bill_on: date
    # The deadline that it missed.
    late_after: date | None
    credit_by: date | None


@dataclass(frozen=True, kw_only=True)
class Repriced:
    period: Period
    as_billed: Decimal
    with_report: Decimal
    has_unpriced: bool
    # Else it is only an illustration.
    is_credited: bool

    @property
    def change(self) -> Decimal:
        return self.with_report - self.as_billed


@dataclass(frozen=True, kw_only=True)
class Preview:
    account: Account
    effects: list[Effect]
    periods: list[Repriced]

    @property
    def late(self) -> bool:
        return any(effect.late_after for effect in self.effects)


def preview_report(account: Account, *, answers: Sequence[Answer], received_on: date) -> Preview:
    """Refuses whatever `submit_report` would, and saves nothing."""
    standing = standing_of(account, on=received_on)
    factors = checked_factors(standing, answers)
    credited = sorted({answer.for_bill for answer in answers if answer.for_bill})
    periods = [
        _repriced(standing, day, [f for f in factors if f.applies_from == day], is_credited=True)
        for day in credited
    ]
    if lasting := [factor for factor in factors if factor.applies_from is None]:
        periods.append(_repriced(standing, received_on, lasting, is_credited=False))
    return Preview(
        account=account,
        effects=effects_of(standing, answers, factors),
        periods=[period for period in periods if period],
    )


def preview_reports(answers: Mapping[Account, Sequence[Answer]]) -> list[Preview]:
    """Of reports received today."""
    return [
        preview_report(account, answers=given, received_on=account.issuer.today())
        for account, given in answers.items()
    ]


def effects_of(
    standing: Standing, answers: Sequence[Answer], factors: list[inputs.Factor]
) -> list[Effect]:
    passed = {duty.kind: duty for duty in standing.duties if duty.due_on < standing.today}
    # A report on paper may be entered after the bill that it would have been in time for.
    unbilled = next_period(standing.account).end
    credit = standing.rule.common_line_credit
    effects = []
    for answer, factor in zip(answers, factors, strict=True):
        if answer.for_bill:
            first_bill_on = max(standing.next_bill_on, unbilled)
        else:
            first_bill_on = max(standing.first_bill_on(factor), unbilled)
        replaced = covering(answer.question, standing.factors_for(answer.for_bill or first_bill_on))
        before = replaced.percent if replaced else None
        duty = passed.get(answer.question.kind)
        # Repeating a factor that need not be reported is no update, so it cannot be a late one.
        late_after = (
            duty.due_on if duty and not (duty.optional and before == answer.percent) else None
        )
        credit_by = (
            standing.today + timedelta(days=credit.days) if credit and answer.for_bill else None
        )
        effects.append(
            Effect(
                answer=answer,
                before=before,
                first_bill_on=first_bill_on,
                late_after=late_after,
                credit_by=credit_by,
            )
        )
    return effects


def _repriced(
    standing: Standing, through: date, factors: list[inputs.Factor], *, is_credited: bool
) -> Repriced | None:
    account = standing.account
    for rating in latest_ratings([account], through=through, count=1)[account.pk]:
        if rating.period_end == through or not is_credited:
            usage, plan = stored_inputs(rating)
            return Repriced(
                period=rating.period,
                as_billed=rating.total,
                with_report=worth_with(usage, plan, [*usage.factors, *factors]),
                has_unpriced=rating.has_unpriced,
                is_credited=is_credited,
            )
    return None
