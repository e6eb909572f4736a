"""Short ways to report, audit and read back the factors that bills used."""

from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from billing.factors.answers import Answer
from billing.factors.audit_findings import close_audit
from billing.factors.audits import add_records, request_audit
from billing.factors.filing import submit_report
from billing.factors.models import Audit
from billing.factors.questions import Question
from tariffs.schema.reporting import FactorKind
from tariffs.terms import FactorName
from tests.office import call


def day(text):
    return date.fromisoformat(str(text))


def question(name, **scope):
    return Question(name=FactorName(name), **scope)


def answers(scope=None, for_bill=None, **percents):
    return [
        Answer(question(name, **scope or {}), percent, for_bill and day(for_bill))
        for name, percent in percents.items()
    ]


def report(account, on, *, token=None, scan=None, **given):
    return submit_report(
        account,
        answers=answers(**given),
        received_on=day(on),
        attested_name="Example Person",
        attested_title="Controller",
        submitted_by_id=None,
        token=token,
        scan=scan,
    )


def upload(name="records.csv", content=b"calls"):
    return SimpleUploadedFile(name, content)


def request(account, kind, on, **more):
    return request_audit(
        account, kind=FactorKind(kind), requested_on=day(on), request="Call detail", **more
    )


def send_records(audit, on):
    return add_records(audit, uploads=[upload()], received_on=day(on), uploaded_by_id=None)


def close(audit, on, outcome="revised", *, scope=None, cost=None, **percents):
    return close_audit(
        audit,
        outcome=Audit.Outcome(outcome),
        on=day(on),
        findings="As the records show.",
        percents={answer.question: answer.percent for answer in answers(scope, **percents)},
        cost=cost,
        uploads=[upload("bill.pdf")] if cost else [],
    )


def unplaced_calls(*months, minutes=1000, **columns):
    """Terminating calls with no calling number, on the 20th of each month."""
    return [
        call(f"{month}-20 12:00:00", 60_000, calling="", call_id=f"{month}/{n}", **columns)
        for month in months
        for n in range(minutes // 1000)
    ]


def percents_billed(account, kind="piu"):
    """By bill date, as each period was last rated. The account has one pool a period."""
    return {
        str(rating.period_end): rating.pools[0][kind]["percent"]
        for rating in account.usage_ratings.all()
    }


def notices(account, prefix):
    return account.notices.filter(kind__startswith=prefix).order_by("pk")
