"""The opening of the brief: what the survey found, with the denominator of each figure."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from awarenet.report.focus import main_prevalence
from awarenet.report.numbers import percent, style_of
from awarenet.report.results import SurveyResults
from awarenet.report.sentences import in_a_sentence, listed
from awarenet.results.import_summary import ReadingRecord
from awarenet.results.indicators import IndicatorEstimate, Theme, Topic, Unit, UnitOfAnalysis
from awarenet.results.statistics import UseMeasure

_MOST_SCORES = 3
_HAVING = {"access": "have access to a net", "lives_with_net": "live in a household with a net"}


class _Fact(NamedTuple):
    estimate: IndicatorEstimate
    clause: str


def standing(survey: SurveyResults, reading: ReadingRecord) -> list[str]:
    count = survey.statistics.design.respondents
    said = [
        " ".join(_on_nets(survey)),
        " ".join(_on_malaria(survey)),
        " ".join(_by_denominator(_on_scores(survey, reading))),
    ]
    said = [text for text in said if text]
    if said and said[0].startswith(f"Among {count:,} "):
        return said
    return [" ".join([f"The survey reached {reading.respondents_in_words(count)}.", *said[:1]]), *said[1:]]


def _by_denominator(facts: Sequence[_Fact]) -> Iterator[str]:
    """Facts share a sentence only if they share their denominator."""
    for _, alike in groupby(facts, lambda fact: fact.estimate.denominator):
        estimates, clauses = zip(*alike, strict=True)
        counted = {each.among for each in estimates}
        yield f"Among {counted.pop() if len(counted) == 1 else estimates[0].population}, {listed(clauses)}."


def _on_nets(survey: SurveyResults) -> Iterator[str]:
    nets, facts = survey.indicators.of_topic(Topic.NETS), []
    if having := nets.access_or_ownership or nets.get("ownership") or nets.get("household_ownership"):
        facts.append(_Fact(having, f"{percent(having.estimate)} {_HAVING.get(having.indicator, 'have a net')}"))
    if (use := nets.use) and survey.statistics.use_is_of_someone_else:
        facts.append(_Fact(use, f"net use by “{survey.label_of('net_use')}” is {percent(use.estimate)}"))
    elif use:
        net = "one" if having and having.denominator == use.denominator else "a net"
        facts.append(_Fact(use, f"{percent(use.estimate)} {_using(survey, use).format(net)}"))
    elif used := nets.get("nets_used"):
        facts.append(_Fact(used, f"{percent(used.estimate)} were slept under last night"))
    yield from _by_denominator(facts)
    access = nets.get("access")
    if use and access and use.denominator == access.denominator and round(use.estimate, 2) > round(access.estimate, 2):
        yield "Access allows two people to a net, but more can share."


def _using(survey: SurveyResults, use: IndicatorEstimate) -> str:
    measure, sometimes = survey.statistics.use_measure, survey.indicators.of_topic(Topic.NETS).get("sometimes")
    if sometimes and sometimes.estimate:
        return "use {}, counting part-time use as half"
    if use.unit_of_analysis is UnitOfAnalysis.PEOPLE and measure in (UseMeasure.LAST_NIGHT, None):
        return "slept under {}"
    return "use {}"


def _on_malaria(survey: SurveyResults) -> Iterator[str]:
    tested, taken = main_prevalence(survey), survey.statistics.prevalence
    if tested is None:
        return
    test = f" by {taken.test_in_words}" if taken else ""
    who = tested.among.replace(" with a test result", " tested")
    yield f"Among {who}, {percent(tested.estimate)} had malaria{test}."
    slides = survey.indicators.of_topic(Topic.NETS).get("child_microscopy")
    if slides and tested.indicator == "child_prevalence":
        yield f"By microscopy, {percent(slides.estimate)} of {slides.n:,} did."


def _on_scores(survey: SurveyResults, reading: ReadingRecord) -> list[_Fact]:
    """A team's own scores say more than M, which pools them. The subscales of Hong's statements say less."""
    awareness, own = survey.indicators.of_topic(Topic.SCORE).get("M"), survey.indicators.of_theme(Theme.SCORES)
    shown = [awareness] if awareness and (reading.shipped or not own) else list(own.values())[:_MOST_SCORES]
    return [_Fact(each, f"the mean {in_a_sentence(each.title)} is {_score(each, survey)}") for each in shown]


def _score(estimate: IndicatorEstimate, survey: SurveyResults) -> str:
    low, high = survey.statistics.scores[estimate.indicator].range
    scale = "" if estimate.unit is Unit.SHARE else f" on a scale of {low:g} to {high:g}"
    return style_of(estimate.unit)(estimate.estimate) + scale
