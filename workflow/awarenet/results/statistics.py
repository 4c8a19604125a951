"""What `statistics.json` holds: the findings about a survey that are not rows of a table."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from awarenet.results.json_file import JsonFile, NotAvailable


@dataclass(frozen=True)
class DesignSummary:
    weighted: bool
    strata: int
    clusters: int
    df: int
    lonely_strata: int  # those with a single sampling unit
    respondents: int
    households: int  # zero unless the survey lists their members


@dataclass(frozen=True)
class Alpha:
    """Cronbach's alpha. `against` names the questions that correlate negatively with the rest."""

    alpha: float
    lower: float | None
    upper: float | None
    n: int
    against: list[str]


@dataclass(frozen=True)
class AwarenessAlpha(Alpha):
    alpha_reversed: float | None


@dataclass(frozen=True)
class NoAwarenessAlpha(NotAvailable):
    alpha_reversed: float | None


@dataclass(frozen=True)
class Spread:
    """The weighted standard deviation and quartiles. One answer alone has no standard deviation."""

    sd: float | None
    median: float
    lower_quartile: float
    upper_quartile: float


@dataclass(frozen=True)
class ScoreDescription:
    range: tuple[float, float]
    questions: list[str]
    only_statements: bool
    # Each question's wording, answers, right answers and direction. Two surveys' scores compare only if these agree.
    scoring: list[tuple[str, tuple[str, ...], tuple[int, ...], bool]]
    reliability: Alpha | NotAvailable
    spread: Spread | None = None  # of the respondents' own scores, which a tally does not give
    bands: dict[str, float] = field(default_factory=dict)  # where each starts, as a share of the score's range


@dataclass(frozen=True)
class OddsRatio:
    log_odds: float
    se: float
    odds_ratio: float | None  # None if it is too large for a float
    lower: float
    upper: float
    p_value: float
    n: int


@dataclass(frozen=True)
class Transition:
    """A daily rate of starting or stopping net use, by a Markov model and by the Hong paper's method."""

    change: str
    markov_rate: float | None
    lower: float | None
    upper: float | None
    paper_rate: float | None
    parameter: str
    paper_parameter: float | None
    markov_parameter: float | None


@dataclass(frozen=True)
class NextSurvey:
    """The sample size that measures `share` to within `margin`, without and with this survey's design effect."""

    margin: float
    share: float
    simple: int
    design_effect: float | None
    with_design: int | None


@dataclass(frozen=True)
class ExplainedOutcome:
    outcome: str
    label: str
    adjusted_for: list[str]
    adjusted_n: int
    denominator: str = ""


def name_of_test(test: str) -> str:
    """A value of the setting `test`, as a sentence has it."""
    return "rapid test" if test == "rapid" else test


@dataclass(frozen=True)
class TestsTaken:
    test: str
    ages: str
    only_children: bool

    def __str__(self) -> str:
        return f"by {self.test_in_words}, at ages {self.ages}"

    @property
    def test_in_words(self) -> str:
        return name_of_test(self.test)


class UseMeasure(StrEnum):
    """How each person's net use was asked."""

    LAST_NIGHT = "last night"
    FREQUENCY = "frequency"
    YES_OR_NO = "yes or no"  # The files do not say which night or period the question is about.


@dataclass(frozen=True)
class RecordDates:
    """The first and the last date of the records, without those that lie far from all the others."""

    first: date
    last: date
    far_off: int


class OnlyAmong(StrEnum):
    """Whom net use was measured among. Each value can follow "only" in a sentence."""

    CHILDREN = "children"
    WOMEN = "women"
    WOMEN_AND_GIRLS = "women and girls"


@dataclass(frozen=True)
class SurveyStatistics:
    design: DesignSummary
    warnings: list[str]
    doubts: list[str]  # the names of the caveats that the warnings raise
    reliability: AwarenessAlpha | NoAwarenessAlpha
    scores: dict[str, ScoreDescription]
    association: OddsRatio | NotAvailable  # of net use with the awareness score
    transitions: list[Transition]
    next_survey: NextSurvey
    explained: ExplainedOutcome | NotAvailable  # the first of `outcomes`
    prevalence: TestsTaken | None
    draws_not_from_bootstrap: dict[str, int]
    use_only_among: OnlyAmong | None = None
    beliefs_not_compared: str | None = None  # why a question on knowledge or belief has no row in non_user_beliefs.csv
    outcomes: list[ExplainedOutcome] = field(default_factory=list)
    use_measure: UseMeasure | None = None
    use_is_of_someone_else: bool = False  # whether respondents were asked about a child, say, and not themselves
    only_treated_nets: bool = False  # whether the survey says that the nets it counts are treated
    mentions_malaria: bool = True  # whether any question is about malaria or nets
    awareness_is_of_malaria: bool = True  # whether any question of M is
    dates: RecordDates | None = None
    own_wording: list[str] = field(default_factory=list)  # the built-in fields whose wording is the survey's own
    unworded: list[str] = field(default_factory=list)  # the questions that have only the short name of their column

    @property
    def drawn(self) -> list[str]:
        """The indicators that have joint draws."""
        return list(self.draws_not_from_bootstrap)


STATISTICS = JsonFile("statistics.json", SurveyStatistics)
