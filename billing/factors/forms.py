"""Form parts that the portal and the billing office share."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms

from billing.factors.answers import Answer
from billing.factors.questions import Question
from billing.factors.reporting_status import Standing

# Past this, the optional scopes would swamp a form. A spreadsheet takes any number.
MOST_FURTHER_QUESTIONS = 150
_WHOLE_PERCENT = "Enter a whole percent from 0 to 100."


class PercentField(forms.IntegerField):
    def __init__(self, **options: Any) -> None:
        errors = dict.fromkeys(("invalid", "min_value", "max_value"), _WHOLE_PERCENT)
        super().__init__(min_value=0, max_value=100, error_messages=errors, **options)


class AttestationForm(forms.Form):
    attested_name = forms.CharField(label="Attested by", max_length=100, help_text="Full name.")
    attested_title = forms.CharField(label="Title", max_length=100)


class PercentsForm(forms.Form):
    """A field for each question that it is told to ask. Any may be left blank."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.questions: list[Question] = []

    def ask(self, questions: Iterable[Question], prefilled: Mapping[Question, int]) -> None:
        for question in questions:
            self.questions.append(question)
            self.fields[question.key] = PercentField(
                label=question.label, required=False, initial=prefilled.get(question)
            )

    def percents(self) -> dict[Question, int]:
        given = {question: self.cleaned_data[question.key] for question in self.questions}
        return {question: percent for question, percent in given.items() if percent is not None}


class ReportForm(PercentsForm):
    def __init__(self, *args: Any, standing: Standing, prefill: bool = True, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.further = standing.further_questions
        self.too_many_further = len(self.further) > MOST_FURTHER_QUESTIONS
        self.ask(standing.open_questions, standing.latest_answers() if prefill else {})
        self.ask([] if self.too_many_further else self.further, {})

    def answers(self) -> list[Answer]:
        return [Answer(question, percent) for question, percent in self.percents().items()]

    @property
    def main_fields(self) -> list[forms.BoundField]:
        return [self[q.key] for q in self.questions if q not in self.further]

    @property
    def further_fields(self) -> list[forms.BoundField]:
        return [self[q.key] for q in self.questions if q in self.further]

    @property
    def further_in_use(self) -> bool:
        return any(field.value() not in (None, "") for field in self.further_fields)

    def clean(self) -> None:
        # A scope that is not on the form would otherwise be dropped without a word.
        for key in self.data:
            if Question.is_key(key) and key not in self.fields and self.data[key]:
                self.add_error(None, f"This account's report does not take '{key}'.")
