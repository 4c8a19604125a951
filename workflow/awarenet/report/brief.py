"""The brief: one page for a programme officer, with no symbol and no file name.

Each sentence is built from a record, and is left out if the survey cannot support it.
"""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field
from statistics import NormalDist

from awarenet.caveats import Caveat
from awarenet.questionnaire.questions import Kind
from awarenet.report.numbers import fixed, percent, span, style_of
from awarenet.report.questions import Answered
from awarenet.report.results import SurveyResults
from awarenet.report.sentences import listed
from awarenet.results.advice import AccessSource, OptionResult, OptionsBasis
from awarenet.results.import_summary import ReadingRecord
from awarenet.results.indicators import IndicatorEstimate, Indicators, Theme, Topic, UnitOfAnalysis
from awarenet.results.survey_tables import LikertItem, SubgroupEstimate

MOST_WORDS = 350
_WORDS_OF_THE_FRAME = 62  # headings, the table's head, the figure's text and the link, which the template holds
_INVENTED = "These data are invented, and describe no real place."
_MOSTLY_RIGHT = 0.8
_FEW_CHILDREN = 50
_WIDE_INTERVAL = 0.2  # a confidence interval of net use that a larger survey should narrow
_CLEAR_MAJORITY = 0.8


@dataclass(frozen=True)
class Choice:
    """A row of the brief's table."""

    label: str
    use: str
    fewer_cases: str
    range: str | None
    cost: str
    averted: str | None


@dataclass
class Brief:
    title: str
    invented: str | None = None
    standing: list[str] = field(default_factory=list)
    prevented: str | None = None
    choices: list[Choice] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)
    focus: list[str] = field(default_factory=list)
    trust: list[str] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)
    measure_next: str | None = None

    @property
    def words(self) -> int:
        return _WORDS_OF_THE_FRAME + _count_words(astuple(self))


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
        focus=[
            *_lowest_use(use, survey.subgroups),
            *_wrong_answers(questions),
            *_wrong_beliefs(survey.likert_items, reading),
        ],
        trust=_trust(use, basis),
        caveats=[caveat.value for caveat in Caveat if caveat.name in raised],
        measure_next=_measure_next(use, basis),
    )
    if basis and basis.why_not:
        brief.advice = ["So many children are infected that the model cannot say what more nets would do."]
    elif basis and survey.options["no_nets"].cases_change is not None:
        brief.prevented = cases_prevented(survey.options["no_nets"])
        brief.choices = [_choice(survey.options[name]) for name in ("more_nets", "awareness", "both")]
        brief.advice = verdict(survey.options, basis.nets_buy_more)
    while brief.words > MOST_WORDS and brief.focus:
        brief.focus.pop()
    while brief.words > MOST_WORDS and len(brief.standing) > 1:
        brief.standing.pop()
    return brief


def _standing(survey: SurveyResults, reading: ReadingRecord) -> list[str]:
    nets = survey.indicators.of_topic(Topic.NETS)
    surveyed = reading.respondents_in_words(survey.statistics.design.respondents)
    facts = _facts_on_nets(nets, UnitOfAnalysis.HOUSEHOLDS if reading.rows_are_households else UnitOfAnalysis.PEOPLE)
    said = [f"Among the {surveyed} surveyed, {listed(facts)}." if facts else f"The survey reached {surveyed}."]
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
    if having := nets.access_or_ownership or nets.get("household_ownership"):
        if having.indicator == "access":
            facts.append(f"{_share_in_words(having)} have access to a net")
        else:
            facts.append(f"{_share_in_words(having, last_named)} have a net")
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


def cases_prevented(no_nets: OptionResult) -> str | None:
    """Without nets there would be 1 + change times today's cases. Today's nets prevent the difference."""
    if no_nets.no_room:
        return None

    def prevented(change: float | None) -> float | None:
        return None if change is None else 1 - 1 / (1 + change)

    interval = span(prevented(no_nets.cases_change_lower), prevented(no_nets.cases_change_upper), percent)
    return (
        f"Today's nets prevent about {percent(prevented(no_nets.cases_change))} of the malaria cases "
        f"that there would be without them ({interval})."
    )


def _choice(option: OptionResult) -> Choice:
    def fall(change: float | None) -> float | None:
        return None if change is None else 0.0 - change

    interval = span(fall(option.cases_change_upper), fall(option.cases_change_lower), percent)
    averted = option.cases_averted_per_1000
    return Choice(
        label=option.label,
        use=percent(option.use),
        fewer_cases="none" if option.no_room else percent(fall(option.cases_change)),
        range=None if option.no_room else interval,
        cost=f"${fixed(round(option.cost_per_1000, -1), 0)}",
        averted=None if averted is None else fixed(averted, 0),
    )


def verdict(options: Mapping[str, OptionResult], nets_buy_more: float | None) -> list[str]:
    """`nets_buy_more` is the share of the draws in which nets avert more cases per dollar."""
    nets, campaign = options["more_nets"], options["awareness"]
    said = []
    if nets.no_room:
        said.append(f"{nets.no_room} So more nets would add nothing.")
    if campaign.no_room:
        said.append(f"{campaign.no_room} So a campaign alone would add nothing.")
    if len(said) == 1:
        said.append("A campaign is the better buy." if nets.no_room else "More nets are the better buy.")
    elif nets_buy_more is not None:
        said.append(_better_buy(nets_buy_more))
    return said


def _better_buy(share_for_nets: float) -> str:
    if share_for_nets >= _CLEAR_MAJORITY:
        claim, share = "More nets are the better buy: they prevent", share_for_nets
    elif 1 - share_for_nets >= _CLEAR_MAJORITY:
        claim, share = "A campaign is the better buy: it prevents", 1 - share_for_nets
    else:
        claim, share = "Neither is clearly the better buy: nets prevent", share_for_nets
    return f"{claim} more cases per dollar in {percent(share)} of the model's runs."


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


def _trust(use: IndicatorEstimate | None, basis: OptionsBasis | None) -> list[str]:
    if use is None:
        return ["Answers are self-reported."]
    said = [f"Net use is probably {span(use.lower, use.upper, percent)}, but people tend to overstate it."]
    if basis is None or basis.why_not:
        return said
    if basis.child_prevalence.is_assumed:
        said.append("Malaria in children is not known here, so the ranges span 10% to 60% infected.")
    elif basis.child_prevalence.by_microscopy < basis.prevalence_used:
        said.append("Almost no child had malaria, which is below the model's range.")
    if basis.access_source is AccessSource.ASSUMED:
        said.append("Access to nets was assumed, and so was the room for each option.")
    elif basis.access_source is AccessSource.OWNERSHIP:
        said.append("Owning a net stands in for access, which flatters a campaign.")
    return said


def _measure_next(use: IndicatorEstimate | None, basis: OptionsBasis | None) -> str:
    if use is None or basis is None:
        return "who slept under a net last night."
    children = basis.child_prevalence.children
    if basis.access_source is AccessSource.ASSUMED:
        return "the nets and the people in each household."
    if basis.child_prevalence.is_assumed or (children is not None and children < _FEW_CHILDREN):
        return "malaria in children under five."
    if use.upper is not None and use.lower is not None and use.upper - use.lower > _WIDE_INTERVAL:
        return "net use, in a larger survey."
    if basis.access_source is AccessSource.OWNERSHIP:
        return "the nets and the people in each household."
    return "whether local mosquitoes survive the nets' insecticide."
