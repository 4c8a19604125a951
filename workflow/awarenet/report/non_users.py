"""Sentences about those who could use a net and do not. None of them states a cause."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from awarenet.questionnaire.vocabulary import is_catch_all
from awarenet.report.numbers import Number, fixed, percent, span
from awarenet.report.results import SurveyResults
from awarenet.results.import_summary import ReadingRecord
from awarenet.results.indicators import Topic
from awarenet.results.non_users import BeliefComparison, Measure, NonUse, NonUserReason
from awarenet.results.provenance import ReportInputs
from awarenet.results.statistics import OnlyAmong
from awarenet.results.survey_tables import ONE_CLUSTER

_MOST_WORDS = 55  # A longer one is left out, because a quotation that is cut short can lose its “not”.
_COMMON_REASON = 0.1  # A reason is worth the brief's space if its whole interval is above this share.


class GroupWords(NamedTuple):
    """The section defines the two groups, and the brief names each in a few words."""

    non_users: str
    users: str
    non_users_in_brief: str
    users_in_brief: str


GROUP_WORDS = {
    NonUse.NO_USE: GroupWords("do not use a net", "use one", "non-users who have a net", "users"),
    NonUse.NOT_ALWAYS: GroupWords(
        "use a net sometimes or never", "always use one", "owners who do not always use their net", "those who do"
    ),
    NonUse.SOMEONE: GroupWords(
        "had someone who did not sleep under a net",
        "had everyone under one",
        "households with enough nets and a non-user",
        "those with no non-user",
    ),
}
_BELIEFS = {
    Measure.NOT_RIGHT: "Not knowing the answer to",
    Measure.MISSED: "Missing a right answer to",
    Measure.CHOSE_WRONG: "A wrong answer to",
    Measure.AGREED_WITH_FALSE: "Agreeing with",
    Measure.AGREED_WITH_REVERSED: "Agreeing with",
}


def for_the_brief(survey: SurveyResults) -> list[str]:
    """The leading reason, and then the belief that is most clearly commoner. Each is left out unless it is solid."""
    reasons, beliefs = survey.non_user_reasons, survey.non_user_beliefs
    if survey.statistics.use_only_among is OnlyAmong.CHILDREN:
        # An adult may have answered for each child, and these sentences have no room to say so.
        reasons = [row for row in reasons if row.non_use in (None, NonUse.SOMEONE)]
        beliefs = [row for row in beliefs if row.non_use is NonUse.SOMEONE]
    said = _leading_reason(reasons), _commoner_belief(beliefs)
    return [sentence for sentence in said if sentence and len(sentence.split()) <= _MOST_WORDS]


def _leading_reason(reasons: Sequence[NonUserReason]) -> str | None:
    """People's own reasons come before those given for nets, and a question that more of them answered comes first."""
    solid = [
        row
        for row in reasons
        if row.asks_why
        and (row.lower or 0) > _COMMON_REASON
        and ONE_CLUSTER not in row.flag
        and not is_catch_all(row.answer)
    ]
    top = max(solid, key=lambda row: (row.non_use is not None, row.n, row.estimate), default=None)
    if top is None:
        return None
    share = f"{percent(top.estimate)} ({span(top.lower, top.upper, percent)})"
    if top.non_use is None:
        return f"In households with a non-user, {share} of unused nets had the reason “{top.answer}”."
    who = "households" if top.non_use is NonUse.SOMEONE else "owners"
    return f"Of {who} giving a reason for non-use, {share} said “{top.answer}”."


def _commoner_belief(beliefs: Sequence[BeliefComparison]) -> str | None:
    """A wrong answer or a false statement comes before a reverse-scored one, which may be only an attitude."""
    rows = sorted(commoner(beliefs), key=lambda row: row.measure is Measure.AGREED_WITH_REVERSED)
    if not rows:
        return None
    top = rows[0]
    names, by = GROUP_WORDS[top.non_use], span(top.difference_lower, top.difference_upper, in_points)
    return (
        f"{_BELIEFS[top.measure]} “{top.wording.rstrip('.')}” is commoner among {names.non_users_in_brief} "
        f"than among {names.users_in_brief}, by {by} points. This may not be the cause."
    )


def commoner(beliefs: Iterable[BeliefComparison]) -> list[BeliefComparison]:
    """Those that pass the correction, with the surest difference first."""
    return sorted((row for row in beliefs if row.is_commoner), key=lambda row: -(row.difference_lower or 0))


def in_points(share: Number) -> str:
    """In percentage points. A small value keeps a decimal, so that an interval shows which side of zero it ends on."""
    if share is None:
        return fixed(None)
    return fixed(100 * share, 1 if 0 < abs(share) < 0.01 else 0)


def has_section(survey: SurveyResults) -> bool:
    if "use_gap" in survey.indicators.of_topic(Topic.NETS) or survey.non_user_reasons or survey.non_user_beliefs:
        return True
    return bool(survey.indicators.use and survey.statistics.beliefs_not_compared)


def as_a_count(survey: SurveyResults, reading: ReadingRecord, inputs: ReportInputs) -> str | None:
    """The use gap in the whole population, unless it was measured in only a part of it."""
    gap, population = survey.indicators.use_gap, inputs.settings.get("population")
    if gap is None or not isinstance(population, int | float):
        return None
    is_targeted = reading.target_population and not reading.rows_are_households
    is_filtered = any(each.condition in gap.denominator for each in reading.filters)
    if survey.statistics.use_only_among or is_targeted or is_filtered:
        return None

    def people(share: Number) -> str:
        return fixed(None if share is None else float(f"{share * population:.2g}"), 0)

    return (
        f"If all {fixed(population, 0)} people in the population are like those surveyed, that is about "
        f"{people(gap.estimate)} people (95% CI {span(gap.lower, gap.upper, people)})."
    )


def by_question(reasons: Iterable[NonUserReason]) -> list[list[NonUserReason]]:
    """Each question's answers that somebody gave, with the commonest first."""
    questions = groupby((row for row in reasons if row.estimate != 0), lambda row: (row.question, row.unit_of_analysis))
    return [sorted(rows, key=lambda row: -(row.estimate or 0)) for _, rows in questions]


def by_groups(beliefs: Iterable[BeliefComparison]) -> list[list[BeliefComparison]]:
    """The comparisons of each pair of groups, with the largest difference first."""
    found: dict[tuple[str, NonUse], list[BeliefComparison]] = {}
    for row in sorted(beliefs, key=lambda row: (not row.is_commoner, row.difference is None, -(row.difference or 0))):
        found.setdefault((row.among, row.non_use), []).append(row)
    return list(found.values())
