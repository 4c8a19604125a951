"""The reasons of those who could use a net and do not, without the reasons of those who have none."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.linearisation import Figures, estimate
from awarenet.estimation.indicators.questions import ANSWERED
from awarenet.estimation.non_users.groups import Groups, NonUsers
from awarenet.estimation.statistics import Described
from awarenet.questionnaire.questions import Kind, Question
from awarenet.results.indicators import UnitOfAnalysis
from awarenet.results.non_users import NonUse, NonUserReason
from awarenet.results.survey_tables import SUPPRESSED, SUPPRESSED_BELOW, group_flag
from awarenet.text import words

_WHY = ("why", "reason", "reasons", "pourquoi", "raison", "raisons", "porque", "por que", "razao", "razoes", "motivo")
_MOST_FROM_USERS = 0.05  # Users may answer a question for non-users this often, relative to how often non-users do.
_ENOUGH_USERS = 10  # to tell that a question was not put to them
_NON_USE = {
    NonUse.NO_USE: "do not use one",
    NonUse.NOT_ALWAYS: "do not always use one",
    NonUse.SOMEONE: "had someone who did not sleep under one",
}


def non_user_reasons(non_users: NonUsers) -> list[NonUserReason]:
    return [*_of_people(non_users), *_of_nets(non_users)]


def _of_people(non_users: NonUsers) -> Iterator[NonUserReason]:
    survey = non_users.statistics.survey
    for described in non_users.own_questions():
        question, groups = described.question, non_users.groups_for(described.question.column)
        if isinstance(groups, str) or not _may_be_for_non_users(question):
            continue
        skips_users = _skips_users(question, survey.questionnaire.questions)
        asks_why = question.column == "stop_reason" or _asks_why(question)
        if not skips_users and not asks_why:
            continue
        answered = survey.people[question.column].to_numpy()[groups.rows] >= 0
        if not skips_users and not _only_non_users_answered(answered, groups):
            continue
        rows = groups.rows[groups.is_non_user & answered]
        non_use = groups.non_use
        if non_use is NonUse.NOT_ALWAYS and not non_users.uses_sometimes(rows).any():
            non_use = NonUse.NO_USE
        who = f"{groups.access}, {_NON_USE[non_use]}, and answered"
        population = non_users.population(described.family, groups.base, who)
        template = _row(question, asks_why, population.words, population.unit, non_use)
        yield from _shares(non_users, described, rows, template)


def _of_nets(non_users: NonUsers) -> Iterator[NonUserReason]:
    """A spare net, in a household where everyone slept under another, is no part of the use gap."""
    statistics = non_users.statistics
    for described in statistics.described:
        question, family = described.question, described.family
        if family.owners is None or question.column != "unused_reason" or not family.indicators:
            continue
        nets = statistics.denominators.of(next(iter(family.indicators.values())), family).words
        denominator = f"{nets}, in households where someone could have slept under a net and did not"
        template = _row(question, True, denominator, UnitOfAnalysis.NETS, None)
        yield from _shares(non_users, described, np.flatnonzero(non_users.household_gaps > 0), template)


def _row(question: Question, why: bool, among: str, unit: UnitOfAnalysis, non_use: NonUse | None) -> NonUserReason:
    return NonUserReason(
        question=question.name,
        wording=question.wording,
        asks_why=why,
        denominator=among,
        unit_of_analysis=unit,
        non_use=non_use,
        answer="",
        n=0,
        flag="",
    )


def _shares(non_users: NonUsers, described: Described, rows: Array, template: NonUserReason) -> Iterator[NonUserReason]:
    family = described.family
    if not len(rows) or (family.owners is not None and not np.isin(family.owners, rows).any()):
        return
    cells = family.cells(non_users.statistics.design.subset(rows), rows)
    n = int(cells.count @ family.columns[ANSWERED][cells.pattern])
    if not n:
        return
    for answer, indicator in zip(described.question.answers_as_asked, family.indicators.values(), strict=True):
        found = estimate(indicator.estimator, family.columns, cells) if n >= SUPPRESSED_BELOW else None
        flag = group_flag(n, found.ignores_clusters) if found else SUPPRESSED
        yield replace(template, answer=answer, flag=flag, **(found.figures() if found else Figures(n=n)))


def _may_be_for_non_users(question: Question) -> bool:
    is_choice = question.kind in (Kind.ONE, Kind.SEVERAL) and not question.right
    return is_choice and (not question.is_field or question.column == "stop_reason")


def _asks_why(question: Question) -> bool:
    text = f" {' '.join(words(question.wording))} "
    return any(f" {word} " in text for word in _WHY)


def _skips_users(question: Question, questions: Mapping[str, Question]) -> bool:
    """Whether skip logic keeps the question from those who always use a net, directly or through its filter."""
    if question.column == "stop_reason":
        return True  # It is about non-use, even in a survey that declares no skip logic.
    for rule in question.skip_rules:
        filter_question = questions[rule.filter_question]
        if filter_question.is_field and filter_question.column == "net_use":
            if (filter_question.choices.names.index("always") in rule.positions) != rule.asks:
                return True
        elif rule.asks and _skips_users(filter_question, questions):
            return True
    return False


def _only_non_users_answered(answered: Array, groups: Groups) -> bool:
    of_users, of_non_users = answered[~groups.is_non_user], answered[groups.is_non_user]
    if len(of_users) < _ENOUGH_USERS or not of_non_users.any():
        return False
    return bool(of_users.mean() <= _MOST_FROM_USERS * of_non_users.mean())
