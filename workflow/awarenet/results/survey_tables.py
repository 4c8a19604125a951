"""The tables of a survey's questions, scores and groups."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

import pandera.pandas as pa

from awarenet.questionnaire.questions import Kind
from awarenet.results.table import ColumnType, Count, Limits, NonNegative, Proportion, Table

SUPPRESSED_BELOW = 25  # A group with fewer respondents has no estimate.
MARKED_BELOW = 50  # A group with fewer respondents is marked as small.
SUPPRESSED, SMALL, ONE_CLUSTER = "suppressed", "small", "one cluster"


def group_flag(n: int, is_one_cluster: bool) -> str:
    """The column `flag` for an estimate from a group of this size."""
    if n < SUPPRESSED_BELOW:
        return SUPPRESSED
    flags = [SMALL] if n < MARKED_BELOW else []
    return ", ".join([*flags, ONE_CLUSTER] if is_one_cluster else flags)


@dataclass(frozen=True, kw_only=True)
class SubgroupEstimate:
    by: str
    group: str
    indicator: str
    n: Count
    estimate: float | None = None
    se: NonNegative | None = None
    lower: float | None = None
    upper: float | None = None
    flag: str

    @property
    def is_small(self) -> bool:
        return SMALL in self.flag

    @property
    def is_one_cluster(self) -> bool:
        return ONE_CLUSTER in self.flag


class Role(StrEnum):
    GROUP = "group"
    FIELD = "field"  # one of the questions that the estimators know by name
    QUESTION = "question"


class Level(StrEnum):
    """Which table of the survey holds a question's answers."""

    RESPONDENTS = "respondents"
    HOUSEHOLDS = "households"
    MEMBERS = "members"
    NETS = "nets"


@dataclass(frozen=True, kw_only=True)
class AnswerEstimate:
    """The share of one answer to a question. The row with no answer holds the question's mean."""

    question: str
    wording: str
    kind: Kind
    role: Role
    among: Level
    reversed: bool
    indicator: str
    answer: str = ""
    right: bool | None = None
    count: Count | None = None  # unweighted
    n: Count = 0  # those who answered the question
    estimate: float | None = None
    se: NonNegative | None = None
    lower: float | None = None
    upper: float | None = None
    answer_as_asked: str = ""  # `answer` is the name of the choice, which for a built-in field is ours.
    sd: NonNegative | None = None
    median: float | None = None
    lower_quartile: float | None = None
    upper_quartile: float | None = None
    asked_if: str = ""  # the skip logic that narrowed its denominator, in words


@dataclass(frozen=True)
class HistogramBar:
    """The weighted share of the answers from `start` up to, but not including, `end`."""

    question: str
    start: float
    end: float
    share: Proportion


@dataclass(frozen=True, kw_only=True)
class ItemReliability:
    """How one question fits its score, beside Cronbach's alpha of the whole score."""

    score: str
    question: str
    item_rest: float | None
    alpha_without: float | None
    alpha: float
    lower: float | None
    upper: float | None
    n: Count


@dataclass(frozen=True, kw_only=True)
class LikertItem:
    """The mean is of the scores, after any reversing. The shares are of the answers as they were given."""

    item: str
    wording: str
    reversed: bool
    n: Count
    estimate: float | None = None
    se: NonNegative | None = None
    lower: float | None = None
    upper: float | None = None
    strongly_disagree: Proportion | None
    disagree: Proportion | None
    neutral: Proportion | None
    agree: Proportion | None
    strongly_agree: Proportion | None
    item_rest: float | None
    alpha_without: float | None

    @property
    def shares(self) -> list[float | None]:
        return [self.strongly_disagree, self.disagree, self.neutral, self.agree, self.strongly_agree]


@dataclass(frozen=True)
class LikertFrequency:
    """A row of Table 5 in the Hong paper. `frequency` is the weighted count."""

    answer: str
    score: Count
    count: Count
    frequency: NonNegative
    score_times_frequency: NonNegative


@dataclass(frozen=True, kw_only=True)
class Association:
    """One level of a factor, with its crude and adjusted odds ratios. A reference level has 1 and no interval."""

    factor: str
    level: str = ""
    n: Count
    share: Proportion | None = None
    p_value: Proportion | None = None
    odds_ratio: NonNegative | None = None
    odds_ratio_lower: NonNegative | None = None
    odds_ratio_upper: NonNegative | None = None
    adjusted: NonNegative | None = None
    adjusted_lower: NonNegative | None = None
    adjusted_upper: NonNegative | None = None
    note: str = ""
    outcome: str = ""
    with_outcome: Count | None = None  # unweighted


SUBGROUPS = Table("subgroups.csv", SubgroupEstimate)
QUESTIONS = Table("questions.csv", AnswerEstimate)
HISTOGRAMS = Table("histograms.csv", HistogramBar)
RELIABILITY = Table("reliability.csv", ItemReliability)
ITEMS = Table("items.csv", LikertItem)
LIKERT = Table("likert.csv", LikertFrequency)
ASSOCIATIONS = Table("associations.csv", Association)
SCORES_FILE = "scores.csv"


def scores_schema(ranges: Mapping[str, tuple[float, float]]) -> pa.DataFrameSchema:
    """The schema of each respondent's scores, given the range of each score."""
    identifiers = {name: pa.Column(nullable=True, required=False) for name in ("id", "file", "row")}
    scores = {name: ColumnType(float, True, Limits(*sorted(ends))).as_pandera() for name, ends in ranges.items()}
    return pa.DataFrameSchema(identifiers | scores, name=SCORES_FILE)
