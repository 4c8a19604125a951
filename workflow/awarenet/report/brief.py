"""The brief: one page for a programme officer, with no symbol and no file name.

Each sentence is built from a record, and is left out if the survey cannot support it.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import astuple, dataclass, field
from statistics import NormalDist

from awarenet.caveats import Caveat
from awarenet.questionnaire.questions import Kind
from awarenet.report import non_users
from awarenet.report.advice import Advice, advice_of, to_measure_next
from awarenet.report.numbers import fixed, percent, span, style_of
from awarenet.report.questions import Answered
from awarenet.report.results import SurveyResults
from awarenet.report.sentences import listed
from awarenet.results.advice import AccessSource
from awarenet.results.import_summary import ReadingRecord
from awarenet.results.indicators import IndicatorEstimate, Indicators, Theme, Topic, UnitOfAnalysis
from awarenet.results.survey_tables import LikertItem, SubgroupEstimate

MOST_WORDS = 350
# The template holds the headings, the link to the evidence and the table's head.
_WORDS_OF_THE_FRAME, _WORDS_OF_THE_TABLE_HEAD = 49, 18
_INVENTED = "These data are invented, and describe no real place."
_MOSTLY_RIGHT = 0.8
_NOTABLE_DIFFERENCE = 0.05


@dataclass
class Brief:
    title: str
    invented: str | None = None
    standing: list[str] = field(default_factory=list)
    advice: Advice = field(default_factory=Advice)
    focus: list[str] = field(default_factory=list)
    trust: list[str] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)
    measure_next: list[str] = field(default_factory=list)

    @property
    def words(self) -> int:
        table_head = _WORDS_OF_THE_TABLE_HEAD if self.advice.choices else 0
        return _WORDS_OF_THE_FRAME + table_head + _count_words(astuple(self))

    def fit_to_one_page(self) -> None:
        """Leave out the least needed parts first. The report below has them, and no caveat is ever left out."""
        for parts, fewest in (
            (self.focus, 2),
            (self.measure_next, 1),
            (self.advice.choices, 2),
            (self.standing, 1),
            (self.focus, 0),
            (self.advice.effects, 0),
            (self.advice.choices, 0),
            (self.advice.reasons, 0),
        ):
            while self.words > MOST_WORDS and len(parts) > fewest:
                parts.pop()


def _count_words(part: object) -> int:
    if isinstance(part, list | tuple):
        return sum(map(_count_words, part))
    return len(part.split()) if isinstance(part, str) else 0


def brief_of(
    survey: SurveyResults, reading: ReadingRecord, questions: Sequence[Answered], title: str, invented: bool
) -> Brief:
    use, basis = survey.indicators.use, survey.options_basis
    raised = {*reading.doubts, *survey.statistics.doubts}
    brief = Brief(
        title=_shortened(title, 110),
        invented=_INVENTED if invented else None,
        standing=_standing(survey, reading),
        advice=advice_of(survey.options, basis),
        focus=[
            *non_users.for_the_brief(survey),
            *_lowest_use(use, survey.subgroups),
            *_wrong_answers(questions),
            *_wrong_beliefs(survey.likert_items, reading),
        ],
        trust=_trust(survey, reading),
        caveats=[caveat.value for caveat in Caveat if caveat.name in raised],
        measure_next=to_measure_next(survey.options, basis),
    )
    brief.fit_to_one_page()
    return brief


def _standing(survey: SurveyResults, reading: ReadingRecord) -> list[str]:
    nets = survey.indicators.of_topic(Topic.NETS)
    surveyed = reading.respondents_in_words(survey.statistics.design.respondents)
    facts = _facts_on_nets(nets, UnitOfAnalysis.HOUSEHOLDS if reading.rows_are_households else UnitOfAnalysis.PEOPLE)
    said = [f"Among the {surveyed} surveyed, {listed(facts)}." if facts else f"The survey reached {surveyed}."]
    use, access = nets.use, nets.get("access")
    if use and access and use.denominator == access.denominator and round(use.estimate, 2) > round(access.estimate, 2):
        said[0] += " Access allows two people to a net, but more can share."
    if children := nets.get("child_prevalence"):
        said.append(f"Of the children under five tested, {percent(children.estimate)} had malaria.")
    elif tested := nets.get("prevalence"):
        said.append(f"Of the people tested, {percent(tested.estimate)} had malaria.")
    scores = list(survey.indicators.of_theme(Theme.SCORES).values())
    if scores and not reading.shipped:
        means = [f"{style_of(each.unit)(each.estimate)} for {_spoken(each.indicator)}" for each in scores[:3]]
        said.append(f"The average score is {listed(means)}.")
    elif awareness := survey.indicators.get("M"):
        said.append(f"Awareness scores {fixed(awareness.estimate, 1)} on a scale of 1 to 5.")
    return said


def _facts_on_nets(nets: Indicators, surveyed: UnitOfAnalysis) -> list[str]:
    """Clauses of one sentence. A share names its unit wherever that is not the one last spoken of."""
    facts, last_named = [], surveyed
    if having := nets.access_or_ownership or nets.get("ownership") or nets.get("household_ownership"):
        if having.indicator == "access":
            facts.append(f"{_share_in_words(having)} have access to a net")
        else:
            verb = "live in a household with" if having.indicator == "lives_with_net" else "have"
            facts.append(f"{_share_in_words(having, last_named)} {verb} a net")
        last_named = having.unit_of_analysis
    if nets.use:
        sometimes = nets.get("sometimes")
        halves = ", counting “sometimes” as half" if sometimes and sometimes.estimate else ""
        facts.append(f"{_share_in_words(nets.use, last_named)} sleep under {'one' if facts else 'a net'}{halves}")
    return facts


def _share_in_words(estimate: IndicatorEstimate, understood: UnitOfAnalysis | None = None) -> str:
    share = percent(estimate.estimate)
    return share if estimate.unit_of_analysis is understood else f"{share} of {estimate.unit_of_analysis}"


def _spoken(name: str, width: int = 30) -> str:
    return _shortened(name.replace("_", " "), width)


def _shortened(text: str, width: int) -> str:
    return "".join(textwrap.wrap(text, width, max_lines=1, placeholder="…"))


def _lowest_use(overall: IndicatorEstimate | None, subgroups: Sequence[SubgroupEstimate]) -> list[str]:
    """Names the group that uses nets least, if it is below everyone by more than chance.

    The lowest of many groups is low by chance alone, so the test has Bonferroni's correction.
    """
    groups = [row for row in subgroups if row.indicator == "b" and row.se is not None]
    if overall is None or not groups:
        return []
    critical_z = NormalDist().inv_cdf(1 - 0.05 / len(groups))

    def is_clearly_below(row: SubgroupEstimate) -> bool:
        if row.estimate is None or row.se is None or row.upper is None or row.is_one_cluster:
            return False
        return row.upper < overall.estimate and overall.estimate - row.estimate > critical_z * row.se

    lowest = min(filter(is_clearly_below, groups), key=lambda row: row.estimate or 0, default=None)
    if lowest is None:
        return []
    by, group = _spoken(lowest.by), _spoken(lowest.group)
    return [f"Net use is lowest, at {percent(lowest.estimate)}, in the group “{group}” ({by})."]


def _wrong_answers(questions: Sequence[Answered]) -> list[str]:
    scored = [
        (question.mean.estimate, _spoken(question.wording, 90), question.kind)
        for question in questions
        if question.has_right_answers and question.mean and question.mean.estimate is not None
    ]
    return [
        f"On “{wording}”, people gave only {percent(score)} of the right answers."
        if kind is Kind.SEVERAL
        else f"On “{wording}”, {percent(1 - score)} did not give the right answer."
        for score, wording, kind in sorted(scored)[:2]
        if score < _MOSTLY_RIGHT
    ]


def _wrong_beliefs(items: Sequence[LikertItem], reading: ReadingRecord) -> list[str]:
    said = []
    for item in items:
        agreeing = (item.agree or 0) + (item.strongly_agree or 0)
        if item.item in reading.false_statements and agreeing > 1 - _MOSTLY_RIGHT:
            said.append(f"{percent(agreeing)} wrongly agree that “{item.wording.rstrip('.')}”.")
    return said


def _trust(survey: SurveyResults, reading: ReadingRecord) -> list[str]:
    use, basis = survey.indicators.use, survey.options_basis
    is_selected = any(each.question is None for each in reading.filters)
    said = ["The survey's settings select only some of those who answered."] if is_selected else []
    if use is None:
        return [*said, "Answers are self-reported."]
    said.append(f"Net use is probably {span(use.lower, use.upper, percent)}, but people tend to overstate it.")
    if only_among := survey.statistics.use_only_among:
        said.append(f"It was measured only among {only_among}, and may not hold for others.")
    by_count = survey.indicators.of_topic(Topic.NETS).get("household_use")
    if by_count and abs(by_count.estimate - use.estimate) > _NOTABLE_DIFFERENCE:
        said.append(f"By the households' own counts, it is {percent(by_count.estimate)} of people.")
    if basis is None or basis.why_not:
        return said
    if basis.child_prevalence.is_assumed:
        said.append("Malaria in children is unknown, so the model tries 10% to 60% infected.")
    elif basis.child_prevalence.by_microscopy < basis.prevalence_used:
        said.append("Almost no child had malaria, which is below the model's range.")
    if basis.access_source is AccessSource.OWNERSHIP:
        said.append("Some owners may have too few nets, so a campaign may do less.")
    return said
