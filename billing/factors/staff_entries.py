"""Factors that staff enter for one account: an order's, and a back-dated first PVU."""

from datetime import date

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.factors.models import Factor
from billing.factors.questions import Question
from billing.factors.recording import new_factor, record_factor
from billing.factors.reporting_status import standing_of
from tariffs.calendar import DAY
from tariffs.errors import Refusal
from tariffs.terms import FactorName, FactorSource


@transaction.atomic
def record_order_factor(
    account: Account, question: Question, *, percent: int, received_on: date
) -> Factor:
    account = lock_account(account.pk)
    factor = new_factor(
        account, question, percent, source=FactorSource.ORDER, received_on=received_on
    )
    if _repeats_the_last(factor):
        raise Refusal("This is already on file.")
    return record_factor(factor)


@transaction.atomic
def backdate_first_pvu(
    account: Account, *, name: FactorName, percent: int, received_on: date
) -> Factor:
    """The next bill corrects those since the tariff's VoIP rates began."""
    standing = standing_of(lock_account(account.pk), on=received_on)
    if standing.rule.first_pvu is None:
        raise Refusal(f"The tariff of {account} does not back-date a first PVU.", "account")
    question = Question(name=name)
    if not name.is_pvu or question not in standing.questions:
        raise Refusal(f"On that day the tariff did not ask {account} for a {name.label}.", "name")
    factor = new_factor(
        account, question, percent, source=FactorSource.REPORT, received_on=received_on
    )
    factor.applies_from = standing.rule.first_pvu.back_to + DAY
    if _repeats_the_last(factor):
        raise Refusal("This is already on file.")
    return record_factor(factor)


def _repeats_the_last(factor: Factor) -> bool:
    like = factor.account.factors.filter(
        name=factor.name, source=factor.source, received_on=factor.received_on
    )
    last = next((other for other in like if other.question == factor.question), None)
    return bool(last and (last.percent, last.applies_from) == (factor.percent, factor.applies_from))
