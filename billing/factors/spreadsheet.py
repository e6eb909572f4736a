"""Many accounts' reports in one table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import IO

from django.http import HttpResponse

from billing.accounts.models import Account
from billing.factors.answers import Answer, check_answer
from billing.factors.questions import Question
from billing.factors.reporting_status import Standing
from billing.tables import cells
from billing.tables.layouts import Layout, Row
from billing.tables.rows import apply_rows
from billing.tables.writing import csv_response
from tariffs.errors import Refusal
from tariffs.terms import FactorName, Service

_SCOPE = ("lata", "end_office", "trunk_group", "service")


def template_response(standings: Iterable[Standing]) -> HttpResponse:
    """A row for all that each open account is asked, holding its last answer."""
    columns = ("ban", "factor", "percent", *_SCOPE, "bill_date")
    return csv_response("jurisdiction-report.csv", columns, _template_rows(standings))


def _template_rows(standings: Iterable[Standing]) -> Iterator[list[object]]:
    for standing in standings:
        latest = standing.latest_answers()
        for question in standing.open_questions:
            scope = [getattr(question, column) for column in _SCOPE]
            yield [standing.account.ban, question.name.value, latest.get(question, ""), *scope, ""]


def read_answers(
    source: IO[bytes], *, name: str, standings: Iterable[Standing]
) -> dict[Account, list[Answer]]:
    """For the accounts of `standings` only. A row with no percent is passed over."""
    by_ban = {standing.account.ban: standing for standing in standings}
    answers: dict[Account, list[Answer]] = defaultdict(list)

    def own_ban(cell: str) -> str:
        # The same words for another carrier's account as for none, so that nothing is given away.
        if cell.upper() not in by_ban:
            raise Refusal(f"'{cell}' is not an account that you can report for")
        return cell.upper()

    def take(row: Row) -> None:
        if row.get("percent") is None:
            return
        scope = {column: str(row.get(column) or "") for column in _SCOPE}
        answer = Answer(Question(name=row["factor"], **scope), row["percent"], row.get("bill_date"))
        standing = by_ban[row["ban"]]
        if answer not in answers[standing.account]:
            check_answer(standing, answer)
            answers[standing.account].append(answer)

    layout = Layout(
        required={"ban": own_ban, "factor": cells.one_of(FactorName)},
        optional={
            "percent": cells.whole_percent,
            "lata": cells.code,
            "end_office": cells.code,
            "trunk_group": cells.trunk_group,
            "service": cells.one_of(Service),
            "bill_date": cells.day,
        },
        key=("factor", "ban", *_SCOPE, "bill_date"),
    )
    apply_rows(source, name=name, layout=layout, apply=take)
    if not answers:
        raise Refusal(f"{name} has nothing in a column named percent.")
    return dict(answers)
