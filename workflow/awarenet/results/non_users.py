"""The tables about those who could use a net and do not."""

from dataclasses import dataclass
from enum import StrEnum

from awarenet.results.indicators import UnitOfAnalysis
from awarenet.results.table import Count, NonNegative, Proportion, Table


class NonUse(StrEnum):
    """What puts a person or a household among the non-users."""

    NO_USE = "no use"
    NOT_ALWAYS = "not always"  # Some of the group use a net sometimes.
    SOMEONE = "someone in the household"


class Measure(StrEnum):
    """What is counted of the answers to a question. Only the first four show that a person does not know a fact."""

    NOT_RIGHT = "did not give the right answer"
    MISSED = "missed a right answer"
    CHOSE_WRONG = "chose a wrong answer"
    AGREED_WITH_FALSE = "agreed with a false statement"
    AGREED_WITH_REVERSED = "agreed with a reverse-scored statement"


@dataclass(frozen=True, kw_only=True)
class NonUserReason:
    """The share of one answer to a question that was put only to non-users, or about unused nets."""

    question: str
    wording: str
    asks_why: bool
    denominator: str
    unit_of_analysis: UnitOfAnalysis
    non_use: NonUse | None  # None for a share of nets
    answer: str
    n: Count
    estimate: Proportion | None = None
    se: NonNegative | None = None
    lower: Proportion | None = None
    upper: Proportion | None = None
    flag: str


@dataclass(frozen=True, kw_only=True)
class BeliefComparison:
    """One measure of one question, among non-users and among users. `among` is the access that both groups have."""

    question: str
    wording: str
    measure: Measure
    among: str
    non_use: NonUse
    non_users_n: Count
    non_users: Proportion | None = None
    non_users_lower: Proportion | None = None
    non_users_upper: Proportion | None = None
    users_n: Count
    users: Proportion | None = None
    users_lower: Proportion | None = None
    users_upper: Proportion | None = None
    difference: float | None = None
    difference_lower: float | None = None
    difference_upper: float | None = None
    se: NonNegative | None = None
    p_value: Proportion | None = None
    p_holm: Proportion | None = None
    is_commoner: bool = False
    flag: str


NON_USER_REASONS = Table("non_user_reasons.csv", NonUserReason)
NON_USER_BELIEFS = Table("non_user_beliefs.csv", BeliefComparison)
