"""What a report says, and whether the account's tariff takes it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from billing.accounts.models import Account
from billing.factors.in_force import rating_factor
from billing.factors.models import Factor
from billing.factors.questions import USAGE_PIUS, Question
from billing.factors.recording import check_scope, new_factor
from billing.factors.reporting_status import Standing, covering
from tariffs.errors import Refusal
from tariffs.rating import inputs
from tariffs.terms import FactorName, FactorSource

_SCOPES = {
    "account": "account",
    "lata": "LATA",
    "end_office": "end office",
    "trunk_group": "trunk group",
}


@dataclass(frozen=True)
class Answer:
    question: Question
    percent: int
    # For a common line share that comes after the bill: that bill's date.
    for_bill: date | None = None


def check_not_future(account: Account, day: date, field: str) -> None:
    if day > account.issuer.today():
        raise Refusal(f"{day} is in the future.", field)


def check_answer(standing: Standing, answer: Answer) -> None:
    """A refusal names the spreadsheet's column."""
    account, question = standing.account, answer.question
    if standing.is_closed and not answer.for_bill:
        raise Refusal(f"account {account} closed on {account.closed_on}", "ban")
    asked = [*standing.questions, *standing.further_questions]
    if question.name not in {each.name for each in asked}:
        raise Refusal(f"the tariff of {account} does not ask for {question.name.label}", "factor")
    office = question.end_office
    if office and not account.routes.filter(end_office__clli=office).exists():
        raise Refusal(f"account {account} has no route at '{office}'", "end_office")
    check_scope(unsaved_factor(standing, answer))
    any_service = replace(question, service="") if question.name in USAGE_PIUS else question
    if question not in asked and any_service not in asked:
        scopes = standing.rule.piu_by if question.name in USAGE_PIUS else ("account",)
        by = " or by ".join(_SCOPES[scope] for scope in scopes)
        raise Refusal(f"on {account}, {question.name.label} is reported by {by}", "factor")
    if until := standing.locked_until(question):
        raise Refusal(f"an audit set this factor; a new one can be reported from {until}", "factor")
    if audit := _audit_holding_zero(standing, question):
        raise Refusal(f"this factor stays at 0 until the audit of {audit} is closed", "factor")
    if answer.for_bill:
        _check_credit(standing, answer, answer.for_bill)


def _audit_holding_zero(standing: Standing, question: Question) -> date | None:
    if standing.rule.audit_of(question.kind).inadequate_records != "zero":
        return None
    audits = standing.account.audits.filter(kind=question.kind, closed_on=None)
    audit = audits.filter(inadequate_on__lte=standing.today).first()
    return audit.requested_on if audit else None


def _check_credit(standing: Standing, answer: Answer, bill_date: date) -> None:
    if answer.question.name is not FactorName.CCL_TOLL_FREE or not standing.rule.common_line_credit:
        raise Refusal("this factor cannot be reported for a past bill", "bill_date")
    cycles = standing.account.cycles
    if bill_date > standing.today or not cycles.filter(bill_date=bill_date).exists():
        raise Refusal(f"account {standing.account} has no bill of {bill_date}", "bill_date")
    billed = covering(answer.question, standing.factors_for(bill_date))
    if billed and answer.percent < billed.percent:
        raise Refusal(
            f"the bill of {bill_date} already has {billed.percent}%, and a later report "
            "can only earn a credit",
            "percent",
        )


def unsaved_factor(standing: Standing, answer: Answer) -> Factor:
    factor = new_factor(
        standing.account,
        answer.question,
        answer.percent,
        source=FactorSource.REPORT,
        received_on=standing.today,
    )
    factor.applies_from = factor.applies_through = answer.for_bill
    return factor


def checked_factors(standing: Standing, answers: Sequence[Answer]) -> list[inputs.Factor]:
    """Checked, and numbered after all that is on file."""
    if not answers:
        raise Refusal("Give at least one percent.")
    check_not_future(standing.account, standing.today, "received_on")
    if len({(answer.question, answer.for_bill) for answer in answers}) < len(answers):
        raise Refusal("A factor is given twice.")
    for answer in answers:
        try:
            check_answer(standing, answer)
        except Refusal as refusal:
            raise Refusal(str(refusal), answer.question.key) from None
    first_id = max((factor.id for factor in standing.on_file), default=0) + 1
    return [
        replace(rating_factor(unsaved_factor(standing, answer)), id=id_)
        for id_, answer in enumerate(answers, start=first_id)
    ]
