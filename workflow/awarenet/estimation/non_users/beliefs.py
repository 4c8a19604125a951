"""Wrong answers and beliefs among those who could use a net and do not, beside users with the same access."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from awarenet.arrays import Array
from awarenet.estimation.non_users.difference import difference, holm, shares, sizes, two_by_two
from awarenet.estimation.non_users.groups import Groups, NonUsers
from awarenet.questionnaire.questions import Kind, Question
from awarenet.questionnaire.vocabulary import is_catch_all
from awarenet.results.non_users import BeliefComparison, Measure
from awarenet.results.survey_tables import SUPPRESSED, SUPPRESSED_BELOW, group_flag

_LEVEL = 0.05
_AGREEING = (3, 4)  # positions on the five-point scale
_NOBODY = "Nobody in the survey is known to {access} and to have an answer on net use."


@dataclass(frozen=True)
class Beliefs:
    """`why_not` is a sentence about the questions that have no row."""

    rows: list[BeliefComparison]
    why_not: str | None


def compare_beliefs(non_users: NonUsers) -> Beliefs:
    survey, rows, why_not = non_users.statistics.survey, [], None
    for described in non_users.own_questions():
        question = described.question
        if not (measures := _measures(question, survey.questionnaire.shipped)):
            continue
        groups = non_users.groups_for(question.column)
        if isinstance(groups, str) or not len(groups.rows):
            why_not = groups if isinstance(groups, str) else _NOBODY.format(access=groups.access)
            continue
        among = non_users.population(described.family, groups.base, groups.access).words
        answers = survey.people[question.column].to_numpy()[groups.rows]
        rows += [_compare(question, measure, answers, groups, among) for measure in measures]
    return Beliefs(list(_corrected(rows)), why_not)


def _measures(question: Question, is_shipped: bool) -> list[Measure]:
    """Only a shipped questionnaire says that a statement is false. A reverse-scored one may be only an attitude."""
    if question.right and question.kind is Kind.SEVERAL:
        return [Measure.MISSED, Measure.CHOSE_WRONG] if _wrong_choices(question) else [Measure.MISSED]
    if question.right:
        return [Measure.NOT_RIGHT]
    if question.is_statement and question.compare_reversed and is_shipped:
        return [Measure.AGREED_WITH_FALSE]
    if question.is_statement and (question.reverse or question.compare_reversed):
        return [Measure.AGREED_WITH_REVERSED]
    return []


def _wrong_choices(question: Question) -> list[int]:
    """Choices such as "Other" and "Don't know" state no belief."""
    not_wrong = {*question.right, question.choices.unlisted}
    return [i for i, label in enumerate(question.choices.labels) if i not in not_wrong and not is_catch_all(label)]


def _counted(question: Question, measure: Measure, answers: Array) -> Array:
    if measure is Measure.NOT_RIGHT:
        return ~question.chose(answers, question.right)
    if measure is Measure.MISSED:
        every = sum(1 << position for position in question.right)
        return answers & every != every
    return question.chose(answers, _wrong_choices(question) if measure is Measure.CHOSE_WRONG else _AGREEING)


def _compare(question: Question, measure: Measure, answers: Array, groups: Groups, among: str) -> BeliefComparison:
    cells = groups.design.cells(two_by_two(groups.is_non_user, answers >= 0, _counted(question, measure, answers)))
    non_users_n, users_n = sizes(cells)
    row = BeliefComparison(
        question=question.name,
        wording=question.wording,
        measure=measure,
        among=among,
        non_use=groups.non_use,
        non_users_n=non_users_n,
        users_n=users_n,
        flag=SUPPRESSED,
    )
    if min(non_users_n, users_n) < SUPPRESSED_BELOW:
        return row
    non_users, users = shares(cells)
    is_one_cluster = non_users.ignores_clusters or users.ignores_clusters
    row = replace(row, flag=group_flag(min(non_users_n, users_n), is_one_cluster))
    row = replace(row, non_users=non_users.estimate, non_users_lower=non_users.lower, non_users_upper=non_users.upper)
    row = replace(row, users=users.estimate, users_lower=users.lower, users_upper=users.upper)
    if is_one_cluster:
        return row
    found = difference(cells, non_users, users)
    row = replace(row, difference=found.estimate, difference_lower=found.lower, difference_upper=found.upper)
    return replace(row, se=found.se, p_value=found.p_value)


def _corrected(rows: list[BeliefComparison]) -> Iterator[BeliefComparison]:
    adjusted = iter(holm([row.p_value for row in rows if row.p_value is not None]))
    for row in rows:
        if row.p_value is None or row.difference_lower is None:
            yield row
        else:
            p_holm = float(next(adjusted))
            yield replace(row, p_holm=p_holm, is_commoner=bool(p_holm < _LEVEL and row.difference_lower > 0))
