"""Warnings of how two rounds differ in what they measured and whom they reached, which can pass for a change."""

from collections.abc import Iterator

from awarenet.errors import some
from awarenet.report.rounds.answers import questions_of
from awarenet.report.rounds.changes import Pair
from awarenet.results.indicators import Theme, Topic
from awarenet.results.survey_tables import Role

_MAY_NOT_BE_REAL = "That change may not be real."
_NOTABLE_SHARE = 0.05
_MOST_NAMED = 5


def differences_between(pair: Pair) -> list[str]:
    return [*_in_who_was_reached(pair), *_in_the_measures(pair), *_in_the_questions(pair), *_in_the_design(pair)]


def _in_who_was_reached(pair: Pair) -> Iterator[str]:
    """A grouping with no group in common is in no table, so this reads the two rounds' own answers."""
    earlier, later = (
        {(row.question, row.answer): row for row in each.answers if row.role is Role.GROUP and row.count}
        for each in (pair.before, pair.after)
    )
    earlier_names = {name for name, _ in earlier}
    for name in dict.fromkeys(name for name, _ in later if name in earlier_names):
        for when, own, other in (("first", earlier, later), ("second", later, earlier)):
            alone = [row for key, row in own.items() if key[0] == name and key not in other]
            if sum(row.estimate or 0 for row in alone) >= _NOTABLE_SHARE:
                groups = some((f"“{row.answer_as_asked}”" for row in alone), _MOST_NAMED)
                yield (
                    f"Only the {when} round has anyone in {groups} ({alone[0].wording}). "
                    "A change may come from who was reached."
                )


def _in_the_measures(pair: Pair) -> Iterator[str]:
    old, new = pair.before.statistics, pair.after.statistics
    for change in pair.key_changes:
        name = change.after.indicator
        if change.after.topic is Topic.SCORE and old.scores[name].scoring != new.scores[name].scoring:
            yield f"The two do not score the same questions in the same way for “{change.title}”. {_MAY_NOT_BE_REAL}"
    if old.only_treated_nets != new.only_treated_nets and pair.changes.keys() & {"b", "access", "ownership"}:
        yield f"Only the {'first' if old.only_treated_nets else 'second'} round says that it counts treated nets alone."
    if old.prevalence and new.prevalence and old.prevalence.test != new.prevalence.test:
        earlier, later = old.prevalence.test_in_words, new.prevalence.test_in_words
        yield f"Malaria was found by {earlier} before, but by {later} after."
    has_tests = any(change.after.theme is Theme.TESTS for change in pair.key_changes)
    if has_tests and old.prevalence and new.prevalence and old.prevalence.only_children != new.prevalence.only_children:
        yield f"The ages of those tested were {old.prevalence.ages} before, but {new.prevalence.ages} after."
    if any(change.before.denominator != change.after.denominator for change in pair.key_changes):
        yield "Some indicators have different denominators in the two rounds, and so may differ for that reason alone."


def _in_the_questions(pair: Pair) -> Iterator[str]:
    if "b" in pair.changes and pair.before.statistics.use_measure != pair.after.statistics.use_measure:
        yield f"The two rounds did not ask about net use in the same way. {_MAY_NOT_BE_REAL}"
    earlier, later = ({row.question: row for row in each.answers} for each in (pair.before, pair.after))
    for name, new in later.items():
        if (old := earlier.get(name)) and old.wording != new.wording and pair.is_worded_differently(old, new):
            yield f"The first round has “{old.wording}”, but the second “{new.wording}”. The two may not compare."
    questions = [question for question in questions_of(pair) if not question.is_group]
    if names := [f"“{question.wording}”" for question in questions if question.in_one_round]:
        yield f"The answers on offer differ for {some(names, _MOST_NAMED)}, which by itself moves the shares."
    if names := [f"“{question.wording}”" for question in questions if question.is_asked_of_others]:
        yield f"The two rounds did not put {some(names, _MOST_NAMED)} to the same kind of people. {_MAY_NOT_BE_REAL}"


def _in_the_design(pair: Pair) -> Iterator[str]:
    if pair.before.statistics.design.weighted != pair.after.statistics.design.weighted:
        yield "Only one of the two rounds is weighted, which by itself can make a difference."
    old, new = pair.before.statistics.dates, pair.after.statistics.dates
    if old and new and new.last < old.first:
        yield "The second round's records are dated before the first's. Check the order under “compare”."
