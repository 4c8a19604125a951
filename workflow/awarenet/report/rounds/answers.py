"""The two rounds' answers to each question side by side, with any answer that only one round has."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from awarenet.questionnaire.questions import Kind
from awarenet.report.indicators import reported_with_scores
from awarenet.report.rounds.changes import Change, Pair, Round
from awarenet.results.survey_tables import AnswerEstimate, Role

Key = tuple[str, bool]  # a question's name, and whether it is a number. Age is both a number and a grouping.


@dataclass(frozen=True)
class AnswerChange:
    """`change` is None if only one round has the answer."""

    label: str
    before: float | None
    after: float | None
    change: Change | None


@dataclass(frozen=True)
class QuestionChanges:
    name: str
    before: AnswerEstimate  # the question's first row in each round
    after: AnswerEstimate
    denominator: str
    answers: list[AnswerChange]

    @property
    def wording(self) -> str:
        return self.after.wording

    @property
    def is_group(self) -> bool:
        return self.after.role is Role.GROUP

    @property
    def in_one_round(self) -> list[AnswerChange]:
        return [answer for answer in self.answers if answer.change is None]

    @property
    def is_asked_of_others(self) -> bool:
        old, new = self.before.asked_if, self.after.asked_if
        return bool(old) != bool(new) or (old != new and self.after.role is not Role.FIELD)

    @property
    def remarks(self) -> list[str]:
        said = [self.denominator, f"n = {self.before.n:,} before and {self.after.n:,} after"]
        if self.is_asked_of_others:
            rounds = (("before", self.before.asked_if), ("after", self.after.asked_if))
            said += [f"{when}, asked only if {condition}" for when, condition in rounds if condition]
        elif self.after.asked_if:
            said.append(f"asked only if {self.after.asked_if}")
        return said


def _by_question(survey: Round) -> dict[Key, list[AnswerEstimate]]:
    grouped = groupby(survey.answers, lambda row: (row.question, row.kind is Kind.NUMBER))
    return {key: rows for key, own in grouped if (rows := list(own))[0].n}


def questions_of(pair: Pair) -> list[QuestionChanges]:
    """Those that have at least one answer in common."""
    earlier, found = _by_question(pair.before), []
    for key, new in _by_question(pair.after).items():
        shared = [pair.changes[row.indicator] for row in new if row.indicator in pair.changes]
        if shared and (old := earlier.get(key)):
            found.append(QuestionChanges(key[0], old[0], new[0], shared[0].denominator, list(_answers(old, new, pair))))
    return [question for question in found if question.answers]


def _answers(old: list[AnswerEstimate], new: list[AnswerEstimate], pair: Pair) -> Iterator[AnswerChange]:
    earlier, later = ({row.indicator: row for row in rows} for rows in (old, new))
    for name, row in (later | {name: row for name, row in earlier.items() if name not in later}).items():
        change = pair.changes.get(name)
        before, after = (each[name].estimate if name in each else None for each in (earlier, later))
        if row.answer and (before or after):
            yield AnswerChange(row.answer_as_asked, before, after, change)
        # The mean score of a question with one answer would repeat the share of its right answer.
        elif not row.answer and change and row.kind is not Kind.ONE:
            yield AnswerChange(
                "Mean" if row.kind is Kind.NUMBER else "Mean score, from 0 to 100%", before, after, change
            )


def not_compared(pair: Pair) -> list[str]:
    """The key indicators and the questions that have no counterpart in the other round."""
    names, compared = [], {question.name for question in questions_of(pair)}
    for each in (pair.before, pair.after):
        names += [found.title for name, found in reported_with_scores(each).items() if name not in pair.changes]
        for (name, _), (first, *_) in _by_question(each).items():
            if name not in compared:
                names.append(f"{first.wording}, in bands" if name in each.statistics.scores else first.wording)
    return list(dict.fromkeys(names))
